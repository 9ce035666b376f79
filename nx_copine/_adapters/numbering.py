"""Users' nodes and items as numbers. Most of the time of reading a graph is spent here."""

from collections.abc import Hashable, Iterable, Mapping
from itertools import chain, islice
from operator import itemgetter

import numpy as np

from nx_copine._model.ragged import Array

# Few enough that the objects are still in the processor's cache when they are looked up.
_CHUNK = 2048


def look_up(numbers: Mapping[Hashable, int], rows: Iterable[Iterable[Hashable]]) -> Array:
    """The numbers of the values in `rows`, one row after another."""
    values, found = chain.from_iterable(rows), [np.empty(0, np.int32)]
    while chunk := tuple(islice(values, _CHUNK)):
        # With the extra key, `itemgetter` gives a tuple even for a chunk of one.
        found.append(np.fromiter(itemgetter(*chunk, chunk[0])(numbers), np.int32, len(chunk)))
    return np.concatenate(found)
