"""What a search must offer to run on the scheduler."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeVar

import numpy as np

from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array
from nx_copine._parallel.limits import MemoryBudget

# Unexplored branches. A search that can run on a cluster or resume uses 1-D integer arrays.
Task = Any

# The values of `Context.signal[0]`, which a kernel polls. At PAUSE it returns once the search node
# in hand is done. At HALT it returns at once, and leaves that node as if not begun.
RUN, PAUSE, HALT = 0, 1, 2

# What a kernel's step returns: the task is done; call again; collect results or grow an array.
DONE, PAUSED, FULL, NEEDS_ROOM = 0, 1, 2, 3


@dataclass
class Pace:
    """How finely work is cut. Tests make it tiny, to reach every pause, split and growth."""

    budget: int = 1 << 20  # units of work in one step, each of a few nanoseconds
    room: int = 1 << 18  # elements that a buffer starts with
    force_splits: bool = False


PACE = Pace()


@dataclass(frozen=True)
class Context:
    """What the scheduler gives each worker."""

    memory: MemoryBudget
    signal: Array = field(default_factory=lambda: np.zeros(1, np.int32))


class Worker(Protocol):
    """One thread's stack. Calls may come from any thread, but never two at once."""

    @property
    def visited(self) -> int:
        """Search nodes visited so far."""

    def start(self, task: Task) -> None:
        """Take on `task`. The stack is empty."""

    def step(self, budget: int) -> bool:
        """Work for about `budget` units, and at least one. True once the task is done."""

    def collect(self, last: bool) -> Batch | None:
        """The results since the call before. They may be views that the next step overwrites.

        A worker may hold results back until `last`.
        """

    def split(self, how: str) -> Task | None:
        """Give away some of the oldest open branches, and keep some work. None if it cannot."""

    def suspend(self) -> list[Task]:
        """All that is left of the task, as tasks. Only resumable searches are asked."""


class Search(Protocol):
    """The input and settings of one search. It holds arrays only, so it pickles."""

    def roots(self) -> list[Task]:
        """Tasks that together are the whole search."""

    def worker(self, context: Context) -> Worker:
        """A new worker. Making one compiles its kernels."""


class Sink(Protocol):
    """Where results go. It is called from one thread at a time."""

    def add(self, batch: Batch) -> None:
        """Take a copy of `batch`, or raise `LimitReached`."""


Branches = TypeVar("Branches", bound=Sequence[Any] | Array)


def divide(branches: Branches, how: str, busy: bool) -> tuple[Branches, Branches]:
    """The open branches of one loop, as those to keep and those to give away.

    A worker that is `busy` inside an earlier branch has work even if it keeps none of these.
    """
    held = 0 if busy else 1
    keep, give = slice(1 - held, None, 2), slice(held, None, 2)
    # Alternating a single branch would double the step of a range at each request, without bound.
    if how != "alternating" or len(branches) < 2:
        cut = held if how == "leave_one" else (len(branches) + held) // 2
        keep, give = slice(cut), slice(cut, None)
    return branches[keep], branches[give]  # type: ignore[return-value]
