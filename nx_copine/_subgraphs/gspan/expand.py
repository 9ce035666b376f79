"""Makes the rows, entries and legs of one level.

A row inherits its parent's entries for the same and later legs, and adds those of its new node. So
the rightmost path is never scanned again. An inherited entry that leads to the new node itself is
the same edge, seen from its other end: that is how backward edges are found.
"""

from typing import Any

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.sorting import sort_prefix
from nx_copine._compiled.spans import peek, prefetch, tail
from nx_copine._model.codes import (
    FORWARD,
    NONE,
    anchor_of,
    backward_edge,
    forward_edge,
    kind_of,
)
from nx_copine._parallel.search import HALT
from nx_copine._subgraphs.gspan.rows import adds_twin, holds, is_small
from nx_copine._subgraphs.gspan.state import (
    DEAD,
    ENOUGH,
    ENTRIES,
    LEGS,
    RANKS,
    REACHES,
    SLOTS,
    State,
)

# With this many rows to go, a level is taken to outgrow the cache, and is read ahead.
_UNCACHED, _AHEAD = 1024, 12


@helper
def expand(state: State, depth: int, chosen: int) -> int:
    """Make the entries and legs of a level whose rows are gathered from the leg `chosen`.

    Returns what is in short supply. At HALT the level is left unfinished.
    """
    inherited = state.levels[depth].legs - chosen
    if 2 * inherited >= len(state.slots):
        return SLOTS
    if depth == state.question.max_edges:
        state.levels[depth + 1].entries = state.levels[depth].entries
        return _make_legs(state, depth, 0)
    _open_slots(state, chosen, inherited)
    short_of, slot_count, kind_count = _make_entries(state, depth, chosen, inherited)
    for at in range(kind_count):
        state.slot_of_kind[state.kinds_seen[at]] = NONE
    return _make_legs(state, depth, slot_count) if short_of == ENOUGH else short_of


@helper
def _open_slots(state: State, chosen: int, inherited: int) -> None:
    """Slots from 1 are for the inherited legs. As many again are for the same edges backward."""
    _open_slot(state, DEAD, 0)
    for slot in range(1, inherited + 1):
        edge = state.legs[chosen + slot - 1].edge
        reverse = state.database.kinds[kind_of(edge)].reverse
        _open_slot(state, slot, edge)
        _open_slot(state, inherited + slot, backward_edge(anchor_of(edge), reverse))


@helper
def _open_slot(state: State, slot: int, edge: int) -> None:
    record = state.slots[slot]
    record.edge, record.size, record.graph, record.support = edge, 0, NONE, 0


@helper
def _enter(state: State, top: int, slot: int, node: int, row: int, graph: int) -> int:
    """Write an entry at `top`, and return the new top. A dead one is overwritten by the next."""
    entry, record = state.entries[top], state.slots[slot]
    entry.node, entry.row, entry.slot = node, row, slot
    record.support += record.graph != graph
    record.size, record.graph = record.size + 1, graph
    return top + (slot != DEAD)


@helper
def _make_entries(state: State, depth: int, chosen: int, inherited: int) -> tuple[int, int, int]:
    """Returns what is in short supply, and how many slots and kinds are in use."""
    database, rows, entries, code = state.database, state.rows, state.entries, state.sketch.code
    stop_row, top = state.levels[depth + 1].rows, state.levels[depth].entries
    above = state.levels[max(depth - 1, 0)]
    ranks, passed = tail(state.ranks, above.ranks), chosen - above.legs
    forward = depth == 0 or code[depth] >= FORWARD
    scans = forward and not adds_twin(code, depth)
    # An entry for the newest node becomes a backward edge, or stays one. A twin can have none.
    shift = inherited if scans else -inherited if forward else 0
    slot_count, kind_count = 2 * inherited + 1, 0

    for at in range(state.levels[depth].rows, stop_row):
        if stop_row - at >= _UNCACHED:
            if peek(state.walk.signal, 0) == HALT:
                break
            _look_ahead(state, at)
        newest, parent = rows[at].node, rows[rows[at].parent]
        node = database.nodes[newest]
        graph, first_arc, stop_arc = node.graph, node.first, node.stop if scans else node.first
        used = rows[at].used = parent.used | 1 << (newest & 63)
        if top + parent.end - parent.begin + stop_arc - first_arc + 2 > len(entries):
            return ENTRIES, slot_count, kind_count
        rows[at].begin = top

        for source in range(parent.begin, parent.end):
            target, slot = entries[source].node, ranks[entries[source].slot] - passed
            if target == newest:
                slot = (slot + shift) * (slot > 1)
            top = _enter(state, top, max(slot, DEAD), target, at, graph)
        if node.twin != NONE and depth:
            top = _enter(state, top, 1, node.twin, at, graph)

        hits = 0
        for arc in range(first_arc, stop_arc):
            target, kind = database.arcs[arc].to, database.arcs[arc].kind
            if state.slot_of_kind[kind] == NONE:
                if slot_count == len(state.slots):
                    return SLOTS, slot_count, kind_count
                state.kinds_seen[kind_count] = kind
                kind_count += 1
                slot_count += _assign_slot(state, depth, kind, slot_count)
            is_hit = used >> (target & 63) & 1
            hits += is_hit
            top = _enter(state, top, state.slot_of_kind[kind] & (is_hit - 1), target, at, graph)
        # One hit is the node that the new one came from.
        if (depth <= 1) | ((hits > 1) & (not is_small(state, graph))):
            top = _review_hits(state, depth, at, top)
        rows[at].end = top

    state.levels[depth + 1].entries = top
    return ENOUGH, slot_count, kind_count


