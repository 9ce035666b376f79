"""The result of `frequent_subgraphs`."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from nx_copine._analysis.contrast import Contrast, Family
from nx_copine._model.batch import Batch
from nx_copine._model.codes import FORWARD
from nx_copine._model.ragged import MAX_IDS, Array, Ragged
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
    complete_up_to : int or None
        If a limit stopped ``method="cmfsm"``, no result with at most so many edges is missing.
        Otherwise None.
    stats : Stats
        What the search cost.
    """

    _noun = "pattern"
    _element_type = Pattern
    complete_up_to: int | None = None

    def __init__(
        self, batch: Batch, rows: Array | None, complete: bool, stats: Stats, catalogue: Catalogue
    ) -> None:
        super().__init__(batch, rows, complete, stats)
        self._catalogue = catalogue
        self._family = catalogue.family
        # Only whole searches are made here. Selections are copies, and so keep their family.
        if self._family is None and catalogue.contrast is not None and stats.tests is not None:
            self._family = Family.of(stats.tests, self.supports, self.against_supports)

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
        # Copying a row costs several times as much as scanning it.
        is_few = len(self) < len(self._batch) // 8
        offsets, values = self._column("codes") if is_few else self._batch["codes"]
        forward = np.add.reduceat(values >= FORWARD, offsets[:-1], dtype=np.int32)
        return read_only((forward if is_few else forward[self._rows]) + np.int64(1))

    @cached_property
    def against_supports(self) -> Array:
        """The number of graphs of `against` that each pattern occurs in."""
        self._contrast()
        return read_only(self._column("against").values.astype(np.int64))

    @cached_property
    def odds_ratios(self) -> Array:
        """The odds that a mined graph has each pattern, over the odds that one of `against` has."""
        return read_only(self._contrast().odds_ratios(self.supports, self.against_supports))

    @cached_property
    def p_values(self) -> Array:
        """Fisher's exact test, two-sided, of each pattern's two supports."""
        return read_only(self._contrast().p_values(self.supports, self.against_supports))

    @cached_property
    def q_values(self) -> Array:
        """The p-values, adjusted by Benjamini and Hochberg's method.

        The family is the ``stats.tests`` patterns that the call would give with no
        `max_against_support`; those that it dropped count as p = 1. A selection keeps its values.
        They are NaN if the search is incomplete, since the family is then unknown.
        """
        contrast, supports = self._contrast(), (self.supports, self.against_supports)
        if self._family is None:
            return read_only(np.full(len(self), np.nan))
        return read_only(self._family.q_values(contrast, *supports))

    def _contrast(self) -> Contrast:
        if self._catalogue.contrast is None:
            raise AttributeError(
                f"These {self._noun}s were not compared with anything. Search with against=."
            )
        return self._catalogue.contrast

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
        against = int(self._row("against", row)[0]) if self._catalogue.contrast else None
        return self._element_type(self._catalogue, code, graphs, against)

    def _code_pieces(self) -> Iterator[Ragged]:
        batch, rows = self._held()
        for first in range(0, len(self), _KEYS_AT_ONCE):
            yield batch["codes"].take(rows[first : first + _KEYS_AT_ONCE])

    def _keys(self) -> list[str]:
        maker = self._catalogue.key_maker
        return [key for codes in self._code_pieces() for key in maker.keys(codes)]

    def _graph_ids(self) -> list[list[Any]]:
        ids, (offsets, graphs) = self._catalogue.collection.ids, self._column("graphs")
        named = np.fromiter(ids, object, len(ids))[graphs]
        return [named[begin:end].tolist() for begin, end in pairwise(offsets.tolist())]

    def _contents(self) -> Contents:
        contrast = self._catalogue.contrast
        layout = PatternLayout(self._catalogue.codebook, contrast is not None)
        contents = pattern_contents(self._catalogue.collection, layout)
        if contrast is None:
            return contents
        settings = {} if self._family is None else {"family": self._family.as_json()}
        properties = contents.properties | {"contrast": asdict(contrast)}
        return replace(contents, settings=settings, properties=properties)

    def _facts(self) -> dict[str, Any]:
        return super()._facts() | {"complete_up_to": self.complete_up_to}

    def _table(self) -> dict[str, Any]:
        return {
            "support": self.supports,
            **(self._contrast_columns() if self._catalogue.contrast else {}),
            "node_count": self.node_counts,
            "edge_count": self.edge_counts,
            "key": self._keys(),
            "graph_ids": self._graph_ids(),
        }

    def _contrast_columns(self) -> dict[str, Array]:
        return {
            "against_support": self.against_supports,
            "odds_ratio": self.odds_ratios,
            "p_value": self.p_values,
            "q_value": self.q_values,
        }
