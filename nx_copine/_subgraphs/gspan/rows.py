"""A level's rows: how they are gathered from a leg, and read back as embeddings."""

from typing import Any

from nx_copine._compiled.kernel import helper
from nx_copine._subgraphs.gspan.state import DEAD, EMPTY_ROW, ENOUGH, ROWS, SEEDS, State


@helper
def gather_roots(state: State, label: int) -> int:
    """Make the rows of a single vertex. Like all rows, they are in the order of their graphs."""
    starts = state.database.starts
    count = starts.offsets[label + 1] - starts.offsets[label]
    if count >= len(state.rows):
        return ROWS
    for row in range(1, count + 1):
        state.rows[row].node = starts.values[starts.offsets[label] + row - 1]
        state.rows[row].parent = EMPTY_ROW
    state.levels[1].rows = count + 1
    return ENOUGH


@helper
def deal_seeds(state: State, depth: int) -> int:
    """Sort the entries of the level's wanted legs into their seeds."""
    above, level, slots = state.levels[depth], state.levels[depth + 1], state.slots
    spare = above.seeds  # where the other entries go, one over the other
    for at in range(above.legs, level.legs):
        state.legs[at].seed = spare
        spare += state.legs[at].wanted * state.legs[at].size
    level.seeds = spare
    if spare == above.seeds:
        return ENOUGH
    if spare >= len(state.seeds):
        return SEEDS
    for slot in range(level.ranks - above.ranks):
        rank = state.ranks[above.ranks + slot]
        is_wanted = rank != DEAD and state.legs[above.legs + rank - 1].wanted
        slots[slot].seed = state.legs[above.legs + rank - 1].seed if is_wanted else spare
    for at in range(above.entries, level.entries):
        entry = state.entries[at]
        place = slots[entry.slot].seed
        slots[entry.slot].seed = place + (place != spare)
        state.seeds[place].node, state.seeds[place].row = entry.node, entry.row
    return ENOUGH


@helper
def gather_rows(state: State, depth: int, leg: Any) -> int:
    """Make a level's rows from the seeds of its leg."""
    rows, top = state.rows, state.levels[depth].rows
    if top + leg.size > len(rows):
        return ROWS
    in_order = adds_twin(state.sketch.code, depth)
    for at in range(leg.seed, leg.seed + leg.size):
        seed = state.seeds[at]
        rows[top].node, rows[top].parent = seed.node, seed.row
        top += not in_order or seed.node > rows[seed.row].node
    state.levels[depth + 1].rows = top
    return ENOUGH


@helper
def adds_twin(code: Any, depth: int) -> bool:
    """Whether this edge repeats the one before.

    Both then end in leaves for good, or swapping them would give a lesser code. So they need be
    matched in one order only.
    """
    return depth > 1 and code[depth] == code[depth - 1]


@helper
def node_at(state: State, row: int, levels_up: int) -> int:
    for _ in range(levels_up):
        row = state.rows[row].parent
    return state.rows[row].node


@helper
def is_small(state: State, graph: int) -> bool:
    """Whether each of the graph's nodes has a bit of its own in a row's `used`."""
    return state.database.node_offsets[graph + 1] - state.database.node_offsets[graph] <= 64


@helper
def holds(state: State, row: int, node: int) -> bool:
    """Whether a row's embedding uses `node`."""
    bit = 1 << (node & 63)
    if is_small(state, state.database.nodes[node].graph):
        return state.rows[row].used & bit != 0
    while state.rows[row].used & bit and state.rows[row].node != node:
        row = state.rows[row].parent
    return state.rows[row].node == node
