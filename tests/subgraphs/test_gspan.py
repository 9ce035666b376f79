import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_copine as copine
from tests.support import real_data
from tests.support.collections import (
    as_dict,
    by_definition,
    collections,
    labelled,
    random_collection,
    star,
    to_igraph,
)
from tests.support.pace import tiny_steps

pytestmark = pytest.mark.kernels

KINDS = ["all", "closed", "maximal"]

methods = st.builds(
    copine.GSpan,
    balance=st.sampled_from(["stealing", "donation"]),
    split=st.sampled_from(["alternating", "half"]),
)


def keys(patterns):
    return patterns.to_pandas()["key"].tolist()


@settings(max_examples=300)
@given(collections(), st.integers(1, 3), st.sampled_from(KINDS), st.integers(1, 4), methods)
def test_small_collections_equal_the_definition(graphs, support, kind, n_jobs, method):
    support = min(support, len(graphs))
    question = {"kind": kind, "min_edges": 0}
    plain = copine.frequent_subgraphs(graphs, support, n_jobs=1, **question)
    with tiny_steps():
        forced = copine.frequent_subgraphs(
            graphs, support, n_jobs=n_jobs, method=method, **question
        )
    assert as_dict(plain) == as_dict(forced) == by_definition(graphs, support, **question)
    assert keys(plain) == keys(forced)


@settings(max_examples=150)
@given(collections(), st.sampled_from(KINDS), st.integers(0, 3), st.integers(0, 4))
def test_bounds_on_edges_equal_the_definition(graphs, kind, least, more):
    support = min(2, len(graphs))
    question = {"kind": kind, "min_edges": least, "max_edges": least + more}
    patterns = copine.frequent_subgraphs(graphs, support, **question)
    assert as_dict(patterns) == by_definition(graphs, support, **question)


@settings(max_examples=100)
@given(collections(), st.sampled_from(KINDS), st.randoms(use_true_random=False))
def test_nodes_that_share_a_bit_are_told_apart(graphs, kind, rng):
    def spread(graph):
        padded = graph.__class__()
        for node in graph:
            padded.add_node(node, **graph.nodes[node])
            fillers = rng.choice([63, 63, 127, 5])
            padded.add_nodes_from(((node, n) for n in range(fillers)), label="filler")
        padded.add_edges_from(graph.edges(data=True))
        return padded

    support = min(2, len(graphs))
    patterns = copine.frequent_subgraphs(map(spread, graphs), support, kind=kind)
    assert as_dict(patterns) == by_definition(graphs, support, kind)


def ring_system(rng):
    """Fused rings with tails, where pruning by perfect extensions is known to go wrong."""
    graph = nx.cycle_graph(rng.randint(3, 5))
    for _ in range(rng.randint(0, 2)):
        source, target = rng.sample(sorted(graph), 2)
        nx.add_path(graph, [source, *range(len(graph), len(graph) + rng.randint(1, 2)), target])
    for _ in range(rng.randint(0, 3)):
        graph.add_edge(rng.randrange(len(graph)), len(graph))
    nx.set_node_attributes(graph, {node: rng.choice("AAAABC") for node in graph}, "label")
    return graph


def opened(graph, rng):
    """`graph` with one edge moved to a new copy of its end, so that it looks the same nearby."""
    graph = graph.copy()
    source, target = rng.sample(rng.choice(list(graph.edges)), 2)
    graph.remove_edge(source, target)
    graph.add_edge(source, "copy")
    graph.nodes["copy"].update(graph.nodes[target])
    return graph


@pytest.mark.parametrize("seed", range(40))
def test_pruning_is_exact_on_rings(seed):
    rng = random.Random(seed)
    whole = ring_system(rng)
    graphs = [whole, opened(whole, rng), opened(whole, rng)]
    for kind, support in [("closed", 1), ("closed", 2), ("maximal", 2), ("maximal", 3)]:
        patterns = copine.frequent_subgraphs(graphs, support, kind=kind)
        assert as_dict(patterns) == by_definition(graphs, support, kind)


@pytest.mark.parametrize(
    ("texts", "support", "count"),
    [
        (["C1-C2-C3-C1", "C-C-C"], 2, 2),
        (["Z>M>A"], 1, 3),
        (["A1>B1>C1>A1"], 1, 7),
        (["A1>B1>A1"], 1, 3),
        (["A1>A2>A1"], 1, 2),
    ],
)
def test_known_counts(texts, support, count):
    graphs = [labelled(text, ">" in text) for text in texts]
    assert len(copine.frequent_subgraphs(graphs, support)) == count
    assert len(copine.frequent_subgraphs(map(to_igraph, graphs), support, edge_label=None)) == count


