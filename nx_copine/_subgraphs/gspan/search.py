"""gSpan as a search for the scheduler."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from nx_copine._model.batch import Batch
from nx_copine._model.codes import NONE
from nx_copine._model.ragged import MAX_IDS, Array
from nx_copine._parallel.limits import LimitReached
from nx_copine._parallel.search import DONE, NEEDS_ROOM, PACE, Context, Worker, divide
from nx_copine._subgraphs.database import Database
from nx_copine._subgraphs.found import take_found
from nx_copine._subgraphs.gspan.state import GROWING, STACKED, new_state
from nx_copine._subgraphs.gspan.step import return_to, step
from nx_copine._subgraphs.question import Question
from nx_copine._subgraphs.tasks import Branches, first_branches, first_kinds, single_vertices


class GSpanSearch:
    def __init__(self, database: Database, question: Question) -> None:
        self.database, self.question = database, question
        self.first_kinds = first_kinds(database)

    @property
    def branch_count(self) -> int:
        """How many first branches there are, for a static division. The likely largest is 0."""
        return len(self.first_kinds) + 1

    def branches(self, chosen: Sequence[int]) -> list[Array]:
        """The chosen first branches as tasks. The last branch is the single vertices."""
        numbers = np.asarray(chosen, np.int64)
        has_edges = numbers < len(self.first_kinds)
        tasks = first_branches(self.database, self.first_kinds[numbers[has_edges]])
        if self.question.min_edges == 0 and not has_edges.all():
            tasks += single_vertices(self.database)
        return tasks

    def roots(self) -> list[Array]:
        return self.branches(range(self.branch_count))

    def worker(self, context: Context) -> Worker:
        return GSpanWorker(self.database, self.question, context)


class GSpanWorker:
    def __init__(self, database: Database, question: Question, context: Context) -> None:
        self._memory = context.memory
        self._state = new_state(database, question, context.signal, PACE.room)
        self._task = Branches(np.empty(0, np.int64), np.empty(0, np.int64))
        if not step.signatures:  # type: ignore[attr-defined]
            return_to(self._state, NONE)
            step(self._state, 0)

    @property
    def visited(self) -> int:
        return int(self._state.scalars["visited"][0])

    def start(self, task: Array) -> None:
        path, edges, reports_path = self._task = Branches.unpack(task)
        state = self._state = self._state._replace(task=np.concatenate([path, edges]))
        scalars = state.scalars[0]
        known = 0 if reports_path else min(scalars["depth"] + 1, len(path))
        is_shared = np.append(state.sketch.code[:known] == path[:known], False)
        scalars["path"], scalars["branches"] = len(path), len(edges)
        scalars["reports_path"] = reports_path
        return_to(state, int(is_shared.argmin()) - 1)

    def step(self, budget: int) -> bool:
        status = step(self._state, budget)
        if status == NEEDS_ROOM:
            self._grow()
        return status == DONE

    def _grow(self) -> None:
        state, scalars = self._state, self._state.scalars[0]
        name = GROWING[scalars["short_of"]]
        array = getattr(state, name)
        if len(array) >= MAX_IDS // 2:  # rows and entries are numbered in 32 bits
            raise LimitReached("max_memory")
        keep = int(state.levels[scalars["depth"] + 1][name]) if name in STACKED else 0
        # Each growth repeats a visit, so take long strides while memory is ample.
        length = len(array) * (8 if 128 * array.nbytes < self._memory.limit else 2)
        length = min(length, MAX_IDS)
        longer: Any = self._memory.grown(array, length, keep, spare=64 * len(array))
        self._state = state._replace(**{name: longer})

    def collect(self, last: bool) -> Batch | None:
        return take_found(self._state.found)

    def split(self, how: str) -> Array | None:
        if self._is_on_its_way():
            kept, given = divide(self._task.edges, how, busy=False)
            if not len(given):
                return None
            task = self._task
            self.start(task._replace(edges=kept).packed())
            return Branches(task.path, given).packed()
        for depth, legs in self._open_legs():
            _, given = divide(legs, how, busy=self._has_work_below(depth))
            if len(given):
                return self._give(depth, given)
        return None

    def suspend(self) -> list[Array]:
        if self._is_on_its_way():
            return [self._task.packed()]
        return [self._give(depth, legs) for depth, legs in self._open_legs()]

    def _is_on_its_way(self) -> bool:
        """Whether the levels of the task's path are still being made."""
        return bool(self._state.scalars["depth"][0] + 1 < len(self._task.path))

    def _open_legs(self, first: int = 0) -> Iterator[tuple[int, Array]]:
        """The levels that have legs still to visit, oldest first, with those legs."""
        state = self._state
        levels = state.levels[: state.scalars["depth"][0] + 2]
        begin = levels["legs"][min(first, len(levels) - 1)]
        wanted = begin + np.flatnonzero(state.legs["wanted"][begin : levels["legs"][-1]])
        depths = np.searchsorted(levels["legs"], wanted, side="right") - 1
        for depth in dict.fromkeys(depths.tolist()):
            yield depth, wanted[depths == depth]

    def _has_work_below(self, depth: int) -> bool:
        return next(self._open_legs(depth + 1), None) is not None

    def _give(self, depth: int, legs: Array) -> Array:
        self._state.legs["wanted"][legs] = False
        path = self._state.sketch.code[: depth + 1]
        return Branches(path, self._state.legs["edge"][legs]).packed()
