"""Tasks of the closure engine, and how they are cut from a stack."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from nx_copine._itemsets.closure.state import NONE, Block, State
from nx_copine._model.ragged import Array
from nx_copine._parallel.search import divide

# The task that reports the single nodes.
LONE_NODES = np.empty(0, np.int32)


class Branches(NamedTuple):
    """The results inside `nodes` whose first item outside `common` is one of `items`."""

    common: Array
    items: Array
    nodes: Array  # empty for the whole network

    def packed(self) -> Array:
        return np.concatenate([[len(self.common), len(self.items)], *self]).astype(np.int32)

    @classmethod
    def unpack(cls, task: Array) -> "Branches":
        items, nodes = 2 + task[0], 2 + task[0] + task[1]
        return cls(task[2:items], task[items:nodes], task[nodes:])


def cut(state: State, root_nodes: Array, how: str | None) -> Iterator[Array]:
    """Take open branches off the stack as tasks, oldest first. With `how` None, take them all."""
    levels = int(state.scalars["levels"][0])
    wide, narrow = int(state.wide.depth[0]), int(state.narrow.depth[0])
    top = levels + wide + narrow - 1
    for depth in range(levels):
        yield from _cut_level(state, depth, root_nodes, how, busy=depth < top)
    for depth in range(wide):
        yield from _cut_frame(state, state.wide, depth, how, busy=levels + depth < top)
    for depth in range(narrow):
        yield from _cut_frame(state, state.narrow, depth, how, busy=depth < narrow - 1)


def _cut_level(
    state: State, depth: int, root_nodes: Array, how: str | None, busy: bool
) -> Iterator[Array]:
    level = state.levels[depth]
    common, item, buckets = state.common[: level["have"]], level["item"], level["buckets"]
    later = slice(buckets + item + 1, buckets + len(state.marked))
    if (state.heads[later] != NONE).any():
        items = np.flatnonzero(state.wanted[later]) + item + 1
        given = items if how is None else divide(items, how, busy)[1]
        if len(given):
            state.wanted[buckets + given] = False
            nodes = _members(state, [level["part"]]) if depth else root_nodes
            yield Branches(common, given, nodes).packed()

    parts = range(level["next_part"], level["part_end"])
    kept, given_parts = (parts[:0], parts) if how is None else divide(parts, "half", busy)
    if given_parts:
        # The given parts stay where they are: deeper levels lie above them.
        level["next_part"] = parts.stop - len(kept)
        yield Branches(
            common, np.array([item]), _members(state, parts[: len(given_parts)])
        ).packed()


def _members(state: State, parts: Sequence[int]) -> Array:
    """The nodes of a run of parts."""
    return state.members[state.parts["node_begin"][parts[0]] : state.parts["node_end"][parts[-1]]]


def _cut_frame(
    state: State, block: Block, depth: int, how: str | None, busy: bool
) -> Iterator[Array]:
    frame, words = block.frames[depth], len(block.members) // 64
    common = state.common[: frame["have"]]

    def task(columns: Sequence[int], nodes: Array) -> Array:
        places = np.flatnonzero(
            np.unpackbits(nodes.astype("<u8").view(np.uint8), bitorder="little")
        )
        return Branches(common, block.column_items[list(columns)], block.members[places]).packed()

    columns = range(frame["next"], frame["stop"], frame["stride"])
    kept, given = (columns[:0], columns) if how is None else divide(columns, how, busy)
    if given:
        frame["next"], frame["stop"], frame["stride"] = (
            kept.start,
            min(kept.stop, columns.stop),
            kept.step,
        )
        yield task(given, np.bitwise_or.reduce(block.columns.reshape(-1, words)[list(given)]))
    unvisited = block.unvisited[depth * words : (depth + 1) * words]
    if how is None and unvisited.any():
        yield task([frame["column"]], unvisited)
