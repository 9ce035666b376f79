"""Who does which tasks next, and for how long. It knows neither Dask nor a clock."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Generic, TypeVar

import numpy as np

from nx_copine._parallel.search import Task

Who = TypeVar("Who", bound=Hashable)

# A shift lasts a share of the time so far. So the wait for the last one is a small part of the
# whole, and a long search is seldom interrupted.
_SHARE_OF_ELAPSED = 0.2
_SHORTEST_SECONDS = 0.01
_LONGEST_SECONDS = 10.0
# With fewer waiting tasks than this for each worker, shifts shorten: only their ends bring more.
_AMPLE_TASKS = 8


class Backlog(Generic[Who]):
    """All that is left of a search: tasks that wait, and tasks that workers have out.

    Waiting tasks are common to all workers, unless a static division has dealt them.
    """

    def __init__(self, tasks: Iterable[Task]) -> None:
        self._common = list(tasks)
        self._dealt: dict[Who, list[Task]] = {}
        self._out: dict[Who, list[Task]] = {}
        self.shortest = _SHORTEST_SECONDS  # no shift should be shorter
        self._shortest_then: dict[Who, float] = {}  # when each worker got its tasks

    def __bool__(self) -> bool:
        return bool(self._common or self._out or any(self._dealt.values()))

    def is_out(self, worker: Who) -> bool:
        return worker in self._out

    def tasks(self) -> list[Task]:
        held = (*self._out.values(), *self._dealt.values(), self._common)
        return [task for tasks in held for task in tasks]

    def deal(self, workers: Sequence[Who], shares: Sequence[list[Task]]) -> None:
        """Put in place of the common tasks a share of the same work for each worker."""
        self._common, self._dealt = [], dict(zip(workers, shares, strict=True))

    def hand_out(self, workers: Sequence[Who]) -> dict[Who, list[Task]]:
        """Tasks for those of `workers` that have none out, as far as there are any."""
        idle = [worker for worker in workers if worker not in self._out]
        given = {worker: self._dealt[worker] for worker in idle if self._dealt.get(worker)}
        self._dealt |= {worker: [] for worker in given}
        for worker in idle:
            if self._common and worker not in given:
                # Neighbours in the list are of like size, so each worker gets some of every size.
                given[worker] = self._common[:: len(workers)]
                del self._common[:: len(workers)]
        self._out |= given
        self._shortest_then |= dict.fromkeys(given, self.shortest)
        return given

    def seconds(self, elapsed: float, workers: int) -> float:
        """How long the shifts that were just handed out should last."""
        seconds = min(elapsed * _SHARE_OF_ELAPSED, _LONGEST_SECONDS)
        if workers > 1 and not self._dealt:
            seconds *= min(1, len(self._common) / (_AMPLE_TASKS * workers))
        return max(self.shortest, seconds)

    def take_back(self, worker: Who, leftover: list[Task], results: int) -> None:
        """A shift has ended."""
        tasks = self._out.pop(worker)
        if (
            not results
            and len(tasks) == len(leftover)
            and all(map(np.array_equal, tasks, leftover))
        ):
            # It took the whole shift just to find its place in the search.
            self.shortest = max(self.shortest, 2 * self._shortest_then[worker])
        if worker in self._dealt:
            self._dealt[worker] = leftover
        else:
            self._common[:0] = leftover

    def lose(self, worker: Who) -> list[Task]:
        """A worker has gone, so its work is anyone's. Returns the tasks that it had out."""
        tasks = self._out.pop(worker, [])
        self._common[:0] = tasks + self._dealt.pop(worker, [])
        return tasks
