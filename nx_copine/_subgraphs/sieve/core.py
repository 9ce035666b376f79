"""A pattern that every result must contain."""

from typing import NamedTuple

import numpy as np

from nx_copine._model.codes import FIELD, FORWARD, KIND, NONE, Codebook, Shape
from nx_copine._model.collection import GraphTable
from nx_copine._model.ragged import Array, Ragged, offsets_of
from nx_copine._subgraphs.matcher.find import Sliced, find_hits, finished
from nx_copine._subgraphs.matcher.hosts import Hosts, build_hosts
from nx_copine._subgraphs.matcher.tree import build_tree

_MOST_EMBEDDINGS = 256  # that are listed for one graph


class Core(NamedTuple):
    """It has label numbers of its own, and one of them may stand for several of a collection's."""

    steps: Array
    codebook: Codebook
    node_classes: Array  # for each of the collection's label numbers the core's, or NONE
    edge_classes: Array

    @classmethod
    def of(cls, shape: Shape, node_classes: Array, edge_classes: Array) -> "Core":
        """For a connected, undirected `shape`, whose label numbers have no gaps."""
        labels = shape.node_labels
        arcs = [*shape.edges, *((target, source, label) for source, target, label in shape.edges)]
        triples = sorted(
            {(labels[source], label, labels[target]) for source, target, label in arcs}
        )
        kinds = [(s, label, 0, t, triples.index((t, label, s))) for s, label, t in triples]
        ways: list[dict[int, int]] = [{} for _ in labels]
        for source, target, label in arcs:
            ways[source][target] = triples.index((labels[source], label, labels[target]))
        numbers = np.arange(max(labels) + 1), np.arange(len({label for *_, label in arcs}))
        steps = build_tree(Ragged.from_rows([_code(labels, ways)], np.int64), least=False)
        codebook = Codebook(np.array(kinds, KIND), *numbers, False)
        return cls(steps, codebook, node_classes, edge_classes)

    def holders(self, table: GraphTable) -> Sliced[Array]:
        """The graphs of `table` that contain it."""
        hits = yield from find_hits(self._hosts(table, True), self.steps, range(table.graph_count))
        return hits["graph"].astype(np.int64)

    def node_sets(self, table: GraphTable) -> Ragged:
        """For each graph, the nodes of each occurrence as bits, or just 0 if there are too many."""
        hosts, count = self._hosts(table, False), table.graph_count
        hits = finished(find_hits(hosts, self.steps, range(count), _MOST_EMBEDDINGS))
        is_listed = np.bincount(hits["graph"], minlength=count) < _MOST_EMBEDDINGS
        bits = hits["nodes"] * is_listed[hits["graph"]]
        order = np.lexsort([bits, hits["graph"]])
        graphs, bits = hits["graph"][order], bits[order]
        is_new = np.ones(len(bits), np.bool_)
        is_new[1:] = (graphs[1:] != graphs[:-1]) | (bits[1:] != bits[:-1])
        return Ragged.from_lengths(np.bincount(graphs[is_new], minlength=count), bits[is_new])

    def last_first_kind(self, codebook: Codebook) -> int:
        """No code that contains it begins with a later kind, since a code begins with its least."""
        kinds, last = codebook.kinds, len(codebook.kinds)
        ends = self.node_classes[codebook.node_labels]
        labels = self.edge_classes[codebook.edge_labels][kinds["label"]]
        lesser = np.minimum(np.arange(len(kinds)), kinds["reverse"])
        for source, label, _, target, _ in self.codebook.kinds.tolist():
            fits = (ends[kinds["source"]] == source) & (ends[kinds["target"]] == target)
            last = min(last, int(lesser[fits & (labels == label)].max(initial=NONE)))
        return last

    def _hosts(self, table: GraphTable, twins: bool) -> Hosts:
        classed = table._replace(
            node_labels=self.node_classes[table.node_labels],
            edge_labels=self.edge_classes[table.edge_labels],
        )
        return build_hosts(classed, self.codebook, twins)


def with_only(table: GraphTable, graphs: Array) -> GraphTable:
    """`table` with all other graphs emptied, so that these keep their positions."""
    taken, sizes = table.take(graphs), np.zeros((2, table.graph_count), np.int64)
    sizes[:, graphs] = np.diff(taken.node_offsets), np.diff(taken.edge_offsets)
    return taken._replace(node_offsets=offsets_of(sizes[0]), edge_offsets=offsets_of(sizes[1]))


def _code(labels: list[int], ways: list[dict[int, int]]) -> list[int]:
    """A breadth-first code, from a vertex whose label is rare in the core."""
    root = min(range(len(labels)), key=lambda vertex: labels.count(labels[vertex]))
    code, order = [labels[root]], [root]
    for anchor, vertex in enumerate(order):
        for new, kind in ways[vertex].items():
            if new not in order:
                code.append(FORWARD | (FIELD - anchor) << 31 | kind)
                others = (other for other in ways[new] if other in order and other != vertex)
                code += [order.index(other) << 31 | ways[new][other] for other in others]
                order.append(new)
    return code
