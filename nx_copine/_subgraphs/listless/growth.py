"""One pattern's visit: find it again in its graphs, report it, and make its children."""

from typing import Any, NamedTuple

import numpy as np

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import Records, peek
from nx_copine._model.codes import NONE, backward_edge, forward_edge
from nx_copine._model.ragged import Array
from nx_copine._parallel.search import DONE, FULL, HALT, NEEDS_ROOM, PAUSED
from nx_copine._subgraphs.bench import Bench
from nx_copine._subgraphs.canonical import is_least
from nx_copine._subgraphs.found import has_room, report
from nx_copine._subgraphs.listless.matching import MOVE, is_cut_short, match_graphs, plan_moves
from nx_copine._subgraphs.sketch import begin_sketch, pop_edge, push_edge
from nx_copine._subgraphs.tally import (
    begin_tally,
    is_result,
    make_room,
    push_child,
    source_and_kind,
)


class Scratch(NamedTuple):
    moves: Records
    anywhere: Array  # all bits set: `is_least` is told nothing of a parent's walks
    reaches: Array


def new_scratch(bench: Bench) -> Scratch:
    vertices = len(bench.roles)
    return Scratch(
        np.empty(len(bench.sketch.code), MOVE),
        np.full(vertices, ~0, np.int64),
        np.empty(vertices, np.int64),
    )


@helper
def examine(
    bench: Bench, scratch: Scratch, edges: int, seeds: Any, count: int, breeds: bool
) -> tuple[int, int]:
    """Count the extensions of `sketch.code`, and choose its children if it `breeds`.

    Returns DONE or the kernel's reason to return, and the support. Nothing lasting has changed.
    """
    scalars, sketch = bench.scalars[0], bench.sketch
    if not has_room(bench.found, edges, count or len(bench.database.node_offsets)):
        return FULL, 0
    begin_sketch(sketch, sketch.code[0])
    for at in range(1, edges + 1):
        push_edge(sketch, bench.database.kinds, sketch.code[at])
    scalars.short_of = NONE
    begin_tally(bench, True)
    plan_moves(bench, scratch.moves)
    support = match_graphs(bench, scratch.moves, seeds, count)

    children, words = scalars.children, scalars.lists
    for at in range(0 if is_cut_short(bench) else scalars.slots):
        slot = bench.slots[at]
        slot.is_child &= breeds & (slot.support >= bench.question.min_support)
        if slot.is_child:
            push_edge(sketch, bench.database.kinds, _edge_of(bench, slot))
            slot.is_child = is_least(sketch, bench.walk, scratch.anywhere, scratch.reaches)
            pop_edge(sketch)
            children, words = children + slot.is_child, words + slot.is_child * slot.size
            scalars.work += 16 * edges
    if peek(bench.walk.signal, 0) == HALT:
        return PAUSED, 0
    has_space = scalars.short_of == NONE and make_room(bench, children, words)
    return DONE if has_space else NEEDS_ROOM, support


@helper
def commit(bench: Bench, support: int, parent: int) -> None:
    """Report the pattern that was examined, and add its children, which will name `parent`."""
    scalars = bench.scalars[0]
    if is_result(bench, support):
        report(bench.found, bench.sketch.code, bench.sketch.size[0].edges, support)
    for at in range(scalars.slots - 1, -1, -1):
        if bench.slots[at].is_child:
            push_child(bench, bench.slots[at], _edge_of(bench, bench.slots[at]), parent, 1)
    for at in range(scalars.entries):
        slot = bench.slots[bench.entries[at].slot]
        if slot.is_child:
            bench.lists[slot.place] = bench.entries[at].origin
            slot.place += 1
    scalars.visited += 1
    scalars.work += 64


@helper
def _edge_of(bench: Bench, slot: Any) -> int:
    source, kind = source_and_kind(slot.key)
    if slot.target == bench.sketch.size[0].vertices:
        return forward_edge(source, kind)
    return backward_edge(source, bench.database.kinds[kind].reverse)
