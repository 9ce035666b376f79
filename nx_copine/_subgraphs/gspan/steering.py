"""Gives up a pattern once it can no longer close its rings, or grow to contain the core.

All that a pattern below adds to this one begins with one of this level's legs.
"""

from nx_copine._compiled.bits import pop_lowest
from nx_copine._compiled.kernel import helper
from nx_copine._model.codes import FORWARD, NONE, anchor_of, kind_of
from nx_copine._subgraphs.gspan.rows import is_small
from nx_copine._subgraphs.gspan.state import DEAD, State
from nx_copine._subgraphs.sieve.rings import can_be_whole


@helper
def is_dead_end(state: State, depth: int) -> bool:
    """Whether the guide rules out the pattern in hand and all below it."""
    guide = state.question.guide
    if len(guide.is_ring) and not _can_close_rings(state, depth):
        return True
    has_children = 0 < depth < state.question.max_edges  # at the bound, rows are left unfinished
    return has_children and len(guide.cores.values) > 0 and not _can_reach_core(state, depth)


@helper
def stands_alone(state: State, kind: int) -> bool:
    """Whether one edge of `kind` counts as an extension. A ring edge needs the rest of its ring."""
    is_ring = state.question.guide.is_ring
    return len(is_ring) == 0 or not is_ring[kind]


@helper
def _can_close_rings(state: State, depth: int) -> bool:
    is_ring, marks, vertices = (
        state.question.guide.is_ring,
        state.marks,
        state.sketch.size[0].vertices,
    )
    for vertex in range(vertices):
        marks[vertex].grows = False
    for leg in range(state.levels[depth].legs, state.levels[depth + 1].legs):
        edge = state.legs[leg].edge
        if is_ring[kind_of(edge)]:
            marks[anchor_of(edge)].grows = True
            marks[vertices - 1].grows |= edge < FORWARD
    return can_be_whole(state.sketch, is_ring, marks)


@helper
def _can_reach_core(state: State, depth: int) -> bool:
    """Whether enough graphs have a row that can grow over an occurrence of the core."""
    if kind_of(state.sketch.code[1]) > state.question.guide.last_first_kind:
        return False
    support, counted = 0, NONE
    for row in range(state.levels[depth].rows, state.levels[depth + 1].rows):
        graph = state.database.nodes[state.rows[row].node].graph
        if graph != counted and _row_can_reach_core(state, depth, row, graph):
            support, counted = support + 1, graph
            if support == state.question.min_support:
                return True
    return False


@helper
def _row_can_reach_core(state: State, depth: int, row: int, graph: int) -> bool:
    database, used = state.database, state.rows[row].used
    if not is_small(state, graph) or _covers_core(state, graph, used):
        return True
    base, pending = database.node_offsets[graph], 0
    for at in range(state.rows[row].begin, state.rows[row].end):
        entry = state.entries[at]
        node = entry.node if state.ranks[state.levels[depth].ranks + entry.slot] != DEAD else NONE
        while node != NONE:
            pending |= 1 << (node & 63) & ~used
            node = database.nodes[node].twin
    reached = used | pending
    while pending:
        bit, (pending,) = pop_lowest((pending,))
        node = base + (bit - base & 63)
        for arc in range(database.nodes[node].first, database.ends[node]):
            new = 1 << (database.arcs[arc].to & 63) & ~reached
            pending, reached = pending | new, reached | new
    return _covers_core(state, graph, reached)


@helper
def _covers_core(state: State, graph: int, nodes: int) -> bool:
    cores = state.question.guide.cores
    at = cores.offsets[graph]
    while at < cores.offsets[graph + 1] and cores.values[at] & ~nodes:
        at += 1
    return at < cores.offsets[graph + 1]
