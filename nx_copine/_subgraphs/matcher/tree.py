"""Codes as a tree with one step for each distinct beginning."""

import numpy as np

from nx_copine._model.codes import FIELD, FORWARD, NONE
from nx_copine._model.ragged import MAX_IDS, Array, Ragged

# What a step adds. A TWIN repeats the forward edge before it. In a least code both end in leaves
# for good, so they need be matched in one order only.
ROOT, BRANCH, TWIN, CLOSURE = range(4)

# Step 0 is the empty pattern. Siblings lie together.
TOP = 0

_FIELDS = (
    "adds",
    "kind",  # of the edge, or the label of a root
    "anchor",
    "vertex",  # the newest, once the step is taken
    "depth",
    "parent",
    "first",  # its children are first..stop - 1
    "stop",
    "pattern",  # the row that ends here, or NONE
    "wanted",  # its own pattern and its children, as far as they are still looked for
    "left",  # how many of those the graph `seen` has yet to show
    "seen",
    "found",  # the last graph that had its own pattern
    "done",  # graphs up to this one have nothing more to show here
)
STEP = np.dtype([(name, "i4") for name in _FIELDS])

NEVER_AGAIN = MAX_IDS


def build_tree(codes: Ragged, shared: bool = True, least: bool = True) -> Array:
    """The steps of distinct `codes`. Unless `shared`, row r has a branch of its own from r + 1.

    Codes that are not `least` need only be connected: any earlier vertex can be an anchor.
    """
    lengths, rows = codes.lengths, np.arange(codes.row_count)
    steps = np.zeros(len(codes.values) + 1, STEP)
    edges = np.zeros(len(steps), np.int64)
    steps["pattern"] = steps["seen"] = steps["found"] = steps["done"] = NONE
    places, count = np.full(len(rows), TOP), 1
    for depth in range(lengths.max(initial=0)):
        values = codes.values[codes.offsets[rows] + depth]
        groups = places if shared else rows
        order = np.lexsort([values, groups])
        rows, places, values, groups = rows[order], places[order], values[order], groups[order]
        is_new = np.append(True, (groups[1:] != groups[:-1]) | (values[1:] != values[:-1]))
        level = slice(count, count + int(np.count_nonzero(is_new)))
        steps["parent"][level], steps["depth"][level] = places[is_new], depth
        edges[level] = values[is_new]
        if depth:
            steps["vertex"][level] = steps["vertex"][places[is_new]] + (edges[level] >= FORWARD)
        places, count = count + np.cumsum(is_new) - 1, level.stop
        ends = lengths[rows] == depth + 1
        steps["pattern"][places[ends]] = rows[ends]
        rows, places = rows[~ends], places[~ends]
    return _described(steps[:count].copy(), edges[:count], least)


def _described(steps: Array, edges: Array, least: bool) -> Array:
    is_forward, parents = edges >= FORWARD, steps["parent"]
    is_twin = is_forward & (edges == edges[parents]) & least
    steps["adds"] = np.select([parents == TOP, is_twin, is_forward], [ROOT, TWIN, BRANCH], CLOSURE)
    steps["kind"] = edges & FIELD
    steps["anchor"] = np.where(is_forward, ~edges, edges) >> 31 & FIELD
    bounds = 1 + np.searchsorted(parents[1:], np.arange(len(steps) + 1))
    steps["first"], steps["stop"] = bounds[:-1], bounds[1:]
    steps["wanted"] = np.diff(bounds) + (steps["pattern"] != NONE)
    return steps
