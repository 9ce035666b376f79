"""COPINE's tasks: how one is cut from the oldest open loop, and how its stack is rebuilt."""

from typing import NamedTuple

from nx_copine._compiled.kernel import helper, kernel
from nx_copine._compiled.spans import peek, spans
from nx_copine._itemsets.copine.itemsets import intersect
from nx_copine._itemsets.copine.path import copy_candidates, next_candidate, pop, push, skip_to
from nx_copine._itemsets.copine.state import NONE, State
from nx_copine._itemsets.copine.table import Table
from nx_copine._model.ragged import Array
from nx_copine._parallel.search import HALT

# A task's ids lie after those of all that a sequential search does earlier. It uses the first.
ALL_IDS = range(2**63 - 1)


class Task(NamedTuple):
    """Some iterations of the loop at the end of a path."""

    path: Array
    path_ids: Array  # the task that added each of those nodes
    branches: Array  # the node that each iteration adds
    ids: range
    table: Table | None  # None to start with an empty one


def divide_ids(ids: range, kept: int, given: int) -> tuple[range, range]:
    """Two or more ids, divided in about the ratio of `kept` to `given`."""
    cut = max(1, len(ids) * kept // (kept + given))
    return ids[:cut], ids[cut:]


@kernel
def begin_task(arrays: State, path: Array, path_ids: Array) -> None:
    """Bring the stack to where the task's first owner had it at the end of `path`."""
    state = spans(arrays)
    scalars = state.scalars[0]
    while scalars.depth > 0:
        pop(state)
    for at in range(len(path)):
        node = int(path[at])
        skip_to(state, node)
        push(state, node, path_ids[at])
    state.frames[scalars.depth].finished = False
    scalars.floor = scalars.oldest = scalars.depth
    scalars.next_branch, scalars.pending = 0, NONE


@kernel
def open_next_loop(arrays: State, branches: Array) -> int:
    """Make the next loop with iterations left the oldest, list those, and count them."""
    state = spans(arrays)
    scalars, listed = state.scalars[0], 0
    while not listed and scalars.oldest < scalars.depth and peek(state.signal, 0) != HALT:
        state.frames[scalars.oldest].finished = True
        scalars.oldest += 1
        if not state.frames[scalars.oldest].finished:
            listed = _list_iterations(state, scalars.oldest, spans(branches))
    scalars.next_branch = 0
    return listed


@helper
def _list_iterations(state: State, depth: int, branches: Array) -> int:
    """List the nodes that a loop has yet to try and that keep θ items, and leave it as it is."""
    scalars, frame = state.scalars[0], state.frames[depth]
    cursor, listed = state.frames[len(state.frames) - 1], 0
    copy_candidates(frame, cursor)
    scalars.listings += 1
    while True:
        node = next_candidate(state, cursor, depth)
        if node == NONE:
            return listed
        if state.listed_in[node] == scalars.listings:
            continue
        state.listed_in[node] = scalars.listings
        kept = intersect(state, frame, node)
        if kept < scalars.theta:
            scalars.visited += 1  # no task will come back to it
            continue
        branches[listed] = node
        listed += 1
        if kept == frame.have:  # the loop ends here
            return listed
