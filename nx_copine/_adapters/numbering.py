"""Users' nodes and items as numbers. Most of the time of reading a graph is spent here."""

from collections.abc import Hashable, Iterable, Mapping
from operator import itemgetter

import numpy as np

from nx_copine._model.ragged import Array


def look_up(numbers: Mapping[Hashable, int], rows: Iterable[Iterable[Hashable]]) -> Array:
    """The numbers of the values in `rows`, one row after another."""
    found: list[int] = []
    for row in map(tuple, rows):
        # `itemgetter` is quicker than a call for each key, but gives no tuple for just one.
        found += itemgetter(*row)(numbers) if len(row) > 1 else [numbers[key] for key in row]
    return np.fromiter(found, np.int32, len(found))
