"""gSpan without lists, as a search for the scheduler. Its tasks are those of gSpan with lists."""

import numpy as np

from nx_copine._compiled.kernel import kernel
from nx_copine._compiled.spans import peek, spans, tail
from nx_copine._model.ragged import Array
from nx_copine._parallel.search import DONE, PAUSED, RUN, Context, Worker
from nx_copine._subgraphs.database import Database
from nx_copine._subgraphs.extending.worker import ExtendingWorker
from nx_copine._subgraphs.extending.workspace import CHILD, Workspace
from nx_copine._subgraphs.gspan.search import GSpanSearch
from nx_copine._subgraphs.listless.growth import Scratch, commit, examine, new_scratch
from nx_copine._subgraphs.question import Question
from nx_copine._subgraphs.tasks import Branches


class ListlessSearch(GSpanSearch):
    def worker(self, context: Context) -> Worker:
        return ListlessWorker(self.database, self.question, context)


class ListlessWorker(ExtendingWorker):
    """The path to each child on the stack is the start of the sketch's code."""

    def __init__(self, database: Database, question: Question, context: Context) -> None:
        super().__init__(database, question, context)
        self._scratch = new_scratch(self._space)
        self.step(0)  # compiles

    def start(self, task: Array) -> None:
        path, edges, reports_path = Branches.unpack(task)
        edges = edges[: len(edges) * (len(path) <= self._space.question.max_edges)]
        children = np.zeros(len(edges) + reports_path, CHILD)
        children["edge"] = np.append(edges[::-1], path[: int(reports_path)])
        children["parent"][: len(edges)] = len(path)
        self._space.sketch.code[: len(path)] = path
        self._set_children(children)

    def step(self, budget: int) -> bool:
        return self._run(_step, self._scratch, budget) == DONE

    def split(self, how: str) -> Array | None:
        given, children = self._spare(how), self._children()
        if not len(given):
            return None
        task = self._as_task(children[given])
        self._set_children(np.delete(children, given))
        return task

    def suspend(self) -> list[Array]:
        children = self._children()
        self._scalars["children"] = 0
        parents = children["parent"]
        return [self._as_task(children[parents == parent]) for parent in np.unique(parents)]

    def _as_task(self, siblings: Array) -> Array:
        edges, length = np.sort(siblings["edge"]), siblings["parent"][0]
        if not length:
            return Branches(edges, edges[:0], reports_path=True).packed()
        return Branches(self._space.sketch.code[:length], edges).packed()


@kernel
def _step(arrays: Workspace, spare: Scratch, budget: int) -> int:
    """Visit patterns for about `budget` units of work. A visit is done whole, or not at all."""
    space, scratch = spans(arrays), spans(spare)
    scalars = space.scalars[0]
    while scalars.children:
        child = space.children[scalars.children - 1]
        edges, scalars.lists = child.parent, child.end
        space.sketch.code[edges] = child.edge
        seeds, count = tail(space.lists, child.begin), child.end - child.begin
        # The children of a single vertex are tasks of their own.
        status, support = examine(space, scratch, edges, seeds, count, edges > 0)
        if status != DONE:
            return status
        scalars.children -= 1
        commit(space, support, edges + 1)
        if scalars.children and (scalars.work >= budget or peek(space.walk.signal, 0) != RUN):
            return PAUSED
    return DONE
