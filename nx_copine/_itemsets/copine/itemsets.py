"""Common itemsets, with no nodes-by-items matrix.

A frame's itemset is a prefix of `State.common`, and a node's is its own short list. A signature is
an itemset folded into one word, which settles most comparisons without the list.
"""

import numpy as np

from nx_copine._compiled.bits import count
from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import Records
from nx_copine._itemsets.copine.state import State
from nx_copine._model.ragged import Array, Ragged


def signatures_of(items: Ragged) -> Array:
    signatures = np.zeros(items.row_count, np.int64)
    np.bitwise_or.at(signatures, items.owners(), np.int64(1) << (items.values & 63))
    return signatures


@helper
def most_kept(state: State, frame: Records, node: int) -> int:
    """An upper bound on how many of the frame's items `node` has."""
    return frame.have - count((frame.signature & ~state.network.signatures[node],))


@helper
def intersect(state: State, frame: Records, node: int) -> int:
    """Make `state.key` those of the frame's items that `node` has, and count them."""
    offsets, items = state.network.items
    begin, end, have, kept = offsets[node], offsets[node + 1], frame.have, 0
    for word in range((end - begin + 63) >> 6):
        first, bits = begin + 64 * word, 0
        for at in range(first, min(first + 64, end)):
            bits |= np.int64(state.places[items[at]] < have) << (at - first)
        state.key[word] = bits
        kept += count((bits,))
    state.scalars[0].work += end - begin
    return kept


@helper
def narrow(state: State, parent: Records, frame: Records) -> None:
    """Give `frame` those of its parent's items that its node has."""
    offsets, items = state.network.items
    have = signature = 0
    for at in range(offsets[frame.node], offsets[frame.node + 1]):
        item = items[at]
        place = state.places[item]
        if place < parent.have:
            other = state.common[place] = state.common[have]
            state.places[other] = place
            state.common[have], state.places[item] = item, have
            signature |= 1 << (item & 63)
            have += 1
    frame.have, frame.signature = have, signature
