"""Counts the ways to add one edge to a pattern, one embedding at a time."""

from typing import Any

from nx_copine._compiled.kernel import helper
from nx_copine._model.codes import FIELD, NONE, kind_of
from nx_copine._subgraphs.extending.workspace import (
    CHILDREN,
    ENTRIES,
    LISTS,
    SLOTS,
    Workspace,
    fits,
)
from nx_copine._subgraphs.question import ALL, CLOSED
from nx_copine._subgraphs.sketch import has_link

SHUT = FIELD  # the floor of a vertex that children add nothing to


@helper
def begin_tally(space: Workspace, may_report: bool) -> None:
    """Start on the sketch, with all its vertices shut."""
    scalars, size, question = space.scalars[0], space.sketch.size[0], space.question
    for slot in range(scalars.slots):
        space.buckets[bucket_of(space, space.slots[slot].key)] = NONE
    scalars.slots = scalars.entries = scalars.ring_floor = 0
    scalars.judges = may_report & (question.kind != ALL) & (size.edges >= question.min_edges)
    for vertex in range(size.vertices):
        role = space.roles[vertex]
        role.degree, role.floor, role.stand_in = 0, SHUT, vertex
    for link in range(2 * size.edges):
        space.roles[space.sketch.links[link].to].degree += 1


@helper
def bucket_of(space: Workspace, key: int) -> int:
    return (key + 37 * (key >> 31)) & len(space.buckets) - 1


@helper
def degree_of(space: Workspace, node: int) -> int:
    return space.database.ends[node] - space.database.nodes[node].first


@helper
def first_unused(space: Workspace, node: int, base: int) -> int:
    """`node`, or if that is in the embedding, the next of its twins that is not."""
    while space.places[node - base] != NONE and space.database.nodes[node].twin != NONE:
        node = space.database.nodes[node].twin
    return node


@helper
def tally_embedding(space: Workspace, graph: int, origin: int, enters_all: bool) -> bool:
    """Count the extensions of the embedding in `roles` and `places`. False if they do not fit.

    Graphs must come in order. A child gets an entry for its first occurrence in each graph, or
    with `enters_all` for every occurrence.
    """
    database, scalars, roles = space.database, space.scalars[0], space.roles
    vertices, base = space.sketch.size[0].vertices, database.node_offsets[graph]
    for vertex in range(vertices):
        role = roles[vertex]
        floor = 0 if scalars.judges else role.floor
        if floor == SHUT or degree_of(space, role.node) == role.degree:
            continue
        first, stop = database.nodes[role.node].first, database.nodes[role.node].stop
        scalars.work += 2 * (stop - first)
        for arc in range(first, stop):
            kind = database.arcs[arc].kind
            if kind < floor:
                continue
            node, target = first_unused(space, database.arcs[arc].to, base), vertices
            other = space.places[node - base]
            if other != NONE:
                if other < vertex or has_link(space.sketch, vertex, other, kind):
                    continue
                target = roles[other].stand_in
                if target == role.stand_in:
                    kind = min(kind, database.kinds[kind].reverse)
            at = _slot_for(space, role.stand_in, kind, target)
            if at == NONE:
                return False
            slot = space.slots[at]
            if slot.is_child and (enters_all or slot.graph != graph):
                if not fits(space, ENTRIES, scalars.entries + 1, len(space.entries)):
                    return False
                entry = space.entries[scalars.entries]
                entry.origin, entry.slot, entry.node = origin, at, node
                scalars.entries += 1
                slot.size += 1
            slot.support += slot.graph != graph
            slot.graph = graph
    return True


@helper
def _slot_for(space: Workspace, source: int, kind: int, target: int) -> int:
    """The slot of an extension, opened if need be. NONE if it does not fit."""
    scalars, slots, key = space.scalars[0], space.slots, source << 31 | kind
    bucket = bucket_of(space, key)
    at = space.buckets[bucket]
    while at != NONE and (slots[at].key != key or slots[at].target != target):
        at = slots[at].next
    if at != NONE or not fits(space, SLOTS, scalars.slots + 1, len(slots)):
        return at
    slot = slots[scalars.slots]
    slot.key, slot.target, slot.next = key, target, space.buckets[bucket]
    slot.size, slot.graph, slot.support = 0, NONE, 0
    # No edge may be a better start for the pattern than its first.
    first_kind = space.sketch.links[0].kind if space.sketch.size[0].edges else kind
    slot.is_child = (
        (kind >= space.roles[source].floor)
        & (target >= scalars.ring_floor)
        & (min(kind, space.database.kinds[kind].reverse) >= first_kind)
    )
    space.buckets[bucket] = scalars.slots
    scalars.slots += 1
    return scalars.slots - 1


@helper
def source_and_kind(key: int) -> tuple[int, int]:
    return key >> 31, kind_of(key)


@helper
def is_result(space: Workspace, support: int) -> bool:
    """Whether the question asks for the pattern whose extensions have been counted."""
    question, best = space.question, 0
    for slot in range(space.scalars[0].slots if space.scalars[0].judges else 0):
        best = max(best, space.slots[slot].support)
    rival = support if question.kind == CLOSED else question.min_support
    return best < rival and space.sketch.size[0].edges >= question.min_edges


@helper
def make_room(space: Workspace, children: int, words: int) -> bool:
    """Whether the workspace can hold so many children and so many words of lists in all."""
    has_places = fits(space, CHILDREN, children, len(space.children))
    return has_places and fits(space, LISTS, words, len(space.lists))


@helper
def push_child(space: Workspace, slot: Any, edge: int, parent: int, width: int) -> None:
    """Add a child whose list, still to be written at `slot.place`, has `width` words an entry."""
    scalars = space.scalars[0]
    child = space.children[scalars.children]
    child.edge, child.target, child.parent = edge, slot.target, parent
    child.begin = slot.place = scalars.lists
    child.end = scalars.lists = scalars.lists + slot.size * width
    scalars.children += 1
