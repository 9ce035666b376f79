"""Any search, with conditions on its results. They are applied in the workers' own threads."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from nx_copine._model.batch import Batch, no_patterns
from nx_copine._model.codes import Codebook
from nx_copine._model.logbook import Logbook
from nx_copine._model.ragged import MAX_IDS, Array, Ragged
from nx_copine._parallel.divisible import DivisibleSearch
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.search import HALT, PACE, Context, Search, Task, Worker
from nx_copine._subgraphs.matcher.find import Sliced, count_graphs, finished
from nx_copine._subgraphs.matcher.hosts import Hosts
from nx_copine._subgraphs.matcher.tree import build_tree
from nx_copine._subgraphs.question import Question
from nx_copine._subgraphs.sieve.core import Core
from nx_copine._subgraphs.sieve.ring_extensions import has_no_extension
from nx_copine._subgraphs.sieve.rings import has_whole_rings

_MOST_STEPS = 100  # that a pattern waits for others


@dataclass(frozen=True, eq=False)
class Conditions:
    """What a result must be beside frequent. None is no condition."""

    codebook: Codebook
    question: Question
    core: Core | None = None
    is_ring: Array | None = None  # by kind: its rings are whole
    mined: Hosts | None = None  # in these, it is of the question's kind among whole patterns
    against: Hosts | None = None  # it is counted in these
    most_against: int = MAX_IDS

    def first_look(self, batch: Batch) -> Batch:
        """A copy of the patterns that pass the quick test."""
        if self.is_ring is None:
            return batch.copy()
        is_whole = has_whole_rings(batch["codes"], self.codebook.kinds, self.is_ring)
        return batch.take(np.flatnonzero(is_whole))

    def narrowed(self, batch: Batch, memory: MemoryBudget) -> Sliced[Batch]:
        """Those that also pass the slow tests."""
        if self.core is not None:
            batch = batch.take((yield from self.core.holders(self.codebook.table(batch["codes"]))))
        if self.mined is not None and self.is_ring is not None:
            columns = batch["codes"], batch["graphs"]
            work = has_no_extension(self.mined, *columns, self.is_ring, self.question, memory)
            batch = batch.take(np.flatnonzero((yield from work)))
        return batch

    def contrasted(self, batch: Batch) -> Sliced[Batch]:
        """Those that are rare enough in the other graphs, with their counts there."""
        if self.against is None:
            return batch
        steps = build_tree(batch["codes"])
        counts = yield from count_graphs(self.against, steps, self.most_against)
        counted = Batch(**batch.columns, against=Ragged.of_singles(counts))
        return counted.take(np.flatnonzero(counts <= self.most_against))


@dataclass(eq=False)
class SievedSearch:
    """It has the tasks of `inner`, and so is divisible if that is."""

    inner: Search
    conditions: Conditions
    logbook: Logbook

    @property
    def branch_count(self) -> int:
        return cast(DivisibleSearch, self.inner).branch_count

    def branches(self, chosen: Sequence[int]) -> list[Task]:
        return cast(DivisibleSearch, self.inner).branches(chosen)

    def roots(self) -> list[Task]:
        return self.inner.roots()

    def worker(self, context: Context) -> Worker:
        return _SievedWorker(self, context)


class _SievedWorker:
    """It takes turns: it mines until enough patterns wait, and then sifts them.

    Many patterns are matched faster than few, so each turn gathers more than the one before.
    """

    def __init__(self, search: SievedSearch, context: Context) -> None:
        self._inner, self._context = search.inner.worker(context), context
        self._conditions, self._logbook = search.conditions, search.logbook
        self._waiting: list[Batch] = []
        self._passed: list[Batch] = []
        self._sifting: Sliced[None] | None = None
        self._is_mining = False
        self._rows = self._bytes = self._steps = 0
        self._enough_rows = PACE.room >> 10
        finished(self._sift(self._conditions.first_look(no_patterns())))  # compiles

    @property
    def visited(self) -> int:
        return self._inner.visited

    def start(self, task: Task) -> None:
        self._inner.start(task)
        self._is_mining = True

    def step(self, budget: int) -> bool:
        if self._sifting is not None:
            self._sift_on()
        else:
            self._is_mining = not self._inner.step(budget)
            self._gather(self._inner.collect(False))
            self._steps += 1
            has_enough = self._rows > self._enough_rows or self._bytes > 32 * PACE.room
            if has_enough or self._steps >= _MOST_STEPS or not self._is_mining:
                self._begin_sifting()
        return not self._is_mining and self._sifting is None

    def collect(self, last: bool) -> Batch | None:
        if last:
            self._gather(self._inner.collect(True))
            while (self._sifting or self._waiting) and self._context.signal[0] != HALT:
                if self._sifting is None:
                    self._begin_sifting()
                self._sift_on()
        passed, self._passed = self._passed, []
        return Batch.concatenate(passed) if passed else None

    def split(self, how: str) -> Task | None:
        return self._inner.split(how) if self._is_mining else None

    def suspend(self) -> list[Task]:
        """Patterns that still wait are not part of it: the last `collect` gives them."""
        return self._inner.suspend() if self._is_mining else []

    def _gather(self, found: Batch | None) -> None:
        if found is not None and len(batch := self._conditions.first_look(found)):
            self._waiting.append(batch)
            self._rows, self._bytes = self._rows + len(batch), self._bytes + batch.nbytes

    def _begin_sifting(self) -> None:
        if self._waiting:
            self._sifting = self._sift(Batch.concatenate(self._waiting))
        if self._rows > self._enough_rows:
            self._enough_rows = min(2 * self._enough_rows, PACE.room >> 5)
        self._waiting, self._rows, self._bytes, self._steps = [], 0, 0, 0

    def _sift_on(self) -> None:
        if self._sifting is not None and next(self._sifting, True):
            self._sifting = None

    def _sift(self, batch: Batch) -> Sliced[None]:
        batch = yield from self._conditions.narrowed(batch, self._context.memory)
        self._logbook.note_tests(len(batch))
        batch = yield from self._conditions.contrasted(batch)
        self._passed.append(batch)
