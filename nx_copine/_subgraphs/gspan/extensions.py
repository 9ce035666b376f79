"""Looks at every way to add an edge to a pattern, not only at those that gSpan takes.

A pattern is closed if no extension is in all its graphs, and maximal if none is in enough of them.

An extension is *perfect* if every embedding has it and no pattern below can use its edge or its new
node. Each pattern below then has it in all its graphs too, so none is closed. Asking whether the
new node can still be reached is what keeps this exact on rings.
"""

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import peek
from nx_copine._model.codes import FORWARD, NONE, backward_edge, forward_edge
from nx_copine._parallel.search import HALT
from nx_copine._subgraphs.gspan.expand import adds_twin
from nx_copine._subgraphs.gspan.state import DEAD, State
from nx_copine._subgraphs.sketch import has_link

NO, YES, NO_ROOM = 0, 1, 2

_REACHABLE = -2  # in `places`


@helper
def has_extension(state: State, depth: int, spare: int, perfect: bool) -> int:
    """Whether one extension is in all but `spare` of the pattern's graphs, or is `perfect`."""
    survey, nodes = state.survey, state.database.nodes
    _begin_survey(state, depth)
    # A group is the rows of one graph, or for a perfect extension one row.
    groups, graph, candidates, best = 0, NONE, 0, 0
    for row in range(state.levels[depth].rows, state.levels[depth + 1].rows):
        if perfect or nodes[state.rows[row].node].graph != graph:
            if groups - best > spare or peek(state.walk.signal, 0) == HALT:
                return NO
            graph = nodes[state.rows[row].node].graph
            groups += 1
        base = state.database.node_offsets[graph]
        _place_row(state, depth, row, base)
        reached = _flood(state, depth, row, base) if perfect else 0
        for vertex in range(state.sketch.size[0].vertices):
            is_open = groups <= spare + 1  # a new candidate could still be in enough groups
            if candidates != NONE and (is_open or survey.lists[survey.stand_ins[vertex]] != NONE):
                candidates, most = _tally(state, depth, vertex, groups, spare, perfect, candidates)
                best = max(best, most)
        for vertex in range(state.sketch.size[0].vertices):
            survey.places[survey.images[vertex] - base] = NONE
        for at in range(reached):
            survey.places[survey.queue[at] - base] = NONE
        if candidates == NONE:
            return NO_ROOM
    return YES if best and groups - best <= spare else NO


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
def _flood(state: State, depth: int, row: int, base: int) -> int:
    """Mark the nodes that a pattern below could add to this row. Returns how many there are."""
    database, queue, count = state.database, state.survey.queue, 0
    for at in range(state.rows[row].begin, state.rows[row].end):
        entry = state.entries[at]
        node = entry.node if state.ranks[state.levels[depth].ranks + entry.slot] != DEAD else NONE
        while node != NONE:
            count = _reach(state, node, base, count)
            node = database.nodes[node].twin
    done = 0
    while done < count:
        for arc in range(database.nodes[queue[done]].first, database.ends[queue[done]]):
            count = _reach(state, database.arcs[arc].to, base, count)
        done += 1
    return count


@helper
def _reach(state: State, node: int, base: int, count: int) -> int:
    if state.survey.places[node - base] != NONE:
        return count
    state.survey.places[node - base], state.survey.queue[count] = _REACHABLE, node
    return count + 1


@helper
def _tally(
    state: State, depth: int, vertex: int, group: int, spare: int, perfect: bool, candidates: int
) -> tuple[int, int]:
    """Count the extensions at one vertex of the placed row.

    Returns the number of candidates, or NONE if they do not fit, and the highest count here.
    """
    database, survey, most = state.database, state.survey, 0
    node, owner = survey.images[vertex], survey.stand_ins[vertex]
    base = database.node_offsets[database.nodes[node].graph]
    for arc in range(database.nodes[node].first, database.ends[node]):
        other, kind = survey.places[database.arcs[arc].to - base], database.arcs[arc].kind
        edge = forward_edge(0, kind)
        if other != NONE:
            if other == _REACHABLE or has_link(state.sketch, vertex, other, kind):
                continue
            if perfect and _may_close(state, depth, max(vertex, other)):
                continue
            edge = backward_edge(survey.stand_ins[other], kind)

        at = survey.lists[owner]
        while at != NONE and state.candidates[at].edge != edge:
            at = state.candidates[at].next
        if at == NONE:
            if group > spare + 1:
                continue
            if candidates == len(state.candidates):
                return NONE, 0
            at, new = candidates, state.candidates[candidates]
            new.edge, new.count, new.group, new.next = edge, 0, 0, survey.lists[owner]
            survey.lists[owner] = at
            candidates += 1
        candidate = state.candidates[at]
        candidate.count += candidate.group != group
        candidate.group = group
        most = max(most, candidate.count)
    return candidates, most


@helper
def _may_close(state: State, depth: int, vertex: int) -> bool:
    """Whether a child adds a backward edge from `vertex`. Such legs come first."""
    first = state.levels[depth].legs
    is_newest = vertex == state.sketch.size[0].vertices - 1
    return is_newest and first < state.levels[depth + 1].legs and state.legs[first].edge < FORWARD
