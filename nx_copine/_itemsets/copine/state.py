"""One thread's stack and buffers."""

from typing import NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from nx_copine._compiled.spans import Records
from nx_copine._model.ragged import MAX_IDS, Array, Ragged

NONE = -1
FREE = MAX_IDS  # in `taken_by`: deeper than any loop

# One call of the paper's ExploreCCIG. Frame 0 is the empty set, whose loop is over the roots.
FRAME = np.dtype(
    [
        ("node", "i8"),
        ("have", "i8"),  # how many items are common
        ("signature", "i8"),  # of those items
        ("task", "i8"),  # the id that they were registered under
        ("taken", "i8"),  # where the nodes that its loop took start in `State.taken`
        # The candidates left (the paper's C) are `neighbours.values[at:end]`, and then those left
        # to the parent of frame `owner`.
        ("at", "i8"),
        ("end", "i8"),
        ("owner", "i8"),
        ("finished", "?"),  # its loop is over
        ("closed", "?"),  # as far as its loop has seen
    ],
    align=True,
)

SCALARS = np.dtype(
    [
        ("theta", "i8"),
        ("has_table", "i8"),
        ("abort", "i8"),
        ("task", "i8"),  # the paper's minID
        ("settled", "i8"),  # the tasks from this id up to `task` are done
        ("depth", "i8"),  # the top frame
        ("floor", "i8"),  # the frames up to this one came with the task, and are not reported
        ("oldest", "i8"),  # the oldest open loop, whose iterations are `State.branches`
        ("next_branch", "i8"),
        ("pending", "i8"),  # a child of the top frame that waits for its entry's lock, or for room
        ("taken", "i8"),
        ("listings", "i8"),
        ("used", "i8"),  # words of `State.space`
        ("wanted", "i8"),  # words that did not fit there
        ("heard", "i8"),  # how many alarms
        ("work", "i8"),  # in this step
        ("visited", "i8"),
        ("results", "i8"),
    ]
)


class Network(NamedTuple):
    neighbours: Ragged  # those that share at least θ items, ascending
    items: Ragged
    signatures: Array


class State(NamedTuple):
    network: Network
    min_size: Array  # one number, which another thread may raise
    signal: Array
    scalars: Records
    frames: Records  # and a spare one at the end
    branches: Array
    taken: Array  # the nodes that open loops have removed from the paper's V, in order
    taken_by: Array  # for each node, the depth of that loop
    depths: Array  # for each node, its frame, or 0 off the path
    listed_in: Array  # for each node, the last listing of a loop that met it
    common: Array  # all items, ordered so that each frame's itemset is a prefix
    places: Array  # for each item, where it is in `common`
    key: Array  # an itemset, as bits over one node's own items
    entries: Array  # of the table
    alarms: Array  # of the table
    space: Array  # where this thread puts the table's new blocks
    found_nodes: Ragged
    found_items: Ragged


def _in_own_cache_lines(length: int, dtype: DTypeLike) -> Array:
    """NumPy packs small arrays together, and writes to one would slow another thread's reads."""
    margin = 16
    return np.zeros(length + 2 * margin, dtype)[margin:-margin]


def new_state(
    network: Network, item_count: int, min_size: Array, signal: Array, room: int
) -> State:
    nodes, longest = network.items.row_count, int(network.items.lengths.max(initial=0))
    frames = np.zeros(nodes + 2, FRAME)
    frames["have"][0] = item_count
    rows, no_words = np.zeros(room // 8 + 2, np.int64), np.empty(0, np.int64)
    return State(
        network=network,
        min_size=min_size,
        signal=signal,
        scalars=_in_own_cache_lines(1, SCALARS),
        frames=frames,
        branches=np.empty(0, np.int32),
        taken=np.empty(nodes, np.int32),
        taken_by=np.full(nodes, FREE, np.int32),
        depths=np.zeros(nodes, np.int32),
        listed_in=np.zeros(nodes, np.int64),
        common=np.arange(item_count, dtype=np.int32),
        places=np.arange(item_count, dtype=np.int32),
        key=_in_own_cache_lines(longest // 64 + 1, np.int64),
        entries=no_words,
        alarms=no_words,
        space=no_words,
        found_nodes=Ragged(rows, np.empty(room + nodes, np.int32)),
        found_items=Ragged(rows.copy(), np.empty(room + longest, np.int32)),
    )
