"""Networks with items, and the right answers by brute force."""

import random
from itertools import combinations

import networkx as nx
from hypothesis import strategies as st


def paper_example():
    """Fig. 1 of Okuno et al. (2014)."""
    graph = nx.Graph(
        (f"v{u}", f"v{v}") for u, v in ["12", "13", "14", "23", "34", "45", "46", "56"]
    )
    for node, items in enumerate(["1234", "15", "124", "1235", "134", "135"], 1):
        graph.nodes[f"v{node}"]["items"] = {f"i{item}" for item in items}
    return graph


def random_network(seed, nodes, edges, items, density):
    rng = random.Random(seed)
    graph = nx.gnm_random_graph(nodes, edges, seed=seed)
    for node in graph:
        graph.nodes[node]["items"] = {item for item in range(items) if rng.random() < density}
    return graph


def networks(max_nodes=9, max_items=6):
    """A hypothesis strategy."""
    return st.builds(
        random_network,
        seed=st.integers(0, 10**6),
        nodes=st.integers(0, max_nodes),
        edges=st.integers(0, 2 * max_nodes),
        items=st.integers(1, max_items),
        density=st.sampled_from([0.4, 0.7, 0.9]),
    )


def by_definition(graph, theta):
    """{nodes: itemset}, by trying every node set."""
    items = {node: frozenset(held or ()) for node, held in graph.nodes(data="items")}
    found = {}
    for size in range(1, len(graph) + 1):
        for nodes in combinations(graph, size):
            common = frozenset.intersection(*map(items.get, nodes))
            closed = not any(common <= items[other] for other in nx.node_boundary(graph, nodes))
            if len(common) >= theta and closed and nx.is_connected(graph.subgraph(nodes)):
                found[frozenset(nodes)] = common
    return found


def by_itemsets(graph, theta):
    """The same by trying every itemset, for many nodes and few items."""
    items = {node: frozenset(held or ()) for node, held in graph.nodes(data="items")}
    every = frozenset().union(*items.values())
    found = {}
    for size in range(theta, len(every) + 1):
        for chosen in map(frozenset, combinations(every, size)):
            holders = graph.subgraph(node for node in graph if chosen <= items[node])
            for nodes in nx.connected_components(holders):
                found[frozenset(nodes)] = frozenset.intersection(*map(items.get, nodes))
    return found


def as_dict(groups):
    """A result in the brute force's form. Fails if it holds a group twice."""
    found = dict(zip(groups.nodesets, groups.itemsets, strict=True))
    assert len(found) == len(groups)
    return found


def to_igraph(graph):
    import igraph

    return igraph.Graph.from_networkx(graph)
