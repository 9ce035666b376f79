"""One graph of a collection, from networkx or igraph, as plain lists."""

from collections.abc import Hashable, Iterable, Sequence
from itertools import chain
from typing import Any, NamedTuple

import networkx as nx


class Member(NamedTuple):
    """A snapshot of a graph. `ends` holds positions in `nodes`, two for each edge."""

    graph: Any
    nodes: Sequence[Hashable]
    ends: list[int]
    node_data: Any  # a dict for each node, or igraph's columns
    edge_data: Any


def from_networkx(graph: nx.Graph) -> Member:
    nodes = dict(graph.nodes(data=True))
    number = dict(zip(nodes, range(len(nodes)), strict=True))
    ends: list[int] = []
    directed, edge_data = graph.is_directed(), []
    for node, neighbours in graph.adjacency():
        source = number[node]
        for neighbour, data in neighbours.items():
            target = number[neighbour]
            if directed or source <= target:
                ends += source, target
                edge_data.append(data)
    if graph.is_multigraph():
        pairs = zip(ends[::2], ends[1::2], edge_data, strict=True)
        ends = [end for *pair, parallel in pairs for end in pair * len(parallel)]
        edge_data = [data for parallel in edge_data for data in parallel.values()]
    return Member(graph, list(nodes), ends, list(nodes.values()), edge_data)


def from_igraph(graph: Any) -> Member:
    ends = list(chain.from_iterable(graph.get_edgelist()))
    return Member(graph, range(graph.vcount()), ends, graph.vs, graph.es)


class MemberAttributes:
    """The attributes of several graphs' nodes, or edges, end to end."""

    def __init__(self, parts: list[Any]) -> None:
        self._parts = parts

    def __len__(self) -> int:
        return sum(map(len, self._parts))

    def names(self) -> Iterable[Hashable]:
        names = (chain(*p) if isinstance(p, list) else p.attributes() for p in self._parts if p)
        return dict.fromkeys(chain.from_iterable(names))

    def column(self, name: Hashable) -> list[Any]:
        values = []
        for part in self._parts:
            if isinstance(part, list):
                values += [data.get(name) for data in part]
            else:
                values += part[name] if name in part.attributes() else [None] * len(part)
        return values
