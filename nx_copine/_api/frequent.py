"""Frequent subgraphs of a collection of graphs."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, Literal, Unpack

from nx_copine._adapters.collection import read_collection
from nx_copine._api.frequent_job import FrequentJob
from nx_copine._model.collection import Collection, LabelNames
from nx_copine._model.methods import CmFSM, GSpan, MoFa
from nx_copine._parallel.settings import RunOptions
from nx_copine._plugin.dispatch import dispatchable
from nx_copine._results.pattern import Pattern
from nx_copine._results.patterns import Patterns


@dispatchable
def frequent_subgraphs(
    graphs: Any,
    min_support: int | float,
    *,
    node_label: LabelNames = "label",
    edge_label: LabelNames = "label",
    min_edges: int = 1,
    max_edges: int | None = None,
    kind: Literal["all", "closed", "maximal"] = "all",
    against: Any = None,
    max_against_support: int | float | None = None,
    method: str | GSpan | MoFa | CmFSM = "auto",
    **run: Unpack[RunOptions],
) -> Patterns:
    """Find every connected labelled graph that occurs in at least `min_support` of `graphs`.

    A pattern occurs in a graph that has it as a subgraph, not necessarily an induced one. Its
    support is the number of graphs that it occurs in.

    Parameters
    ----------
    graphs : iterable or mapping of networkx or igraph graphs, or what :func:`read_graphs` returned
        All directed or all undirected, with no self-loops or parallel edges. Their ids are their
        positions, or the mapping's keys. They are not changed.
    min_support : int or float
        A number of graphs, or a share in (0, 1], which is rounded up: 0.07 of 100 is 7.
    node_label, edge_label : hashable, list or None
        An attribute's name, a list of names, or ``None`` to ignore labels. Labels are any
        hashables but ``None`` and NaN. Where no graph has ``"label"``, labels are ignored.
    min_edges, max_edges : int
        Bounds on a pattern's size. ``min_edges=0`` adds the single nodes.
    kind : {"all", "closed", "maximal"}
        A pattern is closed if no larger one has the same support, and maximal if no larger one is
        frequent. With `max_edges`, larger means within that bound.
    against : like `graphs`, optional
        Graphs to compare with. Each pattern is counted in them too, which gives the result its
        ``against_supports``, ``odds_ratios``, ``p_values`` and ``q_values``.
    max_against_support : int or float, optional
        Keep only the patterns that are in at most this number or share of `against`, rounded down.
        `kind` is decided in `graphs` alone, before this.
    method : {"auto", "gspan", "mofa", "cmfsm"}, GSpan, MoFa or CmFSM
        All give the same results. The default is the fastest.
    **run
        ``n_jobs``, ``max_results``, ``timeout``, ``max_memory``, ``progress``, ``client`` and
        ``output``: see :doc:`/running`.

    Returns
    -------
    Patterns
        Highest support first, then most edges, then in a fixed order that depends on neither
        threads, method nor hash seed.

    Raises
    ------
    TypeError, ValueError
        If an argument is not as described. The message names the graph and the node or edge.

    Warns
    -----
    LimitWarning
        If a limit cut the search short.

    Examples
    --------
    >>> import networkx as nx
    >>> graphs = {"triangle": nx.cycle_graph(3), "path": nx.path_graph("abcd")}
    >>> patterns = nx.copine.frequent_subgraphs(graphs, min_support=2)
    >>> patterns.edge_counts.tolist(), patterns[0].graph_ids
    ([2, 1], ['triangle', 'path'])
    >>> [sorted(view) for view in patterns[0].occurrences("path")]
    [['a', 'b', 'c'], ['b', 'c', 'd']]

    See Also
    --------
    iter_frequent_subgraphs, nx_copine.chem.frequent_fragments

    Notes
    -----
    The number of patterns can grow exponentially as `min_support` falls. ``kind="closed"`` loses
    no information, and is often far quicker. The default method is gSpan: X. Yan and J. Han,
    "gSpan: graph-based substructure pattern mining", 2002.
    """
    read, others = _readers(graphs, against, node_label, edge_label)
    question = min_support, min_edges, max_edges, kind, method, run, others, max_against_support
    return FrequentJob("frequent_subgraphs", read, *question).collect()


@dispatchable
def iter_frequent_subgraphs(
    graphs: Any,
    min_support: int | float,
    *,
    node_label: LabelNames = "label",
    edge_label: LabelNames = "label",
    min_edges: int = 1,
    max_edges: int | None = None,
    kind: Literal["all", "closed", "maximal"] = "all",
    against: Any = None,
    max_against_support: int | float | None = None,
    method: str | GSpan | MoFa | CmFSM = "auto",
    **run: Unpack[RunOptions],
) -> Iterator[Pattern]:
    """Yield the results of :func:`frequent_subgraphs` as they are found, in no promised order.

    Results are not kept, so memory does not grow with their number. The arguments are checked, and
    the graphs are read, at the call. Closing or dropping the iterator stops the search.

    Examples
    --------
    >>> import networkx as nx
    >>> sum(1 for pattern in nx.copine.iter_frequent_subgraphs([nx.complete_graph(4)], 1))
    9
    """
    read, others = _readers(graphs, against, node_label, edge_label)
    question = min_support, min_edges, max_edges, kind, method, run, others, max_against_support
    pieces = FrequentJob("iter_frequent_subgraphs", read, *question).stream()
    return (pattern for piece in pieces for pattern in piece)


def _readers(
    graphs: Any, against: Any, node_label: LabelNames, edge_label: LabelNames
) -> tuple[Callable[[], Collection], Callable[[], Collection] | None]:
    labels = node_label, edge_label
    others = None if against is None else partial(read_collection, against, *labels, "against")
    return partial(read_collection, graphs, *labels), others
