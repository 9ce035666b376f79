"""Results as named columns, whatever format they are written in."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from nx_copine._compiled.kernel import kernel
from nx_copine._compiled.sorting import sort_prefix
from nx_copine._compiled.spans import spans, tail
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
    def _detached(self) -> Any: ...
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
        places = np.argsort([network.item_numbers[item] for item in self._items])
        self._item_places = places.astype(np.int32)

    def of(self, groups: Writable) -> Columns:
        nodes, items = groups._column("nodes"), groups._column("items")
        items = Ragged(items.offsets, self._item_places[items.values])
        _sort_rows(nodes)
        _sort_rows(items)
        return {
            "size": nodes.lengths,
            "itemset_size": items.lengths,
            "nodes": Lists(nodes, self._nodes),
            "items": Lists(items, self._items),
        }


class PatternColumns:
    def __init__(self, patterns: Any) -> None:
        self._ids = patterns._catalogue.collection.ids

    def of(self, patterns: Writable) -> Columns:
        patterns = patterns._detached()  # or counting nodes would go through all the others too
        return patterns._table() | {"graph_ids": Lists(patterns._column("graphs"), self._ids)}


@kernel
def _sort_rows(all_rows: Ragged) -> None:
    offsets, values = spans(all_rows)
    for row in range(len(offsets) - 1):
        sort_prefix(tail(values, offsets[row]), offsets[row + 1] - offsets[row])
