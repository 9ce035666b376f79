"""The result of `ccig`."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from nx_copine._adapters.network import PreparedNetwork, is_igraph
from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array
from nx_copine._results.base import LazyColumn, Results
from nx_copine._results.stats import Stats
from nx_copine._support.extras import require


class Groups(Results[Any]):
    """Connected subgraphs with common items, largest first: what :func:`ccig` returns.

    It is a read-only sequence. An element is built on access: for networkx, a frozen subgraph view
    whose ``graph["itemset"]`` is its common itemset; for igraph, a ``VertexSeq``. A slice, a
    boolean mask or a list of positions gives another ``Groups``.

    Attributes
    ----------
    complete : bool
        False if a limit cut the search short. Every result is still a true one.
    stats : Stats
        What the search cost.
    """

    _noun = "group"

    def __init__(
        self,
        batch: Batch,
        rows: Array,
        complete: bool,
        stats: Stats,
        network: PreparedNetwork,
        theta: int,
        min_size: int,
    ) -> None:
        super().__init__(batch, rows, complete, stats)
        self._network, self._theta, self._min_size = network, theta, min_size

    @property
    def nodesets(self) -> Sequence[frozenset[Hashable]]:
        """Each group's nodes, as frozensets built on access."""
        return LazyColumn(self, self._nodeset)

    @property
    def itemsets(self) -> Sequence[frozenset[Hashable]]:
        """Each group's common items, as frozensets built on access."""
        return LazyColumn(self, self._itemset)

    @cached_property
    def sizes(self) -> Array:
        """The number of nodes in each group."""
        return self._lengths("nodes")

    @cached_property
    def itemset_sizes(self) -> Array:
        """The number of common items in each group."""
        return self._lengths("items")

    def to_cover(self) -> Any:
        """The groups of an igraph graph as an ``igraph.VertexCover``."""
        if not is_igraph(self._network.graph):
            raise TypeError(
                "to_cover() needs the groups of an igraph.Graph, and these are not. "
                "For a networkx graph, list(groups.nodesets) is the same cover."
            )
        cover = require("igraph", "to_cover()").VertexCover
        return cover(self._network.graph, [self._nodes(row) for row in self._rows])

    def _nodes(self, row: int) -> list[Hashable]:
        numbers = np.sort(self._batch["nodes"].row(row)).tolist()
        return list(map(self._network.nodes.__getitem__, numbers))

    def _nodeset(self, row: int) -> frozenset[Hashable]:
        return frozenset(self._nodes(row))

    def _itemset(self, row: int) -> frozenset[Hashable]:
        numbers = self._batch["items"].row(row).tolist()
        return frozenset(map(self._network.items.__getitem__, numbers))

    def _element(self, row: int) -> Any:
        return self._network.view(self._nodes(row), self._itemset(row))

    def _table(self) -> dict[str, Any]:
        return {
            "size": self.sizes,
            "itemset_size": self.itemset_sizes,
            "nodes": list(self.nodesets),
            "items": list(self.itemsets),
        }
