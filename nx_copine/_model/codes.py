"""Patterns as DFS codes (Yan and Han, 2002), with one integer for each edge.

A code is the label of vertex 0, then the edges in the order of a depth-first walk. A forward edge
leads from its *anchor* to a new vertex. A backward edge leads from the newest vertex to its anchor.
Edges are packed so that the order of the integers is gSpan's order of sibling edges.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nx_copine._compiled.kernel import helper
from nx_copine._model.collection import GraphTable
from nx_copine._model.ragged import Array, Ragged, offsets_of

NONE = -1
FIELD = (1 << 31) - 1
FORWARD = 1 << 62
NO_EDGE = (1 << 63) - 1  # after every edge

# A kind of edge, as seen from one end. Kinds are numbered in the order of their first four fields.
KIND = np.dtype(
    [
        ("source", "i4"),  # the label at this end, as a position in `Codebook.node_labels`
        ("label", "i4"),  # a position in `Codebook.edge_labels`
        ("incoming", "i4"),  # 1 if the edge is directed, and points at this end
        ("target", "i4"),
        ("reverse", "i4"),  # the same edge from its other end
    ]
)


@helper
def forward_edge(anchor: int, kind: int) -> int:
    return FORWARD | (FIELD - anchor) << 31 | kind  # the deepest anchor comes first


@helper
def backward_edge(anchor: int, kind: int) -> int:
    return anchor << 31 | kind


@helper
def anchor_of(edge: int) -> int:
    field = edge >> 31 & FIELD
    return FIELD - field if edge >= FORWARD else field


@helper
def kind_of(edge: int) -> int:
    return edge & FIELD


class Shape(NamedTuple):
    """One pattern, with the label numbers of its collection."""

    node_labels: list[int]
    edges: list[tuple[int, int, int]]  # source, target, label


class Codebook(NamedTuple):
    """What the numbers in one search's codes stand for."""

    kinds: Array
    node_labels: Array  # the collection's label numbers, rarest first
    edge_labels: Array
    directed: bool

    def shape(self, code: Array) -> Shape:
        return self.shapes(Ragged(np.array([0, len(code)]), code))[0]

    def shapes(self, codes: Ragged) -> list[Shape]:
        table = self.table(codes)
        firsts = np.repeat(table.node_offsets[:-1], np.diff(table.edge_offsets))
        columns = table.sources - firsts, table.targets - firsts, table.edge_labels
        edges = list(zip(*(column.tolist() for column in columns), strict=True))
        labels = table.node_labels.tolist()
        bounds = pairwise(table.node_offsets.tolist()), pairwise(table.edge_offsets.tolist())
        return [Shape(labels[slice(*n)], edges[slice(*e)]) for n, e in zip(*bounds, strict=True)]

    def table(self, codes: Ragged) -> GraphTable:
        """Patterns as graphs, with their nodes and edges in the order of their codes."""
        is_edge = np.ones(len(codes.values), np.bool_)
        is_edge[codes.offsets[:-1]] = False
        adds_node = ~is_edge | (codes.values >= FORWARD)
        newest = np.cumsum(adds_node) - 1
        roots = newest[codes.offsets[:-1]]

        edges, newest = codes.values[is_edge], newest[is_edge]
        kinds, forward = self.kinds[edges & FIELD], edges >= FORWARD
        anchors = np.where(forward, ~edges, edges) >> 31 & FIELD
        anchors += np.repeat(roots, codes.lengths - 1)
        from_anchor = forward != kinds["incoming"].astype(np.bool_)

        labels = codes.values.copy()
        labels[is_edge] = kinds["target"]
        return GraphTable(
            np.append(roots, np.count_nonzero(adds_node)),
            offsets_of(codes.lengths - 1),
            self.node_labels[labels[adds_node]],
            self.edge_labels[kinds["label"]],
            np.where(from_anchor, anchors, newest).astype(np.int32),
            np.where(from_anchor, newest, anchors).astype(np.int32),
            self.directed,
        )
