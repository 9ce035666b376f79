"""Patterns come back from a folder as they went in."""

import pickle
import random
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_copine as copine
from tests.support import real_data
from tests.support.folders import labelled_graphs, rows, snapshot, tiny_parts

pytestmark = pytest.mark.kernels

GRAPHS = labelled_graphs(1)


@settings(max_examples=30)
@given(
    seed=st.integers(0, 10**6),
    directed=st.booleans(),
    kind=st.sampled_from(["all", "closed", "maximal"]),
    n_jobs=st.integers(1, 3),
)
def test_stopping_every_few_results(tmp_path_factory, seed, directed, kind, n_jobs):
    graphs, folder = labelled_graphs(seed, 4, 5, 7, directed), tmp_path_factory.mktemp("out")
    rng, options = random.Random(seed), {"min_edges": seed % 2, "kind": kind, "n_jobs": n_jobs}
    expected = rows(copine.frequent_subgraphs(graphs, 2, **options))
    with tiny_parts(1000), warnings.catch_warnings(action="ignore", category=copine.LimitWarning):
        for most in (*range(1, len(expected), len(expected) // 4 + 1), None):
            options["method"] = copine.GSpan(embeddings=rng.choice(["auto", True, False]))
            found = copine.frequent_subgraphs(graphs, 2, output=folder, max_results=most, **options)
    assert rows(found) == rows(copine.load(folder)) == expected


@pytest.mark.parametrize("directed", [False, True])
def test_the_parts_hold_plain_nodes_and_edges(tmp_path, directed):
    patterns = copine.frequent_subgraphs(labelled_graphs(2, directed=directed), 2, min_edges=0)
    patterns.save(tmp_path)
    nodes, edges, ids = (
        pd.read_parquet(tmp_path / "_input" / f"{name}.parquet")["name"]
        for name in ("node_labels", "edge_labels", "graphs")
    )

    def same(stored, own):
        return stored["name"] == str(own["label"])

    for row, pattern in zip(pd.read_parquet(tmp_path).itertuples(), patterns, strict=True):
        graph = nx.DiGraph() if directed else nx.Graph()
        graph.add_nodes_from(enumerate({"name": name} for name in nodes[row.node_labels]))
        labels = ({"name": name} for name in edges[row.edge_labels])
        graph.add_edges_from(zip(row.sources, row.targets, labels, strict=True))
        assert nx.is_isomorphic(graph, pattern.graph, same, same)
        assert (row.node_count, row.edge_count) == (len(graph), graph.size())
        assert list(ids[row.graphs]) == list(map(str, pattern.graph_ids))
        assert row.support == pattern.support


def test_all_that_patterns_offer_works_from_disk(tmp_path):
    patterns = copine.frequent_subgraphs(GRAPHS, 2)
    with tiny_parts():
        copine.frequent_subgraphs(GRAPHS, 2, output=tmp_path / "a")[::-1].save(tmp_path / "b")
        loaded = copine.load(tmp_path / "a", GRAPHS)
        assert rows(copine.load(tmp_path / "b")) == rows(patterns[::-1])
    for index in (slice(None), slice(4, 20), []):
        ours, theirs = loaded[index], patterns[index]
        assert ours.to_pandas().equals(theirs.to_pandas())
        assert np.array_equal(ours.to_sparse().toarray(), theirs.to_sparse().toarray())
    for at in random.Random(1).sample(range(len(patterns)), 10):
        ours, theirs = loaded[at], patterns[at]
        assert nx.utils.graphs_equal(ours.graph, theirs.graph)
        assert list(ours.mappings(ours.graph_ids[0])) == list(theirs.mappings(ours.graph_ids[0]))
        assert [set(v.edges) for v in ours.occurrences()] == [
            set(v.edges) for v in theirs.occurrences()
        ]
    assert rows(pickle.loads(pickle.dumps(loaded))) == rows(patterns)


@pytest.mark.parametrize("names", [None, ("a", 1), ["label", ("a", 1)]])
def test_attribute_names_survive(tmp_path, names):
    graphs = labelled_graphs(3)
    for graph in graphs.values():
        nx.set_node_attributes(graph, {node: node % 2 for node in graph}, ("a", 1))
    patterns = copine.frequent_subgraphs(graphs, 3, node_label=names, max_edges=2)
    patterns.save(tmp_path)
    loaded = copine.load(tmp_path, graphs)
    assert all(
        nx.utils.graphs_equal(a.graph, b.graph) for a, b in zip(loaded, patterns, strict=True)
    )


def test_occurrences_need_the_same_graphs(tmp_path):
    copine.frequent_subgraphs(GRAPHS, 3, output=tmp_path)
    with pytest.raises(ValueError, match=r"without their graphs.*load\(folder, graphs\)"):
        next(copine.load(tmp_path)[0].occurrences())
    relabelled = labelled_graphs(1)
    next(iter(relabelled.values())).nodes[0]["label"] = "new"
    for graphs, reason in [
        (list(GRAPHS.values())[:2], "there were 6 graphs, not 2"),
        (list(GRAPHS.values()), "the id 0 was 'g0'"),
        (relabelled, "labels differ"),
    ]:
        with pytest.raises(ValueError, match=f"not the graphs.*{reason}"):
            copine.load(tmp_path, graphs)


def test_another_question_is_refused(tmp_path):
    copine.frequent_subgraphs(GRAPHS, 3, output=tmp_path)
    before = snapshot(tmp_path)
    for options, reason in [
        ({"min_support": 4}, "min_support=3, and this call has min_support=4"),
        ({"kind": "closed"}, "kind='all', and this call has kind='closed'"),
        ({"max_edges": 2}, "max_edges=None"),
        ({"min_edges": 2}, "min_edges=1"),
        ({"edge_label": None}, "other input"),
        ({"graphs": list(GRAPHS.values())}, "other input"),
    ]:
        with pytest.raises(ValueError, match=reason):
            copine.frequent_subgraphs(
                **{"graphs": GRAPHS, "min_support": 3} | options, output=tmp_path
            )
    with pytest.raises(ValueError, match="holds patterns, not groups"):
        copine.ccig(nx.path_graph(2), {0: "a"}, sep=",", output=tmp_path)
    assert copine.frequent_subgraphs(GRAPHS, 0.5, output=tmp_path).stats.visited == 0
    assert snapshot(tmp_path) == before


def test_the_tests_of_a_contrast_add_up_over_runs(tmp_path):
    options = {"against": labelled_graphs(2), "max_against_support": 1}
    expected = copine.frequent_subgraphs(GRAPHS, 2, **options)
    with tiny_parts(), warnings.catch_warnings(action="ignore", category=copine.LimitWarning):
        for most in range(1, len(expected), 5):
            copine.frequent_subgraphs(GRAPHS, 2, output=tmp_path, max_results=most, **options)
        for _ in range(2):
            found = copine.frequent_subgraphs(GRAPHS, 2, output=tmp_path, **options)
            assert found.stats.tests == expected.stats.tests > len(expected)
    assert copine.load(tmp_path).to_pandas().equals(expected.to_pandas())


def test_no_results(tmp_path):
    copine.frequent_subgraphs([nx.empty_graph(1)], 1, output=tmp_path)
    assert copine.load(tmp_path).to_pandas().empty
    assert "edge_labels" in pd.read_parquet(tmp_path)


@real_data.needs_data()
def test_real_molecules(tmp_path):
    graphs = real_data.molecules("Chemical_340")
    copine.frequent_subgraphs(graphs, 7, output=tmp_path)
    loaded, patterns = copine.load(tmp_path), copine.frequent_subgraphs(graphs, 7)
    assert len(loaded) == 136_949
    assert np.array_equal(loaded.node_counts, patterns.node_counts)
    assert loaded[::97].to_pandas().equals(patterns[::97].to_pandas())
