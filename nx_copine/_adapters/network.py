"""One networkx or igraph graph with items, as arrays."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Any

import networkx as nx
import numpy as np

from nx_copine._adapters.items import is_attribute_name, number_items, values_by_node
from nx_copine._adapters.numbering import look_up
from nx_copine._model.network import ItemNetwork, degrees_of, simple_edges
from nx_copine._model.ragged import Array, Ragged
from nx_copine._support.errors import brief, counted, listing
from nx_copine._support.extras import is_instance
from nx_copine._support.values import in_fixed_order


def is_igraph(graph: object) -> bool:
    return is_instance(graph, "igraph", "Graph")


@dataclass(frozen=True, eq=False, repr=False)
class PreparedNetwork:
    """A snapshot of a graph's edges and items, as :func:`prepare` returns it."""

    graph: Any
    nodes: Sequence[Hashable]  # in a fixed order, whatever order the graph has them in
    items: Sequence[Hashable]
    arrays: ItemNetwork

    def __repr__(self) -> str:
        return (
            f"<prepared network: {counted(len(self.nodes), 'node')}, "
            f"{counted(len(self.arrays.edges.values), 'edge')}, {counted(len(self.items), 'item')}>"
        )

    @cached_property
    def node_numbers(self) -> dict[Hashable, int]:
        return _numbered(self.nodes)

    @cached_property
    def item_numbers(self) -> dict[Hashable, int]:
        return _numbered(self.items)

    def view(self, nodes: list[Hashable], itemset: frozenset[Hashable]) -> Any:
        """What the caller gets for one result."""
        if is_igraph(self.graph):
            return self.graph.vs.select(nodes)
        view = self.graph.subgraph(nodes)
        view.graph = {**self.graph.graph, "itemset": itemset}  # else it is the parent's own dict
        return view


def read_graph(graph: Any, items: object, sep: str | None) -> PreparedNetwork:
    """Read `graph` and its `items`. Neither is changed."""
    if isinstance(graph, nx.Graph):
        nodes: Sequence[Hashable] = in_fixed_order(graph)
        edges, read_attribute = _networkx_edges(graph, nodes), _networkx_attribute
    elif is_igraph(graph):
        nodes = range(graph.vcount())
        ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int32, 2 * graph.ecount())
        edges, read_attribute = simple_edges(ends[::2], ends[1::2], len(nodes)), _igraph_attribute
    else:
        raise TypeError(
            f"G must be a networkx graph, an igraph.Graph or what prepare() returned, not "
            f"{brief(graph)}. Make one from edges with nx.Graph(edges), or from files with "
            "read_network(edges, items)."
        )
    if is_attribute_name(items):
        values = read_attribute(graph, nodes, items)
    else:
        values = values_by_node(items, nodes)
    return assemble(graph, nodes, edges, values, sep)


def assemble(
    graph: Any, nodes: Sequence[Hashable], edges: Ragged, values: list[Any], sep: str | None = None
) -> PreparedNetwork:
    """The network with these simple `edges` between positions in `nodes`, and items as `values`."""
    distinct, holders, held = number_items(values, nodes, sep)
    order = _rare_first(distinct, held, degrees_of(edges)[holders])
    ranks = np.argsort(order).astype(np.int32)
    arrays = ItemNetwork(edges, Ragged.from_pairs(holders, ranks[held], len(nodes)), len(distinct))
    return PreparedNetwork(graph, nodes, [distinct[i] for i in order.tolist()], arrays)


def _numbered(values: Iterable[Hashable]) -> dict[Hashable, int]:
    return {value: number for number, value in enumerate(values)}


def _networkx_edges(graph: nx.Graph, nodes: Sequence[Hashable]) -> Ragged:
    numbers, adjacency = _numbered(nodes), dict(graph.adjacency())
    degrees = np.fromiter(map(len, adjacency.values()), np.int64, len(nodes))
    sources = np.repeat(look_up(numbers, [adjacency]), degrees)
    targets = look_up(numbers, adjacency.values())
    if not graph.is_directed():  # each edge came twice
        once = np.flatnonzero(sources < targets)
        sources, targets = sources[once], targets[once]
    return simple_edges(sources, targets, len(nodes))


def _networkx_attribute(graph: nx.Graph, nodes: Sequence[Hashable], name: object) -> list[Any]:
    data = dict(graph.nodes(data=True))
    if data and not any(name in attributes for attributes in data.values()):
        raise _unknown_attribute(name, dict.fromkeys(chain.from_iterable(data.values())))
    return [data[node].get(name) for node in nodes]


def _igraph_attribute(graph: Any, nodes: Sequence[Hashable], name: object) -> list[Any]:
    if nodes and name not in graph.vs.attributes():
        raise _unknown_attribute(name, graph.vs.attributes())
    return graph.vs[name] if nodes else []


def _unknown_attribute(name: object, present: Iterable[Hashable]) -> ValueError:
    there = f"The nodes have: {names}" if (names := listing(present, 20)) else "They have none"
    return ValueError(
        f"No node has the attribute {brief(name)}. {there}. Pass as items the name of the "
        "attribute that holds each node's items, or a mapping from node to items."
    )


def _rare_first(items: list[Hashable], held: Array, degrees: Array) -> Array:
    """Positions in `items`, by how many edge ends have each. Ties do not depend on hash seeds."""
    fixed = look_up(_numbered(items), [in_fixed_order(items)])
    weights = np.bincount(held, degrees, len(items))
    return fixed[np.argsort(weights[fixed], kind="stable")]
