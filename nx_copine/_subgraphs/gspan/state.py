"""One thread's stack and buffers."""

from typing import NamedTuple

import numpy as np

from nx_copine._compiled.spans import Records
from nx_copine._model.codes import NONE
from nx_copine._model.ragged import Array
from nx_copine._subgraphs.canonical import Walk, new_walk
from nx_copine._subgraphs.database import Database
from nx_copine._subgraphs.found import Found, new_found
from nx_copine._subgraphs.question import ALL, Question
from nx_copine._subgraphs.sieve.rings import new_marks
from nx_copine._subgraphs.sketch import Sketch, new_sketch

# The slot that unwanted entries are counted in, which spares the inner loops a branch.
DEAD = 0

# An embedding is its newest node and its parent's embedding. The first row is the empty one.
EMPTY_ROW = 0
ROW = np.dtype(
    [
        ("used", "i8"),  # its nodes as bits, modulo 64
        ("node", "i4"),
        ("parent", "i4"),
        ("begin", "i4"),  # its entries
        ("end", "i4"),
    ]
)

ENTRY = np.dtype([(name, "i4") for name in ("node", "row", "slot")])

# An entry of a leg that is to be visited. Each leg's seeds lie together, to be read in one sweep.
SEED = np.dtype([("node", "i4"), ("row", "i4")])

# Where the entries of one edge are counted while a level is made. `graph` is the last one counted.
SLOT = np.dtype([("edge", "i8"), *((name, "i4") for name in ("size", "graph", "support", "seed"))])

LEG = np.dtype(
    [
        ("edge", "i8"),
        ("support", "i4"),
        ("size", "i4"),  # in entries
        ("seed", "i8"),  # its first
        ("reach", "i8"),  # where `is_least` left the child's reaches
        ("wanted", "i8"),  # its code is least, and this worker is to visit it
    ]
)

# Each level has a range in each of these arrays. It is given by its end, and begins at the end of
# the level before. Level d is `levels[d + 1]`, and `levels[0]` has just the empty row.
STACKED = ("rows", "entries", "seeds", "legs", "ranks", "reaches")
LEVEL = np.dtype([(name, "i8") for name in (*STACKED, "next")])

# An extension of the whole pattern: `edge` from the vertex whose list this is in.
CANDIDATE = np.dtype([("edge", "i8"), ("count", "i4"), ("graph", "i4"), ("next", "i8")])

# The arrays that a kernel may ask to have grown, by their position here.
GROWING = (*STACKED, "slots", "candidates")
ROWS, ENTRIES, SEEDS, LEGS, RANKS, REACHES, SLOTS, CANDIDATES = range(len(GROWING))
ENOUGH = NONE

# Levels 0..depth are on the stack. A task's own path is `task[:path]`; its branches follow.
SCALARS = np.dtype(
    [(name, "i8") for name in ("depth", "path", "branches", "reports_path", "short_of", "visited")]
)


class Survey(NamedTuple):
    """Work space for looking at all of a pattern's extensions."""

    images: Array  # by vertex
    added_at: Array  # by vertex: its level
    stand_ins: Array  # by vertex: the first of its twins
    lists: Array  # by vertex: its first candidate
    places: Array  # by node of one graph
    queue: Array


class State(NamedTuple):
    database: Database
    question: Question
    scalars: Records
    task: Array
    sketch: Sketch
    walk: Walk
    found: Found
    survey: Survey
    levels: Records
    rows: Records
    entries: Records
    seeds: Records
    legs: Records
    ranks: Array  # for each slot of a level, its position among the legs from 1, or DEAD
    reaches: Array
    slots: Records
    candidates: Records
    slot_of_kind: Array  # NONE except while a level is made
    kinds_seen: Array
    marks: Records  # for `steering`


def new_state(database: Database, question: Question, signal: Array, room: int) -> State:
    # One more than the largest pattern, for the children that are tested.
    edges = min(question.max_edges, database.most_edges) + 1
    vertices = min(edges, database.most_nodes) + 1
    surveyed = 0 if question.kind == question.guide.kind == ALL else database.most_nodes
    scalars = np.zeros(1, SCALARS)
    scalars["depth"] = NONE
    levels, rows = np.zeros(edges + 2, LEVEL), np.empty(room // 4 + 1, ROW)
    rows[EMPTY_ROW], levels[0]["rows"] = (0, NONE, EMPTY_ROW, 0, 0), 1
    return State(
        database,
        question,
        scalars,
        np.empty(0, np.int64),
        new_sketch(vertices, edges),
        new_walk(vertices, edges, signal),
        new_found(room, edges, len(database.node_offsets)),
        Survey(
            np.empty(vertices, np.int32),
            np.empty(vertices, np.int32),
            np.empty(vertices, np.int32),
            np.empty(vertices, np.int64),
            np.full(surveyed, NONE, np.int32),
            np.empty(surveyed, np.int32),
        ),
        levels,
        rows,
        np.empty(room, ENTRY),
        np.empty(room // 2, SEED),
        np.empty(room // 64, LEG),
        np.empty(room // 64, np.int32),
        np.empty(room // 16, np.int64),
        np.empty(room // 256, SLOT),
        np.empty(room // 256, CANDIDATE),
        np.full(len(database.kinds), NONE, np.int32),
        np.empty(len(database.kinds), np.int32),
        new_marks(vertices),
    )
