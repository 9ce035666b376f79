"""Runs one search on threads, splitting a stack only when a thread is idle."""

import threading
import time
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, field

from nx_copine._parallel.limits import LimitReached, MemoryBudget
from nx_copine._parallel.search import HALT, PACE, PAUSE, RUN, Context, Search, Sink, Task, Worker
from nx_copine._parallel.settings import Settings

# How long an idle thread waits before it asks again, when no stack could be split.
_RETRY_SECONDS = 0.0005


@dataclass
class Outcome:
    """What became of one run."""

    limit: str | None = None  # the one that cut it short
    results: int = 0
    visited: int = 0
    splits: int = 0
    idle_seconds: float = 0.0
    leftover: list[Task] = field(default_factory=list)  # of a resumable run


@dataclass(eq=False)
class _Seat:
    """One thread's place."""

    context: Context
    worker: Worker | None = None
    busy: bool = False
    stack: threading.Lock = field(default_factory=threading.Lock)
    # A thief holds this while it waits for the stack, so that the owner cannot take it back first.
    turnstile: threading.Lock = field(default_factory=threading.Lock)
    # What the caller waits on: Ctrl-C inside `Thread.join` marks a running thread as ended.
    ended: threading.Event = field(default_factory=threading.Event)


class Scheduler:
    """A context manager: threads start on entry, and on exit they are stopped and joined.

    In a `resumable` run, a timeout or `pause` lets each thread finish its search node, and the
    outcome's `leftover` is exactly the work whose results the sink has not been given.
    """

    def __init__(
        self,
        search: Search,
        settings: Settings,
        sink: Sink,
        memory: MemoryBudget,
        tasks: Iterable[Task] | None = None,
        resumable: bool = False,
    ) -> None:
        self.outcome = Outcome()
        self._search, self._settings, self._sink = search, settings, sink
        self._resumable = resumable
        self._seats = [_Seat(Context(memory)) for _ in range(settings.n_jobs)]
        # Made here, where Ctrl-C can interrupt its compiling.
        self._seats[0].worker = search.worker(self._seats[0].context)
        self._tasks = deque(search.roots() if tasks is None else tasks)
        self._changed = threading.Condition()  # guards _tasks, _hungry, _ending and `busy`
        self._delivery = threading.Lock()
        self._hungry = 0
        self._ending = RUN
        self._error: BaseException | None = None
        self._threads: list[threading.Thread] = []
        self._deadline = time.monotonic() + (settings.timeout or float("inf"))

    def __enter__(self) -> "Scheduler":
        try:
            for seat in self._seats:
                thread = threading.Thread(target=self._serve, args=(seat,), daemon=True)
                thread.name = "nx-copine"
                thread.start()
                self._threads.append(thread)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *raised: object) -> None:
        self.halt()
        self.outcome.visited = sum(s.worker.visited for s in self._seats if s.worker is not None)
        self.outcome.leftover += self._tasks
        if self._error is not None and not any(raised):
            raise self._error

    def wait(self, seconds: float) -> bool:
        """Wait for up to `seconds`. True once every thread has ended."""
        self._watch_the_clock()
        running = [seat.ended for seat in self._seats if not seat.ended.is_set()]
        if running:
            left = self._deadline - time.monotonic()
            running[0].wait(min(seconds, left) if left > 0 else seconds)
        return all(ended.is_set() for ended in running)

    def halt(self) -> None:
        """Stop every thread, and wait until they have ended."""
        self._end(HALT)
        while self._threads:
            self._threads.pop().join()

    def pause(self) -> None:
        """End a resumable run early."""
        self._end(PAUSE)

    def _watch_the_clock(self) -> None:
        if time.monotonic() >= self._deadline:
            self._end(PAUSE if self._resumable else HALT, "timeout")

    def _end(self, signal: int, limit: str | None = None) -> None:
        with self._changed:
            if self._tasks or any(seat.busy for seat in self._seats) or limit != "timeout":
                # A halt after a pause loses stacks, so the outcome must not pass for a mere pause.
                first = None if self._ending == PAUSE and limit else self.outcome.limit
                self.outcome.limit = first or limit
                self._ending = max(self._ending, signal)
                for seat in self._seats:
                    seat.context.signal[0] = self._ending
            self._changed.notify_all()

    def _signal(self, seat: _Seat, signal: int) -> None:
        with self._changed:
            seat.context.signal[0] = max(signal, self._ending)

    def _serve(self, seat: _Seat) -> None:
        try:
            while (task := self._next_task(seat)) is not None:
                self._work(seat, task)
            if seat.worker is not None and self._ending != HALT:
                self._deliver(seat.worker, last=True)
        except LimitReached as reached:
            self._end(HALT, reached.limit)
        except MemoryError:
            self._end(HALT, "max_memory")
        except BaseException as error:
            self._error = self._error or error
            self._end(HALT)
        finally:
            seat.ended.set()

    def _work(self, seat: _Seat, task: Task) -> None:
        with seat.stack:
            worker = seat.worker = seat.worker or self._search.worker(seat.context)
            worker.start(task)
        done = False
        while not done:
            with seat.turnstile:
                seat.stack.acquire()
            try:
                done = self._step(seat, worker)
            finally:
                seat.stack.release()

    def _step(self, seat: _Seat, worker: Worker) -> bool:
        try:
            done = worker.step(PACE.budget)
        finally:  # what was found before a limit was reached is still true
            self._deliver(worker, last=False)
        if not done:
            self._watch_the_clock()
        ending = self._ending  # read once, or a pause in between would drop the stack unsaved
        if not done and ending == PAUSE:
            self.outcome.leftover += worker.suspend()
        elif not done and not ending and (PACE.force_splits or self._is_asked_to_donate(seat)):
            self._split(worker)
        if done or ending:
            with self._changed:
                seat.busy = False
                self._changed.notify_all()
        return not seat.busy

    def _deliver(self, worker: Worker, last: bool) -> None:
        batch = worker.collect(last)
        if batch is None or not len(batch):
            return
        with self._delivery:
            wanted = self._settings.max_results
            kept = batch if wanted is None else batch.head(wanted - self.outcome.results)
            if len(kept):
                self._sink.add(kept)
                self.outcome.results += len(kept)
        if len(kept) < len(batch):  # only now is it certain that the limit hides something
            raise LimitReached("max_results")

    def _is_asked_to_donate(self, seat: _Seat) -> bool:
        if self._settings.balance != "donation":
            return False
        self._signal(seat, RUN)
        return self._hungry > len(self._tasks)

    def _split(self, worker: Worker) -> bool:
        task = worker.split(self._settings.split)
        if task is not None:
            with self._changed:
                self._tasks.append(task)
                self.outcome.splits += 1
                self._changed.notify_all()
        return task is not None

    def _next_task(self, seat: _Seat) -> Task | None:
        """Wait for a task. None once the search is over."""
        began = time.perf_counter()
        with self._changed:
            self._hungry += 1
        try:
            while True:
                with self._changed:
                    busy = [other for other in self._seats if other.busy]
                    if self._ending or not (self._tasks or busy):
                        return None
                    if self._tasks:
                        seat.busy = True
                        return self._tasks.popleft()
                if not any(map(self._ask, busy)):
                    with self._changed:
                        if not self._tasks and any(other.busy for other in self._seats):
                            self._changed.wait(_RETRY_SECONDS * self._hungry)
        finally:
            with self._changed:
                self._hungry -= 1
                self.outcome.idle_seconds += time.perf_counter() - began

    def _ask(self, victim: _Seat) -> bool:
        """Ask a busy thread for work. True if a task is now waiting."""
        if self._settings.balance == "donation":
            self._signal(victim, PAUSE)
            return False
        if not victim.turnstile.acquire(blocking=False):
            return False  # another thief is there
        try:
            self._signal(victim, PAUSE)
            with victim.stack:
                self._signal(victim, RUN)
                worker = victim.worker
                return victim.busy and not self._ending and bool(worker and self._split(worker))
        finally:
            victim.turnstile.release()
