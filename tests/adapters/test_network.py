import pickle

import igraph
import networkx as nx
import pytest

import nx_copine as copine
from tests.support.networks import as_dict, by_definition, random_network, to_igraph


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("seed", range(3))
def test_direction_loops_and_parallel_edges_are_ignored(kind, seed):
    simple, graph = random_network(seed, 8, 11, 5, 0.6), kind()
    graph.add_nodes_from(simple.nodes(data=True))
    edges = [(u, v) if (u + v) % 2 else (v, u) for u, v in simple.edges]
    graph.add_edges_from([*edges, *edges[:3], edges[0][::-1], *((n, n) for n in simple)])
    before, expected = pickle.dumps(list(graph.adjacency())), by_definition(simple, 1)
    groups = copine.ccig(graph)
    assert as_dict(groups) == as_dict(copine.ccig(to_igraph(graph))) == expected
    assert type(groups[0]) is kind
    assert pickle.dumps(list(graph.adjacency())) == before


@pytest.mark.parametrize(
    "view",
    [
        lambda graph: graph.subgraph(["v1", "v3", "v4"]),
        lambda graph: nx.restricted_view(graph, ["v3"], [("v1", "v4")]),
        lambda graph: graph.to_directed().reverse(copy=False),
        lambda graph: nx.DiGraph(graph).to_undirected(as_view=True),
        lambda graph: copine.ccig(graph)[0],
    ],
)
def test_a_view_is_searched_as_it_appears(paper, view):
    assert as_dict(copine.ccig(view(paper))) == by_definition(nx.Graph(view(paper)), 1)


@pytest.mark.parametrize(
    "names", [[3, "3", (3, "a"), frozenset([3]), 2.5, object()], [-5, 2**70, 0, 7, 9, -1]]
)
def test_nodes_are_any_hashables(paper, names):
    graph = nx.relabel_nodes(paper, dict(zip(paper, names, strict=True)))
    assert as_dict(copine.ccig(graph)) == by_definition(graph, 1)


@pytest.mark.parametrize("graph", [nx.Graph(), nx.MultiDiGraph(), igraph.Graph()])
def test_an_empty_graph_gives_an_empty_result(graph):
    groups = copine.ccig(graph)
    assert (list(groups), groups.complete, repr(groups)) == ([], True, "0 groups")
    assert copine.count_ccig(graph) == {}


def test_nothing_to_find(paper):
    assert len(copine.ccig(paper, {})) == 0
    assert len(copine.ccig(paper, theta=10**30)) == len(copine.ccig(paper, min_size=10**30)) == 0


@pytest.mark.parametrize("graph", [None, "edges.tsv", [(1, 2)], {1: [2]}, nx.Graph, [nx.Graph()]])
def test_something_that_is_not_a_graph(graph):
    with pytest.raises(TypeError, match="G must be a networkx graph"):
        copine.ccig(graph)


def test_an_unknown_attribute_of_an_igraph_graph(paper):
    with pytest.raises(ValueError, match=r"'tissues'. The nodes have: .*'items'"):
        copine.ccig(to_igraph(paper), "tissues")


@pytest.mark.parametrize("name", ["theta", "min_size", "top"])
@pytest.mark.parametrize(
    ("value", "error"),
    [(0, ValueError), (-1, ValueError), (2.0, TypeError), ("2", TypeError), (True, TypeError)],
)
def test_numbers_must_be_positive_integers(paper, name, value, error):
    with pytest.raises(error, match=f"{name} must be a positive integer"):
        copine.ccig(paper, **{name: value})


def test_a_prepared_network_is_a_snapshot(paper):
    network, expected = copine.prepare(paper), by_definition(paper, 2)
    paper.nodes["v2"]["items"].add("i2")
    paper.remove_edge("v1", "v4")
    assert as_dict(copine.ccig(network, theta=2)) == expected
    assert as_dict(copine.ccig(pickle.loads(pickle.dumps(network)), "items", 2)) == expected
    assert repr(network) == "<prepared network: 6 nodes, 8 edges, 5 items>"
    with pytest.raises(ValueError, match="pass theta by name"):
        copine.ccig(network, 2)
