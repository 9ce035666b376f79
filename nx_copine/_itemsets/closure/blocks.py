"""The step from an edge list down to bitsets."""

import numpy as np

from nx_copine._compiled.bits import store
from nx_copine._compiled.kernel import helper
from nx_copine._compiled.sorting import sort_prefix
from nx_copine._compiled.spans import Records
from nx_copine._itemsets.closure.bitsets import WIDE, push_frame
from nx_copine._itemsets.closure.state import WIDE_WORDS, Block, State, mark_common


@helper
def enter_block(state: State, block: Block, part: Records, item: int, have: int) -> int:
    """Push `part`, reached by `item`, as the first frame of `block`. Returns the work done."""
    words = len(block.members) // 64
    for place in range(part.node_end - part.node_begin):
        node = block.members[place] = state.members[part.node_begin + place]
        state.vertices[node].place = place
        for word in range(words):
            block.neighbours[place * words + word] = 0

    mark_common(state, have, True)  # as if seen, so that they are not listed
    seen, work = _gather_columns(state, block, words, part)
    mark_common(state, have, False)

    sort_prefix(state.touched, seen)
    earlier = 0
    while earlier < seen and state.touched[earlier] < item:
        earlier += 1
    later = seen - earlier
    for rank in range(seen):
        column = rank - earlier if rank >= earlier else later + rank
        other = block.column_items[column] = state.touched[rank]
        for word in range(words):
            block.columns[column * words + word] = state.gathered[other * WIDE_WORDS + word]
        store(state.gathered, other, WIDE)  # the empty set
        state.marked[other] = False
    for at in range(have):
        store(state.gathered, state.common[at], WIDE)
    branches = later - max(state.scalars[0].theta - have - 1, 0)
    if branches > 0:
        push_frame(block, words, 0, branches, later, seen, have)
    return work


@helper
def _gather_columns(state: State, block: Block, words: int, part: Records) -> tuple[int, int]:
    """Fill in the neighbours, and a column in `gathered` for each item, listed in `touched`."""
    seen = work = 0
    for index in range(part.link_begin, part.link_end):
        link = state.links[index]
        u, v = state.vertices[link.source].place, state.vertices[link.target].place
        u_bit, v_bit = np.uint64(1) << np.uint64(u & 63), np.uint64(1) << np.uint64(v & 63)
        block.neighbours[u * words + (v >> 6)] |= v_bit
        block.neighbours[v * words + (u >> 6)] |= u_bit
        work += link.end - link.begin
        for at in range(link.begin, link.end):
            item = state.touched[seen] = state.edges.shared.values[at]
            seen += not state.marked[item]
            state.marked[item] = True
            state.gathered[item * WIDE_WORDS + (u >> 6)] |= u_bit
            state.gathered[item * WIDE_WORDS + (v >> 6)] |= v_bit
    return seen, work
