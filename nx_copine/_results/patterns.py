"""The result of `frequent_subgraphs`."""

from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from nx_copine._model.batch import Batch
from nx_copine._model.codes import FORWARD
from nx_copine._model.ragged import MAX_IDS, Array
from nx_copine._results.base import Results, read_only
from nx_copine._results.catalogue import Catalogue
from nx_copine._results.pattern import Pattern
from nx_copine._results.stats import Stats
from nx_copine._storage.contents import Contents
from nx_copine._storage.patterns import PatternLayout, pattern_contents
from nx_copine._storage.stored import StoredBatch
from nx_copine._support.extras import require

_KEYS_AT_ONCE = 10_000


class Patterns(Results[Pattern]):
    """Frequent subgraphs, highest support first: what :func:`frequent_subgraphs` returns.

    It is a read-only sequence of :class:`Pattern`, each built on access. A slice, a boolean mask or
    a list of positions gives another ``Patterns``.

    Attributes
    ----------
    complete : bool
        False if a limit cut the search short. Every result is still a true one.
    stats : Stats
        What the search cost.
    """

    _noun = "pattern"
    _element_type = Pattern

    def __init__(
        self, batch: Batch, rows: Array, complete: bool, stats: Stats, catalogue: Catalogue
    ) -> None:
        super().__init__(batch, rows, complete, stats)
        self._catalogue = catalogue

    @cached_property
    def supports(self) -> Array:
        """The number of graphs that each pattern occurs in."""
        return self._lengths("graphs")

    @cached_property
    def edge_counts(self) -> Array:
        """The number of edges in each pattern."""
        return read_only(self._lengths("codes") - 1)

    @cached_property
    def node_counts(self) -> Array:
        """The number of nodes in each pattern."""
        if isinstance(self._batch, StoredBatch):
            return self._lengths("nodes")
        offsets, values = self._batch["codes"]
        if not len(self):
            return read_only(np.empty(0, np.int64))
        forward = np.add.reduceat(values >= FORWARD, offsets[:-1], dtype=np.int32)
        return read_only(forward[self._rows] + np.int64(1))

    def to_sparse(self) -> Any:
        """A ``scipy.sparse.csr_array`` with a 1 where a graph has a pattern.

        It has a row for each graph, in the order of the collection, and a column for each pattern.
        """
        sparse = require("scipy.sparse", "to_sparse()")
        offsets, graphs = self._column("graphs")
        if len(graphs) <= MAX_IDS:  # many estimators refuse 64-bit indices
            offsets = offsets.astype(np.int32)
        shape = len(self._catalogue.collection.ids), len(self)
        return sparse.csc_array((np.ones(len(graphs), np.int32), graphs, offsets), shape).tocsr()

    def _element(self, row: int) -> Pattern:
        code, graphs = self._row("codes", row), self._row("graphs", row)
        return self._element_type(self._catalogue, code, graphs)

    def _keys(self) -> list[str]:
        (batch, rows), keys = self._held(), []
        for first in range(0, len(self), _KEYS_AT_ONCE):
            codes = batch["codes"].take(rows[first : first + _KEYS_AT_ONCE])
            keys += self._catalogue.key_maker.keys(codes)
        return keys

    def _graph_ids(self) -> list[list[Any]]:
        ids, (offsets, graphs) = self._catalogue.collection.ids, self._column("graphs")
        named = np.fromiter(ids, object, len(ids))[graphs]
        return [named[begin:end].tolist() for begin, end in pairwise(offsets.tolist())]

    def _contents(self) -> Contents:
        has_against = "against" in self._batch.take(np.arange(0)).columns
        layout = PatternLayout(self._catalogue.codebook, has_against)
        return pattern_contents(self._catalogue.collection, layout)

    def _table(self) -> dict[str, Any]:
        return {
            "support": self.supports,
            "node_count": self.node_counts,
            "edge_count": self.edge_counts,
            "key": self._keys(),
            "graph_ids": self._graph_ids(),
        }
