"""One pattern's visit: find it again in its graphs, report it, and make its children."""

from typing import Any, NamedTuple

import numpy as np

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import Records, peek
from nx_copine._model.codes import NONE, backward_edge, forward_edge
from nx_copine._model.ragged import Array
from nx_copine._parallel.search import DONE, FULL, HALT, NEEDS_ROOM, PAUSED
from nx_copine._subgraphs.canonical import is_least
from nx_copine._subgraphs.extending.tally import (
    begin_tally,
    is_result,
    make_room,
    push_child,
    source_and_kind,
)
from nx_copine._subgraphs.extending.workspace import Workspace
from nx_copine._subgraphs.found import has_room, report
from nx_copine._subgraphs.listless.matching import MOVE, is_cut_short, match_graphs, plan_moves
from nx_copine._subgraphs.sketch import begin_sketch, pop_edge, push_edge


class Scratch(NamedTuple):
    moves: Records
    anywhere: Array  # all bits set: `is_least` is told nothing of a parent's walks
    reaches: Array


def new_scratch(space: Workspace) -> Scratch:
    vertices = len(space.roles)
    return Scratch(
        np.empty(len(space.sketch.code), MOVE),
        np.full(vertices, ~0, np.int64),
        np.empty(vertices, np.int64),
    )


@helper
def examine(
    space: Workspace, scratch: Scratch, edges: int, seeds: Any, count: int, breeds: bool
) -> tuple[int, int]:
    """Count the extensions of `sketch.code`, and choose its children if it `breeds`.

    Returns DONE or the kernel's reason to return, and the support. Nothing lasting has changed.
    """
    scalars, sketch = space.scalars[0], space.sketch
    if not has_room(space.found, edges, count or len(space.database.node_offsets)):
        return FULL, 0
    begin_sketch(sketch, sketch.code[0])
    for at in range(1, edges + 1):
        push_edge(sketch, space.database.kinds, sketch.code[at])
    scalars.short_of = NONE
    begin_tally(space, True)
    plan_moves(space, scratch.moves)
    support = match_graphs(space, scratch.moves, seeds, count)

    children, words = scalars.children, scalars.lists
    for at in range(0 if is_cut_short(space) else scalars.slots):
        slot = space.slots[at]
        slot.is_child &= breeds & (slot.support >= space.question.min_support)
        if slot.is_child:
            push_edge(sketch, space.database.kinds, _edge_of(space, slot))
            slot.is_child = is_least(sketch, space.walk, scratch.anywhere, scratch.reaches)
            pop_edge(sketch)
            children, words = children + slot.is_child, words + slot.is_child * slot.size
            scalars.work += 16 * edges
    if peek(space.walk.signal, 0) == HALT:
        return PAUSED, 0
    has_space = scalars.short_of == NONE and make_room(space, children, words)
    return DONE if has_space else NEEDS_ROOM, support


@helper
def commit(space: Workspace, support: int, parent: int) -> None:
    """Report the pattern that was examined, and add its children, which will name `parent`."""
    scalars = space.scalars[0]
    if is_result(space, support):
        report(space.found, space.sketch.code, space.sketch.size[0].edges, support)
    for at in range(scalars.slots - 1, -1, -1):
        if space.slots[at].is_child:
            push_child(space, space.slots[at], _edge_of(space, space.slots[at]), parent, 1)
    for at in range(scalars.entries):
        slot = space.slots[space.entries[at].slot]
        if slot.is_child:
            space.lists[slot.place] = space.entries[at].origin
            slot.place += 1
    scalars.visited += 1
    scalars.work += 64


@helper
def _edge_of(space: Workspace, slot: Any) -> int:
    source, kind = source_and_kind(slot.key)
    if slot.target == space.sketch.size[0].vertices:
        return forward_edge(source, kind)
    return backward_edge(source, space.database.kinds[kind].reverse)
