"""Finds every embedding of a DFS code by backtracking, and has its extensions counted."""

from typing import Any

import numpy as np

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import Records, peek
from nx_copine._model.codes import FORWARD, NONE
from nx_copine._parallel.search import HALT
from nx_copine._subgraphs.extending.tally import SHUT, degree_of, first_unused, tally_embedding
from nx_copine._subgraphs.extending.workspace import Workspace
from nx_copine._subgraphs.found import next_graphs

# An edge of the code. `arc` is the next to try for it.
MOVE = np.dtype([(name, "i4") for name in ("source", "target", "kind", "is_forward", "arc")])


@helper
def plan_moves(space: Workspace, moves: Records) -> None:
    """Read the moves off the sketch, and open its rightmost path to children.

    An edge that repeats the one before makes two leaves that stay leaves, or swapping them would
    give a lesser code. They are matched in one order only, and their extensions counted together.
    """
    size, links, code = space.sketch.size[0], space.sketch.links, space.sketch.code
    roles = space.roles
    for edge in range(size.edges):
        move = moves[edge]
        move.source, move.target = links[2 * edge + 1].to, links[2 * edge].to
        move.kind, move.is_forward = links[2 * edge].kind, code[edge + 1] >= FORWARD
        if edge and code[edge + 1] == code[edge]:
            roles[move.target].stand_in = roles[move.target - 1].stand_in
    moves[size.edges].source = 0

    vertex = space.scalars[0].ring_floor = size.vertices - 1
    roles[vertex].floor = 0 if roles[vertex].stand_in == vertex else SHUT
    for edge in range(size.edges - 1, -1, -1):
        if moves[edge].is_forward and moves[edge].target == vertex:
            vertex = moves[edge].source
            roles[vertex].floor = moves[edge].kind


@helper
def match_graphs(space: Workspace, moves: Records, seeds: Any, count: int) -> int:
    """Match the sketch in the graphs of `count` seeds, or if that is 0 in all. Returns its support.

    Its graphs go to `next_graphs`. The count is unfinished at HALT, or if an array is too short.
    """
    nodes, (offsets, roots) = space.database.nodes, space.database.starts
    seed, stop = offsets[space.sketch.code[0]], offsets[space.sketch.code[0] + 1]
    grows = space.sketch.size[0].edges < space.question.max_edges
    graphs, support, taken = next_graphs(space.found), 0, 0
    while (taken < count if count else seed < stop) and not is_cut_short(space):
        seed, taken = seeds[taken] if count else seed, taken + 1
        graph, is_there = nodes[roots[seed]].graph, False
        while seed < stop and nodes[roots[seed]].graph == graph:
            if grows or not is_there:
                is_there |= _match_from(space, moves, seed, graph, grows)
            seed += 1
        graphs[support] = graph
        support += is_there
    return support


@helper
def is_cut_short(space: Workspace) -> bool:
    return (space.scalars[0].short_of != NONE) | (peek(space.walk.signal, 0) == HALT)


@helper
def _match_from(space: Workspace, moves: Records, seed: int, graph: int, grows: bool) -> bool:
    """Whether an embedding starts at this seed. If the pattern `grows`, all are counted."""
    database, roles, edges = space.database, space.roles, space.sketch.size[0].edges
    root, base = database.starts.values[seed], database.node_offsets[graph]
    roles[0].node, space.places[root - base], moves[0].arc = root, 0, database.nodes[root].first
    goes_on = degree_of(space, root) >= roles[0].degree and not is_cut_short(space)
    at, is_there, work = 0, False, 0
    while at >= 0:
        work += 2
        if at == edges:
            is_there = True
            goes_on = goes_on and grows and tally_embedding(space, graph, seed, False)
        elif goes_on and peek(space.walk.signal, 0) != HALT and _advance(space, moves[at], base):
            at += 1
            moves[at].arc = database.nodes[roles[moves[at].source].node].first
            continue
        at -= 1
        if at >= 0 and moves[at].is_forward:
            space.places[roles[moves[at].target].node - base] = NONE
    space.places[root - base] = NONE
    space.scalars[0].work += work
    return is_there


@helper
def _advance(space: Workspace, move: Any, base: int) -> bool:
    """Make the move along the next arc that will do."""
    database, role = space.database, space.roles[move.target]
    for arc in range(move.arc, database.nodes[space.roles[move.source].node].stop):
        if database.arcs[arc].kind != move.kind:
            continue
        node = database.arcs[arc].to
        if move.is_forward:
            node = first_unused(space, node, base)
            if space.places[node - base] != NONE or degree_of(space, node) < role.degree:
                continue
            if role.stand_in != move.target and node < space.roles[move.target - 1].node:
                continue
            role.node, space.places[node - base] = node, move.target
        if node == role.node:
            move.arc = arc + 1
            return True
    return False
