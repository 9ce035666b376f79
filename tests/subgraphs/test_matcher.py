import threading
import time

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_copine as copine
from nx_copine._adapters.collection import read_collection
from nx_copine._subgraphs.matcher.find import count_graphs, finished, patterns_by_graph
from nx_copine._subgraphs.matcher.hosts import build_hosts, relabelled
from nx_copine._subgraphs.matcher.tree import build_tree
from tests.support.collections import by_definition, form, random_collection, star
from tests.support.pace import tiny_steps

pytestmark = pytest.mark.kernels


def prepared(patterns, graphs):
    catalogue, other = patterns._catalogue, read_collection(graphs, "label", "label")
    known = catalogue.collection
    hosts = build_hosts(relabelled(other, known.node_labels, known.edge_labels), catalogue.codebook)
    return hosts, build_tree(patterns._column("codes"))


@settings(max_examples=150)
@given(st.integers(0, 2**32), st.booleans(), st.integers(1, 3), st.integers(0, 3))
def test_any_selection_of_patterns_is_found_as_by_the_definition(seed, directed, stride, most):
    graphs = random_collection(seed, directed, graphs=5)
    patterns = copine.frequent_subgraphs(graphs[:2], 1, min_edges=0)[::stride]
    holders = by_definition(graphs, 1, min_edges=0)
    expected = [holders[form(pattern.graph)] for pattern in patterns]
    hosts, steps = prepared(patterns, graphs)
    with tiny_steps():
        rows = patterns_by_graph(hosts, steps, range(len(graphs)))
    assert [rows.owners()[rows.values == at].tolist() for at in range(len(patterns))] == expected
    counts = finished(count_graphs(hosts, steps, most))
    assert counts.tolist() == [min(len(positions), most + 1) for positions in expected]


@pytest.mark.parametrize(("hub", "leaf"), ["HL", "LH", "AA"])
def test_equal_leaves_are_not_tried_in_every_order(hub, leaf):
    patterns = copine.frequent_subgraphs([star(100, hub, leaf)], 1)
    counts = finished(count_graphs(*prepared(patterns, [star(90, hub, leaf)])))
    assert np.array_equal(counts, patterns.edge_counts <= 90)


def test_a_hopeless_match_stops_at_the_timeout():
    odd, even = nx.cycle_graph(13), nx.Graph(nx.complete_bipartite_graph(30, 30).edges)
    copine.frequent_subgraphs([odd], 1, against=[odd])  # compiles
    began, threads = time.monotonic(), threading.active_count()
    with pytest.warns(copine.LimitWarning, match="timeout"):
        patterns = copine.frequent_subgraphs([odd], 1, against=[even], timeout=0.2)
    assert not patterns.complete
    assert threading.active_count() == threads
    assert time.monotonic() - began < 60
