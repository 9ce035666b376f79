import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nx_copine import frequent_subgraphs, read_graphs
from tests.support.collections import collections, form, labelled

LABELS = st.integers(-3, 3) | st.text('a07- é#%"\\\t\n\x85', max_size=3)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("written") / "patterns.gspan"


@given(graphs=collections(nodes=5, edges=5), labels=st.lists(LABELS, min_size=5, max_size=5))
def test_patterns_read_back(graphs, labels, path):
    renamed = dict(zip(["A", "B", "C", 1, 2], labels, strict=True))
    for graph in graphs:
        for data in [*graph.nodes.values(), *graph.edges.values()]:
            data["label"] = renamed[data["label"]]
    patterns = frequent_subgraphs(graphs, 1, min_edges=0, n_jobs=1)
    patterns.write(path)
    read = read_graphs(path)
    assert list(map(form, read)) == [form(pattern.graph) for pattern in patterns]
    assert read.properties["support"] == patterns.supports.tolist()


def test_the_text_is_that_of_gspan(path):
    frequent_subgraphs({"one": labelled("A-B"), "two words": labelled("A-B-C")}, 2).write(path)
    assert path.read_text() == 't # 0 * 2\nv 0 A\nv 1 B\ne 0 1\nx one "two words"\n\n'


def test_labels_that_would_merge_are_refused_and_the_old_file_stays(path):
    graph = nx.path_graph(2)
    nx.set_node_attributes(graph, {0: 1.5, 1: "1.5"}, "label")
    path.write_text("old")
    with pytest.raises(ValueError, match="would be the same in gSpan text"):
        frequent_subgraphs([graph], 1).write(path)
    assert [file.read_text() for file in path.parent.iterdir()] == ["old"]
