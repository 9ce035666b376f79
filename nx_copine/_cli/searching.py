"""Running a search for either command, and passing on what it finds."""

import time
from argparse import Namespace
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from nx_copine._api.job import Job
from nx_copine._cli.arguments import given
from nx_copine._cli.console import Console
from nx_copine._cli.outputs import Outputs
from nx_copine._model.batch import Batch
from nx_copine._parallel.settings import RunOptions
from nx_copine._support.errors import counted
from nx_copine._support.extras import require

# Results that take more than this, as arrays, are written as they are found instead of in order.
MOST_SORTED_BYTES = 64 * 2**20
_CONNECTING_SECONDS = 10


def input_path(name: str) -> str:
    return "/dev/stdin" if name == "-" else name


@contextmanager
def run_options(options: Namespace, outputs: Outputs) -> Iterator[RunOptions]:
    """The library's ``**run`` keywords, with a client for as long as the block lasts."""
    run: Any = given(options, "n_jobs", "max_results", "timeout", "max_memory", "progress")
    if options.quiet:
        run.setdefault("progress", False)
    if outputs.folder is not None:
        run["output"] = outputs.folder
    if options.scheduler is None:
        yield run
        return
    distributed = require("distributed", "--scheduler")
    try:
        client = distributed.Client(options.scheduler, timeout=_CONNECTING_SECONDS)
    except (OSError, ValueError) as error:
        raise ConnectionError(
            f"Cannot reach a Dask scheduler at {options.scheduler} ({error}). Start one with "
            "'dask scheduler', and give the address that it prints."
        ) from None
    with client:
        yield run | {"client": client}


def may_stream(options: Namespace, outputs: Outputs, needs_all: bool) -> bool:
    """Whether results can be written before all are known. `needs_all` if an option forbids it."""
    held = needs_all or outputs.files or outputs.folder or options.scheduler
    if held and options.order == "found":
        raise ValueError(
            "--order found writes each result as it is found, so it cannot go with an option that "
            "needs them all, such as a filter, an export, a folder or a cluster. Leave it out."
        )
    return not held and options.order != "sorted"


def stream(job: Job[Any], options: Namespace, outputs: Outputs, console: Console) -> bool:
    """Write the job's results in bounded memory. True if the search was complete."""
    began, count, held_bytes = time.perf_counter(), 0, 0
    room = min(MOST_SORTED_BYTES, job.settings.max_memory // 4)
    in_order, waiting = options.order == "auto", []
    pieces: Any = job.stream()
    with closing(pieces):
        for piece in pieces:
            count, held_bytes = count + len(piece), held_bytes + piece._batch.nbytes
            waiting.append(piece)
            in_order = in_order and held_bytes <= room
            while waiting and not in_order:
                outputs.write(waiting.pop(0))
    if in_order:
        batch = Batch.concatenate([part._batch for part in waiting])
        waiting.clear()
        results = job.result(batch, job.order(batch), piece.complete, piece.stats)
        outputs.write(results, progress=job.settings.progress)
    elif options.order == "auto":
        console.say("There were too many results to hold, so they are unsorted: see --order.")
    report(console, counted(count, piece._noun), piece.complete, began)
    return piece.complete


def report(console: Console, found: str, complete: bool, began: float) -> None:
    seconds = time.perf_counter() - began
    console.say(f"{found} in {seconds:.2f} s" + ("" if complete else ", cut short by a limit"))
