"""The pattern in hand, as a small graph that gains and loses its last edge."""

from typing import NamedTuple

import numpy as np

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import Records
from nx_copine._model.codes import FORWARD, NONE, anchor_of, kind_of
from nx_copine._model.ragged import Array

# `place` is its position in a walk of the pattern, and NONE between walks.
VERTEX = np.dtype([(name, "i4") for name in ("label", "first", "last", "place")])

# Edge e has the arcs 2e and 2e + 1. Each vertex's arcs are a linked list, oldest first.
LINK = np.dtype([(name, "i4") for name in ("to", "kind", "next", "previous")])

SIZE = np.dtype([("vertices", "i8"), ("edges", "i8")])


class Sketch(NamedTuple):
    size: Records  # one record
    vertices: Records
    links: Records
    code: Array


def new_sketch(most_vertices: int, most_edges: int) -> Sketch:
    return Sketch(
        np.zeros(1, SIZE),
        np.empty(most_vertices, VERTEX),
        np.empty(2 * most_edges, LINK),
        np.empty(most_edges + 2, np.int64),
    )


@helper
def begin_sketch(sketch: Sketch, label: int) -> None:
    """Make it a single vertex."""
    sketch.size[0].vertices = sketch.size[0].edges = 0
    sketch.code[0] = label
    add_vertex(sketch, label)


@helper
def add_vertex(sketch: Sketch, label: int) -> None:
    vertex = sketch.vertices[sketch.size[0].vertices]
    vertex.label, vertex.first, vertex.last, vertex.place = label, NONE, NONE, NONE
    sketch.size[0].vertices += 1


@helper
def join(sketch: Sketch, source: int, target: int, kind: int, reverse: int) -> None:
    """Add an edge, leaving the code as it is."""
    link = 2 * sketch.size[0].edges
    _append_link(sketch, link, source, target, kind)
    _append_link(sketch, link + 1, target, source, reverse)
    sketch.size[0].edges += 1


@helper
def push_edge(sketch: Sketch, kinds: Records, edge: int) -> None:
    """Add the next edge of the code."""
    kind, newest = kinds[kind_of(edge)], sketch.size[0].vertices - 1
    source, target = newest, anchor_of(edge)
    if edge >= FORWARD:
        add_vertex(sketch, kind.target)
        source, target = target, newest + 1
    join(sketch, source, target, kind_of(edge), kind.reverse)
    sketch.code[sketch.size[0].edges] = edge


@helper
def pop_edge(sketch: Sketch) -> None:
    """Undo `push_edge`."""
    size = sketch.size[0]
    size.vertices -= sketch.code[size.edges] >= FORWARD
    size.edges -= 1
    for link in range(2 * size.edges, 2 * size.edges + 2):
        owner = sketch.vertices[sketch.links[link ^ 1].to]
        owner.last = sketch.links[link].previous
        if owner.last == NONE:
            owner.first = NONE
        else:
            sketch.links[owner.last].next = NONE


@helper
def has_link(sketch: Sketch, source: int, target: int, kind: int) -> bool:
    link = sketch.vertices[source].first
    while link != NONE and (sketch.links[link].to != target or sketch.links[link].kind != kind):
        link = sketch.links[link].next
    return link != NONE


@helper
def _append_link(sketch: Sketch, link: int, source: int, target: int, kind: int) -> None:
    owner, record = sketch.vertices[source], sketch.links[link]
    record.to, record.kind, record.next, record.previous = target, kind, NONE, owner.last
    if owner.last == NONE:
        owner.first = link
    else:
        sketch.links[owner.last].next = link
    owner.last = link
