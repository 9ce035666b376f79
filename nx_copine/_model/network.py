"""One graph whose nodes have items."""

from typing import NamedTuple

import numpy as np

from nx_copine._model.ragged import Array, Ragged


class ItemNetwork(NamedTuple):
    """A simple undirected graph on the nodes 0..n-1, with the items 0..item_count-1."""

    edges: Ragged  # for each node, its higher-numbered neighbours, ascending
    items: Ragged  # for each node, its items, ascending; rare items have low numbers
    item_count: int

    @property
    def node_count(self) -> int:
        return self.edges.row_count

    def degrees(self) -> Array:
        return degrees_of(self.edges)

    def neighbours(self) -> Ragged:
        """Each node's neighbours on both sides, ascending."""
        lower, higher = self.edges.owners(), self.edges.values
        ends = np.concatenate([lower, higher]), np.concatenate([higher, lower])
        return Ragged.from_pairs(*ends, self.node_count)


def simple_edges(sources: Array, targets: Array, node_count: int) -> Ragged:
    """`ItemNetwork.edges` from any pairs: direction, self-loops and repeats are ignored."""
    proper = sources != targets
    if not proper.all():
        sources, targets = sources[proper], targets[proper]
    return Ragged.from_pairs(np.minimum(sources, targets), np.maximum(sources, targets), node_count)


def degrees_of(edges: Ragged) -> Array:
    return edges.lengths + np.bincount(edges.values, minlength=edges.row_count)
