"""A search in plain Python, to test the scheduler without any mining."""

import threading
import time
from dataclasses import dataclass, field

import numpy as np

from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Ragged
from nx_copine._parallel.search import divide


@dataclass
class Counting:
    """Its results are the numbers below `count`, one a step."""

    count: int
    seconds: float = 0.0  # for each step
    error: BaseException | None = None  # raised in the place of the last number
    # For each split: whether the stack's own thread made it, and what it kept and gave.
    splits: list = field(default_factory=list)

    def roots(self):
        return [range(self.count)]

    def worker(self, context):
        return _Counter(self)


class _Counter:
    def __init__(self, search):
        self.visited, self._search, self._left, self._found = 0, search, range(0), []

    def start(self, task):
        self._left, self._owner = task, threading.current_thread()

    def step(self, budget):
        time.sleep(self._search.seconds)
        if self._search.error and self._search.count - 1 in self._left[:1]:
            raise self._search.error
        self._found += self._left[:1]
        self.visited += len(self._left[:1])
        self._left = self._left[1:]
        return not self._left

    def collect(self, last):
        found, self._found = self._found, []
        return Batch(numbers=Ragged.of_singles(np.array(found, np.int64)))

    def split(self, how):
        self._left, given = divide(self._left, how, busy=False)
        if given:
            by_owner = threading.current_thread() is self._owner
            self._search.splits.append((by_owner, self._left, given))
        return given or None

    def suspend(self):
        left, self._left = self._left, range(0)
        return [left]


class Numbers(list):
    """A sink."""

    def add(self, batch):
        self.extend(batch["numbers"].values.tolist())
