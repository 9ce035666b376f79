"""The result of `ccig`."""

import os
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any, Literal, Self

import networkx as nx
import numpy as np

from nx_copine._adapters.network import PreparedNetwork, is_igraph
from nx_copine._analysis.distinct import distinct
from nx_copine._analysis.lookup import item_numbers, node_numbers
from nx_copine._analysis.maximal import maximal
from nx_copine._analysis.membership import holding
from nx_copine._exports.gmt import write_gmt
from nx_copine._exports.graphml import write_graphml
from nx_copine._model.batch import Batch
from nx_copine._model.network import ItemNetwork
from nx_copine._model.ragged import Array
from nx_copine._plots.group import draw_group
from nx_copine._plots.overview import draw_overview
from nx_copine._results.base import LazyColumn, Results
from nx_copine._results.stats import Stats
from nx_copine._storage.contents import Contents
from nx_copine._storage.groups import group_contents
from nx_copine._support.checks import check_choice, check_integer, check_number
from nx_copine._support.extras import is_instance, require


class Groups(Results[Any]):
    """Connected subgraphs with common items, largest first: what :func:`ccig` returns.

    It is a read-only sequence. An element is built on access: for networkx, a frozen subgraph view
    whose ``graph["itemset"]`` is its common itemset; for igraph, a ``VertexSeq``. A slice, a
    boolean mask or a list of positions gives another ``Groups``.

    Attributes
    ----------
    complete : bool
        False if a limit cut the search short. Every result is still a true one.
    stats : Stats
        What the search cost.
    """

    _noun = "group"

    def __init__(
        self,
        batch: Batch,
        rows: Array | None,
        complete: bool,
        stats: Stats,
        network: PreparedNetwork,
        theta: int,
        min_size: int,
    ) -> None:
        super().__init__(batch, rows, complete, stats)
        self._network, self._theta, self._min_size = network, theta, min_size

    @property
    def nodesets(self) -> Sequence[frozenset[Hashable]]:
        """Each group's nodes, as frozensets built on access."""
        return LazyColumn(self, self._nodeset)

    @property
    def itemsets(self) -> Sequence[frozenset[Hashable]]:
        """Each group's common items, as frozensets built on access."""
        return LazyColumn(self, self._itemset)

    @cached_property
    def sizes(self) -> Array:
        """The number of nodes in each group."""
        return self._lengths("nodes")

    @cached_property
    def itemset_sizes(self) -> Array:
        """The number of common items in each group."""
        return self._lengths("items")

    def __contains__(self, value: object) -> bool:
        return _nodeset_of(value) in self.nodesets

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        """The first position of the group that has the nodes of the element `value`."""
        return self.nodesets.index(_nodeset_of(value), start, len(self) if stop is None else stop)

    def count(self, value: Any) -> int:
        """How many of the groups have the nodes of the element `value`."""
        return self.nodesets.count(_nodeset_of(value))

    def maximal(self) -> Self:
        """The groups whose nodes lie inside no other of these groups.

        Only these groups count, so ``groups.with_items(x).maximal()`` gives the largest extents of
        `x`. After `top` or `min_size`, the groups kept are maximal in the whole search too.

        Examples
        --------
        >>> import networkx as nx
        >>> groups = nx.copine.ccig(nx.path_graph(3), {0: {"x"}, 1: {"x", "y"}, 2: {"y"}})
        >>> len(groups), sorted(map(sorted, groups.maximal()))
        (3, [[0, 1], [1, 2]])
        """
        return self[maximal(*self._held(), self._network.arrays)]

    def distinct(self, max_overlap: float = 0.5) -> Self:
        """Going through the groups in order, keep each that is unlike all those kept before it.

        Parameters
        ----------
        max_overlap : float
            The highest Jaccard index (nodes in both, over nodes in either) that two groups kept
            may have. 0 keeps disjoint groups, and 1 keeps all.
        """
        meaning = "a Jaccard index from 0 to 1"
        overlap = check_number("max_overlap", max_overlap, meaning)
        if not 0 <= overlap <= 1:
            raise ValueError(f"max_overlap must be {meaning}, not {max_overlap}.")
        batch, rows = self._held()
        return self[distinct(batch["nodes"], rows, len(self._network.nodes), overlap)]

    def containing(self, nodes: Any, *, match: Literal["all", "any"] = "all") -> Self:
        """The groups that contain the given nodes.

        Parameters
        ----------
        nodes : node or iterable of nodes
            For igraph, vertex ids or names.
        match : {"all", "any"}
            Whether a group needs all of them, or just one.

        Raises
        ------
        networkx.NodeNotFound
            If one is not in the graph. The error is a ``ValueError`` too.
        """
        numbers = node_numbers(self._network, nodes)
        return self._holding("nodes", numbers, len(self._network.nodes), match)

    def with_items(self, items: Any, *, match: Literal["all", "any"] = "all") -> Self:
        """The groups whose common itemset includes the given items.

        Parameters
        ----------
        items : item or iterable of items
        match : {"all", "any"}
            Whether a group needs all of them, or just one.

        Raises
        ------
        ValueError
            If no node has one of them.
        """
        numbers = item_numbers(self._network, items)
        return self._holding("items", numbers, len(self._network.items), match)

    def plot_group(
        self, index: int = 0, *, ax: Any = None, label: Any = None, max_nodes: int = 500
    ) -> Any:
        """Draw one group in a ring of its closest neighbours, titled with its items.

        Parameters
        ----------
        index : int
            The group's position.
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure.
        label : hashable or mapping, optional
            What to call nodes: a node attribute's name, or a mapping from node to name. By
            default it is the node itself, or for igraph the attribute ``"name"`` if there is one.
        max_nodes : int
            Of a larger group, only its best-connected part is drawn, and the caption says so.

        Returns
        -------
        matplotlib.axes.Axes
        """
        row = self._locate(index)
        if isinstance(row, np.ndarray):
            raise TypeError("plot_group() takes one position. For many, use plot_overview().")
        nodes, items = self._row("nodes", row), self._row("items", row)
        max_nodes = check_integer("max_nodes", max_nodes, 1)
        return draw_group(self._network, nodes, items, label, max_nodes, ax)

    def plot_overview(self, *, ax: Any = None, max_groups: int = 20, max_items: int = 40) -> Any:
        """Draw the first groups as a groups-by-items matrix, with their sizes as bars.

        Parameters
        ----------
        ax : matplotlib.axes.Axes, optional
            Where to draw. By default, a new figure of a size that fits.
        max_groups, max_items : int
            The most rows and columns. The title says what was left out.

        Returns
        -------
        matplotlib.axes.Axes
        """
        shown = self[: check_integer("max_groups", max_groups, 1)]
        max_items = check_integer("max_items", max_items, 1)
        return draw_overview(shown.itemsets, shown.sizes, len(self), max_items, ax)

    def to_gmt(self, path: str | os.PathLike[str], *, label: Any = None) -> None:
        """Write the groups as gene sets in GMT, for enrichment tools.

        A line has a name (``group_0``, ...), the common items as its description, and the nodes.

        Parameters
        ----------
        path : path
        label : hashable or mapping, optional
            What to call nodes, as in :meth:`plot_group`.
        """
        write_gmt(path, self._network, *self._held(), label)

    def to_graphml(
        self, path: str | os.PathLike[str], *, label: Any = None, sep: str = "|"
    ) -> None:
        """Write the groups' nodes and the edges among them as GraphML, for Cytoscape or Gephi.

        A node has a ``label``, its ``items``, its ``groups`` and their ``group_count``. Each of
        the first 50 groups also has a boolean column (``group_0``, ...) to select and style by.

        Parameters
        ----------
        path : path
        label : hashable or mapping, optional
            What to call nodes, as in :meth:`plot_group`.
        sep : str
            What to put between the entries of ``items`` and of ``groups``.
        """
        write_graphml(path, self._network, *self._held(), label, sep)

    def to_cover(self) -> Any:
        """The groups of an igraph graph as an ``igraph.VertexCover``."""
        if not is_igraph(self._network.graph):
            raise TypeError(
                "to_cover() needs the groups of an igraph.Graph, and these are not. "
                "For a networkx graph, list(groups.nodesets) is the same cover."
            )
        cover = require("igraph", "to_cover()").VertexCover
        return cover(self._network.graph, [self._nodes(row) for row in self._rows])

    def _holding(self, column: str, wanted: list[int], id_count: int, match: str) -> Self:
        check_choice("match", match, ("all", "any"))
        batch, rows = self._held()
        return self[holding(batch[column], rows, wanted, id_count, match == "all")]

    def _nodes(self, row: int) -> list[Hashable]:
        numbers = np.sort(self._row("nodes", row)).tolist()
        return list(map(self._network.nodes.__getitem__, numbers))

    def _nodeset(self, row: int) -> frozenset[Hashable]:
        return frozenset(self._nodes(row))

    def _itemset(self, row: int) -> frozenset[Hashable]:
        numbers = self._row("items", row).tolist()
        return frozenset(map(self._network.items.__getitem__, numbers))

    def _element(self, row: int) -> Any:
        return self._network.view(self._nodes(row), self._itemset(row))

    def _contents(self) -> Contents:
        return group_contents(self._network, self._theta, self._min_size)

    def _table(self) -> dict[str, Any]:
        return {
            "size": self.sizes,
            "itemset_size": self.itemset_sizes,
            "nodes": list(self.nodesets),
            "items": list(self.itemsets),
        }


def _nodeset_of(element: Any) -> frozenset[Hashable] | None:
    """Elements are built on access and equal only themselves, so their nodes are compared."""
    if is_instance(element, "igraph", "VertexSeq"):
        return frozenset(element.indices)
    return frozenset(element) if isinstance(element, nx.Graph) else None


def question_of(groups: Groups) -> tuple[ItemNetwork, int, int]:
    """The network, θ and least size of the search that found `groups`."""
    return groups._network.arrays, groups._theta, groups._min_size
