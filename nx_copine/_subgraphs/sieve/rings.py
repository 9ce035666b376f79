"""Whole rings. A ring edge is *open* if no small cycle of the pattern's ring edges has it."""

from typing import Any

import numpy as np

from nx_copine._compiled.kernel import helper, kernel
from nx_copine._compiled.spans import Records, spans
from nx_copine._model.chemistry import LARGEST_RING
from nx_copine._model.codes import NONE
from nx_copine._model.ragged import Array, Ragged
from nx_copine._subgraphs.sketch import Sketch, begin_sketch, new_sketch, push_edge

# By vertex. A ring edge may still be added where `grows` is set; the rest is work space.
_MARK = np.dtype([(name, "i4") for name in ("grows", "distance", "queued")])


def new_marks(most_vertices: int) -> Array:
    return np.full(most_vertices, np.array((False, NONE, NONE), _MARK))


def has_whole_rings(codes: Ragged, kinds: Array, is_ring: Array) -> Array:
    """For each code, whether it has no open edge. `is_ring` is by kind."""
    size, answers = int(codes.lengths.max(initial=1)), np.empty(codes.row_count, np.bool_)
    _test_codes(codes, kinds, is_ring, new_sketch(size, size), new_marks(size), answers)
    return answers


@kernel
def _test_codes(
    codes: Ragged, kinds: Array, is_ring: Array, drawing: Sketch, marks: Array, answers: Array
) -> None:
    (offsets, values), sketch = spans(codes), spans(drawing)
    for row in range(len(answers)):
        begin_sketch(sketch, values[offsets[row]])
        for at in range(offsets[row] + 1, offsets[row + 1]):
            push_edge(sketch, spans(kinds), values[at])
        answers[row] = can_be_whole(sketch, spans(is_ring), spans(marks))


@helper
def can_be_whole(sketch: Sketch, is_ring: Any, marks: Records) -> bool:
    """Whether each open edge lies on a short path between two vertices that can still grow."""
    for edge in range(sketch.size[0].edges):
        if is_ring[sketch.links[2 * edge].kind]:
            length = 2  # this edge, and at least one to come
            for link in range(2 * edge, 2 * edge + 2):
                is_closed, to_growth = _look_behind(sketch, is_ring, marks, link)
                if is_closed:
                    break
                length += to_growth
                if length > LARGEST_RING:
                    return False
    return True


@helper
def _look_behind(sketch: Sketch, is_ring: Any, marks: Records, link: int) -> tuple[bool, int]:
    """Search from the end of `link` along other ring edges.

    Returns whether a small ring leads back to its start, and how near a vertex that grows is.
    """
    start, goal = sketch.links[link].to, sketch.links[link ^ 1].to
    marks[0].queued, marks[start].distance = start, 0
    done, count, to_growth = 0, 1, LARGEST_RING
    while done < count and marks[goal].distance == NONE:
        vertex = marks[done].queued
        done, distance = done + 1, marks[vertex].distance
        if marks[vertex].grows:
            to_growth = min(to_growth, distance)
        way = sketch.vertices[vertex].first if distance + 1 < LARGEST_RING else NONE
        while way != NONE:
            record = sketch.links[way]
            if is_ring[record.kind] and way != link ^ 1 and marks[record.to].distance == NONE:
                marks[count].queued, marks[record.to].distance = record.to, distance + 1
                count += 1
            way = record.next
    is_closed = marks[goal].distance != NONE
    for at in range(count):
        marks[marks[at].queued].distance = NONE
    return is_closed, to_growth
