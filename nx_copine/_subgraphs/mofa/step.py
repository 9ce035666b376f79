"""The loop of the search."""

from typing import Any, NamedTuple

from nx_copine._compiled.kernel import helper, kernel
from nx_copine._compiled.sorting import sort_prefix
from nx_copine._compiled.spans import peek, spans, tail
from nx_copine._model.codes import NONE
from nx_copine._model.ragged import Array
from nx_copine._parallel.search import DONE, FULL, HALT, NEEDS_ROOM, PAUSED, RUN
from nx_copine._subgraphs.bench import Bench
from nx_copine._subgraphs.canonical import make_least
from nx_copine._subgraphs.found import has_room, next_graphs, report
from nx_copine._subgraphs.mofa.fragments import (
    EARLIER,
    UNKNOWN,
    Fragment,
    Fragments,
    add,
    digest_of,
    look_up,
    record_size,
)
from nx_copine._subgraphs.sketch import add_vertex, begin_sketch, join
from nx_copine._subgraphs.tally import (
    begin_tally,
    bucket_of,
    is_result,
    make_room,
    push_child,
    source_and_kind,
    tally_embedding,
)

# What `step` returns beside the usual: the local set has no room, or has reached its quota.
SET_FULL, MERGE_DUE = NEEDS_ROOM + 1, NEEDS_ROOM + 2

_PLACED = 2  # the `is_child` of a slot that is on the stack


class Notes(NamedTuple):
    path: Array  # two words for the first vertex, of which one is its label; then the history
    local: Fragments
    shared: Fragments


@kernel
def step(arrays: Bench, kept: Notes, quota: int, budget: int) -> int:
    """Visit fragments for about `budget` units of work. After HALT the stack is of no use."""
    bench, notes = spans(arrays), spans(kept)
    scalars = bench.scalars[0]
    while scalars.children:
        child = bench.children[scalars.children - 1]
        edges, scalars.lists = child.parent, child.end
        notes.path[2 * edges], notes.path[2 * edges + 1] = child.edge, child.target
        _draw(bench, notes.path, edges)
        make_least(bench.sketch, bench.walk)
        code = bench.sketch.code
        fragment = Fragment(edges, digest_of(code, edges), code, tail(notes.path, 2))
        standing = max(look_up(notes.local, fragment), look_up(notes.shared, fragment))
        if standing == EARLIER:
            scalars.children -= 1
        elif notes.local.used[0] + record_size(edges) > len(notes.local.words):
            return SET_FULL
        else:
            status = _visit(bench, notes, fragment, child.begin, standing == UNKNOWN)
            if status != DONE:
                return status
        scalars.visited += 1
        scalars.work += 64 * (edges + 1)
        if notes.local.used[1] >= quota:
            return MERGE_DUE
        if scalars.work >= budget or peek(bench.walk.signal, 0) != RUN:
            return PAUSED
    return DONE


@helper
def _draw(bench: Bench, path: Any, edges: int) -> None:
    begin_sketch(bench.sketch, path[0])
    for at in range(1, edges + 1):
        (source, kind), target = source_and_kind(path[2 * at]), path[2 * at + 1]
        if target == bench.sketch.size[0].vertices:
            add_vertex(bench.sketch, bench.database.kinds[kind].target)
        join(bench.sketch, source, target, kind, bench.database.kinds[kind].reverse)


@helper
def _visit(bench: Bench, notes: Notes, fragment: Fragment, begin: int, is_new: bool) -> int:
    """Put the children of the fragment on top of the stack in its place. DONE, or why not."""
    scalars, edges = bench.scalars[0], fragment.edges
    width, lists = bench.sketch.size[0].vertices, tail(bench.lists, begin)
    rows = (scalars.lists - begin) // width
    if not has_room(bench.found, edges, min(rows, len(bench.database.node_offsets))):
        return FULL
    begin_tally(bench, is_new)
    last_source, last_kind = source_and_kind(notes.path[2 * edges] if edges else 0)
    for vertex in range(last_source, width):
        bench.roles[vertex].floor = last_kind if vertex == last_source else 0
    support = _tally_rows(bench, lists, rows)
    if peek(bench.walk.signal, 0) == HALT:
        return PAUSED
    if support == NONE:
        return NEEDS_ROOM

    children, words = 0, 0
    for at in range(scalars.slots):
        slot = bench.slots[at]
        slot.is_child &= slot.support >= bench.question.min_support
        if edges and slot.key == notes.path[2 * edges]:
            slot.is_child &= slot.target > notes.path[2 * edges + 1]
        children += slot.is_child
        words += slot.is_child * slot.size * max(width, slot.target + 1)
    if not make_room(bench, scalars.children + children, scalars.lists + words):
        return NEEDS_ROOM

    row = NONE
    if is_new and is_result(bench, support):
        row = bench.found.rows[0]
        report(bench.found, fragment.code, edges, support)
    add(notes.local, fragment, row)
    scalars.children -= 1
    _push_children(bench, edges + 1)
    _extend_rows(bench, lists)
    return DONE


@helper
def _tally_rows(bench: Bench, lists: Any, rows: int) -> int:
    """Count the extensions of all embeddings. Returns the support, or NONE if they do not fit."""
    size, database = bench.sketch.size[0], bench.database
    graphs, support, last_graph = next_graphs(bench.found), 0, NONE
    grows = size.edges < bench.question.max_edges
    for row in range(rows):
        nodes = tail(lists, row * size.vertices)
        graph = graphs[support] = database.nodes[nodes[0]].graph
        support, last_graph = support + (graph != last_graph), graph
        if grows:
            base = database.node_offsets[graph]
            for vertex in range(size.vertices):
                bench.roles[vertex].node, bench.places[nodes[vertex] - base] = nodes[vertex], vertex
            has_fitted = tally_embedding(bench, graph, row, True)
            for vertex in range(size.vertices):
                bench.places[nodes[vertex] - base] = NONE
            if not has_fitted or peek(bench.walk.signal, 0) == HALT:
                return NONE
    bench.scalars[0].work += 2 * rows * size.vertices
    return support


@helper
def _push_children(bench: Bench, parent: int) -> None:
    """The least goes on top, so that one thread meets each fragment's least history first."""
    slots, count = bench.slots, 0
    for at in range(bench.scalars[0].slots):
        bench.keys[count] = slots[at].key
        count += slots[at].is_child
    sort_prefix(bench.keys, count)
    for place in range(count - 1, -1, -1):
        key, last = bench.keys[place], NONE
        at = bench.buckets[bucket_of(bench, key)]
        while at != NONE:
            is_open = slots[at].key == key and slots[at].is_child == 1
            if is_open and (last == NONE or slots[at].target > slots[last].target):
                last = at
            at = slots[at].next
        slots[last].is_child = _PLACED
        width = max(bench.sketch.size[0].vertices, slots[last].target + 1)
        push_child(bench, slots[last], key, parent, width)


@helper
def _extend_rows(bench: Bench, lists: Any) -> None:
    """Write the children's embeddings."""
    width = bench.sketch.size[0].vertices
    for at in range(bench.scalars[0].entries):
        entry = bench.entries[at]
        slot = bench.slots[entry.slot]
        if slot.is_child:
            if peek(bench.walk.signal, 0) == HALT:
                return
            nodes, row = tail(lists, entry.origin * width), tail(bench.lists, slot.place)
            for vertex in range(width):
                row[vertex] = nodes[vertex]
            if slot.target == width:
                row[width] = entry.node
            slot.place += max(width, slot.target + 1)
