"""The limits that can cut a search short."""

import threading

import numpy as np

from nx_copine._model.ragged import Array


class LimitReached(Exception):
    """Raised in any thread of a search to end it, keeping the results so far."""

    def __init__(self, limit: str) -> None:
        super().__init__(limit)
        self.limit = limit  # "max_results", "timeout" or "max_memory"


class MemoryBudget:
    """What is left of ``max_memory``. Results and growing work space both draw on it."""

    def __init__(self, limit: int) -> None:
        self.limit = limit
        self.used = 0
        self._lock = threading.Lock()

    def claim(self, size: int) -> None:
        with self._lock:
            if self.used + size > self.limit:
                raise LimitReached("max_memory")
            self.used += size

    def release(self, size: int) -> None:
        with self._lock:
            self.used -= size

    def grown(self, array: Array, length: int, keep: int | None = None) -> Array:
        """A longer array of at least `length`, with the first `keep` elements (or all) copied."""
        length = max(length, len(array) * 3 // 2 + 1)
        copied = array[:keep]
        needed = (length - len(array)) * array.itemsize + copied.nbytes
        self.claim(needed)
        try:
            longer = np.empty(length, array.dtype)
        except MemoryError:
            self.release(needed)
            raise LimitReached("max_memory") from None
        # As bytes, since NumPy copies records field by field.
        longer[: len(copied)].view(np.uint8)[:] = copied.view(np.uint8)
        self.release(copied.nbytes)
        return longer
