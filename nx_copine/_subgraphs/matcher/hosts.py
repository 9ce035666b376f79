"""Graphs as the matcher reads them: adjacency lists of the kinds of edge that a codebook has."""

from typing import NamedTuple

import numpy as np

from nx_copine._compiled.kernel import helper, kernel
from nx_copine._compiled.sorting import sort_prefix
from nx_copine._compiled.spans import Records, spans, tail
from nx_copine._model.codes import FIELD, NONE, Codebook
from nx_copine._model.collection import Collection, GraphTable, Labels
from nx_copine._model.ragged import Array, check_id_range, offsets_of

# Twins are leaves on the same node by the same kind of edge. Only the first unused one is tried.
NODE = np.dtype(
    [
        ("kinds", "i8"),  # of its arcs, as bits modulo 64
        ("first", "i4"),  # its arcs are first..stop - 1
        ("stop", "i4"),
        ("label", "i4"),  # as the codebook numbers it, or NONE
        ("twin", "i4"),  # the twin before it, or NONE
    ]
)

_LEAF = 1 << 31


class Hosts(NamedTuple):
    node_offsets: Array  # by graph
    nodes: Records
    arcs: Array  # ascending for each node, so that equal kinds and twins lie together

    @property
    def graph_count(self) -> int:
        return len(self.node_offsets) - 1


@helper
def arc_kind(arc: int) -> int:
    return arc >> 32


@helper
def arc_target(arc: int) -> int:
    return arc & FIELD


def relabelled(other: Collection, node_labels: Labels, edge_labels: Labels) -> GraphTable:
    """The table of `other` with the numbers that these labels have, or NONE for an unknown one."""

    def numbers(theirs: Labels, ours: Labels) -> Array:
        known = {value: number for number, value in enumerate(ours.values)}
        return np.array([known.get(value, NONE) for value in theirs.values], np.int32)

    return other.table._replace(
        node_labels=numbers(other.node_labels, node_labels)[other.table.node_labels],
        edge_labels=numbers(other.edge_labels, edge_labels)[other.table.edge_labels],
    )


def build_hosts(table: GraphTable, codebook: Codebook, twins: bool = True) -> Hosts:
    """`table` has the label numbers of the codebook's collection, or NONE."""
    check_id_range(2 * len(table.sources), "edge ends")
    labels = _ranks(codebook.node_labels)[table.node_labels]
    edge_labels = _ranks(codebook.edge_labels)[table.edge_labels]
    kinds = _kinds(codebook, labels[table.sources], edge_labels, labels[table.targets])
    known = np.flatnonzero(kinds != NONE)
    sources, targets, kinds = table.sources[known], table.targets[known], kinds[known]
    owners = np.concatenate([sources, targets])
    arcs = np.concatenate([kinds, codebook.kinds["reverse"][kinds]]) << 32
    arcs |= np.concatenate([targets, sources])

    nodes = np.zeros(len(labels), NODE)
    nodes["first"] = nodes["stop"] = offsets_of(np.bincount(owners, minlength=len(labels)))[:-1]
    nodes["label"], nodes["twin"] = labels, NONE
    hosts = Hosts(table.node_offsets, nodes, np.empty_like(arcs))
    _link(owners, arcs, twins, hosts)
    return hosts


def _ranks(ranked: Array) -> Array:
    """The position of each label number in `ranked`. The last entry serves for NONE."""
    return np.append(np.argsort(ranked), NONE).astype(np.int32)


def _kinds(codebook: Codebook, sources: Array, labels: Array, targets: Array) -> Array:
    """The kind of each edge as seen from its source, or NONE."""
    outgoing = np.flatnonzero(codebook.kinds["incoming"] == 0)
    sizes = len(codebook.node_labels) + 1, len(codebook.edge_labels) + 1
    fields = (codebook.kinds[name][outgoing] for name in ("source", "label", "target"))
    ours, theirs = (
        np.ravel_multi_index(tuple(column + 1 for column in columns), (*sizes, sizes[0]))
        for columns in (fields, (sources, labels, targets))
    )
    at = np.searchsorted(ours, theirs)
    return np.where(np.append(ours, NONE)[at] == theirs, np.append(outgoing, NONE)[at], NONE)


@kernel
def _link(owners: Array, unsorted: Array, twins: bool, out: Hosts) -> None:
    _, nodes, arcs = spans(out)
    for at in range(len(owners)):
        node = nodes[owners[at]]
        arcs[node.stop] = unsorted[at]
        node.stop += 1
        node.kinds |= 1 << (arc_kind(unsorted[at]) & 63)
    for number in range(len(nodes)):
        node = nodes[number]
        for at in range(node.first, node.stop):
            neighbour = nodes[arc_target(arcs[at])]
            arcs[at] |= _LEAF if twins and neighbour.stop - neighbour.first == 1 else 0
        sort_prefix(tail(arcs, node.first), node.stop - node.first)
        for at in range(node.first + 1, node.stop):
            if arcs[at] & _LEAF and arcs[at] >> 31 == arcs[at - 1] >> 31:
                nodes[arc_target(arcs[at])].twin = arc_target(arcs[at - 1])
