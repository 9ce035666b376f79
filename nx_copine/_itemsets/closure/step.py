"""The kernels that Python calls."""

from typing import Any

import numpy as np

from nx_copine._compiled.kernel import helper, kernel
from nx_copine._compiled.spans import Records, peek, spans
from nx_copine._itemsets.closure.bitsets import NARROW, WIDE, explore
from nx_copine._itemsets.closure.blocks import enter_block
from nx_copine._itemsets.closure.closing import close_part
from nx_copine._itemsets.closure.components import list_ends
from nx_copine._itemsets.closure.lists import branch, drop_spent_links, push_level
from nx_copine._itemsets.closure.state import NONE, State, is_full, report
from nx_copine._model.ragged import Array
from nx_copine._parallel.search import DONE, FULL, NEEDS_ROOM, PAUSED


@kernel
def begin_task(arrays: State, nodes: Array, have: int) -> None:
    """Push the edges among the marked `nodes` as the first level."""
    state, inside = spans(arrays), spans(nodes)
    edges, links = state.edges, 0
    for edge in range(len(edges.sources)):
        if inside[edges.sources[edge]] and inside[edges.targets[edge]]:
            link = state.links[links]
            link.source, link.target = edges.sources[edge], edges.targets[edge]
            link.begin = link.cursor = edges.shared.offsets[edge]
            link.end = edges.shared.offsets[edge + 1]
            links += 1
    part = state.parts[0]
    part.link_begin, part.link_end = 0, links
    drop_spent_links(state, part, have)
    zero: Any = np.int64(0)  # a literal 0 would compile `push_level` a second time
    push_level(state, zero, zero, have, zero, zero, zero + links)


@kernel
def step(arrays: State, budget: int) -> int:
    state = spans(arrays)
    while state.scalars[0].levels > 0:
        if state.narrow.depth[0] > 0:
            status, budget = explore(state, state.narrow, NARROW, budget)
        elif state.wide.depth[0] > 0:
            status, budget = explore(state, state.wide, WIDE, budget)
        else:
            status, budget = _advance_level(state, budget)
        if status != PAUSED or budget <= 0 or peek(state.signal, 0):
            return status
    return DONE


@helper
def _advance_level(state: State, budget: int) -> tuple[int, int]:
    """Visit the top level's next part, or else open its next bucket, or else pop it."""
    depth = state.scalars[0].levels - 1
    level, item_count = state.levels[depth], len(state.marked)
    smallest = max(2, peek(state.min_size, 0))
    if level.next_part < level.part_end:
        part = state.parts[level.next_part]
        if level.buckets + 2 * item_count > len(state.heads):
            return NEEDS_ROOM, budget
        if is_full(state, part.node_end - part.node_begin):
            return FULL, budget
        level.next_part += 1
        return PAUSED, budget - _visit_part(state, level, part, smallest)

    first_part = state.levels[depth - 1].part_end if depth else 1
    own = state.parts[level.part]
    links = own.link_end - own.link_begin
    nodes = min(2 * links, len(state.vertices))
    if (
        level.link_top + links > len(state.links)
        or level.node_top + nodes > len(state.members)
        or first_part + nodes // 2 > len(state.parts)
    ):
        return NEEDS_ROOM, budget
    level.item += 1
    while level.item < item_count and state.heads[level.buckets + level.item] == NONE:
        level.item += 1
    if level.item == item_count:
        state.scalars[0].levels = depth
        return PAUSED, budget
    return PAUSED, budget - branch(state, level, first_part, smallest)


@helper
def _visit_part(state: State, level: Records, part: Records, smallest: int) -> int:
    """Close and report a child of `level`, and push it on the tier that fits. Returns the work."""
    size = part.node_end - part.node_begin
    have = close_part(state, level, part) if size >= smallest else NONE
    if have == NONE:
        return size
    at = report(state, size, have)
    if at != NONE:
        for place in range(size):
            state.found.nodes.values[at + place] = state.members[part.node_begin + place]
    if size == smallest:
        return 8 * size

    # What is left often fits a smaller tier.
    work = 4 * (size + part.link_end - part.link_begin)
    drop_spent_links(state, part, have)
    size = _drop_bare_nodes(state, part)
    if size < smallest:
        return work
    if size <= len(state.wide.members):
        block = state.narrow if size <= len(state.narrow.members) else state.wide
        return work + enter_block(state, block, part, level.item, have)

    first, item_count = level.item + 1, len(state.marked)
    buckets = level.buckets + item_count - first
    for item in range(first, item_count):
        state.wanted[buckets + item] = True
    last = state.parts[level.part_end - 1]
    push_level(state, level.next_part - 1, first, have, buckets, last.node_end, last.link_end)
    return work


@helper
def _drop_bare_nodes(state: State, part: Records) -> int:
    """Keep the members of `part` that are on one of its links. Returns how many."""
    size = 0
    for index in range(part.link_begin, part.link_end):
        size = list_ends(state.vertices, state.links[index], state.touched, size)
    for at in range(size):
        state.members[part.node_begin + at] = state.touched[at]
        state.vertices[state.touched[at]].degree = 0
    part.node_end = part.node_begin + size
    return size
