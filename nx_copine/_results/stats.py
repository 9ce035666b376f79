"""What a search cost."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Stats:
    """What a search cost.

    Attributes
    ----------
    seconds : dict
        Wall time by phase: ``"convert"``, ``"prepare"``, ``"search"`` and ``"order"``.
    visited : int
        Search nodes visited. What counts as one depends on the method.
    splits : int
        How often a stack was split.
    idle_seconds : float
        Time that threads spent without work, summed over them.
    n_jobs : int
        The number of threads.
    tests : int or None
        For a complete search with `against`, how many patterns were compared with it.
    """

    seconds: dict[str, float] = field(default_factory=dict)
    visited: int = 0
    splits: int = 0
    idle_seconds: float = 0.0
    n_jobs: int = 1
    tests: int | None = None


class Stopwatch:
    def __init__(self) -> None:
        self.seconds: dict[str, float] = {}

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        began = time.perf_counter()
        try:
            yield
        finally:
            self.seconds[name] = self.seconds.get(name, 0.0) + time.perf_counter() - began
