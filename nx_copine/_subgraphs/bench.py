"""One thread's arrays in the searches that add one edge at a time to whole embeddings.

gSpan without lists, cmFSM and MoFa all count a pattern's extensions in the same way, and keep the
frequent ones as *children*, each with a list of numbers that says where it occurs.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import Records
from nx_copine._model.batch import Batch
from nx_copine._model.codes import NONE
from nx_copine._model.ragged import Array
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.search import NEEDS_ROOM, PACE, Context, divide
from nx_copine._subgraphs.canonical import Walk, new_walk
from nx_copine._subgraphs.database import Database
from nx_copine._subgraphs.found import Found, new_found, take_found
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
_GROWING = ("slots", "entries", "children", "lists")
SLOTS, ENTRIES, CHILDREN, LISTS = range(len(_GROWING))

SCALARS = np.dtype(
    [
        *((name, "i8") for name in _GROWING),  # how much of each is in use
        ("short_of", "i8"),  # NONE while all are large enough
        ("needed", "i8"),
        ("judges", "i8"),  # all extensions are counted, to tell closed or maximal patterns
        ("ring_floor", "i8"),  # the least vertex at which a child may close a ring
        ("work", "i8"),  # done in this step
        ("visited", "i8"),
    ]
)


class Bench(NamedTuple):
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
    keys: Array  # work space, as long as the slots
    entries: Records
    children: Records
    lists: Array


def new_bench(database: Database, question: Question, signal: Array, room: int) -> Bench:
    # One more than the largest pattern, for the children that are tested.
    edges = min(question.max_edges, database.most_edges) + 1
    vertices = min(edges, database.most_nodes) + 1
    return Bench(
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
def fits(bench: Bench, name: int, needed: int, length: int) -> bool:
    """Whether an array of this `length` will do. If not, it is noted for growing."""
    if needed > length:
        bench.scalars[0].short_of, bench.scalars[0].needed = name, needed
    return needed <= length


def lengthened(array: Array, needed: int, keep: int, memory: MemoryBudget) -> Array:
    """Mostly in place, since copying gigabytes would keep a thread from stopping at Ctrl-C."""
    length = max(needed, 2 * len(array))
    return memory.grown(array, length, keep, spare=31 * length)


class BenchWorker:
    """What the workers that have a bench share."""

    def __init__(self, database: Database, question: Question, context: Context) -> None:
        self._memory = context.memory
        self._bench = new_bench(database, question, context.signal, PACE.room)
        self._scalars = self._bench.scalars[0]

    @property
    def visited(self) -> int:
        return int(self._scalars["visited"])

    def collect(self, last: bool) -> Batch | None:
        return take_found(self._bench.found)

    def suspend(self) -> list[Array]:
        raise NotImplementedError("This search cannot be resumed.")

    def _run(self, step: Callable[..., int], *arguments: object) -> int:
        """Call a kernel that takes the bench first, and grow the arrays that it asks for."""
        self._scalars["work"] = 0
        while (status := step(self._bench, *arguments)) == NEEDS_ROOM:
            self._reserve(_GROWING[self._scalars["short_of"]], int(self._scalars["needed"]))
        return status

    def _reserve(self, name: str, needed: int) -> None:
        array = getattr(self._bench, name)
        if needed > len(array):
            keep = 0 if name == "entries" else int(self._scalars[name])
            longer: Any = lengthened(array, needed, keep, self._memory)
            self._bench = self._bench._replace(**{name: longer})
        if name == "slots":
            self._bench = self._bench._replace(keys=np.empty(len(self._bench.slots), np.int64))

    def _children(self) -> Array:
        """As a stack, the last is visited first."""
        return self._bench.children[: self._scalars["children"]]

    def _set_children(self, children: Array) -> None:
        self._reserve("children", len(children))
        self._bench.children[: len(children)] = children
        self._scalars["children"] = len(children)

    def _spare(self, how: str) -> Array:
        """The places on the stack of those of the oldest siblings that can be given away."""
        parents = self._children()["parent"]
        oldest = np.flatnonzero(parents == parents[:1])[::-1]
        return divide(oldest, how, busy=len(oldest) < len(parents))[1]