@helper
def _review_hits(state: State, depth: int, row: int, top: int) -> int:
    """Add the entries that were left out because their node's bit was set, but are due."""
    database = state.database
    node = database.nodes[state.rows[row].node]
    for arc in range(node.first, node.stop):
        target, slot = database.arcs[arc].to, state.slot_of_kind[database.arcs[arc].kind]
        if state.rows[row].used >> (target & 63) & 1:
            if not holds(state, row, target):  # the bit was another node's
                top = _enter(state, top, slot, target, row, node.graph)
            elif database.nodes[target].twin != NONE:  # the root is a leaf with a twin
                top = _enter(state, top, slot, database.nodes[target].twin, row, node.graph)
    return top


@helper
def _look_ahead(state: State, at: int) -> None:
    """Fetch what later rows will read, in two stages."""
    far, near = state.rows[at + 2 * _AHEAD], state.rows[at + _AHEAD]
    prefetch(state.database.nodes, far.node)
    prefetch(state.rows, far.parent)
    prefetch(state.database.arcs, state.database.nodes[near.node].first)
    prefetch(state.entries, state.rows[near.parent].begin)


@helper
def _assign_slot(state: State, depth: int, kind: int, slot: int) -> bool:
    """Give forward edges of `kind` this slot, unless one would make a better first edge."""
    reverse = state.database.kinds[kind].reverse
    if depth:
        allowed = min(kind, reverse) >= kind_of(state.sketch.code[1])
    else:
        allowed = state.database.kinds[kind].target >= state.sketch.code[0]
    _open_slot(state, slot, forward_edge(state.sketch.size[0].vertices - 1, kind))
    state.slot_of_kind[kind] = slot if allowed else DEAD
    return allowed


@helper
def _make_legs(state: State, depth: int, slot_count: int) -> int:
    """The frequent slots become the level's legs, in the order of their edges."""
    above, level, slots = state.levels[depth], state.levels[depth + 1], state.slots
    if above.ranks + slot_count > len(state.ranks):
        return RANKS
    if above.reaches + slot_count > len(state.reaches):
        return REACHES
    ranks, edges = tail(state.ranks, above.ranks), tail(state.reaches, above.reaches)  # borrowed
    slots[DEAD].support = count = 0
    for slot in range(slot_count):
        edges[count] = slots[slot].edge
        count += slots[slot].support >= state.question.min_support
    if above.legs + count > len(state.legs):
        return LEGS
    sort_prefix(edges, count)
    for slot in range(slot_count):
        record, ranks[slot] = slots[slot], DEAD
        if record.support >= state.question.min_support:
            position = _position(edges, count, record.edge)
            leg, ranks[slot] = state.legs[above.legs + position], position + 1
            leg.edge, leg.size, leg.support = record.edge, record.size, record.support
            leg.wanted = False
    level.ranks, level.legs = above.ranks + slot_count, above.legs + count
    level.seeds, level.reaches, level.next = above.seeds, above.reaches, above.legs
    return ENOUGH


@helper
def _position(values: Any, count: int, value: int) -> int:
    """Where `value` is among sorted `values`."""
    low = 0
    while count > 1:
        half = count >> 1
        low += half if values[low + half] <= value else 0
        count -= half
    return low
