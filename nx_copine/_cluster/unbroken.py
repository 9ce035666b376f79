"""A search that cannot be suspended runs in one go, and hands its results on in large batches."""

from collections.abc import Callable

from nx_copine._cluster.basket import Basket
from nx_copine._cluster.shift import Assignment
from nx_copine._model.batch import Batch
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.running import run
from nx_copine._parallel.scheduler import Outcome


def run_unbroken(assignment: Assignment, keep: Callable[[Batch], None]) -> Outcome:
    """Run on this process's threads, to the end or to a limit. One at a time calls `keep`."""
    settings = assignment.settings
    basket = Basket(settings.max_memory)

    def hand_on() -> None:
        if (batch := basket.take()) is not None:
            keep(batch)

    basket.when_full = hand_on
    memory = MemoryBudget(settings.max_memory)
    outcome = run(assignment.search, settings, assignment.sink_before(basket), memory)
    hand_on()
    return outcome
