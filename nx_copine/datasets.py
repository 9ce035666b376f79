"""Networks with items that need no download, for trying :func:`nx_copine.ccig`."""

from itertools import combinations

import networkx as nx
import numpy as np

from nx_copine._support.checks import check_integer

__all__ = ["davis_women", "random_network"]


def davis_women() -> nx.Graph:
    """Eighteen women of Natchez, with the social events that each attended as ``"items"``.

    Two women are joined if they met at four events or more. The data is that of Davis, Gardner
    and Gardner, *Deep South* (1941), as networkx ships it.

    Examples
    --------
    >>> import networkx as nx
    >>> sorted(nx.copine.datasets.davis_women().nodes["Flora Price"]["items"])
    ['E11', 'E9']
    """
    attendance = nx.davis_southern_women_graph()
    events = {woman: set(attendance[woman]) for woman in attendance.graph["top"]}
    graph = nx.Graph()
    graph.add_nodes_from((woman, {"items": attended}) for woman, attended in events.items())
    graph.add_edges_from(
        (a, b) for a, b in combinations(events, 2) if len(events[a] & events[b]) >= 4
    )
    return graph


def random_network(
    nodes: int = 15_425, edges: int = 225_458, items: int = 158, *, seed: int | None = None
) -> nx.Graph:
    """A made-up network of genes with tissues as ``"items"``, by default as large as symatlas.

    Genes fall into modules of about 40. Half of the edges lie within a module and half go to hubs.
    Each module has about eight tissues, each of its genes has most of those, and any gene has a
    few more at random.

    Parameters
    ----------
    nodes, edges, items : int
        The size. `edges` is the number drawn; self-loops and repeats make the graph's a bit lower.
    seed : int, optional
        The same seed gives the same network.

    Examples
    --------
    >>> import networkx as nx
    >>> len(nx.copine.datasets.random_network(100, 400, 20, seed=1))
    100
    """
    nodes, items = check_integer("nodes", nodes, 1), check_integer("items", items, 1)
    edges, module_size = check_integer("edges", edges, 0), 40
    rng = np.random.default_rng(seed)
    sources = rng.integers(nodes, size=edges)
    near = np.minimum(
        sources - sources % module_size + rng.integers(module_size, size=edges), nodes - 1
    )
    hubs = rng.permutation(nodes)[(nodes * rng.random(edges) ** 2).astype(int)]
    targets = np.where(rng.random(edges) < 0.5, near, hubs)

    graph, genes = nx.Graph(), [f"gene{number}" for number in range(nodes)]
    for first in range(0, nodes, module_size):
        typical = rng.integers(items, size=rng.integers(4, 13))
        for gene in genes[first : first + module_size]:
            own = [
                *typical[rng.random(len(typical)) < 0.7],
                *rng.integers(items, size=rng.poisson(4)),
            ]
            graph.add_node(gene, items={f"tissue{item}" for item in own})
    pairs = zip(sources.tolist(), targets.tolist(), strict=True)
    graph.add_edges_from((genes[u], genes[v]) for u, v in pairs if u != v)
    return graph


def __dir__() -> list[str]:
    return __all__
