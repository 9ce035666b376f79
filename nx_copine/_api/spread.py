"""A job that reaches beyond this process's memory: to a cluster, to a folder, or to both."""

import os
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from nx_copine._cluster.campaign import Campaign, Keeper
from nx_copine._cluster.checks import check_client, check_workers
from nx_copine._cluster.crew import Crew
from nx_copine._cluster.shift import Assignment
from nx_copine._model.batch import Batch
from nx_copine._model.methods import Method
from nx_copine._parallel.limits import LimitReached, MemoryBudget
from nx_copine._parallel.scheduler import Outcome
from nx_copine._parallel.search import Search, Sink, Task
from nx_copine._parallel.settings import RunOptions
from nx_copine._results.tiebreaks import tiebreaks
from nx_copine._storage.admission import STAGING, admit, as_folder, check_files
from nx_copine._storage.contents import Contents
from nx_copine._storage.folder import Folder, writing
from nx_copine._storage.manifest import Manifest
from nx_copine._storage.saving import write_rows
from nx_copine._storage.stored import StoredBatch

if TYPE_CHECKING:
    from nx_copine._api.job import Job


def check_spread(options: RunOptions, method: Method) -> None:
    """Check `client` and `output`, and that the method can use them."""
    client, output = options.get("client"), options.get("output")
    if client is not None:
        check_client(client)
    if output is not None:
        as_folder(output, "output")
    if not hasattr(method, "division") and (client is not None or output is not None):
        option = "output" if client is None else "client"
        instead = "leave output out and save() the result" if client is None else "use n_jobs"
        raise ValueError(
            f"{option} does not apply to the method {method.name!r}, whose threads need shared "
            f"memory. Use method='auto', which gives the same results, or {instead}."
        )


def on_cluster(job: "Job[Any]", search: Search, sink: Sink) -> Outcome:
    """Run `search` on the job's client, and bring the results to `sink`."""
    check_workers(job.options["client"])
    gatherer = _Gatherer(sink, job.settings.max_results)
    outcome = _run(job, search, gatherer, None, None)
    job.tested = gatherer.tested
    return outcome


def into_folder(job: "Job[Any]") -> tuple[StoredBatch, Outcome]:
    """Run as much of the search as the job's output folder still lacks."""
    with job.stopwatch.phase("prepare"):
        path, contents = as_folder(job.options["output"], "output"), job.contents()
    manifest, outcome = admit(path, contents, job.method.name), Outcome()
    if manifest is not None:
        check_files(path, manifest)
    if manifest is None or not manifest.complete:
        manifest, outcome = _fill(job, path, contents)
    elif any(map(STAGING.fullmatch, os.listdir(path))):  # killed between finishing and tidying
        with suppress(OSError), writing(path, contents, job.method.name):
            pass
    job.tested = manifest.tested
    return StoredBatch(path, manifest, contents.layout), outcome


def _fill(job: "Job[Any]", path: Path, contents: Contents) -> tuple[Manifest, Outcome]:
    with writing(path, contents, job.method.name) as folder:
        if job.options.get("client") is not None:
            check_workers(job.options["client"], folder.staging)
        try:
            with job.stopwatch.phase("prepare"):
                search = job.search(MemoryBudget(job.settings.max_memory))
        except LimitReached as reached:
            return folder.manifest, Outcome(reached.limit)
        with job.stopwatch.phase("search"):
            folder.begin()
            outcome = _run(job, search, folder, folder.tasks(), folder)
            if not outcome.leftover:
                _round_off(job, folder, contents)
        job.tested = folder.tested
        stats = asdict(job.stats(replace(outcome, limit=None)))  # what is left tells the rest
        folder.commit(outcome.leftover, complete=not outcome.leftover, stats=stats)
        return folder.manifest, outcome


def _round_off(job: "Job[Any]", folder: Folder, contents: Contents) -> None:
    """Leave in the parts just the results, and at least one part to show the columns."""
    if not folder.results or folder.results > (job.top or folder.results):
        found = StoredBatch(folder.path, folder.placed(), contents.layout)
        folder.start_over(order="stored")
        write_rows(folder, found, found.order[: job.top])


def _run(
    job: "Job[Any]", search: Search, keeper: Keeper, left: list[Task] | None, folder: Folder | None
) -> Outcome:
    """`left` is what an earlier run left to do, or None for the whole search."""
    store = None if folder is None else folder.writer(tiebreaks)
    assignment = Assignment(search, job.settings, job.sieve(), store)
    campaign = Campaign(search.roots() if left is None else left, job.settings, keeper)
    client, options = job.options.get("client"), job.options
    if client is None:
        return campaign.run_here(assignment)
    # A static division deals out the first branches, which a search that has begun is past.
    division = vars(job.method)["division"] if left is None else "dynamic"
    memory = None if options.get("max_memory") is None else job.settings.max_memory
    staging = None if folder is None else folder.staging
    with Crew(client, assignment, staging, options.get("n_jobs"), memory) as crew:
        outcome = campaign.run_on(crew, division, search)
    job.threads = campaign.threads
    return outcome


class _Gatherer:
    """Keeps a cluster's results in this process."""

    def __init__(self, sink: Sink, max_results: int | None) -> None:
        self.results = self.tested = 0
        self._sink, self._max_results = sink, max_results

    def keep(self, found: list[Batch], tested: int) -> None:
        self.tested += tested
        for batch in found:
            most = self._max_results
            kept = batch if most is None else batch.head(most - self.results)
            self._sink.add(kept)
            self.results += len(kept)
            if len(kept) < len(batch):
                raise LimitReached("max_results")

    def checkpoint(self, tasks: object) -> None:
        """Nothing here outlasts the process."""
