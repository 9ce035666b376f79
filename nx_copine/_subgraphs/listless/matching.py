"""Finds every embedding of a DFS code by backtracking, and has its extensions counted."""

from typing import Any

import numpy as np

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import Records, peek
from nx_copine._model.codes import FORWARD, NONE
from nx_copine._parallel.search import HALT
from nx_copine._subgraphs.bench import Bench
from nx_copine._subgraphs.found import next_graphs
from nx_copine._subgraphs.tally import SHUT, degree_of, first_unused, tally_embedding

# An edge of the code. `arc` is the next to try for it.
MOVE = np.dtype([(name, "i4") for name in ("source", "target", "kind", "is_forward", "arc")])


@helper
def plan_moves(bench: Bench, moves: Records) -> None:
    """Read the moves off the sketch, and open its rightmost path to children.

    An edge that repeats the one before makes two leaves that stay leaves, or swapping them would
    give a lesser code. They are matched in one order only, and their extensions counted together.
    """
    size, links, code = bench.sketch.size[0], bench.sketch.links, bench.sketch.code
    roles = bench.roles
    for edge in range(size.edges):
        move = moves[edge]
        move.source, move.target = links[2 * edge + 1].to, links[2 * edge].to
        move.kind, move.is_forward = links[2 * edge].kind, code[edge + 1] >= FORWARD
        if edge and code[edge + 1] == code[edge]:
            roles[move.target].stand_in = roles[move.target - 1].stand_in
    moves[size.edges].source = 0

    vertex = bench.scalars[0].ring_floor = size.vertices - 1
    roles[vertex].floor = 0 if roles[vertex].stand_in == vertex else SHUT
    for edge in range(size.edges - 1, -1, -1):
        if moves[edge].is_forward and moves[edge].target == vertex:
            vertex = moves[edge].source
            roles[vertex].floor = moves[edge].kind


@helper
def match_graphs(bench: Bench, moves: Records, seeds: Any, count: int) -> int:
    """Match the sketch in the graphs of `count` seeds, or if that is 0 in all. Returns its support.

    Its graphs go to `next_graphs`. The count is unfinished at HALT, or if an array is too short.
    """
    nodes, (offsets, roots) = bench.database.nodes, bench.database.starts
    seed, stop = offsets[bench.sketch.code[0]], offsets[bench.sketch.code[0] + 1]
    grows = bench.sketch.size[0].edges < bench.question.max_edges
    graphs, support, taken = next_graphs(bench.found), 0, 0
    while (taken < count if count else seed < stop) and not is_cut_short(bench):
        seed, taken = seeds[taken] if count else seed, taken + 1
        graph, is_there = nodes[roots[seed]].graph, False
        while seed < stop and nodes[roots[seed]].graph == graph:
            if grows or not is_there:
                is_there |= _match_from(bench, moves, seed, graph, grows)
            seed += 1
        graphs[support] = graph
        support += is_there
    return support


@helper
def is_cut_short(bench: Bench) -> bool:
    return (bench.scalars[0].short_of != NONE) | (peek(bench.walk.signal, 0) == HALT)


@helper
def _match_from(bench: Bench, moves: Records, seed: int, graph: int, grows: bool) -> bool:
    """Whether an embedding starts at this seed. If the pattern `grows`, all are counted."""
    database, roles, edges = bench.database, bench.roles, bench.sketch.size[0].edges
    root, base = database.starts.values[seed], database.node_offsets[graph]
    roles[0].node, bench.places[root - base], moves[0].arc = root, 0, database.nodes[root].first
    goes_on = degree_of(bench, root) >= roles[0].degree and not is_cut_short(bench)
    at, is_there, work = 0, False, 0
    while at >= 0:
        work += 2
        if at == edges:
            is_there = True
            goes_on = goes_on and grows and tally_embedding(bench, graph, seed, False)
        elif goes_on and peek(bench.walk.signal, 0) != HALT and _advance(bench, moves[at], base):
            at += 1
            moves[at].arc = database.nodes[roles[moves[at].source].node].first
            continue
        at -= 1
        if at >= 0 and moves[at].is_forward:
            bench.places[roles[moves[at].target].node - base] = NONE
    bench.places[root - base] = NONE
    bench.scalars[0].work += work
    return is_there


@helper
def _advance(bench: Bench, move: Any, base: int) -> bool:
    """Make the move along the next arc that will do."""
    database, role = bench.database, bench.roles[move.target]
    for arc in range(move.arc, database.nodes[bench.roles[move.source].node].stop):
        if database.arcs[arc].kind != move.kind:
            continue
        node = database.arcs[arc].to
        if move.is_forward:
            node = first_unused(bench, node, base)
            if bench.places[node - base] != NONE or degree_of(bench, node) < role.degree:
                continue
            if role.stand_in != move.target and node < bench.roles[move.target - 1].node:
                continue
            role.node, bench.places[node - base] = node, move.target
        if node == role.node:
            move.arc = arc + 1
            return True
    return False
