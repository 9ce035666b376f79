"""Results as named columns, whatever format they are written in."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array, Ragged
from nx_copine._support.values import in_fixed_order


class Writable(Protocol):
    """What the writers use of `Groups` and `Patterns`."""

    _batch: Batch

    @property
    def _noun(self) -> str: ...
    def __len__(self) -> int: ...
    def __getitem__(self, index: Any) -> Any: ...
    def _column(self, name: str) -> Ragged: ...
    def _lengths(self, name: str) -> Array: ...
    def _table(self) -> dict[str, Any]: ...


class Lists(NamedTuple):
    """A list for each result, as positions in `values`, which is the same for every piece."""

    positions: Ragged
    values: Sequence[Hashable]


# Numbers, texts or lists.
Columns = dict[str, Array | list[str] | Lists]


class GroupColumns:
    def __init__(self, groups: Any) -> None:
        network = groups._network
        self._nodes, self._items = network.nodes, in_fixed_order(network.items)
        self._item_places = np.argsort([network.item_numbers[item] for item in self._items])

    def of(self, groups: Writable) -> Columns:
        nodes, items = groups._column("nodes"), groups._column("items")
        return {
            "size": nodes.lengths,
            "itemset_size": items.lengths,
            "nodes": Lists(_sorted_rows(nodes, nodes.values), self._nodes),
            "items": Lists(_sorted_rows(items, self._item_places[items.values]), self._items),
        }


class PatternColumns:
    def __init__(self, patterns: Any) -> None:
        self._ids = patterns._catalogue.collection.ids

    def of(self, patterns: Writable) -> Columns:
        return patterns._table() | {"graph_ids": Lists(patterns._column("graphs"), self._ids)}


def _sorted_rows(shape: Ragged, values: Array) -> Ragged:
    return Ragged.from_pairs(shape.owners(), values, shape.row_count)
