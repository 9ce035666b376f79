"""A whole search as a series of shifts. The results of each shift count once, or not at all."""

import math
import time
from collections import Counter
from collections.abc import Callable
from typing import Any, Protocol

from nx_copine._cluster.backlog import Backlog
from nx_copine._cluster.checks import wait_for_workers
from nx_copine._cluster.crew import Crew, Member
from nx_copine._cluster.divisions import STATIC_DIVISIONS
from nx_copine._cluster.shift import Assignment, Report, Shift, work
from nx_copine._parallel.divisible import DivisibleSearch
from nx_copine._parallel.limits import LimitReached
from nx_copine._parallel.progress import Progress
from nx_copine._parallel.scheduler import Outcome
from nx_copine._parallel.search import Task
from nx_copine._parallel.settings import Settings
from nx_copine._support.errors import warn

_TICK_SECONDS = 0.05
_ROLL_CALL_SECONDS = 0.25
_MOST_LOSSES = 4  # of shifts that began with the same task
# Without a cluster nobody waits for a shift to end, so only a kill makes a long one costly.
_LOCAL_SECONDS = 1.0, 30.0


class Keeper(Protocol):
    """Where the results of finished shifts go."""

    @property
    def results(self) -> int:
        """How many it has, those of earlier runs included."""

    @property
    def tests(self) -> int:
        """The sum of those of the reports, likewise."""

    def keep(self, found: list[Any], tests: int) -> None:
        """Take these two of a `Report`, or raise `LimitReached`."""

    def checkpoint(self, tasks: Callable[[], list[Task]]) -> None:
        """`tasks()` is exactly the work whose results it has not been given."""


class Campaign:
    """Runs `tasks` to the end or to a limit. The outcome's `leftover` is what remains."""

    def __init__(self, tasks: list[Task], settings: Settings, keeper: Keeper) -> None:
        self.outcome = Outcome()
        self.threads = 0  # of a cluster: the most at any one time
        self._backlog: Backlog[Any] = Backlog(tasks)
        self._settings, self._keeper = settings, keeper
        self._began = time.monotonic()
        self._losses: Counter[bytes] = Counter()
        self._said: set[str] = set()

    def run_here(self, assignment: Assignment) -> Outcome:
        """On the threads of this process."""
        shortest, longest = _LOCAL_SECONDS
        with Progress(self._settings.progress) as progress:
            while self._goes_on():
                tasks = self._backlog.hand_out(["here"])["here"]
                seconds = min(max(shortest, self._elapsed()), longest)
                shift = self._shift(tasks, seconds, self._time_left())
                report = work(assignment, shift, lambda n: progress.show(self._keeper.results + n))
                self._accept("here", report)
                self._keeper.checkpoint(self._backlog.tasks)
            progress.show(self._keeper.results)
        return self._ended()

    def run_on(self, crew: Crew, division: str, search: DivisibleSearch) -> Outcome:
        """On a cluster. A static `division` needs the tasks to be the whole of `search`."""
        with Progress(self._settings.progress) as progress:
            self._wait_for_members(crew)
            if division != "dynamic" and crew.members:
                shares = STATIC_DIVISIONS[division](search.branch_count, len(crew.members))
                self._backlog.deal(crew.members, [search.branches(s) if s else [] for s in shares])
            called = time.monotonic()
            while self._goes_on():
                self._hand_out(crew)
                self._keeper.checkpoint(self._backlog.tasks)
                self._take_reports(crew)
                progress.show(self._keeper.results)
                if self._backlog and time.monotonic() - called > _ROLL_CALL_SECONDS:
                    self._wait_for_members(crew)
                    called = time.monotonic()
        return self._ended()

    def _wait_for_members(self, crew: Crew) -> None:
        def is_over() -> bool:
            for member in crew.roll_call():
                self._lose(member, "it left the cluster")
            return bool(crew.members) or not self._goes_on()

        wait_for_workers(is_over)
        self.threads = max(self.threads, sum(member.threads for member in crew.members))

    def _hand_out(self, crew: Crew) -> None:
        given = self._backlog.hand_out(crew.members)
        seconds = self._backlog.seconds(self._elapsed(), len(crew.members))
        for member, tasks in given.items():
            # It ends a little before the timeout, so that its report is in time to count.
            crew.send(member, self._shift(tasks, seconds, 0.8 * self._time_left()))

    def _take_reports(self, crew: Crew) -> None:
        began = time.monotonic()
        idle = sum(member.threads for member in crew.members if not self._backlog.is_out(member))
        for member, report in crew.reports(_TICK_SECONDS):
            if isinstance(report, Report):
                self._accept(member, report)
            else:
                self._lose(member, f"Dask said {report!r}")
        self.outcome.idle_seconds += idle * (time.monotonic() - began)

    def _shift(self, tasks: list[Task], seconds: float, at_most: float) -> Shift:
        most = self._settings.max_results
        wanted = None if most is None else most - self._keeper.results
        seconds = max(seconds, self._backlog.shortest)
        return Shift(tasks, min(seconds, max(at_most, _TICK_SECONDS)), wanted)

    def _accept(self, worker: object, report: Report) -> None:
        total, part = self.outcome, report.outcome
        try:
            self._keeper.keep(report.found, report.tests)
        except LimitReached as reached:
            part.limit = reached.limit
        total.visited += part.visited
        total.idle_seconds += part.idle_seconds
        total.limit = total.limit or part.limit
        if part.limit is None:
            total.splits += part.splits + bool(part.leftover)
            self._backlog.take_back(worker, part.leftover, part.results)
        for message in set(report.warnings) - self._said:
            self._said.add(message)
            warn(message)

    def _lose(self, member: Member, reason: str) -> None:
        for task in self._backlog.lose(member)[:1]:
            self._losses[task.tobytes()] += 1
            if self._losses[task.tobytes()] >= _MOST_LOSSES:
                raise RuntimeError(
                    f"The same part of the search was lost {_MOST_LOSSES} times, last on the Dask "
                    f"worker {member.address}: {reason}. The workers' logs say why. If they ran "
                    "out of memory, lower max_memory or raise their --memory-limit."
                )

    def _goes_on(self) -> bool:
        most = self._settings.max_results
        if most is not None and self._keeper.results > most:
            self.outcome.limit = self.outcome.limit or "max_results"
        elif self._backlog and self._time_left() <= 0:
            self.outcome.limit = self.outcome.limit or "timeout"
        return bool(self._backlog) and self.outcome.limit is None

    def _elapsed(self) -> float:
        return time.monotonic() - self._began

    def _time_left(self) -> float:
        return (self._settings.timeout or math.inf) - self._elapsed()

    def _ended(self) -> Outcome:
        self.outcome.results, self.outcome.leftover = self._keeper.results, self._backlog.tasks()
        return self.outcome
