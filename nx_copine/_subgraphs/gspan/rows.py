"""A level's rows: how they are gathered from a leg, and read back as embeddings."""

from typing import Any

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import prefetch
from nx_copine._model.codes import NONE
from nx_copine._subgraphs.gspan.state import EMPTY_ROW, ENOUGH, ROWS, State


@helper
def gather_roots(state: State, label: int) -> int:
    """Make the rows of a single vertex. Like all rows, they are in falling order of graph."""
    starts = state.database.starts
    count = starts.offsets[label + 1] - starts.offsets[label]
    if count >= len(state.rows):
        return ROWS
    for row in range(1, count + 1):
        state.rows[row].node = starts.values[starts.offsets[label + 1] - row]
        state.rows[row].parent = EMPTY_ROW
    state.levels[1].rows = count + 1
    return ENOUGH


@helper
def gather_rows(state: State, depth: int, head: int) -> int:
    """Make a level's rows from the entries of its leg."""
    rows, entries, top = state.rows, state.entries, state.levels[depth].rows
    in_order = adds_twin(state.sketch.code, depth)
    at = head
    while at != NONE:
        if top == len(rows):
            return ROWS
        entry = entries[at]
        prefetch(entries, at - 256)
        rows[top].node, rows[top].parent = entry.node, entry.row
        top += not in_order or entry.node > rows[entry.row].node
        at = entry.next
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
