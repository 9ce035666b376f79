"""The level in hand, and the barrier between it and the next."""

import threading
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nx_copine._compiled.spans import Records
from nx_copine._model.logbook import Logbook
from nx_copine._model.ragged import Array
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._subgraphs.database import Database
from nx_copine._subgraphs.extending.worker import lengthened
from nx_copine._subgraphs.extending.workspace import CHILD

ANCESTOR = np.dtype([("edge", "i8"), ("parent", "i8")])


class Level(NamedTuple):
    edges: int
    patterns: Records  # each `parent` is a position in `ancestors`
    lists: Array
    ancestors: Records  # the patterns of all earlier levels
    first: int  # how many those are, and so the position that the first pattern will have


class Levels:
    """No thread waits here: the one that finishes a level takes the next, and the others steal."""

    def __init__(self, database: Database, logbook: Logbook) -> None:
        labels = np.flatnonzero(database.starts.lengths)
        patterns = np.zeros(len(labels), CHILD)
        patterns["edge"] = labels
        self.current = Level(0, patterns, np.empty(0, np.int32), np.empty(0, ANCESTOR), 0)
        self._logbook = logbook
        # For each worker, what takes the children that it has made and their lists.
        self.harvests: list[Callable[[], tuple[Array, Array]]] = []
        self._left, self._claimed = len(patterns), 0
        self._lock = threading.Lock()

    def settle(self, count: int, memory: MemoryBudget) -> range:
        """Note that the results of `count` patterns are delivered. The last gets the next level."""
        with self._lock:
            self._left -= count
            if self._left:
                return range(0)
        self._logbook.complete_up_to = self.current.edges
        self.current = self._next(memory)
        self._left = len(self.current.patterns)
        return range(self._left)

    def _next(self, memory: MemoryBudget) -> Level:
        edges, patterns, _, ancestors, first = self.current
        stop = first + len(patterns)
        if stop > len(ancestors):
            ancestors = lengthened(ancestors, stop, first, memory)
        for field in ("edge", "parent"):
            ancestors[field][first:stop] = patterns[field]

        parts, words = [harvest() for harvest in self.harvests], 0
        size = sum(children.nbytes + lists.nbytes for children, lists in parts)
        memory.claim(size)
        for children, lists in parts:
            children["begin"] += words
            children["end"] += words
            words += len(lists)
        # As plain words, since NumPy copies records field by field.
        patterns = np.concatenate([children.view(np.int64) for children, _ in parts]).view(CHILD)
        lists = np.concatenate([lists for _, lists in parts])
        memory.release(self._claimed)
        self._claimed = size
        return Level(edges + 1, patterns, lists, ancestors, stop)
