"""A job that reaches beyond this process's memory: to a cluster, to a folder, or to both."""

import os
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from nx_copine._api.ending import Ending
from nx_copine._cluster.campaign import Campaign, Keeper
from nx_copine._cluster.checks import check_client, check_workers
from nx_copine._cluster.crew import Crew
from nx_copine._cluster.shift import Assignment
from nx_copine._cluster.unbroken import run_unbroken
from nx_copine._model.batch import Batch
from nx_copine._model.methods import Closure, GSpan, Method
from nx_copine._parallel.divisible import DivisibleSearch
from nx_copine._parallel.limits import LimitReached, MemoryBudget
from nx_copine._parallel.scheduler import Outcome
from nx_copine._parallel.search import Sink, Task
from nx_copine._parallel.settings import RunOptions
from nx_copine._results.tiebreaks import tiebreaks
from nx_copine._storage.admission import STAGING, admit, as_folder, check_files
from nx_copine._storage.contents import Contents
from nx_copine._storage.folder import Folder, writing
from nx_copine._storage.saving import write_rows
from nx_copine._storage.stored import StoredBatch

if TYPE_CHECKING:
    from nx_copine._api.job import Job

# The methods whose tasks stand alone, so that they can be sent away or stored.
Resumable = Closure | GSpan


def check_spread(options: RunOptions, method: Method) -> None:
    """Check `client` and `output`, and that the method can use them."""
    client, output = options.get("client"), options.get("output")
    if client is not None:
        check_client(client)
    if output is not None:
        as_folder(output, "output")
    if client is not None and not isinstance(method, Resumable):
        raise ValueError(
            f"client does not apply to the method {method.name!r}, whose threads need shared "
            "memory. Use method='auto', which gives the same results, or use n_jobs."
        )


def on_cluster(job: "Job[Any]", assignment: Assignment, sink: Sink) -> Ending:
    """Search on the job's client, and bring the results to `sink`."""
    check_workers(job.options["client"])
    return _in_shifts(job, assignment, _Gatherer(sink, job.settings.max_results))


def into_folder(job: "Job[Any]") -> tuple[StoredBatch, Ending]:
    """Run as much of the search as the job's output folder still lacks."""
    with job.stopwatch.phase("prepare"):
        path, contents = as_folder(job.options["output"], "output"), job.contents()
    manifest = admit(path, contents, job.method.name)
    if manifest is not None:
        check_files(path, manifest)
    if manifest is None or not manifest.complete:
        with writing(path, contents, job.method.name) as folder:
            manifest, ending = folder.manifest, _fill(job, folder, contents)
    else:
        ending = Ending(Outcome(), job.settings.n_jobs, manifest.tests)
        if any(map(STAGING.fullmatch, os.listdir(path))):  # killed between finishing and tidying
            with suppress(OSError), writing(path, contents, job.method.name):
                pass
    return StoredBatch(path, manifest, contents.layout), ending


def _fill(job: "Job[Any]", folder: Folder, contents: Contents) -> Ending:
    if job.options.get("client") is not None:
        check_workers(job.options["client"], folder.staging)
    try:
        assignment = job.assignment(MemoryBudget(job.settings.max_memory))
    except LimitReached as reached:
        return job.ended_here(Outcome(reached.limit))
    with job.stopwatch.phase("search"):
        folder.begin()
        # Another run may have finished it just before the lock was taken.
        if isinstance(job.method, Resumable) or folder.manifest.complete:
            assignment = replace(assignment, store=folder.writer(tiebreaks))
            ending = _in_shifts(job, assignment, folder, folder.tasks(), folder.staging)
            left = ending.outcome.leftover
            if not left:
                ending.outcome.limit = None
        else:
            ending, left = job.ended_here(_in_one_go(assignment, folder)), []
        if ending.complete:
            _round_off(job, folder, contents)
    up_to = None if ending.complete else job.logbook.complete_up_to
    stats = asdict(job.stats(ending))
    folder.commit(left, complete=ending.complete, complete_up_to=up_to, stats=stats)
    return ending


def _round_off(job: "Job[Any]", folder: Folder, contents: Contents) -> None:
    """Leave in the parts just the results, and at least one part to show the columns."""
    if not folder.results or folder.results > (job.top or folder.results):
        found = StoredBatch(folder.path, folder.placed(), contents.layout)
        folder.start_over(order="stored")
        write_rows(folder, found, found.order[: job.top])


def _in_one_go(assignment: Assignment, folder: Folder) -> Outcome:
    write = folder.writer(tiebreaks)

    def keep(batch: Batch) -> None:
        folder.keep(write(batch, assignment.settings.n_jobs))
        folder.checkpoint()

    try:
        return run_unbroken(assignment, keep)
    except LimitReached as reached:  # before the first step
        return Outcome(reached.limit)


def _in_shifts(
    job: "Job[Any]",
    assignment: Assignment,
    keeper: Keeper,
    left: list[Task] | None = None,
    staging: Path | None = None,
) -> Ending:
    """`left` is what an earlier run left to do, or None for the whole search."""
    search, options = cast(DivisibleSearch, assignment.search), job.options
    campaign = Campaign(search.roots() if left is None else left, job.settings, keeper)
    if options.get("client") is None:
        outcome = campaign.run_here(assignment)
        return Ending(outcome, job.settings.n_jobs, keeper.tests)
    # A static division deals out the first branches, which a search that has begun is past.
    division = cast(Resumable, job.method).division if left is None else "dynamic"
    memory = None if options.get("max_memory") is None else job.settings.max_memory
    with Crew(options["client"], assignment, staging, options.get("n_jobs"), memory) as crew:
        outcome = campaign.run_on(crew, division, search)
    return Ending(outcome, campaign.threads, keeper.tests)


class _Gatherer:
    """Keeps a cluster's results in this process."""

    def __init__(self, sink: Sink, max_results: int | None) -> None:
        self.results = self.tests = 0
        self._sink, self._max_results = sink, max_results

    def keep(self, found: list[Batch], tests: int) -> None:
        self.tests += tests
        for batch in found:
            most = self._max_results
            kept = batch if most is None else batch.head(most - self.results)
            self._sink.add(kept)
            self.results += len(kept)
            if len(kept) < len(batch):
                raise LimitReached("max_results")

    def checkpoint(self, tasks: object) -> None:
        """Nothing here outlasts the process."""
