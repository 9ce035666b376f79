"""What `read_graphs` returns."""

import copy
import operator
from abc import abstractmethod
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self, overload

import networkx as nx
import numpy as np

from nx_copine._adapters.collection import view_of
from nx_copine._model.collection import ArrayBacked, Collection, GraphTable, LabelNames, Labels
from nx_copine._model.ragged import Array
from nx_copine._readers.assembly import NO_LABELS, as_value
from nx_copine._support.errors import brief, counted, listing

Properties = Mapping[str, Sequence[Any]]


class GraphFile(ArrayBacked, Sequence[Any]):
    """The graphs of a file, in its order: what :func:`read_graphs` returns.

    It is a read-only sequence whose elements are built on access. A slice, a boolean mask or a
    list of positions gives another. A graph's id in a result is its position.

    Attributes
    ----------
    summary : str
        How the file was read.
    """

    _noun = "graph"
    _name_field: str | None = "name"
    _class_field: str | None = "class"

    def __init__(self, count: int, properties: Properties) -> None:
        self._all_properties = properties
        self._positions = np.arange(count)
        self._file_ids: Sequence[Hashable] | None = None
        self.summary = ""

    @abstractmethod
    def _element(self, position: int) -> Any:
        """The graph at this position of the file."""

    @property
    def properties(self) -> dict[str, list[Any]]:
        """All that the file says of its graphs, as a list for each column or field."""
        return {name: self._property(name) for name in self._all_properties}

    @property
    def names(self) -> list[str | None]:
        """Each graph's name, or None."""
        return self._property(self._name_field)

    @property
    def classes(self) -> list[str | None]:
        """Each graph's class, as it was typed, or None."""
        return self._property(self._class_field)

    def _property(self, name: str | None) -> list[Any]:
        if name is None or name not in self._all_properties:
            return [None] * len(self)
        return list(map(self._all_properties[name].__getitem__, self._positions.tolist()))

    def _properties_at(self, position: int) -> dict[str, Any]:
        values = {name: column[position] for name, column in self._all_properties.items()}
        return {name: value for name, value in values.items() if value is not None}

    def _with_own_ids(self) -> Self:
        """These graphs with ids that a selection keeps: names if all differ, else positions."""
        twin, names = copy.copy(self), self._all_properties.get(self._name_field or "", [None])
        if None in names or len(set(names)) < len(names):
            twin._file_ids = range(int(self._positions.max(initial=0)) + 1)
        else:
            numbers = [as_value(name) for name in names]
            twin._file_ids = numbers if str not in map(type, numbers) else names
        return twin

    def _ids(self) -> Sequence[Hashable]:
        if self._file_ids is None:
            return range(len(self))
        return list(map(self._file_ids.__getitem__, self._positions.tolist()))

    def __len__(self) -> int:
        return len(self._positions)

    @overload
    def __getitem__(self, index: int) -> Any: ...
    @overload
    def __getitem__(self, index: slice | Sequence[int] | Array) -> Self: ...
    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice) or np.ndim(index) == 1:
            selection = copy.copy(self)
            chosen = index if isinstance(index, slice) or len(index) else slice(0)
            selection._positions = self._positions[chosen]
            return selection
        if not hasattr(index, "__index__"):
            raise TypeError(
                f"Graphs are indexed by position, not by {brief(index)}. For a name, use "
                "graphs[graphs.names.index(name)]."
            )
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"No position {index} among {counted(len(self), self._noun)}.")
        return self._element(int(self._positions[index]))

    def __repr__(self) -> str:
        described = f", with {listing(self._all_properties)}" if self._all_properties else ""
        return f"<{counted(len(self), self._noun)}{described}>"


@dataclass(frozen=True, eq=False)
class Arrays:
    """Labelled graphs as a file has them."""

    table: GraphTable
    node_labels: Labels  # named "label", or None where the file has none
    edge_labels: Labels
    node_ids: Array  # for each node, its position in `id_values`
    id_values: Sequence[Hashable]


class LabelledGraphs(GraphFile):
    """Its elements are networkx graphs, with ``"label"`` on nodes and edges."""

    def __init__(self, arrays: Arrays, properties: Properties) -> None:
        super().__init__(arrays.table.graph_count, properties)
        self._arrays = arrays

    def _element(self, position: int) -> nx.Graph:
        arrays, nodes = self._arrays, self._nodes(position)
        table = arrays.table.take(np.array([position]))
        graph = nx.DiGraph() if table.directed else nx.Graph()
        graph.graph.update(self._properties_at(position))
        labels = map(arrays.node_labels.attributes, table.node_labels.tolist())
        graph.add_nodes_from(zip(nodes, labels, strict=True))
        labels = map(arrays.edge_labels.attributes, table.edge_labels.tolist())
        edges = zip(self._edges(position), labels, strict=True)
        graph.add_edges_from((u, v, data) for (u, v), data in edges)
        return nx.freeze(graph)  # a change would be lost, since each access builds a new graph

    def _nodes(self, position: int) -> list[Hashable]:
        first, stop = self._arrays.table.node_offsets[position : position + 2]
        numbers = self._arrays.node_ids[first:stop].tolist()
        return list(map(self._arrays.id_values.__getitem__, numbers))

    def _edges(self, position: int) -> list[tuple[Hashable, Hashable]]:
        table, nodes = self._arrays.table.take(np.array([position])), self._nodes(position)
        ends = zip(table.sources.tolist(), table.targets.tolist(), strict=True)
        return [(nodes[u], nodes[v]) for u, v in ends]

    def _collection(self, node_label: LabelNames, edge_label: LabelNames) -> Collection:
        arrays, table = self._arrays, self._arrays.table
        if not np.array_equal(self._positions, np.arange(table.graph_count)):
            table = table.take(self._positions)
        on_nodes, node_labels = _chosen("node", node_label, table.node_labels, arrays.node_labels)
        on_edges, edge_labels = _chosen("edge", edge_label, table.edge_labels, arrays.edge_labels)
        table = table._replace(node_labels=on_nodes, edge_labels=on_edges)
        ids = self._ids()
        return Collection(table, ids, node_labels, edge_labels, _Originals(self, ids))


def _chosen(part: str, names: LabelNames, numbers: Array, labels: Labels) -> tuple[Array, Labels]:
    """The labels that the caller asks for, of the one attribute that a file has."""
    if any(name != "label" for name in (names if isinstance(names, list) else [names or "label"])):
        raise ValueError(
            f"No {part} has the attribute {brief(names)}: a file's labels are called 'label'. "
            f"Leave {part}_label out, or pass {part}_label=None to ignore them."
        )
    if not names or labels.names is None:
        return np.zeros_like(numbers), NO_LABELS
    if isinstance(names, list):
        return numbers, Labels(names, [(value,) * len(names) for value in labels.values])
    return numbers, labels


@dataclass(frozen=True)
class _Originals:
    graphs: LabelledGraphs
    ids: Sequence[Hashable]

    def nodes(self, graph: int) -> list[Hashable]:
        return self.graphs._nodes(self.graphs._positions[graph])

    def occurrence(self, graph: int, nodes: list[int], edges: list[int]) -> nx.Graph:
        names, ends = self.nodes(graph), self.graphs._edges(self.graphs._positions[graph])
        chosen = [names[node] for node in nodes], [ends[edge] for edge in edges]
        return view_of(self.graphs[graph], self.ids[graph], *chosen)
