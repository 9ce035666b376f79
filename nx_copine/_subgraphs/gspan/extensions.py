"""Looks at every way to add an edge to a pattern, not only at those that gSpan takes.

A pattern is closed if no extension is in all its graphs, and maximal if none is in enough of them.
"""

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import peek
from nx_copine._model.codes import FORWARD, NONE, backward_edge, forward_edge
from nx_copine._parallel.search import HALT
from nx_copine._subgraphs.gspan.rows import adds_twin
from nx_copine._subgraphs.gspan.state import State
from nx_copine._subgraphs.gspan.steering import stands_alone
from nx_copine._subgraphs.sketch import has_link

NO, YES, NO_ROOM = 0, 1, 2


@helper
def has_extension(state: State, depth: int, spare: int) -> int:
    """Whether one extension is in all but `spare` of the pattern's graphs."""
    survey, nodes = state.survey, state.database.nodes
    _begin_survey(state, depth)
    graphs, graph, candidates, unseen = 0, NONE, 0, 0
    for row in range(state.levels[depth].rows, state.levels[depth + 1].rows):
        if nodes[state.rows[row].node].graph != graph:
            if graphs > spare:
                unseen = _keep_candidates(state, graphs - spare)
                if not unseen:
                    return NO
            graph = nodes[state.rows[row].node].graph
            graphs += 1
        is_open = graphs <= spare + 1  # a new candidate could still be in enough graphs
        if not (is_open or unseen):
            continue
        if peek(state.walk.signal, 0) == HALT:
            return NO
        base = state.database.node_offsets[graph]
        _place_row(state, depth, row, base)
        for vertex in range(state.sketch.size[0].vertices):
            if candidates != NONE and (is_open or survey.lists[survey.stand_ins[vertex]] != NONE):
                candidates, seen = _tally(state, vertex, graph, is_open, candidates)
                unseen -= seen
        for vertex in range(state.sketch.size[0].vertices):
            survey.places[survey.images[vertex] - base] = NONE
        if candidates == NONE:
            return NO_ROOM
    return YES if _keep_candidates(state, graphs - spare) else NO


@helper
def _keep_candidates(state: State, least: int) -> int:
    """Drop the candidates that are in fewer than `least` graphs. Returns how many are left."""
    lists, kept = state.survey.lists, 0
    for vertex in range(state.sketch.size[0].vertices):
        at, lists[vertex] = lists[vertex], NONE
        while at != NONE:
            candidate = state.candidates[at]
            following = candidate.next
            if candidate.count >= least:
                candidate.next, lists[vertex] = lists[vertex], at
                kept += 1
            at = following
    return kept


@helper
def _begin_survey(state: State, depth: int) -> None:
    """Twins are matched in one order only, so their extensions are counted together."""
    survey, code, vertex = state.survey, state.sketch.code, 0
    survey.stand_ins[0], survey.lists[0] = 0, NONE
    for at in range(1, depth + 1):
        if code[at] >= FORWARD:
            vertex += 1
            survey.lists[vertex] = NONE
            is_twin = adds_twin(code, at)
            survey.stand_ins[vertex] = survey.stand_ins[vertex - 1] if is_twin else vertex


@helper
def _place_row(state: State, depth: int, row: int, base: int) -> None:
    vertex = state.sketch.size[0].vertices - 1
    for at in range(depth, -1, -1):
        node = state.survey.images[vertex] = state.rows[row].node
        state.survey.places[node - base] = vertex
        vertex -= state.sketch.code[at] >= FORWARD
        row = state.rows[row].parent


@helper
def _tally(
    state: State, vertex: int, graph: int, is_open: bool, candidates: int
) -> tuple[int, int]:
    """Count the extensions at one vertex of the placed row.

    Returns the number of candidates, or NONE if they do not fit, and how many of them were
    seen in this graph for the first time.
    """
    database, survey, seen = state.database, state.survey, 0
    node, owner = survey.images[vertex], survey.stand_ins[vertex]
    base = database.node_offsets[graph]
    for arc in range(database.nodes[node].first, database.ends[node]):
        other, kind = survey.places[database.arcs[arc].to - base], database.arcs[arc].kind
        if other == NONE:
            edge = forward_edge(0, kind)
        elif has_link(state.sketch, vertex, other, kind):
            continue
        else:
            edge = backward_edge(survey.stand_ins[other], kind)

        at = survey.lists[owner]
        while at != NONE and state.candidates[at].edge != edge:
            at = state.candidates[at].next
        if at == NONE:
            if not (is_open and stands_alone(state, kind)):
                continue
            if candidates == len(state.candidates):
                return NONE, 0
            at, new = candidates, state.candidates[candidates]
            new.edge, new.count, new.graph, new.next = edge, 0, NONE, survey.lists[owner]
            survey.lists[owner] = at
            candidates += 1
        candidate = state.candidates[at]
        is_new = candidate.graph != graph
        candidate.count, candidate.graph, seen = candidate.count + is_new, graph, seen + is_new
    return candidates, seen
