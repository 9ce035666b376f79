"""Between a search's packed codes and the plain nodes and edges that parts hold."""

from typing import NamedTuple

import numpy as np

from nx_copine._compiled.kernel import helper, kernel
from nx_copine._compiled.spans import Records, spans
from nx_copine._model.codes import (
    FORWARD,
    Codebook,
    anchor_of,
    backward_edge,
    forward_edge,
    kind_of,
)
from nx_copine._model.ragged import Array, Ragged, offsets_of


class Shapes(NamedTuple):
    """Patterns with their collection's label numbers. Each one's nodes count from 0."""

    node_labels: Ragged
    sources: Ragged
    targets: Ragged
    edge_labels: Ragged


def shapes_of(codes: Ragged, codebook: Codebook) -> Shapes:
    """What `Codebook.table` gives, in one pass: a long search stores billions of edges."""
    edge_offsets = codes.offsets - np.arange(len(codes.offsets))
    nodes = Ragged(np.zeros_like(edge_offsets), np.empty(len(codes.values), np.int32))
    edges = (Ragged(edge_offsets, np.empty(edge_offsets[-1], np.int32)) for _ in range(3))
    shapes = Shapes(nodes, *edges)
    labels = codebook.node_labels.astype(np.int32), codebook.edge_labels.astype(np.int32)
    _unpack(codes, codebook.kinds, *labels, shapes)
    return shapes._replace(node_labels=nodes.head(codes.row_count))


def codes_of(shapes: Shapes, codebook: Codebook) -> Ragged:
    """The reverse, for any codebook that has the kinds of these edges."""
    offsets = offsets_of(shapes.sources.lengths + 1)
    codes = Ragged(offsets, np.empty(offsets[-1], np.int64))
    ranks = np.argsort(codebook.node_labels), np.argsort(codebook.edge_labels)
    _pack(shapes, codebook.kinds, *ranks, codebook.directed, codes)
    return codes


@kernel
def _unpack(codes: Ragged, kinds: Array, of_nodes: Array, of_edges: Array, out: Shapes) -> None:
    (offsets, values), (nodes, sources, targets, edge_labels) = spans(codes), spans(out)
    for row in range(len(offsets) - 1):
        first, newest = nodes.offsets[row], 0
        nodes.values[first] = of_nodes[values[offsets[row]]]
        for at in range(offsets[row] + 1, offsets[row + 1]):
            kind, near, far = kinds[kind_of(values[at])], newest, anchor_of(values[at])
            if values[at] >= FORWARD:
                newest += 1
                near, far = far, newest
                nodes.values[first + newest] = of_nodes[kind.target]
            edge = at - row - 1
            sources.values[edge], targets.values[edge] = (
                (far, near) if kind.incoming else (near, far)
            )
            edge_labels.values[edge] = of_edges[kind.label]
        nodes.offsets[row + 1] = first + newest + 1


@kernel
def _pack(
    shapes: Shapes, kinds: Array, node_ranks: Array, edge_ranks: Array, directed: bool, out: Ragged
) -> None:
    (nodes, sources, targets, edge_labels), (offsets, values) = spans(shapes), spans(out)
    for row in range(len(offsets) - 1):
        first, newest = nodes.offsets[row], 0
        values[offsets[row]] = node_ranks[nodes.values[first]]
        for edge in range(sources.offsets[row], sources.offsets[row + 1]):
            source, target = sources.values[edge], targets.values[edge]
            anchor, other = min(source, target), max(source, target)
            near, far = (anchor, other) if other > newest else (other, anchor)
            wanted = (
                node_ranks[nodes.values[first + near]],
                edge_ranks[edge_labels.values[edge]],
                1 if directed and target == near else 0,
                node_ranks[nodes.values[first + far]],
            )
            kind = _find_kind(spans(kinds), wanted)
            is_forward, newest = other > newest, max(newest, other)
            packed = forward_edge(anchor, kind) if is_forward else backward_edge(anchor, kind)
            values[edge + row + 1] = packed


@helper
def _find_kind(kinds: Records, wanted: tuple[int, int, int, int]) -> int:
    low, high = 0, len(kinds) - 1
    while low < high:
        middle = (low + high) // 2
        kind = kinds[middle]
        if (kind.source, kind.label, kind.incoming, kind.target) < wanted:
            low = middle + 1
        else:
            high = middle
    return low
