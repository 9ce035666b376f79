import copy
from fractions import Fraction

import igraph as ig
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_copine as copine
from tests.support.collections import labelled, to_igraph

mine = copine.frequent_subgraphs


def edge(*labels, **attributes):
    graph = nx.Graph([("u", "v", attributes)])
    nx.set_node_attributes(graph, dict(zip("uv", labels, strict=False)), "label")
    return graph


@pytest.mark.parametrize(
    ("wrap", "ids"),
    [
        (list, [0, 2]),
        (iter, [0, 2]),
        (lambda graphs: dict(zip("abc", graphs, strict=True)), ["a", "c"]),
        (lambda graphs: pd.Series(dict(zip([7, 8, 9], graphs, strict=True))), [7, 9]),
        (lambda graphs: [nx.MultiGraph(graph) for graph in graphs], [0, 2]),
        (lambda graphs: [graph.subgraph(graph) for graph in graphs], [0, 2]),
    ],
)
def test_every_kind_of_collection(wrap, ids):
    graphs = [labelled("A-B C"), nx.Graph(), labelled("C B-A")]
    before = copy.deepcopy(graphs)
    [pattern] = mine(wrap(graphs), 2)
    assert pattern.graph_ids == ids
    assert [view.number_of_edges() for view in pattern.occurrences()] == [1, 1]
    assert all(map(nx.utils.graphs_equal, graphs, before))


def test_networkx_and_igraph_graphs_mix():
    graphs = [labelled("A-B"), to_igraph(labelled("B-A")), ig.Graph()]
    assert mine(graphs, 2)[0].graph_ids == [0, 1]


def test_labels_are_any_hashables_and_equal_values_are_one_label():
    graphs = [edge(1, ("a", 2)), edge(("a", 2), 1.0), edge(np.int64(1), "1"), edge("1", True)]
    patterns = mine(graphs, 2)
    assert sorted(pattern.graph_ids for pattern in patterns) == [[0, 1], [2, 3]]


def test_several_attributes_make_one_label_and_come_back_under_their_names():
    graphs = [edge("A", "B", order=1, ring=ring) for ring in (True, True, False)]
    [pattern] = mine(graphs, 2, edge_label=["order", "ring"])
    assert list(pattern.graph.edges(data=True)) == [(0, 1, {"order": 1, "ring": True})]
    assert mine(graphs, 3, edge_label=None, node_label=None)[0].key == "[_,_] 0-1"


def test_the_default_attribute_may_be_absent():
    assert len(mine([nx.path_graph(3)], 1)) == 2
    with pytest.warns(copine.CopineWarning, match=r"edge labels are ignored.*'weight'"):
        assert len(mine([edge("A", "B", weight=1), edge("A", "B", weight=2)], 2)) == 1


def test_dispatch():
    assert len(nx.algorithms.copine.frequent_subgraphs({"a": edge()}, 1, backend="copine")) == 1


@pytest.mark.parametrize(
    ("share", "count", "needed"),
    [(0.07, 100, 7), (np.float32(0.07), 100, 7), (5 / 7, 7, 5), (0.071, 100, 8), (1.0, 9, 9),
     (1e-12, 5, 1), (Fraction(1, 3), 10, 4), (0.1 + 0.2, 10, 3)],
)  # fmt: skip
def test_a_share_is_rounded_up_without_surprise(share, count, needed):
    graphs = [
        labelled("A-B " * (at < needed) + "C-D " * (at < needed - 1) + "E") for at in range(count)
    ]
    assert mine(graphs, share).supports.tolist() == [needed]


@pytest.mark.parametrize("graphs", [[], [edge()], [nx.Graph()]])
def test_a_support_above_the_number_of_graphs_warns(graphs):
    with pytest.warns(copine.CopineWarning, match="only [01] graph"):
        patterns = mine(graphs, 10**30)
    assert (len(patterns), patterns.complete, len(patterns.to_pandas())) == (0, True, 0)


def test_graphs_without_edges_are_ordinary():
    assert len(mine([nx.Graph()], 1, min_edges=0)) == 0
    assert len(mine([labelled("A B"), labelled("A")], 2, min_edges=0, edge_label="bond")) == 1


@pytest.mark.parametrize("function", [mine, copine.iter_frequent_subgraphs])
@pytest.mark.parametrize(
    ("graphs", "arguments", "message"),
    [
        ({"x": edge("A")}, {}, "'label' is missing from node 'v' in graph 'x'"),
        ([edge("A", "B"), edge("A", float("nan"))], {}, "missing from node 'v' in graph 1"),
        ([edge(label=1), edge()], {}, r"missing from edge \('u', 'v'\) in graph 1"),
        ([ig.Graph(2, vertex_attrs={"label": ["A", None]})], {}, "node 1 in graph 0"),
        ([edge("A", ["B"])], {}, "of node 'v' in graph 0 is not hashable"),
        ([edge("A", "B")], {"node_label": "atom"}, "No node has the attribute 'atom'.*'label'"),
        ([edge()], {"node_label": ["label"]}, "No node has the attribute 'label'"),
        ([edge()], {"edge_label": {"a"}}, "edge_label must be"),
        ([edge()], {"edge_label": []}, "edge_label must be"),
        ([edge(), nx.DiGraph()], {}, "graph 1 is directed and graph 0 is not.*to_undirected"),
        ([edge(), nx.Graph([(3, 3)])], {}, r"\(3, 3\) in graph 1 is a self-loop.*selfloop_edges"),
        ([nx.MultiGraph([(0, 1), (1, 0)])], {}, r"graph 0 has a parallel edge.*nx.Graph\(G\)"),
        ([ig.Graph([(0, 1), (1, 0)])], {}, "parallel edge.*simplify"),
        (edge(), {}, "graphs must be a collection of graphs, not one graph"),
        ("file.txt", {}, "read_graphs"),
        (["CCO"], {}, r"graphs\[0\] is 'CCO'.*frequent_fragments"),
        ([edge()], {"min_support": 0}, "min_support must be"),
        ([edge()], {"min_support": 1.5}, "min_support must be"),
        ([edge()], {"min_support": float("nan")}, "min_support must be"),
        ([edge()], {"min_support": True}, "min_support must be"),
        ([edge()], {"min_support": "5%"}, "min_support must be"),
        ([edge()], {"min_edges": 3, "max_edges": 2}, "min_edges=3 is above max_edges=2"),
        ([edge()], {"min_edges": -1}, "min_edges must be"),
        ([edge()], {"kind": "open"}, "kind must be one of"),
        ([edge()], {"method": "copine"}, "'copine' does not apply to .*frequent_subgraphs"),
    ],
)
def test_bad_input_is_refused_at_the_call(function, graphs, arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        function(graphs, **{"min_support": 1} | arguments)
