"""The groups that lie inside no other.

A group is a whole component of the nodes that have its items. So it holds another group exactly if
the two share one node and its items are among the other's: node sets need never be compared.
"""

from typing import NamedTuple

import numpy as np

from nx_copine._analysis.membership import as_rows, frequencies
from nx_copine._analysis.shelves import Shelves, empty_shelves, in_steps, shelve
from nx_copine._compiled.kernel import helper, kernel
from nx_copine._compiled.spans import spans
from nx_copine._model.batch import Batch
from nx_copine._model.network import ItemNetwork
from nx_copine._model.ragged import Array, Ragged


class _State(NamedTuple):
    nodes: Ragged
    items: Ragged
    rows: Array  # largest first, so that a group comes after all that hold it
    shelves: Shelves
    sketches: Array  # each group's items, folded into one word
    marks: Array  # for each item, the last group that had it
    kept: Array


def maximal(batch: Batch, rows: Array, network: ItemNetwork) -> Array:
    """A mask of the `rows` whose nodes are a proper subset of no other's."""
    nodes = batch["nodes"]
    order = np.argsort(nodes.offsets[rows] - nodes.offsets[rows + 1], kind="stable")
    state = _State(
        nodes=nodes,
        items=batch["items"],
        rows=as_rows(rows[order]),
        shelves=empty_shelves(frequencies(nodes, rows, network.node_count)),
        sketches=np.empty(len(rows), np.uint64),
        marks=np.full(network.item_count, -1, np.int32),
        kept=np.zeros(len(rows), np.bool_),
    )
    for first, stop in in_steps(len(rows)):
        _keep_maximal(state, first, stop)
    mask = np.empty_like(state.kept)
    mask[order] = state.kept
    return mask


@kernel
def _keep_maximal(arrays: _State, first: int, stop: int) -> None:
    state = spans(arrays)
    nodes, items = state.nodes, state.items
    for group in range(first, stop):
        row, sketch = state.rows[group], np.uint64(0)
        for at in range(items.offsets[row], items.offsets[row + 1]):
            state.marks[items.values[at]] = group
            sketch |= np.uint64(1) << np.uint64(items.values[at] & 63)
        state.sketches[group] = sketch
        if not _is_inside_another(state, group):
            state.kept[group] = True
            for at in range(nodes.offsets[row], nodes.offsets[row + 1]):
                shelve(state.shelves, nodes.values[at], group)


@helper
def _is_inside_another(state: _State, group: int) -> bool:
    shelves, lacking = state.shelves, ~state.sketches[group]
    node = _node_with_shortest_shelf(state, state.rows[group])
    for at in range(shelves.ends[node] - 1, shelves.begins[node] - 1, -1):
        other = shelves.groups[at]
        if not state.sketches[other] & lacking and _has_fewer_items(state, other, group):
            return True
    return False


@helper
def _node_with_shortest_shelf(state: _State, row: int) -> int:
    nodes, shelves = state.nodes, state.shelves
    best, shortest = 0, len(shelves.groups) + 1
    for at in range(nodes.offsets[row], nodes.offsets[row + 1]):
        node = nodes.values[at]
        if shelves.ends[node] - shelves.begins[node] < shortest:
            best, shortest = node, shelves.ends[node] - shelves.begins[node]
    return best


@helper
def _has_fewer_items(state: _State, other: int, group: int) -> bool:
    """Whether the items of `other` are a proper subset of those of `group`, which are marked."""
    items, row, own = state.items, state.rows[other], state.rows[group]
    for at in range(items.offsets[row], items.offsets[row + 1]):
        if state.marks[items.values[at]] != group:
            return False
    return items.offsets[row + 1] - items.offsets[row] < items.offsets[own + 1] - items.offsets[own]
