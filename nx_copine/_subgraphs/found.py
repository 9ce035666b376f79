"""A worker's buffer of patterns."""

from typing import Any, NamedTuple

import numpy as np

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import tail
from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array, Ragged


class Found(NamedTuple):
    rows: Array  # one number
    codes: Ragged
    graphs: Ragged


def new_found(room: int, most_edges: int, graph_count: int) -> Found:
    """A buffer that any one pattern fits in."""
    rows = room // 16 + 1
    return Found(
        np.zeros(1, np.int64),
        Ragged(np.zeros(rows + 1, np.int64), np.empty(room + most_edges + 1, np.int64)),
        Ragged(np.zeros(rows + 1, np.int64), np.empty(room + graph_count + 1, np.int32)),
    )


def take_found(found: Found) -> Batch | None:
    """Views of the patterns so far, which leaves the buffer empty."""
    rows, found.rows[0] = int(found.rows[0]), 0
    return Batch(codes=found.codes.head(rows), graphs=found.graphs.head(rows)) if rows else None


@helper
def has_room(found: Found, edges: int, support: int) -> bool:
    row = found.rows[0]
    return (
        row + 1 < len(found.codes.offsets)
        and found.codes.offsets[row] + edges < len(found.codes.values)
        and found.graphs.offsets[row] + support < len(found.graphs.values)
    )


@helper
def next_graphs(found: Found) -> Any:
    """Where the next pattern's graphs are to be written, with room for one too many."""
    return tail(found.graphs.values, found.graphs.offsets[found.rows[0]])


@helper
def report(found: Found, code: Any, edges: int, support: int) -> None:
    """Add a pattern whose graphs are in `next_graphs`."""
    row = found.rows[0]
    start = found.codes.offsets[row]
    for at in range(edges + 1):
        found.codes.values[start + at] = code[at]
    found.codes.offsets[row + 1] = start + edges + 1
    found.graphs.offsets[row + 1] = found.graphs.offsets[row] + support
    found.rows[0] = row + 1
