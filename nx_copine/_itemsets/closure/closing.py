"""The common items of a part.

The most frequent items are the bits of one word for each node. The others are compared as sorted
lists, which seldom goes on for more than a few nodes.
"""

import numpy as np

from nx_copine._compiled.bits import is_empty, pop_lowest
from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import Records, tail
from nx_copine._itemsets.closure.state import NONE, State, mark_common
from nx_copine._model.network import ItemNetwork
from nx_copine._model.ragged import Array

_FREQUENT = 64


def frequent_words(network: ItemNetwork) -> Array:
    """For each node, which of the last 64 items it has."""
    places = network.items.values - (network.item_count - _FREQUENT)
    bits = np.zeros(len(places) + 1, np.uint64)
    np.left_shift(1, places, bits[1:], where=places >= 0, dtype=np.uint64, casting="unsafe")
    return np.diff(np.cumsum(bits)[network.items.offsets])


@helper
def close_part(state: State, level: Records, part: Records) -> int:
    """Extend `common` to the part's itemset and return its size, or NONE for a repeat."""
    word = state.frequent[state.members[part.node_begin]]
    for member in range(part.node_begin + 1, part.node_end):
        word &= state.frequent[state.members[member]]

    first_frequent = len(state.marked) - _FREQUENT
    mark_common(state, level.have, True)
    added = tail(state.common, level.have)
    count = _list_rare_items(state, part, level.item, first_frequent, added)
    frequent = (word,)
    while not is_empty(frequent):
        bit, frequent = pop_lowest(frequent)
        added[count] = first_frequent + bit
        count += not state.marked[first_frequent + bit]
    mark_common(state, level.have, False)
    return NONE if added[0] < level.item else level.have + count


@helper
def _list_rare_items(state: State, part: Records, item: int, stop: int, out: Array) -> int:
    """List and count the unmarked items below `stop` on all of `part`, which `item` led to."""
    items, node, count = state.node_items, state.members[part.node_begin], 0
    for at in range(items.offsets[node], items.offsets[node + 1]):
        own = out[count] = items.values[at]
        count += (own < stop) & (not state.marked[own])
    fewest = 1 if item < stop else 0
    for member in range(part.node_begin + 1, part.node_end):
        if count == fewest:
            break
        count = _keep_held(state, state.members[member], out, count)
    return count


@helper
def _keep_held(state: State, node: int, wanted: Array, count: int) -> int:
    """Keep those of ``wanted[:count]`` that `node` has. Returns how many."""
    items = state.node_items
    at, end = items.offsets[node], items.offsets[node + 1]
    read = kept = 0
    while read < count and at < end:
        ours, theirs = wanted[read], items.values[at]
        wanted[kept] = ours
        kept += ours == theirs
        read += ours <= theirs
        at += theirs <= ours
    return kept
