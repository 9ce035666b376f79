"""One thread's stack and buffers."""

from typing import NamedTuple

import numpy as np

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import Records
from nx_copine._itemsets.transactions import Transactions
from nx_copine._model.ragged import Array, Ragged

NONE = -1
WIDE_WORDS = 4

# An edge at one level. Its items are begin..end-1 of `shared`, and those before `stop` are worth
# branching on. It waits in the bucket of the one at `cursor`, then moves on to the next.
LINK = np.dtype(
    {
        "names": ["source", "target", "begin", "cursor", "stop", "end", "next"],
        "formats": ["i4"] * 7,
        "itemsize": 32,  # a power of two is quicker to index and to copy
    }
)

# A node in the union-find. `nodes` and `ends` (of edges) are those of a root's component.
VERTEX = np.dtype([(name, "i4") for name in ("degree", "nodes", "ends", "place")])

# A component, as its ranges in `members` and `links`.
PART = np.dtype([(name, "i8") for name in ("node_begin", "node_end", "link_begin", "link_end")])

LEVEL = np.dtype(
    [
        ("part", "i8"),  # the node set; the parts after it are its children by `item`
        ("next_part", "i8"),
        ("part_end", "i8"),
        ("node_top", "i8"),  # where its children start in `members` and `links`
        ("link_top", "i8"),
        ("buckets", "i8"),  # item i's bucket is `heads[buckets + i]`
        ("item", "i8"),  # the last one tried
        ("have", "i8"),  # how many items are common
    ]
)

# Columns begin..passed-1 are items to branch on, in order. Columns passed..end-1 are earlier items.
FRAME = np.dtype(
    [
        (name, "i8")
        for name in ("begin", "passed", "end", "column", "next", "stride", "stop", "have")
    ]
)

SCALARS = np.dtype([(name, "i8") for name in ("theta", "keep", "levels", "results", "visited")])


class Block(NamedTuple):
    """The bitset tier of one width. Its nodes are renumbered from 0."""

    members: Array  # each one's number in the network
    neighbours: Array  # a set for each node
    columns: Array  # a set for each item that is on some edge
    column_items: Array
    frames: Records
    unvisited: Array  # for each frame, the nodes of its column that no component has yet covered
    depth: Array  # one number


class Found(NamedTuple):
    nodes: Ragged
    items: Ragged
    counts: Array  # by the size of the itemset
    largest: Array  # likewise


class State(NamedTuple):
    node_items: Ragged
    signatures: Array
    edges: Transactions
    min_size: Array  # one number, which another thread may raise
    signal: Array
    scalars: Records
    common: Array  # the itemset of a search node is a prefix of this
    found: Found
    levels: Records
    parts: Records
    members: Array
    links: Records
    heads: Array
    wanted: Array  # beside `heads`: this worker is to branch on the item
    wide: Block
    narrow: Block
    # Scratch space. Whoever changes `parents`, a vertex's counts, `marked` or `gathered` resets it.
    parents: Array
    vertices: Records
    touched: Array
    bucket: Array
    marked: Array  # a flag for each item
    gathered: Array  # a wide set for each item


def new_state(
    node_items: Ragged,
    signatures: Array,
    item_count: int,
    edges: Transactions,
    min_size: Array,
    signal: Array,
    room: int,
) -> State:
    nodes, links = node_items.row_count, len(edges.sources)
    longest = int(node_items.lengths.max(initial=0)) + 1
    rows = np.zeros(room // 8 + 2, np.int64)
    return State(
        node_items=node_items,
        signatures=signatures,
        edges=edges,
        min_size=min_size,
        signal=signal,
        scalars=np.zeros(1, SCALARS),
        common=np.empty(longest, np.int32),
        found=Found(
            nodes=Ragged(rows, np.empty(room + nodes + 64 * WIDE_WORDS, np.int32)),
            items=Ragged(rows.copy(), np.empty(room + longest, np.int32)),
            counts=np.zeros(longest, np.int64),
            largest=np.zeros(longest, np.int64),
        ),
        levels=np.zeros(longest + 1, LEVEL),
        parts=np.empty(min(room, 4 * nodes) + nodes + 1, PART),
        members=np.empty(min(room, 8 * nodes) + nodes, np.int32),
        links=np.empty(min(room, 8 * links) + 2 * links, LINK),
        heads=np.empty(room + item_count, np.int32),
        wanted=np.empty(room + item_count, np.bool_),
        wide=_new_block(WIDE_WORDS, room // 8 + item_count),
        narrow=_new_block(1, room // 8 + item_count),
        parents=np.arange(nodes, dtype=np.int32),
        vertices=np.zeros(nodes, VERTEX),
        touched=np.empty(max(nodes, item_count) + 1, np.int32),
        bucket=np.empty(links, np.int32),
        marked=np.zeros(item_count, np.bool_),
        gathered=np.zeros(item_count * WIDE_WORDS, np.uint64),
    )


def _new_block(words: int, columns: int) -> Block:
    nodes = 64 * words  # each frame has fewer nodes than the one before
    return Block(
        members=np.empty(nodes, np.int32),
        neighbours=np.empty(nodes * words, np.uint64),
        columns=np.empty(columns * words, np.uint64),
        column_items=np.empty(columns, np.int32),
        frames=np.zeros(nodes, FRAME),
        unvisited=np.zeros(nodes * words, np.uint64),
        depth=np.zeros(1, np.int64),
    )


@helper
def mark_common(state: State, have: int, mark: bool) -> None:
    for at in range(have):
        state.marked[state.common[at]] = mark


@helper
def is_full(state: State, size: int) -> bool:
    """Whether one more result, of up to `size` nodes, might not fit."""
    nodes, items, row = state.found.nodes, state.found.items, state.scalars[0].results
    return (
        row + 1 == len(nodes.offsets)
        or nodes.offsets[row] + size > len(nodes.values)
        or items.offsets[row] + len(state.common) > len(items.values)
    )


@helper
def report(state: State, size: int, have: int) -> int:
    """Record a search node if it is a result. Returns where its nodes must go, or NONE."""
    found, scalars = state.found, state.scalars[0]
    scalars.visited += 1
    if have < scalars.theta:
        return NONE
    if not scalars.keep:
        found.counts[have] += 1
        found.largest[have] = max(found.largest[have], size)
        return NONE
    row = scalars.results
    scalars.results = row + 1
    start = found.items.offsets[row]
    for at in range(have):
        found.items.values[start + at] = state.common[at]
    found.items.offsets[row + 1] = start + have
    found.nodes.offsets[row + 1] = found.nodes.offsets[row] + size
    return found.nodes.offsets[row]
