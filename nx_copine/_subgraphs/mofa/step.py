"""The loop of the search."""

from typing import Any, NamedTuple

from nx_copine._compiled.kernel import helper, kernel
from nx_copine._compiled.sorting import sort_prefix
from nx_copine._compiled.spans import peek, spans, tail
from nx_copine._model.codes import NONE
from nx_copine._model.ragged import Array
from nx_copine._parallel.search import DONE, FULL, HALT, NEEDS_ROOM, PAUSED, RUN
from nx_copine._subgraphs.canonical import make_least
from nx_copine._subgraphs.extending.tally import (
    begin_tally,
    bucket_of,
    is_result,
    make_room,
    push_child,
    source_and_kind,
    tally_embedding,
)
from nx_copine._subgraphs.extending.workspace import Workspace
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

# What `step` returns beside the usual: the local set has no room, or has reached its quota.
SET_FULL, MERGE_DUE = NEEDS_ROOM + 1, NEEDS_ROOM + 2

_PLACED = 2  # the `is_child` of a slot that is on the stack


class Notes(NamedTuple):
    path: Array  # two words for the first vertex, of which one is its label; then the history
    local: Fragments
    shared: Fragments


@kernel
def step(arrays: Workspace, kept: Notes, quota: int, budget: int) -> int:
    """Visit fragments for about `budget` units of work. After HALT the stack is of no use."""
    space, notes = spans(arrays), spans(kept)
    scalars = space.scalars[0]
    while scalars.children:
        child = space.children[scalars.children - 1]
        edges, scalars.lists = child.parent, child.end
        notes.path[2 * edges], notes.path[2 * edges + 1] = child.edge, child.target
        _draw(space, notes.path, edges)
        make_least(space.sketch, space.walk)
        code = space.sketch.code
        fragment = Fragment(edges, digest_of(code, edges), code, tail(notes.path, 2))
        standing = max(look_up(notes.local, fragment), look_up(notes.shared, fragment))
        if standing == EARLIER:
            scalars.children -= 1
        elif notes.local.used[0] + record_size(edges) > len(notes.local.words):
            return SET_FULL
        else:
            status = _visit(space, notes, fragment, child.begin, standing == UNKNOWN)
            if status != DONE:
                return status
        scalars.visited += 1
        scalars.work += 64 * (edges + 1)
        if notes.local.used[1] >= quota:
            return MERGE_DUE
        if scalars.work >= budget or peek(space.walk.signal, 0) != RUN:
            return PAUSED
    return DONE


@helper
def _draw(space: Workspace, path: Any, edges: int) -> None:
    begin_sketch(space.sketch, path[0])
    for at in range(1, edges + 1):
        (source, kind), target = source_and_kind(path[2 * at]), path[2 * at + 1]
        if target == space.sketch.size[0].vertices:
            add_vertex(space.sketch, space.database.kinds[kind].target)
        join(space.sketch, source, target, kind, space.database.kinds[kind].reverse)


@helper
def _visit(space: Workspace, notes: Notes, fragment: Fragment, begin: int, is_new: bool) -> int:
    """Put the children of the fragment on top of the stack in its place. DONE, or why not."""
    scalars, edges = space.scalars[0], fragment.edges
    width, lists = space.sketch.size[0].vertices, tail(space.lists, begin)
    rows = (scalars.lists - begin) // width
    if not has_room(space.found, edges, min(rows, len(space.database.node_offsets))):
        return FULL
    begin_tally(space, is_new)
    last_source, last_kind = source_and_kind(notes.path[2 * edges] if edges else 0)
    for vertex in range(last_source, width):
        space.roles[vertex].floor = last_kind if vertex == last_source else 0
    support = _tally_rows(space, lists, rows)
    if peek(space.walk.signal, 0) == HALT:
        return PAUSED
    if support == NONE:
        return NEEDS_ROOM

    children, words = 0, 0
    for at in range(scalars.slots):
        slot = space.slots[at]
        slot.is_child &= slot.support >= space.question.min_support
        if edges and slot.key == notes.path[2 * edges]:
            slot.is_child &= slot.target > notes.path[2 * edges + 1]
        children += slot.is_child
        words += slot.is_child * slot.size * max(width, slot.target + 1)
    if not make_room(space, scalars.children + children, scalars.lists + words):
        return NEEDS_ROOM

    row = NONE
    if is_new and is_result(space, support):
        row = space.found.rows[0]
        report(space.found, fragment.code, edges, support)
    add(notes.local, fragment, row)
    scalars.children -= 1
    _push_children(space, edges + 1)
    _extend_rows(space, lists)
    return DONE


@helper
def _tally_rows(space: Workspace, lists: Any, rows: int) -> int:
    """Count the extensions of all embeddings. Returns the support, or NONE if they do not fit."""
    size, database = space.sketch.size[0], space.database
    graphs, support, last_graph = next_graphs(space.found), 0, NONE
    grows = size.edges < space.question.max_edges
    for row in range(rows):
        nodes = tail(lists, row * size.vertices)
        graph = graphs[support] = database.nodes[nodes[0]].graph
        support, last_graph = support + (graph != last_graph), graph
        if grows:
            base = database.node_offsets[graph]
            for vertex in range(size.vertices):
                space.roles[vertex].node, space.places[nodes[vertex] - base] = nodes[vertex], vertex
            has_fitted = tally_embedding(space, graph, row, True)
            for vertex in range(size.vertices):
                space.places[nodes[vertex] - base] = NONE
            if not has_fitted or peek(space.walk.signal, 0) == HALT:
                return NONE
    space.scalars[0].work += 2 * rows * size.vertices
    return support


@helper
def _push_children(space: Workspace, parent: int) -> None:
    """The least goes on top, so that one thread meets each fragment's least history first."""
    slots, count = space.slots, 0
    for at in range(space.scalars[0].slots):
        space.keys[count] = slots[at].key
        count += slots[at].is_child
    sort_prefix(space.keys, count)
    for place in range(count - 1, -1, -1):
        key, last = space.keys[place], NONE
        at = space.buckets[bucket_of(space, key)]
        while at != NONE:
            is_open = slots[at].key == key and slots[at].is_child == 1
            if is_open and (last == NONE or slots[at].target > slots[last].target):
                last = at
            at = slots[at].next
        slots[last].is_child = _PLACED
        width = max(space.sketch.size[0].vertices, slots[last].target + 1)
        push_child(space, slots[last], key, parent, width)


@helper
def _extend_rows(space: Workspace, lists: Any) -> None:
    """Write the children's embeddings."""
    width = space.sketch.size[0].vertices
    for at in range(space.scalars[0].entries):
        entry = space.entries[at]
        slot = space.slots[entry.slot]
        if slot.is_child:
            if peek(space.walk.signal, 0) == HALT:
                return
            nodes, row = tail(lists, entry.origin * width), tail(space.lists, slot.place)
            for vertex in range(width):
                row[vertex] = nodes[vertex]
            if slot.target == width:
                row[width] = entry.node
            slot.place += max(width, slot.target + 1)
