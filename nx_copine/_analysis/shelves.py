"""The index of the greedy filters: for each node, the groups kept so far that hold it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nx_copine._compiled.kernel import helper
from nx_copine._model.ragged import Array, offsets_of
from nx_copine._parallel.search import PACE


class Shelves(NamedTuple):
    """The shelf of a node is ``groups[begins[node]:ends[node]]``, oldest first."""

    begins: Array
    ends: Array
    groups: Array  # positions in the selection


def empty_shelves(room: Array) -> Shelves:
    offsets = offsets_of(room)
    return Shelves(offsets[:-1], offsets[:-1].copy(), np.empty(offsets[-1], np.int32))


@helper
def shelve(shelves: Shelves, node: int, group: int) -> None:
    shelves.groups[shelves.ends[node]] = group
    shelves.ends[node] += 1


def in_steps(count: int) -> Iterator[tuple[int, int]]:
    """Ranges that cover `count` groups, short enough for Ctrl-C to be taken between them."""
    step = PACE.budget // 256 + 1
    return ((first, min(first + step, count)) for first in range(0, count, step))
