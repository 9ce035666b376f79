"""cmFSM as a search for the scheduler."""

from nx_copine._model.batch import Batch
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.search import Context, Search, Worker
from nx_copine._subgraphs.cmfsm.levels import Levels


class CmFSMSearch:
    """Runs `growth`, the search of one of the `levels`, on each of them in turn."""

    def __init__(self, growth: Search, levels: Levels) -> None:
        self._growth, self._levels = growth, levels

    def roots(self) -> list[range]:
        return self._growth.roots()

    def worker(self, context: Context) -> Worker:
        return _Climber(self._growth.worker(context), self._levels, context.memory)


class _Climber:
    """It settles a range one step after its end, when the sink has taken all its results."""

    def __init__(self, worker: Worker, levels: Levels, memory: MemoryBudget) -> None:
        self._worker, self._levels, self._memory = worker, levels, memory
        self._is_growing, self._settled = False, 0

    @property
    def visited(self) -> int:
        return self._worker.visited

    def start(self, task: range) -> None:
        self._worker.start(task)
        self._is_growing = True

    def step(self, budget: int) -> bool:
        if self._is_growing:
            self._is_growing = not self._worker.step(budget)
            return False
        count, self._settled = self.visited - self._settled, self.visited
        if next_level := self._levels.settle(count, self._memory):
            self.start(next_level)
        return not next_level

    def collect(self, last: bool) -> Batch | None:
        return self._worker.collect(last)

    def split(self, how: str) -> range | None:
        return self._worker.split(how)

    def suspend(self) -> list[range]:
        raise NotImplementedError("This search cannot be resumed.")
