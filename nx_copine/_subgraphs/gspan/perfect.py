"""Pruning for closed and maximal patterns.

An extension is *perfect* if every embedding has it, and no pattern below can use its edge or its
new node. Each pattern below then has it in all its graphs too, so none is closed. Asking whether
the new node can still be reached some other way is what keeps this exact on rings.
"""

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import peek, tail
from nx_copine._model.codes import FORWARD, NONE, backward_edge, forward_edge
from nx_copine._parallel.search import HALT
from nx_copine._subgraphs.gspan.rows import holds, node_at
from nx_copine._subgraphs.gspan.state import DEAD, State
from nx_copine._subgraphs.gspan.steering import stands_alone
from nx_copine._subgraphs.sketch import has_link


@helper
def useful_legs(state: State, depth: int, support: int) -> int:
    """How many of the level's first legs can lead to closed patterns.

    It is NONE if the pattern itself is not closed either. An extension that is a leg can be perfect
    for the legs after it, which never add it. Those of the first row are tried on all the rows.
    """
    database, images, added_at = state.database, state.survey.images, state.survey.added_at
    vertices, row = state.sketch.size[0].vertices, state.levels[depth].rows
    vertex, ancestor = vertices - 1, row
    for level in range(depth, -1, -1):
        images[vertex], added_at[vertex] = state.rows[ancestor].node, level
        vertex -= state.sketch.code[level] >= FORWARD
        ancestor = state.rows[ancestor].parent

    first = state.levels[depth].legs
    useful = state.levels[depth + 1].legs - first
    for vertex in range(vertices - 1, -1, -1):
        for arc in range(database.nodes[images[vertex]].first, database.ends[images[vertex]]):
            target, kind = database.arcs[arc].to, database.arcs[arc].kind
            other = vertices - 1 if state.rows[row].used >> (target & 63) & 1 else NONE
            while other != NONE and images[other] != target:
                other -= 1
            if other != NONE and (other > vertex or has_link(state.sketch, vertex, other, kind)):
                continue
            rank = _rank(state, depth, vertex, other, kind)
            if rank and (rank >= useful or state.legs[first + rank - 1].support < support):
                continue
            if stands_alone(state, kind) and _is_perfect(state, depth, vertex, other, kind, rank):
                if not rank:
                    return NONE
                useful = rank
    return useful


@helper
def _rank(state: State, depth: int, vertex: int, other: int, kind: int) -> int:
    """The extension's position among the legs from 1, or DEAD if it is none of them."""
    if other != NONE and vertex != state.sketch.size[0].vertices - 1:
        return DEAD
    edge = forward_edge(vertex, kind) if other == NONE else backward_edge(other, kind)
    first = state.levels[depth].legs
    for leg in range(first, state.levels[depth + 1].legs):
        if state.legs[leg].edge == edge:
            return leg - first + 1
    return DEAD


@helper
def _is_perfect(state: State, depth: int, vertex: int, other: int, kind: int, rank: int) -> bool:
    """Test the edge of `kind` from `vertex` to the earlier vertex `other`, or to a new one."""
    database, added_at = state.database, state.survey.added_at
    for row in range(state.levels[depth].rows, state.levels[depth + 1].rows):
        node = node_at(state, row, depth - added_at[vertex])
        partner = NONE if other == NONE else node_at(state, row, depth - added_at[other])
        for arc in range(database.nodes[node].first, database.ends[node]):
            target = database.arcs[arc].to
            if database.arcs[arc].kind != kind:
                continue
            if other == NONE and not holds(state, row, target):
                if _is_sealed(state, depth, row, node, target, rank):
                    break
            elif target == partner:
                break
        else:
            return False
        if peek(state.walk.signal, 0) == HALT:
            return False
    return True


@helper
def _is_sealed(state: State, depth: int, row: int, source: int, start: int, rank: int) -> bool:
    """Whether no path of unused nodes leads from `start` to what a leg after `rank` would add.

    `source` is a used neighbour of `start`, which spares looking it up.
    """
    database, queue, seen = state.database, state.survey.queue, state.survey.places
    base = database.node_offsets[database.nodes[start].graph]
    queue[0], seen[start - base] = start, 0
    done, count = 0, 1
    while done < count and not _is_offered(state, depth, row, queue[done], rank):
        for arc in range(database.nodes[queue[done]].first, database.ends[queue[done]]):
            target = database.arcs[arc].to
            if seen[target - base] == NONE and target != source and not holds(state, row, target):
                queue[count], seen[target - base] = target, 0
                count += 1
        done += 1
    for at in range(count):
        seen[queue[at] - base] = NONE
    return done == count


@helper
def _is_offered(state: State, depth: int, row: int, node: int, rank: int) -> bool:
    """Whether one of the row's entries in a leg after `rank` leads to `node` or its twin."""
    ranks = tail(state.ranks, state.levels[depth].ranks)
    for at in range(state.rows[row].begin, state.rows[row].end):
        offered = state.entries[at].node
        while NONE < offered < node:
            offered = state.database.nodes[offered].twin
        if offered == node and ranks[state.entries[at].slot] > rank:
            return True
    return False
