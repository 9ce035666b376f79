"""Random collections of graphs, and their frequent subgraphs straight from the definition."""

import random
from collections import defaultdict
from functools import cache
from itertools import chain, permutations, product

import networkx as nx
from hypothesis import strategies as st


def labelled(text, directed=False):
    """A graph from paths such as "A-B-C A-B", or "A>B>C". Digits tell equal labels apart.

    A name with no digit is a new node each time.
    """
    graph = nx.DiGraph() if directed else nx.Graph()
    for path in text.split():
        nodes = []
        for name in path.replace(">", "-").split("-"):
            nodes.append(name if name[1:] else f"{name}.{len(graph)}")
            graph.add_node(nodes[-1], label=name[0])
        nx.add_path(graph, nodes)
    return graph


def star(leaves, hub="H", leaf="L"):
    graph = nx.star_graph(leaves)
    nx.set_node_attributes(graph, {node: leaf if node else hub for node in graph}, "label")
    return graph


def random_collection(seed, directed=False, graphs=4, nodes=7, edges=8):
    """Variations on one graph, so that large patterns are frequent too."""
    rng = random.Random(seed)
    node_labels, edge_labels = "ABC"[: rng.randint(1, 3)], (1, 2)[: rng.randint(1, 2)]

    def random_edge(count):
        source, target = rng.sample(range(count), 2)
        return (0 if target and rng.random() < 0.3 else source), target, rng.choice(edge_labels)

    count = rng.randint(2, nodes)
    shared_labels = [rng.choice(node_labels) for _ in range(count)]
    shared_edges = [random_edge(count) for _ in range(rng.randint(1, edges + 2))]
    collection = []
    for _ in range(rng.randint(1, graphs)):
        graph = nx.DiGraph() if directed else nx.Graph()
        for node in rng.sample(range(count), count):
            label = shared_labels[node] if rng.random() < 0.9 else rng.choice(node_labels)
            graph.add_node(node, label=label)
        own = [edge if rng.random() < 0.8 else random_edge(count) for edge in shared_edges]
        for source, target, label in rng.sample(own, min(len(own), edges)):
            graph.add_edge(source, target, label=label)
        collection.append(graph)
    return collection


def collections(**sizes):
    seeds = st.integers(0, 2**32)
    return st.builds(random_collection, seeds, st.booleans(), **{
        name: st.just(size) for name, size in sizes.items()
    })  # fmt: skip


def to_igraph(graph):
    import igraph

    return igraph.Graph.from_networkx(graph)


def form(graph, nodes=None, edges=None):
    """A value that is equal just for isomorphic graphs: the least of all their numberings."""
    nodes, edges = (graph, graph.edges) if nodes is None else (nodes, edges)
    number = {node: at for at, node in enumerate(nodes)}
    labels = tuple(repr(graph.nodes[node].get("label")) for node in nodes)
    arcs = [(number[u], number[v], repr(graph.edges[u, v].get("label"))) for u, v in edges]
    if not graph.is_directed():
        arcs += [(v, u, label) for u, v, label in arcs]
    return _least_numbering(labels, frozenset(arcs))


@cache
def _least_numbering(labels, arcs):
    alike = defaultdict(list)
    for node, label in enumerate(labels):
        around = sorted((u == node, x, labels[u + v - node]) for u, v, x in arcs if node in (u, v))
        alike[label, tuple(around)].append(node)
    orders = product(*(permutations(alike[look]) for look in sorted(alike)))
    numberings = ({node: at for at, node in enumerate(chain(*order))} for order in orders)
    least = min(sorted((new[u], new[v], label) for u, v, label in arcs) for new in numberings)
    return tuple(sorted(labels)), tuple(least)


def connected_parts(graph):
    """Every connected subgraph as (nodes, edges), with those that have one edge more."""
    larger = {}
    layer = {(frozenset([node]), frozenset()) for node in graph}
    while layer:
        for nodes, edges in layer:
            touching = (e for e in graph.edges if e not in edges and not nodes.isdisjoint(e))
            larger[nodes, edges] = [(nodes.union(edge), edges | {edge}) for edge in touching]
        layer = {grown for part in layer for grown in larger[part]}
    return larger


def by_definition(graphs, min_support, kind="all", min_edges=1, max_edges=None):
    """The positions of the graphs that each pattern is in, by its form."""
    holders, sizes, above = defaultdict(set), {}, defaultdict(set)
    for position, graph in enumerate(graphs):
        parts = connected_parts(graph)
        forms = {part: form(graph, *part) for part in parts}
        for part, larger in parts.items():
            holders[forms[part]].add(position)
            sizes[forms[part]] = len(part[1])
            above[forms[part]].update(map(forms.get, larger))

    def is_wanted(pattern):
        if len(holders[pattern]) < min_support or sizes[pattern] < min_edges:
            return False
        if max_edges is not None and sizes[pattern] >= max_edges:
            return sizes[pattern] == max_edges
        rival = {"all": len(graphs) + 1, "closed": len(holders[pattern]), "maximal": min_support}
        return all(len(holders[larger]) < rival[kind] for larger in above[pattern])

    return {pattern: sorted(holders[pattern]) for pattern in holders if is_wanted(pattern)}


def as_dict(patterns):
    """What `by_definition` gives, from a result. A pattern that is there twice fails."""
    pairs = [(form(pattern.graph), pattern.graph_ids) for pattern in patterns]
    assert len(dict(pairs)) == len(pairs)
    return dict(pairs)
