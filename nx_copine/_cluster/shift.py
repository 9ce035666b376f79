"""One shift: a process works on some tasks for a while, and hands back what is left of them."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from nx_copine._model.batch import Batch
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.scheduler import Outcome, Scheduler
from nx_copine._parallel.search import Search, Sink, Task
from nx_copine._parallel.settings import Settings

# Makes what stands between a search and the sink of its results.
Sieve = Callable[[Search, Sink], Sink]

# A shift ends early once it holds this much, which bounds the memory of a search.
_MOST_BYTES = 48 << 20
_TICK_SECONDS = 0.05


@dataclass(frozen=True)
class Assignment:
    """What all shifts of one search share. It goes to each worker once."""

    search: Search
    settings: Settings
    sieve: Sieve | None = None
    # Given results and a number of threads, it writes files and describes them.
    store: Callable[[Batch, int], list[Any]] | None = None


class Shift(NamedTuple):
    tasks: list[Task]  # in the order to take them
    seconds: float
    wanted: int | None = None  # it may end once it has more results than this


class Report(NamedTuple):
    """Unless `outcome.limit` is set, `found` and `outcome.leftover` are exactly the shift."""

    found: list[Any]  # batches, or what `Assignment.store` returned
    outcome: Outcome
    seconds: float
    tested: int  # patterns compared with `against`, which the q-values must know


def work(
    assignment: Assignment, shift: Shift, tick: Callable[[int], None] = lambda results: None
) -> Report:
    """Do `shift` on this process's threads. `tick` hears how many results there are so far."""
    began = time.perf_counter()
    settings = replace(assignment.settings, timeout=shift.seconds, max_results=None)
    tasks = [task.copy() for task in shift.tasks]  # those from a socket or a file are read-only
    search = assignment.search
    tested: list[int] = getattr(search, "tested", [])
    tested.clear()
    basket = _Basket(min(_MOST_BYTES, settings.max_memory // 8), shift.wanted)
    sink = assignment.sieve(search, basket) if assignment.sieve else basket
    scheduler = Scheduler(search, settings, sink, MemoryBudget(settings.max_memory), tasks, True)
    basket.when_full = scheduler.pause
    with scheduler:
        while not scheduler.wait(_TICK_SECONDS):
            tick(basket.results)
    outcome = scheduler.outcome
    outcome.results = basket.results
    if outcome.limit in (None, "timeout"):
        outcome.limit = None
        outcome.leftover = _deepest_first(outcome.leftover, tasks)
    found = basket.emptied()
    if assignment.store is not None and found:
        # After a limit nobody knows what is left, so these results would be found again.
        found = [] if outcome.limit else assignment.store(found[0], settings.n_jobs)
    return Report(found, outcome, time.perf_counter() - began, 0 if outcome.limit else sum(tested))


def _deepest_first(leftover: list[Task], given: list[Task]) -> list[Task]:
    """The order in which one stack would go on, which keeps the number of open tasks small."""
    untouched = set(map(id, given))
    opened = [task for task in reversed(leftover) if id(task) not in untouched]
    return opened + [task for task in leftover if id(task) in untouched]


class _Basket:
    """A sink that keeps one shift's results, and calls `when_full` when they are enough."""

    def __init__(self, most_bytes: int, wanted: int | None) -> None:
        self.results = 0
        self.when_full: Callable[[], None] | None = None
        self._room, self._wanted = most_bytes, wanted
        self._batches: list[Batch] = []

    def add(self, batch: Batch) -> None:
        self._batches.append(batch.copy())
        self.results += len(batch)
        self._room -= batch.nbytes
        enough = self._wanted is not None and self.results > self._wanted
        if (enough or self._room <= 0) and self.when_full is not None:
            self.when_full()

    def emptied(self) -> list[Batch]:
        """The results as one batch, if there are any."""
        # The scheduler and this refer to each other, which would keep their arrays alive.
        batches, self._batches, self.when_full = self._batches, [], None
        return [Batch.concatenate(batches)] if self.results else []
