"""MoFa as a search for the scheduler. A task carries its embeddings, so it stays in one process."""

import threading
from typing import NamedTuple

import numpy as np

from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array, offsets_of
from nx_copine._parallel.limits import LimitReached
from nx_copine._parallel.search import FULL, HALT, PACE, Context, Worker
from nx_copine._subgraphs.database import Database
from nx_copine._subgraphs.extending.worker import ExtendingWorker
from nx_copine._subgraphs.extending.workspace import CHILD
from nx_copine._subgraphs.found import take_found
from nx_copine._subgraphs.mofa.fragments import merge, new_fragments, relink, with_room
from nx_copine._subgraphs.mofa.step import SET_FULL, Notes, step
from nx_copine._subgraphs.question import Question


class Siblings(NamedTuple):
    """The bottom of a new stack."""

    path: Array  # their parent's, as in `Notes`
    children: Array
    lists: Array
    claimed: int = 0  # bytes of the budget, until a worker starts on them


class MoFaSearch:
    def __init__(self, database: Database, question: Question, merge_after: int) -> None:
        self.database, self.question, self.merge_after = database, question, merge_after
        self.fragments = new_fragments(PACE.room)  # the global set
        self.merging = threading.Lock()

    def roots(self) -> list[Siblings]:
        starts = self.database.starts
        labels = np.flatnonzero(starts.lengths)[::-1]
        lists = starts.take(labels)
        children = np.zeros(len(labels), CHILD)
        children["edge"] = labels
        children["begin"], children["end"] = lists.offsets[:-1], lists.offsets[1:]
        return [Siblings(np.empty(0, np.int64), children, lists.values)]

    def worker(self, context: Context) -> Worker:
        return MoFaWorker(self, context)


class MoFaWorker(ExtendingWorker):
    """Results wait in the buffer until a merge shows that no other thread has reported them."""

    def __init__(self, search: MoFaSearch, context: Context) -> None:
        super().__init__(search.database, search.question, context)
        self._search, self._signal = search, context.signal
        self._path = np.empty(2 * len(self._space.sketch.code), np.int64)
        self._local = new_fragments(PACE.room)
        self._quota, self._must_merge = search.merge_after, False
        self.step(0)  # these three compile
        merge(self._local, search.fragments, np.empty(0, np.bool_))
        relink(self._local)

    def start(self, task: Siblings) -> None:
        self._scalars["lists"] = 0
        self._reserve("lists", len(task.lists))
        self._space.lists[: len(task.lists)] = task.lists
        self._path[: len(task.path)] = task.path
        self._set_children(task.children)
        self._memory.release(task.claimed)

    def step(self, budget: int) -> bool:
        self._must_merge = True  # if memory runs out, what was found is still to be delivered
        notes = Notes(self._path, self._local, self._search.fragments)
        status = self._run(step, notes, self._quota, budget)
        if status == SET_FULL:
            self._local = with_room(self._local, len(self._local.words) + 1, self._memory)
        self._must_merge = status == FULL or int(self._signal[0]) == HALT
        return not self._scalars["children"]

    def collect(self, last: bool) -> Batch | None:
        search, count, may_wait = self._search, int(self._local.used[1]), last or self._must_merge
        if not count or not (may_wait or count >= self._quota):
            return None
        if not search.merging.acquire(blocking=may_wait):
            self._quota = count + search.merge_after // 8 + 1
            return None
        is_new = np.empty(self._space.found.rows[0], np.bool_)
        try:
            search.fragments = with_room(search.fragments, self._local.used[0], self._memory)
            merge(self._local, search.fragments, is_new)
        finally:
            search.merging.release()
        self._quota, batch = search.merge_after, take_found(self._space.found)
        return batch if batch is None or is_new.all() else batch.take(np.flatnonzero(is_new))

    def split(self, how: str) -> Siblings | None:
        places, children = np.sort(self._spare(how)), self._children()
        if not len(places):
            return None
        given = children[places]
        offsets = offsets_of(given["end"] - given["begin"])
        size = int(offsets[-1]) * self._space.lists.itemsize
        try:
            self._memory.claim(size)
        except LimitReached:
            return None
        bounds = given[["begin", "end"]].tolist()
        lists = np.concatenate([self._space.lists[begin:end] for begin, end in bounds])
        given["begin"], given["end"] = offsets[:-1], offsets[1:]
        self._set_children(np.delete(children, places))
        return Siblings(self._path[: 2 * given["parent"][0]].copy(), given, lists, size)
