"""Keeps only the largest groups, and tells the search to skip smaller ones."""

import numpy as np

from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array
from nx_copine._parallel.search import Sink


class RisingBound:
    """A sink that raises `min_size[0]` to the size of the `top`-th largest group so far."""

    def __init__(self, sink: Sink, top: int, min_size: Array) -> None:
        self._sink, self._top, self._min_size = sink, top, min_size
        self._sizes = np.empty(0, np.int64)

    def add(self, batch: Batch) -> None:
        sizes = batch["nodes"].lengths
        self._sizes = np.concatenate([self._sizes, sizes[sizes >= self._min_size[0]]])
        if len(self._sizes) >= self._top:
            self._sizes = np.partition(self._sizes, -self._top)[-self._top :]
            self._min_size[0] = self._sizes[0]
        self._sink.add(batch.take(np.flatnonzero(sizes >= self._min_size[0])))
