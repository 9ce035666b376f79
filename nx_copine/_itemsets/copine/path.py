"""The path and its candidates, in the order that reaches each connected set once (pruning 1)."""

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import Records
from nx_copine._itemsets.copine.itemsets import narrow
from nx_copine._itemsets.copine.state import FREE, NONE, State


@helper
def push(state: State, node: int, task: int) -> None:
    scalars, offsets = state.scalars[0], state.network.neighbours.offsets
    depth = scalars.depth = scalars.depth + 1
    frame = state.frames[depth]
    frame.node, frame.task, frame.taken = node, task, scalars.taken
    frame.at, frame.end, frame.owner = offsets[node], offsets[node + 1], depth
    frame.finished, frame.closed = False, True
    state.depths[node] = depth
    narrow(state, state.frames[depth - 1], frame)


@helper
def pop(state: State) -> None:
    scalars = state.scalars[0]
    frame = state.frames[scalars.depth]
    for at in range(frame.taken, scalars.taken):
        state.taken_by[state.taken[at]] = FREE
    state.depths[frame.node] = 0
    scalars.taken = frame.taken
    scalars.depth -= 1


@helper
def copy_candidates(source: Records, target: Records) -> None:
    target.at, target.end, target.owner = source.at, source.end, source.owner


@helper
def next_candidate(state: State, cursor: Records, depth: int) -> int:
    """Move `cursor` past the next node that the loop at `depth` may add, and return that."""
    neighbours, root = state.network.neighbours.values, state.frames[1].node
    while True:
        for at in range(cursor.at, cursor.end):
            node = neighbours[at]
            if (node > root) & (state.taken_by[node] > depth):
                state.scalars[0].work += at + 1 - cursor.at
                cursor.at = at + 1
                return node
        state.scalars[0].work += cursor.end + 1 - cursor.at
        if cursor.owner == 1:
            cursor.at = cursor.end
            return NONE
        copy_candidates(state.frames[cursor.owner - 1], cursor)


@helper
def take_next(state: State) -> int:
    """The top loop's next candidate, which its later iterations then may not add."""
    scalars = state.scalars[0]
    node = next_candidate(state, state.frames[scalars.depth], scalars.depth)
    if node != NONE:
        state.taken_by[node] = scalars.depth
        state.taken[scalars.taken] = node
        scalars.taken += 1
    return node


@helper
def skip_to(state: State, node: int) -> None:
    """Take the top loop's candidates up to `node`, as if their iterations had run."""
    while state.scalars[0].depth > 0:
        if take_next(state) == node:
            break