def test_a_smaller_part_of_the_same_graph_is_not_closed():
    graphs = [labelled("A-B-C A-B"), labelled("A-B-C")]
    assert keys(copine.frequent_subgraphs(graphs, 2, kind="closed")) == ["['A','B','C'] 0-1 1-2"]


@pytest.mark.parametrize(("nodes", "count"), [(4, 9), (6, 142)])
def test_complete_graphs(nodes, count):
    assert len(copine.frequent_subgraphs([nx.complete_graph(nodes)], 1)) == count


@pytest.mark.parametrize(("hub", "leaf"), ["HL", "LH", "AA"])
@pytest.mark.parametrize("kind", KINDS)
def test_wide_hubs_are_counted_not_listed(hub, leaf, kind):
    graphs = [star(100, hub, leaf), star(90, hub, leaf)]
    patterns = copine.frequent_subgraphs(graphs, 2, kind=kind, max_memory="20MB")
    assert sorted(patterns.edge_counts) == (list(range(1, 91)) if kind == "all" else [90])


def test_there_is_no_limit_on_labels_or_size():
    path = nx.path_graph(400)
    nx.set_node_attributes(path, {node: (node, "x") for node in path}, "label")
    patterns = copine.frequent_subgraphs([path, path], 2, min_edges=398)
    assert patterns.edge_counts.tolist() == [399, 398, 398]
    assert nx.utils.graphs_equal(nx.path_graph(400), nx.Graph(nx.relabel_nodes(
        nx.Graph(patterns[0].graph.edges), next(patterns[0].mappings(1))
    )))  # fmt: skip


def test_a_symmetric_input_stops_at_max_memory():
    method = copine.GSpan(embeddings=True)
    graphs = [nx.Graph(nx.complete_bipartite_graph(30, 30).edges)]
    with pytest.warns(copine.LimitWarning, match="max_memory.*max_edges"):
        patterns = copine.frequent_subgraphs(graphs, 1, max_memory="30MB", method=method)
    assert not patterns.complete
    assert all(nx.is_bipartite(pattern.graph) for pattern in patterns)


def test_streaming_gives_the_same_patterns():
    graphs = random_collection(5, graphs=6, nodes=9, edges=11)
    with tiny_steps():
        streamed = list(copine.iter_frequent_subgraphs(graphs, 1, n_jobs=3))
    assert len(streamed) > 20
    assert as_dict(streamed) == by_definition(graphs, 1)


def test_the_order_does_not_depend_on_how_graphs_were_built():
    graphs = random_collection(5, graphs=6, nodes=9, edges=11)
    rebuilt = [nx.Graph() for _ in graphs]
    for graph, twin in zip(graphs, rebuilt, strict=True):
        twin.add_nodes_from(reversed(list(graph.nodes(data=True))))
        twin.add_edges_from(reversed(list(graph.edges(data=True))))
    patterns = copine.frequent_subgraphs(graphs, 1)
    assert keys(patterns) == keys(copine.frequent_subgraphs(rebuilt, 1))
    assert patterns.supports.tolist() == sorted(patterns.supports, reverse=True)


QUICK_ROWS = [
    row
    for row in real_data.answers("frequent_subgraphs")
    if row["patterns"] < 300_000 and not row["data"].startswith("HIV")
]


@pytest.mark.parametrize("row", QUICK_ROWS, ids=lambda row: f"{row['data']}@{row['min_support']}")
def test_published_answers(row):
    graphs = real_data.molecules(row["data"])
    patterns = copine.frequent_subgraphs(graphs, row["min_support"])
    assert (len(patterns), patterns.supports.sum()) == (row["patterns"], row["sum_of_supports"])
    assert np.bincount(patterns.edge_counts)[1:].tolist() == row["by_edges"]
    closed = copine.frequent_subgraphs(graphs, row["min_support"], kind="closed")
    assert len(closed) == row["closed"]


@real_data.needs_data()
def test_igraph_recounts_a_sample_of_supports():
    graphs = real_data.molecules("Chemical_340")
    hosts = list(map(to_igraph, graphs))
    patterns = copine.frequent_subgraphs(hosts, 14)
    for position in random.Random(0).sample(range(len(patterns)), 25):
        query = to_igraph(patterns[position].graph)
        colours = {"color2": query.vs["label"], "edge_color2": query.es["label"]}
        assert patterns[position].graph_ids == [
            at
            for at, host in enumerate(hosts)
            if host.ecount()
            and host.subisomorphic_vf2(
                query, color1=host.vs["label"], edge_color1=host.es["label"], **colours
            )
        ]
