"""The search itself: Fig. 6 of the paper, with an explicit stack."""

from nx_copine._compiled.kernel import helper, kernel
from nx_copine._compiled.spans import Records, peek, spans
from nx_copine._itemsets.copine.itemsets import intersect, most_kept
from nx_copine._itemsets.copine.path import pop, push, skip_to, take_next
from nx_copine._itemsets.copine.state import NONE, State
from nx_copine._itemsets.copine.table import (
    ALARM_RING,
    COVERED,
    LOCKED,
    NO_ROOM,
    REGISTERED,
    is_covered,
    prefetch_entry,
    register,
)
from nx_copine._parallel.search import DONE, FULL, NEEDS_ROOM, PAUSED


@kernel
def step(arrays: State, budget: int) -> int:
    state = spans(arrays)
    scalars = state.scalars[0]
    scalars.work = 0
    while True:
        if scalars.abort:
            _heed_alarms(state)
        node = scalars.pending if scalars.pending != NONE else _next_iteration(state)
        status = _visit(state, node) if node != NONE else _backtrack(state)
        scalars.work += 1
        if status != PAUSED or scalars.work >= budget or peek(state.signal, 0):
            return status


@helper
def _next_iteration(state: State) -> int:
    """The top loop's next node, other than those whose signature shows too few items."""
    scalars = state.scalars[0]
    frame = state.frames[scalars.depth]
    if frame.finished:
        return NONE
    if scalars.depth != scalars.oldest:
        while True:
            node = take_next(state)
            scalars.visited += node != NONE
            if node == NONE or most_kept(state, frame, node) >= scalars.theta:
                return node
    if scalars.next_branch == len(state.branches):
        return NONE
    node = state.branches[scalars.next_branch]
    scalars.next_branch += 1
    scalars.visited += 1
    skip_to(state, node)
    return node


@helper
def _visit(state: State, node: int) -> int:
    """Add `node` to the path, unless pruning 2 or 3 applies."""
    scalars = state.scalars[0]
    frame = state.frames[scalars.depth]
    prefetch_entry(state, node)
    kept = intersect(state, frame, node)
    if kept < scalars.theta:
        return PAUSED
    if kept == frame.have and scalars.depth > 0:
        # Every later iteration leaves out this neighbour, so none of them can be closed either.
        frame.finished, frame.closed = True, False
    outcome = REGISTERED
    if scalars.has_table:
        outcome = COVERED if is_covered(state, node, scalars.task) else register(state, node)
    scalars.pending = node if outcome in (LOCKED, NO_ROOM) else NONE
    if outcome == REGISTERED:
        push(state, node, scalars.task)
    return NEEDS_ROOM if outcome == NO_ROOM else PAUSED


@helper
def _backtrack(state: State) -> int:
    """Leave the top frame, whose loop is over, and report it if it is a result."""
    scalars = state.scalars[0]
    frame = state.frames[scalars.depth]
    if scalars.depth == scalars.floor:
        return DONE
    if frame.closed and scalars.depth >= peek(state.min_size, 0):
        if _is_full(state, frame):
            return FULL
        if _is_closed(state, frame):
            _report(state, frame)
    pop(state)
    return PAUSED


@helper
def _is_closed(state: State, frame: Records) -> bool:
    """Whether no neighbour of the path has all of its items. It relies on no table."""
    offsets, neighbours = state.network.neighbours
    signatures, signature = state.network.signatures, frame.signature
    for depth in range(1, state.scalars[0].depth + 1):
        member = state.frames[depth].node
        state.scalars[0].work += (offsets[member + 1] - offsets[member]) >> 1
        for at in range(offsets[member], offsets[member + 1]):
            node = neighbours[at]
            suspect = (signature & ~signatures[node]) | state.depths[node] == 0
            if suspect and intersect(state, frame, node) == frame.have:
                return False
    return True


@helper
def _is_full(state: State, frame: Records) -> bool:
    nodes, items, scalars = state.found_nodes, state.found_items, state.scalars[0]
    return (
        scalars.results + 1 == len(nodes.offsets)
        or nodes.offsets[scalars.results] + scalars.depth > len(nodes.values)
        or items.offsets[scalars.results] + frame.have > len(items.values)
    )


@helper
def _report(state: State, frame: Records) -> None:
    nodes, items, scalars = state.found_nodes, state.found_items, state.scalars[0]
    row = scalars.results
    for at in range(scalars.depth):
        nodes.values[nodes.offsets[row] + at] = state.frames[at + 1].node
    for at in range(frame.have):
        items.values[items.offsets[row] + at] = state.common[at]
    nodes.offsets[row + 1] = nodes.offsets[row] + scalars.depth
    items.offsets[row + 1] = items.offsets[row] + frame.have
    scalars.results = row + 1


@helper
def _heed_alarms(state: State) -> None:
    """Give up the subtree of any frame that an earlier task has covered since it was pushed.

    An alarm is only a reason to look at the table, so a lost or stale one does no harm.
    """
    scalars, raised = state.scalars[0], peek(state.alarms, ALARM_RING)
    for alarm in range(max(scalars.heard, raised - ALARM_RING), raised):
        node = peek(state.alarms, alarm % ALARM_RING)
        frame = state.frames[state.depths[node]]
        if state.depths[node]:
            intersect(state, frame, node)
            if is_covered(state, node, frame.task - 1):
                _give_up(state, state.depths[node])
    scalars.heard = raised


@helper
def _give_up(state: State, depth: int) -> None:
    scalars = state.scalars[0]
    scalars.pending = NONE
    while scalars.depth > max(depth, scalars.floor):
        state.frames[scalars.depth].finished = True  # or a split could still give its loop away
        pop(state)
    frame = state.frames[scalars.depth]
    frame.finished, frame.closed = True, False
