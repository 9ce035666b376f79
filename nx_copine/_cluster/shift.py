"""One shift: a process works on some tasks for a while, and hands back what is left of them."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from nx_copine._cluster.basket import Basket
from nx_copine._model.batch import Batch
from nx_copine._model.logbook import Logbook
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.scheduler import Outcome, Scheduler
from nx_copine._parallel.search import Search, Sink, Task
from nx_copine._parallel.settings import Settings

# Makes what stands between a search and the sink of its results.
Gate = Callable[[Search, Sink], Sink]

_TICK_SECONDS = 0.05


@dataclass(frozen=True)
class Assignment:
    """What all shifts of one search share. It goes to each worker once."""

    search: Search
    settings: Settings
    logbook: Logbook = field(default_factory=Logbook)  # the one that the search writes in
    gate: Gate | None = None
    # Given results and a number of threads, it writes files and describes them.
    store: Callable[[Batch, int], list[Any]] | None = None

    def sink_before(self, sink: Sink) -> Sink:
        return sink if self.gate is None else self.gate(self.search, sink)


class Shift(NamedTuple):
    tasks: list[Task]  # in the order to take them
    seconds: float
    wanted: int | None = None  # it may end once it has more results than this


class Report(NamedTuple):
    """Unless `outcome.limit` is set, `found` and `outcome.leftover` are exactly the shift."""

    found: list[Any]  # batches, or what `Assignment.store` returned
    outcome: Outcome
    seconds: float
    tests: int  # as in the logbook
    warnings: list[str]


def work(
    assignment: Assignment, shift: Shift, tick: Callable[[int], None] = lambda results: None
) -> Report:
    """Do `shift` on this process's threads. `tick` hears how many results there are so far."""
    began = time.perf_counter()
    settings = replace(assignment.settings, timeout=shift.seconds, max_results=None)
    tasks = [task.copy() for task in shift.tasks]  # those from a socket or a file are read-only
    logbook, memory = assignment.logbook, MemoryBudget(settings.max_memory)
    logbook.begin_shift()
    # A full basket ends the shift early, which bounds the memory of a search.
    basket = Basket(settings.max_memory, shift.wanted)
    sink = assignment.sink_before(basket)
    scheduler = Scheduler(assignment.search, settings, sink, memory, tasks, resumable=True)
    basket.when_full = scheduler.pause
    with scheduler:
        while not scheduler.wait(_TICK_SECONDS):
            tick(basket.results)
    basket.when_full = None  # or the two would refer to each other, and keep their arrays alive
    outcome = scheduler.outcome
    outcome.results = basket.results
    if outcome.limit in (None, "timeout"):
        outcome.limit = None
        outcome.leftover = _deepest_first(outcome.leftover, tasks)
    found = _handed_on(assignment, basket.take(), outcome)
    tests, seconds = 0 if outcome.limit else logbook.tests, time.perf_counter() - began
    return Report(found, outcome, seconds, tests, logbook.held_warnings or [])


def _handed_on(assignment: Assignment, batch: Batch | None, outcome: Outcome) -> list[Any]:
    if batch is None:
        return []
    if assignment.store is None:
        return [batch]
    # After a limit nobody knows what is left, so these results would be found again.
    return [] if outcome.limit else assignment.store(batch, assignment.settings.n_jobs)


def _deepest_first(leftover: list[Task], given: list[Task]) -> list[Task]:
    """The order in which one stack would go on, which keeps the number of open tasks small."""
    untouched = set(map(id, given))
    opened = [task for task in reversed(leftover) if id(task) not in untouched]
    return opened + [task for task in leftover if id(task) in untouched]
