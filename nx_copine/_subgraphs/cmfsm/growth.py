"""The growth of one level. A task is a range of its patterns."""

import numpy as np

from nx_copine._compiled.kernel import kernel
from nx_copine._compiled.spans import peek, spans, tail
from nx_copine._model.ragged import Array
from nx_copine._parallel.search import DONE, PAUSED, RUN, Context, Worker, divide
from nx_copine._subgraphs.cmfsm.levels import Level, Levels
from nx_copine._subgraphs.database import Database
from nx_copine._subgraphs.extending.worker import ExtendingWorker
from nx_copine._subgraphs.extending.workspace import Workspace
from nx_copine._subgraphs.listless.growth import Scratch, commit, examine, new_scratch
from nx_copine._subgraphs.question import Question


class LevelSearch:
    def __init__(self, database: Database, question: Question, levels: Levels) -> None:
        self.database, self.question, self.levels = database, question, levels

    def roots(self) -> list[range]:
        count = len(self.levels.current.patterns)
        return [range(count)] if count else []

    def worker(self, context: Context) -> Worker:
        return LevelWorker(self, context)


class LevelWorker(ExtendingWorker):
    def __init__(self, search: LevelSearch, context: Context) -> None:
        super().__init__(search.database, search.question, context)
        self._levels, self._scratch = search.levels, new_scratch(self._space)
        self._left = range(0)
        self.step(0)  # compiles
        self._levels.harvests.append(self._harvest)

    def start(self, task: range) -> None:
        self._left = task

    def step(self, budget: int) -> bool:
        left, before = self._left, self.visited
        cursor = np.array([left.start, left.stop, left.step], np.int64)
        self._run(_step, self._scratch, self._levels.current, cursor, budget)
        self._left = left[self.visited - before :]
        return not self._left

    def split(self, how: str) -> range | None:
        self._left, given = divide(self._left, how, busy=False)
        return given or None

    def _harvest(self) -> tuple[Array, Array]:
        children, lists = self._children(), self._space.lists[: self._scalars["lists"]]
        self._scalars["children"] = self._scalars["lists"] = 0
        return children, lists


@kernel
def _step(arrays: Workspace, spare: Scratch, shared: Level, cursor: Array, budget: int) -> int:
    """Visit the patterns in the range `cursor`, whose start moves on, for about `budget` units."""
    space, scratch, level = spans(arrays), spans(spare), spans(shared)
    for at in range(cursor[0], cursor[1], cursor[2]):
        pattern = level.patterns[at]
        space.sketch.code[level.edges], parent = pattern.edge, pattern.parent
        for edge in range(level.edges - 1, -1, -1):
            ancestor = level.ancestors[parent]
            space.sketch.code[edge], parent = ancestor.edge, ancestor.parent
        seeds, count = tail(level.lists, pattern.begin), pattern.end - pattern.begin
        status, support = examine(space, scratch, level.edges, seeds, count, True)
        if status != DONE:
            return status
        commit(space, support, level.first + at)
        cursor[0] += cursor[2]
        if space.scalars[0].work >= budget or peek(space.walk.signal, 0) != RUN:
            return PAUSED
    return DONE
