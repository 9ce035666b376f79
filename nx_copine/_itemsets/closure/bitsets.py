"""The search among at most 256 nodes, where a child is a column and a closure a comparison.

`empty` is the empty set of a block's width. Passing it is what compiles a function for that width.
"""

import numpy as np

from nx_copine._compiled.bits import (
    Bits,
    both,
    count,
    either,
    is_empty,
    load,
    pop_lowest,
    squeeze,
    store,
    without,
)
from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import Records, peek
from nx_copine._itemsets.closure.state import NONE, WIDE_WORDS, Block, State, is_full, report
from nx_copine._parallel.search import FULL, NEEDS_ROOM, PAUSED

NARROW = (np.uint64(0),)
WIDE = NARROW * WIDE_WORDS

# Renumbering into one word costs about as much as one child, so it needs a few to pay.
_WORTH_NARROWING = 3


@helper
def explore(state: State, block: Block, empty: Bits, budget: int) -> tuple[int, int]:
    """Search until the block is done, or hands on to the narrow one. Returns status and budget."""
    smallest = max(2, peek(state.min_size, 0))
    while block.depth[0] > 0:
        depth = block.depth[0] - 1
        frame = block.frames[depth]
        if 2 * frame.end - frame.begin > len(block.column_items):
            return NEEDS_ROOM, budget
        if is_full(state, 64 * len(empty)):
            return FULL, budget
        group, budget = _next_child(block, frame, depth, smallest, empty, budget)
        if not is_empty(group):
            branches = _visit(state, block, frame, group, smallest)
            if len(empty) > 1 and branches >= _WORTH_NARROWING and count(group) <= 64:
                _narrow(block, group, state.narrow)
                break
        elif budget > 0:
            block.depth[0] = depth
        if budget <= 0 or peek(state.signal, 0):
            break
    return PAUSED, budget


@helper
def _next_child(
    block: Block, frame: Records, depth: int, smallest: int, empty: Bits, budget: int
) -> tuple[Bits, int]:
    """The next component that no earlier item covers. Empty when frame or budget is used up."""
    unvisited = load(block.unvisited, depth, empty)
    group = empty
    while True:
        if is_empty(unvisited):
            if frame.next >= frame.stop:
                return empty, max(budget, 1)
            frame.column = frame.next
            frame.next += frame.stride
            unvisited = load(block.columns, frame.column, empty)
        before = unvisited
        unvisited = _without_first_component(block, unvisited)
        if count(before) - count(unvisited) >= smallest:
            group = without(before, unvisited)
            budget -= 16 + frame.end - frame.begin
            if _is_covered(block, group, frame.begin, frame.column) or _is_covered(
                block, group, frame.passed, frame.end
            ):
                group = empty
            if budget <= 0 or not is_empty(group):
                store(block.unvisited, depth, unvisited)
                return group, budget


@helper
def _without_first_component(block: Block, nodes: Bits) -> Bits:
    node, rest = pop_lowest(nodes)
    frontier = both(load(block.neighbours, node, nodes), rest)
    rest = without(rest, frontier)
    while not (is_empty(rest) or is_empty(frontier)):
        node, frontier = pop_lowest(frontier)
        reached = both(load(block.neighbours, node, nodes), rest)
        rest = without(rest, reached)
        frontier = either(frontier, reached)
    return rest


@helper
def _is_covered(block: Block, group: Bits, begin: int, end: int) -> bool:
    for column in range(end - 1, begin - 1, -1):  # frequent items first
        if is_empty(without(group, load(block.columns, column, group))):
            return True
    return False


@helper
def _visit(state: State, block: Block, frame: Records, group: Bits, smallest: int) -> int:
    """Close and report a child of `frame`, and push it if it has branches. Returns how many."""
    size, have, top = count(group), frame.have + 1, frame.end
    state.common[frame.have] = block.column_items[frame.column]
    for column in range(frame.column + 1, frame.passed):
        holders = both(load(block.columns, column, group), group)
        held = count(holders)
        store(block.columns, top, holders)
        block.column_items[top] = state.common[have] = block.column_items[column]
        have += held == size
        top += (held >= smallest) & (held != size)

    at = report(state, size, have)
    if at != NONE:
        nodes = group
        for place in range(at, at + size):
            node, nodes = pop_lowest(nodes)
            state.found.nodes.values[place] = block.members[node]

    passed = top
    branches = passed - frame.end - max(state.scalars[0].theta - have - 1, 0)
    if branches > 0:
        top = _restrict(block, group, frame.passed, frame.end, top, smallest)
        top = _restrict(block, group, frame.begin, frame.column, top, smallest)
        push_frame(block, len(group), frame.end, branches, passed, top, have)
    return branches


@helper
def _restrict(block: Block, group: Bits, begin: int, end: int, top: int, smallest: int) -> int:
    """Copy to `top` the columns that could still cover a part of `group`. Returns the new top."""
    for column in range(begin, end):
        holders = both(load(block.columns, column, group), group)
        store(block.columns, top, holders)
        top += count(holders) >= smallest
    return top


@helper
def push_frame(
    block: Block, words: int, begin: int, branches: int, passed: int, end: int, have: int
) -> None:
    depth = block.depth[0]
    frame = block.frames[depth]
    frame.begin, frame.passed, frame.end, frame.have = begin, passed, end, have
    frame.next, frame.stride, frame.stop = begin, 1, begin + branches
    for word in range(words):
        block.unvisited[depth * words + word] = 0
    block.depth[0] = depth + 1


@helper
def _narrow(wide: Block, group: Bits, narrow: Block) -> None:
    """Move the top frame, whose nodes are `group`, into the one-word block."""
    wide.depth[0] -= 1
    frame = wide.frames[wide.depth[0]]
    nodes = group
    for place in range(count(group)):
        node, nodes = pop_lowest(nodes)
        narrow.members[place] = wide.members[node]
        narrow.neighbours[place] = squeeze(load(wide.neighbours, node, group), group)
    begin = frame.begin
    for column in range(begin, frame.end):
        narrow.columns[column - begin] = squeeze(load(wide.columns, column, group), group)
        narrow.column_items[column - begin] = wide.column_items[column]
    push_frame(
        narrow, 1, 0, frame.stop - begin, frame.passed - begin, frame.end - begin, frame.have
    )
