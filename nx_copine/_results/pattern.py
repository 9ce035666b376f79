"""One frequent subgraph, and the way back to the caller's graphs."""

from collections.abc import Hashable, Iterator
from functools import cached_property
from typing import Any

import networkx as nx

from nx_copine._model.codes import Shape
from nx_copine._model.ragged import Array, Ragged
from nx_copine._results.catalogue import Catalogue
from nx_copine._subgraphs.embeddings import Host
from nx_copine._support.extras import require


class Pattern:
    """A connected labelled graph that occurs in many graphs: an element of :class:`Patterns`.

    Patterns are equal if their keys are.
    """

    def __init__(
        self, catalogue: Catalogue, code: Array, graphs: Array, against: int | None = None
    ) -> None:
        # Copies, or a pattern that is kept would keep its whole batch alive.
        self._catalogue, self._code, self._graphs = catalogue, code.copy(), graphs.copy()
        self._against = against

    @property
    def support(self) -> int:
        """The number of graphs that it occurs in."""
        return len(self._graphs)

    @property
    def against_support(self) -> int | None:
        """The number of graphs of `against` that it occurs in, or None if that was not given."""
        return self._against

    @property
    def graph_ids(self) -> list[Hashable]:
        """The ids of the graphs that it occurs in, in the order of the collection."""
        ids = self._catalogue.collection.ids
        return [ids[position] for position in self._graphs.tolist()]

    @cached_property
    def key(self) -> str:
        """Text that is equal just for isomorphic patterns, across runs and data sets.

        It lists the labels of the nodes of :attr:`graph`, then its edges with theirs. Labels other
        than strings, numbers, tuples and frozensets need a ``repr`` that identifies them.
        """
        return self._catalogue.key_maker.keys(self._codes)[0]

    @cached_property
    def graph(self) -> nx.Graph:
        """The pattern as a networkx graph on the nodes 0, 1, ..., with the caller's labels."""
        collection = self._catalogue.collection
        graph = nx.DiGraph() if collection.table.directed else nx.Graph()
        graph.add_nodes_from(
            enumerate(map(collection.node_labels.attributes, self._shape.node_labels))
        )
        graph.add_edges_from(
            (source, target, collection.edge_labels.attributes(label))
            for source, target, label in self._shape.edges
        )
        return graph

    def to_igraph(self) -> Any:
        """The same as :attr:`graph`, as an ``igraph.Graph``."""
        copy = require("igraph", "to_igraph()").Graph.from_networkx(self.graph)
        if "_nx_name" in copy.vs.attributes():
            del copy.vs["_nx_name"]
        return copy

    def mappings(self, graph_id: Hashable) -> Iterator[dict[int, Hashable]]:
        """Yield each mapping from the nodes of :attr:`graph` to those of the caller's graph.

        A symmetric pattern has several mappings for each occurrence.
        """
        position, collection = self._catalogue.position(graph_id), self._catalogue.collection
        names = collection.originals.nodes(position)
        embeddings = (
            self._host(position).embeddings(self._shape) if position in self._graphs else ()
        )
        return ({at: names[node] for at, node in enumerate(nodes)} for nodes in embeddings)

    def occurrences(self, graph_id: Hashable | None = None) -> Iterator[Any]:
        """Yield each distinct edge set that forms the pattern, in one graph or in all of them.

        For networkx, an occurrence is a frozen view whose ``graph["graph_id"]`` says where it is.
        For igraph, it is an ``EdgeSeq``, or a ``VertexSeq`` for a pattern with no edge.
        """
        positions = self._graphs
        if graph_id is not None:
            positions = positions[positions == self._catalogue.position(graph_id)]
        originals = self._catalogue.collection.originals
        return (
            originals.occurrence(position, nodes, edges)
            for position in positions.tolist()
            for nodes, edges in self._host(position).occurrences(self._shape)
        )

    @property
    def _codes(self) -> Ragged:
        return Ragged.from_rows([self._code], self._code.dtype)

    @cached_property
    def _shape(self) -> Shape:
        """Numbered as in the key, so that equal patterns have identical graphs."""
        maker = self._catalogue.key_maker
        return maker.codebook.shape(maker.recoded(self._codes).values)

    def _host(self, position: int) -> Host:
        return Host(self._catalogue.collection.table, position)

    def __eq__(self, other: object) -> bool:
        return self.key == other.key if isinstance(other, Pattern) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.key)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.key}, support {self.support:,}>"
