"""Where results go when they stay in this process."""

import queue
from contextlib import suppress

import numpy as np

from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array, Ragged
from nx_copine._parallel.limits import MemoryBudget

# Putting results in order takes a few more words for each.
_ORDERING_BYTES = 48


class Collector:
    """Keeps every result, in flat arrays."""

    def __init__(self, empty: Batch, memory: MemoryBudget) -> None:
        self._memory = memory
        self._rows = 0
        self._columns = dict(empty.columns)

    def add(self, batch: Batch) -> None:
        self._memory.claim(batch.nbytes + _ORDERING_BYTES * len(batch))
        for name, (offsets, values) in self._columns.items():
            more, used = batch[name], int(offsets[self._rows])
            self._columns[name] = Ragged(
                self._appended(offsets, self._rows + 1, more.offsets[1:] + used),
                self._appended(values, used, more.values),
            )
        self._rows += len(batch)

    def _appended(self, array: Array, used: int, more: Array) -> Array:
        needed = used + len(more)
        if needed > len(array):
            # Pages cost nothing until they are written, so reserve far ahead and seldom copy.
            ceiling = max(needed, self._memory.limit // array.itemsize)
            try:
                longer = np.empty(needed * 64 if needed * 128 < ceiling else ceiling, array.dtype)
            except MemoryError:
                longer = np.empty(needed * 5 // 4, array.dtype)
            longer[:used] = array[:used]
            array = longer
        array[used:needed] = more
        return array

    def batch(self) -> Batch:
        """All that was added. The collector is of no use afterwards."""
        for offsets, values in self._columns.values():
            for array, used in ((values, offsets[self._rows]), (offsets, self._rows + 1)):
                if used < len(array):
                    array.resize(used, refcheck=False)
        return Batch(**self._columns)


class Channel:
    """Hands batches to a consumer, and holds the search back while the consumer is behind."""

    def __init__(self, length: int) -> None:
        self._batches: queue.Queue[Batch] = queue.Queue(length)
        self._closed = False

    def add(self, batch: Batch) -> None:
        copy = batch.copy()
        while not self._closed:
            with suppress(queue.Full):
                return self._batches.put(copy, timeout=0.05)

    def get(self, seconds: float) -> Batch | None:
        try:
            return self._batches.get(timeout=seconds)
        except queue.Empty:
            return None

    def close(self) -> None:
        self._closed = True
