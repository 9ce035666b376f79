"""The Python side of a workspace: it grows the arrays, and takes results and children out."""

from collections.abc import Callable
from typing import Any

import numpy as np

from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.search import NEEDS_ROOM, PACE, Context, divide
from nx_copine._subgraphs.database import Database
from nx_copine._subgraphs.extending.workspace import GROWING, new_workspace
from nx_copine._subgraphs.found import take_found
from nx_copine._subgraphs.question import Question


def lengthened(array: Array, needed: int, keep: int, memory: MemoryBudget) -> Array:
    """Mostly in place, since copying gigabytes would keep a thread from stopping at Ctrl-C."""
    length = max(needed, 2 * len(array))
    return memory.grown(array, length, keep, spare=31 * length)


class ExtendingWorker:
    """What the workers that have a workspace share."""

    def __init__(self, database: Database, question: Question, context: Context) -> None:
        self._memory = context.memory
        self._space = new_workspace(database, question, context.signal, PACE.room)
        self._scalars = self._space.scalars[0]

    @property
    def visited(self) -> int:
        return int(self._scalars["visited"])

    def collect(self, last: bool) -> Batch | None:
        return take_found(self._space.found)

    def suspend(self) -> list[Array]:
        raise NotImplementedError("This search cannot be resumed.")

    def _run(self, step: Callable[..., int], *arguments: object) -> int:
        """Call a kernel that takes the workspace first, and grow the arrays that it asks for."""
        self._scalars["work"] = 0
        while (status := step(self._space, *arguments)) == NEEDS_ROOM:
            self._reserve(GROWING[self._scalars["short_of"]], int(self._scalars["needed"]))
        return status

    def _reserve(self, name: str, needed: int) -> None:
        array = getattr(self._space, name)
        if needed > len(array):
            keep = 0 if name == "entries" else int(self._scalars[name])
            longer: Any = lengthened(array, needed, keep, self._memory)
            self._space = self._space._replace(**{name: longer})
        if name == "slots":
            self._space = self._space._replace(keys=np.empty(len(self._space.slots), np.int64))

    def _children(self) -> Array:
        """As a stack, the last is visited first."""
        return self._space.children[: self._scalars["children"]]

    def _set_children(self, children: Array) -> None:
        self._reserve("children", len(children))
        self._space.children[: len(children)] = children
        self._scalars["children"] = len(children)

    def _spare(self, how: str) -> Array:
        """The places on the stack of those of the oldest siblings that can be given away."""
        parents = self._children()["parent"]
        oldest = np.flatnonzero(parents == parents[:1])[::-1]
        return divide(oldest, how, busy=len(oldest) < len(parents))[1]
