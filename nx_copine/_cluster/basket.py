"""Results that wait to be sent or written."""

from collections.abc import Callable

from nx_copine._model.batch import Batch

_MOST_BYTES = 48 << 20


class Basket:
    """A sink that calls `when_full` once it holds more than `wanted`, or its share of memory."""

    def __init__(self, max_memory: int, wanted: int | None = None) -> None:
        self.results = 0
        self.when_full: Callable[[], None] | None = None
        self._room, self._wanted = min(_MOST_BYTES, max_memory // 8), wanted
        self._batches: list[Batch] = []
        self._bytes = 0

    def add(self, batch: Batch) -> None:
        self._batches.append(batch.copy())
        self.results += len(batch)
        self._bytes += batch.nbytes
        enough = self._wanted is not None and self.results > self._wanted
        if (enough or self._bytes >= self._room) and self.when_full is not None:
            self.when_full()

    def take(self) -> Batch | None:
        """All results, if there are any, which leaves it empty."""
        batches, results = self._batches, self.results
        self._batches, self._bytes, self.results = [], 0, 0
        return Batch.concatenate(batches) if results else None
