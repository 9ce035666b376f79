"""The calling thread's part: it waits, shows progress and takes Ctrl-C."""

import atexit
from collections.abc import Callable, Generator, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise
from typing import TypeVar

import numpy as np

from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.progress import Progress
from nx_copine._parallel.scheduler import Outcome, Scheduler
from nx_copine._parallel.search import PACE, Search, Sink, Task
from nx_copine._parallel.settings import Settings
from nx_copine._parallel.sinks import Channel

Piece = TypeVar("Piece")
Value = TypeVar("Value")

_TICK_SECONDS = 0.05


def run(
    search: Search,
    settings: Settings,
    sink: Sink,
    memory: MemoryBudget,
    tasks: Iterable[Task] | None = None,
    resumable: bool = False,
) -> Outcome:
    """Run `search`, or just its `tasks`, to the end or to a limit."""
    scheduler = Scheduler(search, settings, sink, memory, tasks, resumable)
    with Progress(settings.progress) as progress, scheduler:
        while not scheduler.wait(_TICK_SECONDS):
            progress.show(scheduler.outcome.results)
        progress.show(scheduler.outcome.results)
    return scheduler.outcome


def stream(search: Search, settings: Settings) -> Generator[Batch, None, Outcome]:
    """Yield the results of `search` as they are found. Closing this stops the search."""
    channel = Channel(settings.n_jobs + 1)
    scheduler = Scheduler(search, settings, channel, MemoryBudget(settings.max_memory))

    def stop() -> None:
        channel.close()
        scheduler.halt()

    with Progress(settings.progress) as progress, scheduler:
        # Python closes a stream that was left open only after it has frozen the threads.
        atexit.register(stop)
        try:
            while True:
                ended = scheduler.wait(0)
                batch = channel.get(0 if ended else 0.002)
                progress.show(scheduler.outcome.results)
                if batch is not None:
                    yield batch
                elif ended:
                    break
        finally:
            atexit.unregister(stop)
            stop()
    return scheduler.outcome


def in_threads(
    function: Callable[[Piece], Value], pieces: Sequence[Piece], n_jobs: int
) -> list[Value]:
    """`function` of each piece, for the evenly sized work before and after a search."""
    if n_jobs == 1 or len(pieces) < 2:
        return [function(piece) for piece in pieces]
    pool = ThreadPoolExecutor(n_jobs, "nx-copine")  # one for each call, so that `fork` is safe
    try:
        return list(pool.map(function, pieces))
    finally:
        pool.shutdown(cancel_futures=True)


def even_ranges(offsets: Array, size: int | None = None) -> list[tuple[int, int]]:
    """Ranges of rows that cover `offsets` and hold about `size` values each."""
    size = size or PACE.room
    cuts = np.searchsorted(offsets, np.arange(size, offsets[-1], size)).tolist()
    return list(pairwise(sorted({0, *cuts, len(offsets) - 1})))
