"""The limits that can cut a search short."""

import threading
from contextlib import suppress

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

    def grown(self, array: Array, length: int, keep: int | None = None, spare: int = 0) -> Array:
        """A longer array of at least `length`, with the first `keep` elements (or all) copied.

        With `spare`, address space for so many elements more is set aside. It costs nothing until
        it is written, and lets later such calls grow the array in place.
        """
        length = max(length, len(array) * 3 // 2 + 1)
        if spare and isinstance(array.base, np.ndarray) and length <= len(array.base):
            self.claim((length - len(array)) * array.itemsize)
            return array.base[:length]
        copied = array[:keep]
        needed = (length - len(array)) * array.itemsize + copied.nbytes
        self.claim(needed)
        try:
            longer = _allocate(length, min(spare, self.limit // array.itemsize), array.dtype)
        except MemoryError:
            self.release(needed)
            raise LimitReached("max_memory") from None
        # As bytes, since NumPy copies records field by field.
        longer[: len(copied)].view(np.uint8)[:] = copied.view(np.uint8)
        self.release(copied.nbytes)
        return longer


def _allocate(length: int, spare: int, dtype: np.dtype) -> Array:
    if spare:
        with suppress(MemoryError):
            return np.empty(length + spare, dtype)[:length]
    return np.empty(length, dtype)
