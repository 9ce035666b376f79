"""A greedy choice of groups that overlap little, by the Jaccard index of their nodes.

Two filters of set similarity joins spare most comparisons. With nodes ranked rare first, two sets
that overlap enough share one of the first few nodes of each (the prefix filter of Chaudhuri, Ganti
and Kaushik). And two sets differ in at least as many nodes as their sketches do in bits (the bitmap
filter of Sandes, Teodoro and Melo).
"""

from typing import NamedTuple

import numpy as np

from nx_copine._analysis.membership import as_rows, frequencies
from nx_copine._analysis.shelves import Shelves, empty_shelves, in_steps, shelve
from nx_copine._compiled.bits import both, count, load
from nx_copine._compiled.kernel import helper, kernel
from nx_copine._compiled.sorting import sort_prefix
from nx_copine._compiled.spans import spans
from nx_copine._model.ragged import Array, Ragged

_WORDS = 4
_SKETCH = (np.uint64(0),) * _WORDS


class _State(NamedTuple):
    nodes: Ragged
    rows: Array
    max_overlap: float
    ranks: Array  # of the nodes, rare first
    shelves: Shelves  # by rank, and for prefixes only
    sizes: Array
    sketches: Array  # each group's nodes, folded into a few words
    folded: Array  # how many of each group's nodes fell on a bit that was already set
    members: Array  # the ranks of the group in hand
    marks: Array  # for each node, the last group that had it
    met: Array  # for each group, the last one that it was compared with
    kept: Array


def distinct(nodes: Ragged, rows: Array, node_count: int, max_overlap: float) -> Array:
    """A mask of the `rows` whose Jaccard index with each one kept before is at most the given."""
    frequency = frequencies(nodes, rows, node_count)
    rare_first = np.argsort(frequency, kind="stable")
    state = _State(
        nodes=nodes,
        rows=as_rows(rows),
        max_overlap=max_overlap,
        ranks=np.argsort(rare_first).astype(np.int32),
        shelves=empty_shelves(frequency[rare_first]),
        sizes=nodes.offsets[rows + 1] - nodes.offsets[rows],
        sketches=np.zeros(len(rows) * _WORDS, np.uint64),
        folded=np.empty(len(rows), np.int32),
        members=np.empty(node_count, np.int32),
        marks=np.full(node_count, -1, np.int32),
        met=np.full(len(rows), -1, np.int32),
        kept=np.zeros(len(rows), np.bool_),
    )
    for first, stop in in_steps(len(rows)):
        _keep_distinct(state, first, stop)
    return state.kept


@kernel
def _keep_distinct(arrays: _State, first: int, stop: int) -> None:
    state = spans(arrays)
    for group in range(first, stop):
        _take_in_hand(state, group)
        sort_prefix(state.members, state.sizes[group])
        prefix = _prefix_length(state.sizes[group], state.max_overlap)
        if not _resembles_any(state, group, prefix):
            state.kept[group] = True
            for place in range(prefix):
                shelve(state.shelves, state.members[place], group)


@helper
def _take_in_hand(state: _State, group: int) -> None:
    """Mark, rank and sketch the nodes of `group`."""
    begin = state.nodes.offsets[state.rows[group]]
    for place in range(state.sizes[group]):
        node = state.nodes.values[begin + place]
        rank = state.members[place] = state.ranks[node]
        state.marks[node] = group
        word = group * _WORDS + (rank >> 6) % _WORDS
        state.sketches[word] |= np.uint64(1) << np.uint64(rank & 63)
    state.folded[group] = state.sizes[group] - count(load(state.sketches, group, _SKETCH))


@helper
def _prefix_length(size: int, max_overlap: float) -> int:
    """How many nodes of a group another must all lack, for their overlap to be small enough."""
    shared = max(0, int(max_overlap * size) - 1)
    while shared / size <= max_overlap:  # rounded as the index itself will be
        shared += 1
    return size - shared + 1


@helper
def _resembles_any(state: _State, group: int, prefix: int) -> bool:
    shelves = state.shelves
    for place in range(prefix):
        rank = state.members[place]
        for at in range(shelves.ends[rank] - 1, shelves.begins[rank] - 1, -1):
            other = shelves.groups[at]
            if state.met[other] != group:
                state.met[other] = group
                if _resembles(state, group, other):
                    return True
    return False


@helper
def _resembles(state: _State, group: int, other: int) -> bool:
    total = state.sizes[group] + state.sizes[other]
    bits = both(load(state.sketches, group, _SKETCH), load(state.sketches, other, _SKETCH))
    at_most = count(bits) + min(state.folded[group], state.folded[other])
    if at_most / (total - at_most) <= state.max_overlap:
        return False
    begin, shared = state.nodes.offsets[state.rows[other]], 0
    for at in range(begin, begin + state.sizes[other]):
        shared += state.marks[state.nodes.values[at]] == group
    return shared / (total - shared) > state.max_overlap
