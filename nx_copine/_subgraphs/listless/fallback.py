"""gSpan that keeps lists of embeddings while they fit, and goes on without when they do not."""

from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress

from nx_copine._model.batch import Batch
from nx_copine._model.logbook import Logbook
from nx_copine._model.ragged import Array
from nx_copine._parallel.limits import LimitReached, MemoryBudget
from nx_copine._parallel.search import Context, Worker
from nx_copine._subgraphs.database import Database
from nx_copine._subgraphs.gspan.search import GSpanSearch
from nx_copine._subgraphs.question import Question

_WAIT_SECONDS = 0.05


class FallbackSearch(GSpanSearch):
    def __init__(self, database: Database, question: Question, logbook: Logbook) -> None:
        super().__init__(database, question)
        self._logbook = logbook
        self._unsaid = [True]  # popped by just one thread, and unlike a lock it pickles

    def worker(self, context: Context) -> Worker:
        # A search that runs in shifts makes new workers for each, which need not fail again.
        return FallbackWorker(self, context) if self._unsaid else self.without_lists(context)

    def with_lists(self, context: Context) -> Worker:
        return super().worker(context)

    def without_lists(self, context: Context) -> Worker:
        from nx_copine._subgraphs.listless.search import ListlessWorker

        return ListlessWorker(self.database, self.question, context)

    def say_so(self, limit: int) -> None:
        with suppress(IndexError):
            self._unsaid.pop()
            self._logbook.warn(
                f"The lists of embeddings do not fit in max_memory={limit:,} bytes, so the search "
                "goes on without them. It loses no result, but may be far slower. To shorten it, "
                "set max_edges, or raise min_support or max_memory."
            )


class _Loan(MemoryBudget):
    """What one worker's lists have taken from a budget. They leave some of it to the results."""

    def __init__(self, lender: MemoryBudget) -> None:
        super().__init__(lender.limit)
        self._lender = lender

    def is_in_the_way(self, more: int = 0) -> bool:
        """Whether less would be free than the lists take, and than a quarter of the budget."""
        free = self.limit - self._lender.used - more
        return free < min(self.used + more, self.limit // 4)

    def claim(self, size: int) -> None:
        if self.is_in_the_way(size):
            raise LimitReached("max_memory")
        self._lender.claim(size)
        self.used += size

    def release(self, size: int) -> None:
        self._lender.release(size)
        self.used -= size


class FallbackWorker:
    def __init__(self, search: FallbackSearch, context: Context) -> None:
        self._search, self._context, self._loan = search, context, _Loan(context.memory)
        # None from when the lists are given up until `_successor` is ready.
        self._worker: Worker | None = search.with_lists(Context(self._loan, context.signal))
        self._successor: Future[Worker] | None = None
        self._waiting: list[Array] = []  # tasks that were handed over, oldest first
        self._is_between_tasks = False
        self._last_batch: Batch | None = None
        self._visited_with_lists = 0

    @property
    def visited(self) -> int:
        return self._visited_with_lists + (self._worker.visited if self._worker else 0)

    def start(self, task: Array) -> None:
        self._waiting, self._is_between_tasks = [task], True

    def step(self, budget: int) -> bool:
        if self._worker is None and self._successor is not None:
            if not wait([self._successor], _WAIT_SECONDS).done:
                return False
            self._worker = self._successor.result()
        assert self._worker is not None
        if self._is_between_tasks and self._waiting:
            self._worker.start(self._waiting.pop())
            self._is_between_tasks = False
        try:
            if self._successor is None and self._loan.is_in_the_way():
                raise LimitReached("max_memory")
            self._is_between_tasks = self._is_between_tasks or self._worker.step(budget)
        except LimitReached:
            if self._successor is not None:
                raise
            self._give_up_lists(self._worker)
        return self._is_between_tasks and not self._waiting

    def _give_up_lists(self, worker: Worker) -> None:
        self._last_batch, self._visited_with_lists = worker.collect(True), worker.visited
        self._waiting, self._is_between_tasks, self._worker = worker.suspend(), True, None
        self._loan.release(self._loan.used)
        self._search.say_so(self._loan.limit)
        # Making it may mean compiling it, which must not keep this thread from stopping at Ctrl-C.
        pool = ThreadPoolExecutor(1)
        self._successor = pool.submit(self._search.without_lists, self._context)
        pool.shutdown(wait=False)

    def collect(self, last: bool) -> Batch | None:
        batch, self._last_batch = self._last_batch, None
        return batch if self._worker is None else self._worker.collect(last)

    def split(self, how: str) -> Array | None:
        if len(self._waiting) > self._is_between_tasks:
            return self._waiting.pop(0)
        return None if self._worker is None or self._is_between_tasks else self._worker.split(how)

    def suspend(self) -> list[Array]:
        tasks, self._waiting = self._waiting, []
        if self._worker is not None and not self._is_between_tasks:
            tasks += self._worker.suspend()
        return tasks
