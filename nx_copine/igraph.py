"""The two searches in igraph's own words.

The main functions take igraph graphs too. These differ only in the names of their arguments, and
in that `items` may be a list with an entry for each vertex, as attributes may be in igraph.
"""

from collections.abc import Hashable, Mapping
from typing import Any

from nx_copine._adapters.network import is_igraph
from nx_copine._api.ccig import ccig as _ccig
from nx_copine._api.frequent import frequent_subgraphs as _frequent_subgraphs
from nx_copine._results.groups import Groups
from nx_copine._results.patterns import Patterns
from nx_copine._support.checks import check_integer
from nx_copine._support.extras import is_instance

__all__ = ["ccig", "frequent_subgraphs"]


def ccig(
    graph: Any, items: Any = "items", theta: int = 1, *, min: int = 0, **options: Any
) -> Groups:
    """Find the connected vertex sets that have at least `theta` items in common.

    Parameters
    ----------
    graph : igraph.Graph
    items : str, list, mapping or pandas.DataFrame
        A vertex attribute's name, a list with each vertex's items, or anything else that
        :func:`nx_copine.ccig` takes.
    theta : int
        The fewest common items.
    min : int
        The fewest vertices. As in igraph's clique searches, 0 is no bound.
    **options
        The other arguments of :func:`nx_copine.ccig`.

    Returns
    -------
    Groups
        A sequence of ``VertexSeq``. Its ``to_cover()`` gives a ``VertexCover``.

    Examples
    --------
    >>> import igraph as ig
    >>> from nx_copine.igraph import ccig
    >>> groups = ccig(ig.Graph([(0, 1), (1, 2)]), [{"x"}, {"x", "y"}, {"y"}], min=2)
    >>> sorted(vertices.indices for vertices in groups)
    [[0, 1], [1, 2]]
    """
    is_table = is_instance(items, "pandas", "DataFrame") or is_instance(items, "pandas", "Series")
    if is_igraph(graph) and not is_table and not isinstance(items, Hashable | Mapping):
        items = dict(enumerate(items))
        if len(items) != graph.vcount():
            raise ValueError(
                f"items must have one entry for each of the {graph.vcount():,} vertices, not "
                f"{len(items):,}. Use None for a vertex with no items."
            )
    if check_integer("min", min, 0):
        _pass_as(options, "min_size", "min", min)
    return _ccig(graph, items, theta, **options)


def frequent_subgraphs(
    graphs: Any,
    min_support: int | float,
    *,
    vertex_label: Any = "label",
    edge_label: Any = "label",
    **options: Any,
) -> Patterns:
    """Find every connected labelled graph that occurs in at least `min_support` of `graphs`.

    Parameters
    ----------
    graphs : iterable or mapping of igraph.Graph
    min_support : int or float
        A number of graphs, or a share in (0, 1].
    vertex_label, edge_label : str, list or None
        An attribute's name, a list of names, or ``None`` to ignore labels.
    **options
        The other arguments of :func:`nx_copine.frequent_subgraphs`.

    Returns
    -------
    Patterns
        A pattern's occurrences are ``EdgeSeq`` objects, and its ``to_igraph()`` gives its graph.

    Examples
    --------
    >>> import igraph as ig
    >>> from nx_copine.igraph import frequent_subgraphs
    >>> patterns = frequent_subgraphs([ig.Graph.Ring(3), ig.Graph.Ring(4)], 2)
    >>> [edges.indices for edges in patterns[1].occurrences(0)]
    [[0], [2], [1]]
    """
    if vertex_label != "label":
        _pass_as(options, "node_label", "vertex_label", vertex_label)
    return _frequent_subgraphs(graphs, min_support, edge_label=edge_label, **options)


def _pass_as(options: dict[str, Any], name: str, own_name: str, value: object) -> None:
    if name in options:
        raise TypeError(f"Pass {own_name} or {name}, not both: they are the same argument.")
    options[name] = value


def __dir__() -> list[str]:
    return __all__
