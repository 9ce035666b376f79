"""The common items of a part.

A node's signature is a word with bit ``item % 64`` set for each of its items. The intersection of a
part's signatures rules out most items, and only the rest are looked for in every node's list.
"""

import numpy as np

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import Records
from nx_copine._itemsets.closure.state import NONE, State, mark_common
from nx_copine._model.ragged import Array, Ragged


def signatures_of(items: Ragged) -> Array:
    """Each node's signature. That of a node with no items is never read."""
    bits = np.append(np.uint64(1) << (items.values & 63).astype(np.uint64), np.uint64(0))
    return np.bitwise_or.reduceat(bits, items.offsets[:-1])


@helper
def close_part(state: State, level: Records, part: Records) -> int:
    """Extend `common` to the part's itemset and return its size, or NONE for a repeat."""
    items, node = state.node_items, state.members[part.node_begin]
    signature = state.signatures[node]
    for member in range(part.node_begin + 1, part.node_end):
        signature &= state.signatures[state.members[member]]

    mark_common(state, level.have, True)
    stop = level.have
    for at in range(items.offsets[node], items.offsets[node + 1]):
        item = state.common[stop] = items.values[at]
        stop += np.int64(signature >> np.uint64(item & 63)) & (not state.marked[item])
    mark_common(state, level.have, False)

    have, exact = level.have, len(state.marked) <= 64
    for at in range(level.have, stop):
        item = state.common[have] = state.common[at]
        if exact or item == level.item or _is_on_all(state, part, item):
            if item < level.item:
                return NONE
            have += 1
    return have


@helper
def _is_on_all(state: State, part: Records, item: int) -> bool:
    """Whether the nodes of `part` after the first have `item`, by binary search."""
    items = state.node_items
    for member in range(part.node_begin + 1, part.node_end):
        node = state.members[member]
        at, length = items.offsets[node], items.offsets[node + 1] - items.offsets[node]
        while length > 1:
            half = length >> 1
            at += half * (items.values[at + half] <= item)
            length -= half
        if items.values[at] != item:
            return False
    return True
