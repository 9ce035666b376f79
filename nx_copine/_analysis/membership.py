"""Which groups hold which nodes or items. `rows` selects from a column, which is never copied."""

import numpy as np

from nx_copine._compiled.kernel import kernel
from nx_copine._compiled.spans import spans
from nx_copine._model.ragged import Array, Ragged


def holding(column: Ragged, rows: Array, wanted: list[int], id_count: int, every: bool) -> Array:
    """A mask of the `rows` that hold every one of the `wanted` ids, or else any of them."""
    is_wanted, held = np.zeros(id_count, np.bool_), np.empty(len(rows), np.int64)
    is_wanted[wanted] = True
    _count_wanted(column, as_rows(rows), is_wanted, held)
    return held >= (is_wanted.sum() if every else 1)


def frequencies(column: Ragged, rows: Array, id_count: int) -> Array:
    """For each id, how many of the `rows` hold it."""
    counts = np.zeros(id_count, np.int64)
    _count_holders(column, as_rows(rows), counts)
    return counts


def as_rows(rows: Array) -> Array:
    """`rows` as kernels take them. A slice with a step is not contiguous."""
    return np.ascontiguousarray(rows, np.int64)


@kernel
def _count_wanted(column: Ragged, rows: Array, wanted: Array, out: Array) -> None:
    (offsets, values), is_wanted = spans(column), spans(wanted)
    for position, row in enumerate(rows):
        held = 0
        for at in range(offsets[row], offsets[row + 1]):
            held += is_wanted[values[at]]
        out[position] = held


@kernel
def _count_holders(column: Ragged, rows: Array, out: Array) -> None:
    (offsets, values), counts = spans(column), spans(out)
    for row in rows:
        for at in range(offsets[row], offsets[row + 1]):
            counts[values[at]] += 1
