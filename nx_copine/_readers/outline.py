"""A network as it is read: nodes in a graph, but edges in arrays, which is far quicker."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

import networkx as nx
import numpy as np

from nx_copine._adapters.network import PreparedNetwork, assemble
from nx_copine._model.network import simple_edges
from nx_copine._model.ragged import Array
from nx_copine._readers.source import Source
from nx_copine._support.errors import counted


@dataclass
class Outline:
    nodes: nx.Graph  # with their attributes, and no edges
    sources: Array  # positions in `nodes`
    targets: Array

    def is_first_edge_alone_isolated(self) -> bool:
        """Whether the first two nodes have an edge that touches no other, and no others do."""
        degrees = np.bincount(np.concatenate([self.sources, self.targets]))
        isolated = (degrees[self.sources] == 1) & (degrees[self.targets] == 1)
        return self.targets[isolated].tolist() == [1]

    def to_networkx(self) -> nx.Graph:
        graph, name = self.nodes, list(self.nodes).__getitem__
        ends = (map(name, column.data) for column in (self.sources, self.targets))
        graph.add_edges_from(zip(*ends, strict=True))
        return graph

    def prepared(self) -> PreparedNetwork:
        """What `prepare` makes of `to_networkx()`, except that its views would have no edges."""
        names = list(self.nodes)
        order = sorted(range(len(names)), key=names.__getitem__)
        nodes, places = [names[at] for at in order], np.argsort(order).astype(np.int32)
        edges = simple_edges(places[self.sources], places[self.targets], len(nodes))
        values = [self.nodes.nodes[node]["items"] for node in nodes]
        return assemble(self.nodes, nodes, edges, values)


class OutlineMaker:
    """Numbers nodes as they come, and makes the edges simple."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._numbers: dict[str, int] = defaultdict(count().__next__)
        self.number: Callable[[str], int] = self._numbers.__getitem__
        self.ends: list[int] = []  # two numbers for each edge

    def finish(self) -> Outline:
        sources, targets = np.array(self.ends, np.int32).reshape(-1, 2).T
        edges = simple_edges(sources, targets, len(self._numbers))
        kept, loops = len(edges.values), int(np.count_nonzero(sources == targets))
        notes = self._source.notes
        notes.append(f"{counted(len(self._numbers), 'node')}, {counted(kept, 'edge')}")
        if merged := len(sources) - loops - kept:
            notes.append(f"{counted(merged, 'repeated edge')} merged")
        if loops:
            notes.append(f"{counted(loops, 'self-loop')} dropped")
        nodes = nx.Graph()
        nodes.add_nodes_from(self._numbers)
        return Outline(nodes, edges.owners(), edges.values)
