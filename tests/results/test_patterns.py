import copy
import pickle

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from networkx.algorithms import isomorphism

import nx_copine as copine
from tests.support.collections import (
    collections,
    connected_parts,
    form,
    labelled,
    random_collection,
    star,
)

SAME = {"node_match": dict.__eq__, "edge_match": dict.__eq__}


def only(patterns, edges):
    [pattern] = patterns[patterns.edge_counts == edges]
    return pattern


@settings(max_examples=40)
@given(collections(graphs=2, edges=6))
def test_mappings_and_occurrences_equal_the_definition(graphs):
    matcher = isomorphism.DiGraphMatcher if graphs[0].is_directed() else isomorphism.GraphMatcher
    for pattern in copine.frequent_subgraphs(graphs, 1, min_edges=0):
        for at, graph in enumerate(graphs):
            found = matcher(graph, pattern.graph, **SAME).subgraph_monomorphisms_iter()
            expected = sorted(sorted((v, node) for node, v in each.items()) for each in found)
            assert sorted(sorted(each.items()) for each in pattern.mappings(at)) == expected

            shape = form(pattern.graph)
            parts = [part for part in connected_parts(graph) if form(graph, *part) == shape]
            views = list(pattern.occurrences(at))
            assert len(views) == len(parts)
            assert all(form(view) == shape and nx.is_frozen(view) for view in views)


@pytest.mark.kernels
@settings(max_examples=60)
@given(collections(), st.integers(0, 1000))
def test_keys_are_equal_just_for_isomorphic_patterns_across_collections(graphs, seed):
    others = random_collection(seed, graphs[0].is_directed())
    patterns = [p for some in (graphs, others + graphs) for p in copine.frequent_subgraphs(some, 1)]
    pairs = {(pattern.key, form(pattern.graph)) for pattern in patterns}
    assert len(pairs) == len(dict(pairs)) == len({shape for _, shape in pairs})
    assert len(set(patterns)) == len(pairs)


def test_the_text_of_a_key_is_fixed():
    graph = nx.DiGraph([(1, 0, {"label": 2.0}), (1, 2, {"label": ("x", 1)})])
    nx.set_node_attributes(graph, {0: "C", 1: "N", 2: 8}, "label")
    assert copine.frequent_subgraphs([graph], 1)[0].key == "['C','N',8] 1>0:2 1>2:('x',1)"


def test_support_counts_graphs_and_occurrences_count_edge_sets():
    graphs = {"one": labelled("B-A-B"), "two": labelled("A-B")}
    [pattern] = copine.frequent_subgraphs(graphs, 2)
    assert (pattern.support, pattern.graph_ids) == (2, ["one", "two"])
    assert [view.graph["graph_id"] for view in pattern.occurrences()] == ["one", "one", "two"]
    assert graphs["one"].graph == {}

    [edge] = copine.frequent_subgraphs([labelled("A-A")], 1)
    assert (len(list(edge.occurrences())), len(list(edge.mappings(0)))) == (1, 2)


def test_occurrences_in_a_wide_hub_come_without_trying_every_order():
    patterns = copine.frequent_subgraphs([star(40)], 1)
    assert [len(list(only(patterns, n).occurrences())) for n in (40, 39, 38)] == [1, 40, 780]
    assert len(next(only(patterns, 40).mappings(0))) == 41


def test_an_unknown_graph_id_is_named_at_the_call():
    [pattern] = copine.frequent_subgraphs({"a": labelled("A-B"), "b": labelled("A")}, 1)
    assert list(pattern.occurrences("b")) == list(pattern.mappings("b")) == []
    for method in pattern.occurrences, pattern.mappings:
        with pytest.raises(KeyError, match=r"No graph has the id 0.*'a', 'b'"):
            method(0)


@pytest.fixture
def patterns():
    return copine.frequent_subgraphs(random_collection(5, graphs=6), 1, min_edges=0)


def test_the_columns_agree_with_the_elements(patterns):
    for some in patterns, patterns[::-3], patterns[:0]:
        table = some.to_pandas()
        assert table["support"].tolist() == some.supports.tolist() == [p.support for p in some]
        assert some.node_counts.tolist() == [len(p.graph) for p in some]
        assert some.edge_counts.tolist() == [p.graph.number_of_edges() for p in some]
        assert table["key"].tolist() == [p.key for p in some]
        assert table["graph_ids"].tolist() == [p.graph_ids for p in some]
        columns = some.to_sparse().toarray().T
        assert [np.flatnonzero(column).tolist() for column in columns] == [*table["graph_ids"]]


def test_results_and_patterns_pickle(patterns):
    for some in patterns, patterns[3:9]:
        twin = pickle.loads(pickle.dumps(some))
        assert twin.to_pandas().equals(some.to_pandas())
        assert list(twin[0].mappings(some[0].graph_ids[0]))
    assert pickle.loads(pickle.dumps(patterns[5])) == copy.copy(patterns[5]) == patterns[5]


def test_displays_are_capped_and_keep_labels_as_text(patterns):
    assert f"{len(patterns)} patterns, showing the first 10" in repr(patterns)
    graph = nx.path_graph(2)
    nx.set_node_attributes(graph, "<b>", "label")
    assert "<b>" not in copine.frequent_subgraphs({"<b>": graph}, 1)._repr_html_()
