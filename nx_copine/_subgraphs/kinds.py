"""Finds the frequent labels and kinds of edge, and numbers them rarest first."""

from collections.abc import Hashable, Sequence

import numpy as np

from nx_copine._compiled.kernel import kernel
from nx_copine._compiled.spans import spans
from nx_copine._model.codes import KIND, NONE, Codebook
from nx_copine._model.collection import Collection, GraphTable
from nx_copine._model.ragged import Array
from nx_copine._support.values import in_fixed_order

# An edge's three labels, in the order that the table has them.
_TRIPLE = np.dtype([(name, "i4") for name in ("source", "label", "target", "support", "graph")])


def number_kinds(collection: Collection, min_support: int) -> tuple[Codebook, Array, Array]:
    """The codebook, each node's label in it, and each edge's kind.

    The kind is seen from the source, or if undirected from the end with the lower label. It is
    `NONE` where it is not frequent.
    """
    table = collection.table
    node_order, node_ranks = _rare_first(table.node_labels, collection.node_labels.values)
    edge_order, edge_ranks = _rare_first(table.edge_labels, collection.edge_labels.values)
    labels = node_ranks[table.node_labels]

    possible = min(len(node_order) ** 2 * len(edge_order), len(table.sources))
    triples = np.zeros(2 << possible.bit_length(), _TRIPLE)
    places = np.empty(len(table.sources), np.int32)
    _count_triples(table._replace(node_labels=labels), triples, places)
    frequent = np.flatnonzero(triples["support"] >= min_support)
    source, label, target = (triples[name][frequent] for name in ("source", "label", "target"))

    outgoing = np.zeros(len(frequent), np.int32)
    both_ways = np.concatenate(
        [
            np.stack([source, edge_ranks[label], outgoing, target], axis=1),
            np.stack([target, edge_ranks[label], outgoing + table.directed, source], axis=1),
        ]
    )
    fields, numbers = np.unique(both_ways, axis=0, return_inverse=True)
    there, back = numbers.reshape(2, -1)
    kinds = np.empty(len(fields), KIND)
    kinds["source"], kinds["label"], kinds["incoming"], kinds["target"] = fields.T
    kinds["reverse"][there], kinds["reverse"][back] = back, there

    kind_at = np.full(len(triples), NONE, np.int32)
    kind_at[frequent] = there
    return Codebook(kinds, node_order, edge_order, table.directed), labels, kind_at[places]


def _rare_first(labels: Array, values: Sequence[Hashable]) -> tuple[Array, Array]:
    """Label numbers by rising count, and the rank of each. Ties do not depend on hash seeds."""
    numbers = {value: number for number, value in enumerate(values)}
    fixed = np.array([numbers[value] for value in in_fixed_order(values)], np.int32)
    order = fixed[np.argsort(np.bincount(labels, minlength=len(values))[fixed], kind="stable")]
    return order, np.argsort(order).astype(np.int32)


@kernel
def _count_triples(graphs: GraphTable, hash_table: Array, out: Array) -> None:
    """Enter each edge in the hash table, and note where. An undirected one has its ends sorted."""
    table, triples, places = spans(graphs), spans(hash_table), spans(out)
    for graph in range(len(table.edge_offsets) - 1):
        for edge in range(table.edge_offsets[graph], table.edge_offsets[graph + 1]):
            source = table.node_labels[table.sources[edge]]
            target = table.node_labels[table.targets[edge]]
            if not table.directed:
                source, target = min(source, target), max(source, target)
            label = table.edge_labels[edge]
            place = source * 0x2545F4914F6CDD1D + label * 0x1E3779B97F4A7C15 + target
            place = (place ^ place >> 29) * 0x3F58476D1CE4E5B9 >> 32
            while True:
                place &= len(triples) - 1
                triple = triples[place]
                if not triple.support:
                    triple.source, triple.label, triple.target = source, label, target
                    triple.graph = NONE
                if (triple.source == source) & (triple.label == label) & (triple.target == target):
                    break
                place += 1
            triple.support += triple.graph != graph
            triple.graph = graph
            places[edge] = place
