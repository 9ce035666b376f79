"""One thread's arrays."""

from typing import NamedTuple

import numpy as np

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import Records
from nx_copine._model.codes import NONE
from nx_copine._model.ragged import Array
from nx_copine._subgraphs.canonical import Walk, new_walk
from nx_copine._subgraphs.database import Database
from nx_copine._subgraphs.found import Found, new_found
from nx_copine._subgraphs.question import Question
from nx_copine._subgraphs.sketch import Sketch, new_sketch

# A vertex of the pattern in hand.
ROLE = np.dtype(
    [
        ("node", "i4"),  # in the embedding in hand
        ("degree", "i4"),
        ("floor", "i4"),  # the least kind of edge that a child may add here
        ("stand_in", "i4"),  # the vertex that its extensions are counted for
    ]
)

# An extension. Its `target` is above its source, and may be the number of a new vertex.
SLOT = np.dtype(
    [
        ("key", "i8"),  # source << 31 | kind
        ("size", "i8"),  # its entries
        ("place", "i8"),  # where its list goes on
        ("target", "i4"),
        ("next", "i4"),  # in the same bucket
        ("graph", "i4"),  # the last that had it
        ("support", "i4"),
        ("is_child", "i8"),
    ]
)

# One occurrence of an extension: the embedding that it extends, and the node at its far end.
ENTRY = np.dtype([("origin", "i8"), ("slot", "i4"), ("node", "i4")])

# A pattern still to visit, with its list in `lists[begin:end]`. On a stack, `parent` is the length
# of the parent's code. The `edge` of a single vertex is its label.
CHILD = np.dtype([(name, "i8") for name in ("edge", "target", "parent", "begin", "end")])

# The arrays that a kernel may ask to have grown, by their position here.
GROWING = ("slots", "entries", "children", "lists")
SLOTS, ENTRIES, CHILDREN, LISTS = range(len(GROWING))

SCALARS = np.dtype(
    [
        *((name, "i8") for name in GROWING),  # how much of each is in use
        ("short_of", "i8"),  # NONE while all are large enough
        ("needed", "i8"),
        ("judges", "i8"),  # all extensions are counted, to tell closed or maximal patterns
        ("ring_floor", "i8"),  # the least vertex at which a child may close a ring
        ("work", "i8"),  # done in this step
        ("visited", "i8"),
    ]
)


class Workspace(NamedTuple):
    database: Database
    question: Question
    scalars: Records
    sketch: Sketch
    walk: Walk
    found: Found
    roles: Records
    places: Array  # by node of one graph: its vertex in the embedding in hand, or NONE
    buckets: Array  # the hash table of the slots
    slots: Records
    keys: Array  # scratch, as long as the slots
    entries: Records
    children: Records
    lists: Array


def new_workspace(database: Database, question: Question, signal: Array, room: int) -> Workspace:
    # One more than the largest pattern, for the children that are tested.
    edges = min(question.max_edges, database.most_edges) + 1
    vertices = min(edges, database.most_nodes) + 1
    return Workspace(
        database,
        question,
        np.zeros(1, SCALARS),
        new_sketch(vertices, edges),
        new_walk(vertices, edges, signal),
        new_found(room, edges, len(database.node_offsets)),
        np.empty(vertices, ROLE),
        np.full(database.most_nodes, NONE, np.int32),
        np.full(1024 << (len(database.kinds) >> 9).bit_length(), NONE, np.int32),
        np.empty(room // 256, SLOT),
        np.empty(room // 256, np.int64),
        np.empty(room // 4, ENTRY),
        np.empty(room // 256, CHILD),
        np.empty(room, np.int32),
    )


@helper
def fits(space: Workspace, name: int, needed: int, length: int) -> bool:
    """Whether an array of this `length` will do. If not, it is noted for growing."""
    if needed > length:
        space.scalars[0].short_of, space.scalars[0].needed = name, needed
    return needed <= length
