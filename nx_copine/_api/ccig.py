"""Connected subgraphs with common items."""

from collections.abc import Iterator
from typing import Any, Unpack

import numpy as np

from nx_copine._adapters.network import PreparedNetwork
from nx_copine._api.ccig_job import CcigJob, as_prepared
from nx_copine._itemsets.tally import tally
from nx_copine._model.methods import Closure, Copine
from nx_copine._parallel.limits import LimitReached
from nx_copine._parallel.settings import RunOptions
from nx_copine._plugin.dispatch import dispatchable
from nx_copine._results.groups import Groups


@dispatchable
def ccig(
    G: Any,
    items: Any = "items",
    theta: int = 1,
    *,
    min_size: int = 1,
    top: int | None = None,
    sep: str | None = None,
    method: str | Closure | Copine = "auto",
    **run: Unpack[RunOptions],
) -> Groups:
    """Find every closed connected subgraph whose nodes have at least `theta` items in common.

    A result, or CCIG, is a connected set of nodes whose common itemset has at least `theta` items
    and shrinks if any neighbour is added.

    Parameters
    ----------
    G : networkx graph, igraph.Graph, or what :func:`prepare` returned
        Direction, self-loops and parallel edges are ignored. It is not changed.
    items : hashable, mapping or pandas.DataFrame
        A node attribute's name, a mapping from node to items, or a table of booleans with a row
        for each node and a column for each item. A node's items are any collection of hashables;
        a dict counts its keys with true values. A missing value, ``None`` or NaN is no items.
    theta : int
        The fewest common items.
    min_size : int
        The fewest nodes. Single nodes count by default.
    top : int, optional
        Find only the first `top` results, which is far quicker than listing them all.
    sep : str, optional
        What separates the items in a string value. Spaces around each item are dropped.
    method : {"auto", "closure", "copine"}, Closure or Copine
        All give the same results. The default is by far the fastest.
    **run
        ``n_jobs``, ``max_results``, ``timeout``, ``max_memory``, ``progress``, ``client`` and
        ``output``: see :doc:`/running`.

    Returns
    -------
    Groups
        A sequence of subgraph views: largest first, then those with most items, then in a fixed
        order that depends on neither threads, method nor hash seed.

    Raises
    ------
    TypeError, ValueError
        If an argument is not as described. The message names the node where there is one.

    Warns
    -----
    LimitWarning
        If a limit cut the search short.

    Examples
    --------
    >>> import networkx as nx
    >>> G = nx.path_graph("abc")
    >>> nx.set_node_attributes(G, {"a": {1, 2}, "b": {1, 2, 3}, "c": {2, 3}}, "items")
    >>> groups = nx.algorithms.copine.ccig(G, "items", theta=1)
    >>> len(groups), sorted(groups[0]), groups[0].graph["itemset"]
    (4, ['a', 'b', 'c'], frozenset({2}))

    See Also
    --------
    iter_ccig, count_ccig, prepare, significance

    Notes
    -----
    The number of results can grow exponentially as `theta` falls; :func:`count_ccig` shows how.
    The problem is that of S. Okuno, T. Hiraishi, H. Nakashima, M. Yasugi and J. Sese,
    "Parallelization of extracting connected subgraphs with common itemsets", 2014.
    """
    return CcigJob("ccig", G, items, theta, min_size, top, sep, method, run).collect()


@dispatchable
def iter_ccig(
    G: Any,
    items: Any = "items",
    theta: int = 1,
    *,
    min_size: int = 1,
    sep: str | None = None,
    method: str | Closure | Copine = "auto",
    **run: Unpack[RunOptions],
) -> Iterator[Any]:
    """Yield the results of :func:`ccig` as they are found, in bounded memory and in no order.

    The arguments are checked, and the graph is read, at the call. Closing or dropping the iterator
    stops the search.

    Examples
    --------
    >>> import networkx as nx
    >>> items = {0: {"x"}, 1: {"x", "y"}, 2: {"y"}}
    >>> sorted(sorted(view) for view in nx.copine.iter_ccig(nx.path_graph(3), items))
    [[0, 1], [1], [1, 2]]
    """
    pieces = CcigJob("iter_ccig", G, items, theta, min_size, None, sep, method, run).stream()
    return (view for piece in pieces for view in piece)


def count_ccig(
    G: Any,
    items: Any = "items",
    theta: int = 1,
    *,
    min_size: int = 1,
    sep: str | None = None,
    n_jobs: int | None = None,
    timeout: float | None = None,
    progress: bool | None = None,
) -> dict[int, int]:
    """Count the results of :func:`ccig` for each θ from `theta` up, storing none of them.

    Returns
    -------
    dict
        The number of results for each θ, up to the highest that has any.

    Raises
    ------
    TimeoutError
        If `timeout` is reached, since a part of a count would mislead.

    Examples
    --------
    >>> import networkx as nx
    >>> nx.copine.count_ccig(nx.path_graph(3), {0: {"x"}, 1: {"x", "y"}, 2: {"y"}})
    {1: 3, 2: 1}
    """
    run = RunOptions(n_jobs=n_jobs, timeout=timeout, progress=progress)
    job = CcigJob("count_ccig", G, items, theta, min_size, None, sep, "auto", run)
    try:
        exactly = tally(job.network.arrays, job.theta, job.min_size, job.settings).counts
    except LimitReached as reached:
        kind = TimeoutError if reached.limit == "timeout" else MemoryError
        raise kind(f"The count reached {reached.limit}. Start from a higher theta.") from None
    at_least = np.cumsum(exactly[::-1])[::-1].tolist()
    return {size: count for size, count in enumerate(at_least) if size >= theta and count}


def prepare(G: Any, items: Any = "items", *, sep: str | None = None) -> PreparedNetwork:
    """Read a graph and its items once, to pass as `G` to many searches.

    It is a snapshot: searches do not see later changes to the graph. It is only for passing on, and
    its attributes are private. The arguments are those of :func:`ccig`.

    Examples
    --------
    >>> import networkx as nx
    >>> network = nx.copine.prepare(nx.path_graph(3), {0: {"x"}, 1: {"x", "y"}, 2: {"y"}})
    >>> [len(nx.copine.ccig(network, theta=theta)) for theta in (1, 2, 3)]
    [3, 1, 0]
    """
    return as_prepared(G, items, sep)
