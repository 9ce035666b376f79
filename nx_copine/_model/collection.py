"""Many labelled graphs, as arrays and as the caller knows them."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

import numpy as np

from nx_copine._model.ragged import Array, gather

# An attribute's name, a list of names, or None for no labels.
LabelNames = Hashable | list[Hashable] | None


class GraphTable(NamedTuple):
    """Graphs laid end to end. Nodes and edges are numbered across the whole table.

    There are no self-loops and no parallel edges, but directed graphs may have both u→v and v→u.
    """

    node_offsets: Array  # int64: graph g has the nodes node_offsets[g]..node_offsets[g + 1] - 1
    edge_offsets: Array  # int64: likewise
    node_labels: Array  # int32, from 0
    edge_labels: Array  # int32, from 0
    sources: Array  # int32
    targets: Array  # int32
    directed: bool

    @property
    def graph_count(self) -> int:
        return len(self.node_offsets) - 1

    def ends(self, graph: int, edge: int) -> tuple[int, int]:
        """The source and target of an edge, all counted from 0 within `graph`."""
        at, first = self.edge_offsets[graph] + edge, int(self.node_offsets[graph])
        return int(self.sources[at]) - first, int(self.targets[at]) - first

    def take(self, graphs: Array) -> "GraphTable":
        """A table of the given graphs alone."""
        node_offsets, nodes = gather(self.node_offsets, graphs)
        edge_offsets, edges = gather(self.edge_offsets, graphs)
        moved_by = (node_offsets[:-1] - self.node_offsets[graphs]).astype(np.int32)
        shift = np.repeat(moved_by, np.diff(edge_offsets))
        return GraphTable(
            node_offsets,
            edge_offsets,
            self.node_labels[nodes],
            self.edge_labels[edges],
            self.sources[edges] + shift,
            self.targets[edges] + shift,
            self.directed,
        )


class Labels(NamedTuple):
    """What the label numbers of a table's nodes, or of its edges, stand for."""

    names: LabelNames  # the attribute that was read; with a list, each value is a tuple
    values: Sequence[Hashable]  # distinct; [None] where labels are ignored

    def attributes(self, label: int) -> dict[Hashable, Any]:
        """Label number `label` under the caller's attribute names."""
        value: Any = self.values[label]
        if isinstance(self.names, list):
            return dict(zip(self.names, value, strict=True))
        return {} if self.names is None else {self.names: value}


class Originals(Protocol):
    """The way back to the caller's graphs. `nodes` and `edges` count from 0 within one graph."""

    def nodes(self, graph: int) -> Sequence[Hashable]:
        """The caller's names for the nodes of the graph at this position, in table order."""

    def occurrence(self, graph: int, nodes: list[int], edges: list[int]) -> Any:
        """What the caller gets for these nodes and edges, such as a subgraph view."""


@dataclass(frozen=True, eq=False)
class Collection:
    """A table, and all that is needed to report on it in the caller's terms."""

    table: GraphTable
    ids: Sequence[Hashable]
    node_labels: Labels
    edge_labels: Labels
    originals: Originals


class ArrayBacked(ABC):
    """A collection that is already arrays, so that mining it builds no graph objects."""

    @abstractmethod
    def _collection(self, node_label: LabelNames, edge_label: LabelNames) -> Collection:
        """These graphs under the given labels. An unknown name other than "label" is an error."""
