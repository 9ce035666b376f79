"""A pattern's least DFS code, by backtracking over its depth-first walks.

A walk is followed only while it spells the code. One that spells all of it is a symmetry of the
pattern, which shows that the rest of its branch mirrors a branch that is searched anyway.
"""

from typing import Any, NamedTuple

import numpy as np

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import Records, peek
from nx_copine._model.codes import FORWARD, NO_EDGE, NONE, backward_edge, forward_edge
from nx_copine._model.ragged import Array
from nx_copine._parallel.search import HALT
from nx_copine._subgraphs.sketch import Sketch

# By position in the walk. `model` is the vertex there in a walk known to spell the whole code.
PLACE = np.dtype([(name, "i4") for name in ("vertex", "parent", "model")])

MOVE = np.dtype([("link", "i4"), ("anchor", "i4"), ("tried_leaf", "i4")])

BEATEN = 0  # what `walk_from` returns for a code that is not the least


class Walk(NamedTuple):
    places: Records
    moves: Records
    crossed: Array  # by edge
    signal: Array


def new_walk(most_vertices: int, most_edges: int, signal: Array) -> Walk:
    """Work space for `is_least` or for `make_least`, but not for both."""
    places = np.empty(most_vertices, PLACE)
    places["model"] = np.arange(most_vertices)
    return Walk(places, np.empty(most_edges, MOVE), np.zeros(most_edges, np.bool_), signal)


@helper
def is_least(sketch: Sketch, walk: Walk, known: Any, reaches: Any) -> bool:
    """Whether the sketch's code is its least, given that it was before its last edge.

    `reaches` gets the vertices that the walks from each vertex came to, as bits modulo 64, and
    `known` holds the same from before the last edge. Walks that never came near it cannot have
    changed. No vertex may have a lower label than the first. At HALT the answer is False.
    """
    size = sketch.size[0]
    source, target = sketch.links[2 * size.edges - 1].to, sketch.links[2 * size.edges - 2].to
    changed = 1 << (source & 63) | 1 << (target & 63)
    older = size.vertices - (sketch.code[size.edges] >= FORWARD)
    for root in range(size.vertices - 1, -1, -1):
        reach = known[root] if root < older else changed
        if sketch.vertices[root].label != sketch.code[0]:
            reach = 0
        elif reach & changed:
            reach = walk_from(sketch, walk, root, False)
            if reach == BEATEN:
                return False
        reaches[root] = reach
    return True


@helper
def make_least(sketch: Sketch, walk: Walk) -> None:
    """Write the least code of a connected sketch, however it was put together.

    The `model` of each place is then the vertex that the code has there. HALT spoils the result.
    """
    vertices = sketch.vertices
    sketch.code[0], sketch.code[1], walk.places[0].model = vertices[0].label, NO_EDGE, 0
    for root in range(sketch.size[0].vertices):
        sketch.code[0] = min(sketch.code[0], vertices[root].label)
    for root in range(sketch.size[0].vertices):
        if vertices[root].label == sketch.code[0]:
            walk_from(sketch, walk, root, True)


@helper
def walk_from(sketch: Sketch, walk: Walk, root: int, improve: bool) -> int:
    """Try the walks from `root`. A lesser one ends this, or with `improve` is the new code."""
    vertices, links, code = sketch.vertices, sketch.links, sketch.code
    places, moves = walk.places, walk.moves
    places[0].vertex, places[0].parent, vertices[root].place = root, NONE, 0
    placed, moved, reach, improved = 1, 0, 1 << (root & 63), False
    while True:
        link, anchor, may_stay = NONE, NONE, placed
        if moved < sketch.size[0].edges:
            edge, link, anchor = _least_move(sketch, walk, placed - 1)
            moves[moved].tried_leaf = False
            if edge > code[moved + 1]:
                link = NONE
            elif edge < code[moved + 1] and improve:
                code[moved + 1], code[moved + 2], improved = edge, NO_EDGE, True
            elif edge < code[moved + 1]:
                link, may_stay, reach = NONE, 0, BEATEN
        elif improved:
            improved = False
            for place in range(placed):
                places[place].model = places[place].vertex
        else:
            may_stay = 0
            while may_stay < placed and places[may_stay].vertex == places[may_stay].model:
                may_stay += 1
        if link == NONE and peek(walk.signal, 0) == HALT:
            may_stay, reach = 0, BEATEN

        while link == NONE:
            if moved == 0:
                vertices[root].place = NONE
                return reach
            moved -= 1
            undone, anchor = moves[moved].link, moves[moved].anchor
            walk.crossed[undone >> 1] = False
            if code[moved + 1] >= FORWARD:
                placed -= 1
                vertices[links[undone].to].place = NONE
                if placed <= may_stay:
                    link, passed = _next_alike(sketch, moves[moved])
                    reach |= passed

        moves[moved].link, moves[moved].anchor = link, anchor
        walk.crossed[link >> 1] = True
        moved += 1
        if code[moved] >= FORWARD:
            vertex = links[link].to
            places[placed].vertex, places[placed].parent = vertex, anchor
            vertices[vertex].place = placed
            placed += 1
            reach |= 1 << (vertex & 63)


@helper
def _least_move(sketch: Sketch, walk: Walk, place: int) -> tuple[int, int, int]:
    """The least edge by which the walk can go on, its first link, and the place that it leaves."""
    least, chosen = NO_EDGE, NONE
    while True:
        link = sketch.vertices[walk.places[place].vertex].first
        while link != NONE:
            record = sketch.links[link]
            there = sketch.vertices[record.to].place
            edge = (
                forward_edge(place, record.kind) if there < 0 else backward_edge(there, record.kind)
            )
            edge = NO_EDGE if walk.crossed[link >> 1] else edge
            chosen = link if edge < least else chosen
            least = min(least, edge)
            link = record.next
        if chosen != NONE:
            return least, chosen, place
        place = walk.places[place].parent


@helper
def _next_alike(sketch: Sketch, move: Any) -> tuple[int, int]:
    """The next link that makes the same forward edge, and the equal leaves passed over."""
    tried = sketch.links[move.link]
    vertex = sketch.vertices[tried.to]
    move.tried_leaf |= vertex.first == vertex.last
    link, passed = tried.next, 0
    while link != NONE:
        record = sketch.links[link]
        vertex = sketch.vertices[record.to]
        if record.kind == tried.kind and vertex.place == NONE:
            if not (move.tried_leaf and vertex.first == vertex.last):
                break
            passed |= 1 << (record.to & 63)
        link = record.next
    return link, passed
