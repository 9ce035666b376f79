from xml.etree import ElementTree

import igraph
import networkx as nx
import pandas as pd
import pytest

import nx_copine as copine
from tests.support.networks import random_network, to_igraph

ODD_TEXT = ["<b>&amp;", '"it\'s"', "]]>", "β-cell 細胞", "a b"]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "groups"


def gene_sets(path):
    return [line.split("\t") for line in path.read_bytes().decode().splitlines()]


def one_group(nodes, items=("x",)):
    return copine.ccig(nx.path_graph(nodes), dict.fromkeys(nodes, items))


def test_gmt_of_the_papers_example(paper, path):
    copine.ccig(paper, theta=2).maximal().to_gmt(path)
    assert path.read_bytes() == (
        b"group_0\titems: i1; i3\tv1\tv4\tv5\tv6\n"
        b"group_1\titems: i1; i2\tv1\tv3\tv4\n"
        b"group_2\titems: i1; i5\tv2\n"
    )


@pytest.mark.parametrize("chosen", [slice(None), slice(9, 2, -2), slice(0)], ids=str)
def test_both_formats_hold_exactly_the_chosen_groups(path, chosen):
    graph = random_network(0, 40, 70, 8, 0.5)
    groups = copine.ccig(graph, theta=2)[chosen]
    groups.to_gmt(path)
    assert [set(map(int, line[2:])) for line in gene_sets(path)] == list(groups.nodesets)

    groups.to_graphml(path, sep=";")
    read = nx.read_graphml(path, node_type=int)
    expected = graph.subgraph(set().union(*groups.nodesets))
    assert set(read) == set(expected)
    assert nx.utils.edges_equal(read.edges, expected.edges)
    for node, data in read.nodes(data=True):
        held = {f"group_{i}": node in nodes for i, nodes in enumerate(groups.nodesets)}
        assert data == {
            "label": str(node),
            "items": ";".join(map(str, sorted(graph.nodes[node]["items"]))),
            "groups": ";".join(filter(held.get, held)),
            "group_count": sum(held.values()),
            **dict(list(held.items())[:50]),
        }
    for position, itemset in enumerate(groups.itemsets[:50]):
        assert read.graph[f"group_{position}_items"] == ";".join(map(str, sorted(itemset)))


def test_graphml_is_in_the_order_that_cytoscape_needs(paper, path):
    copine.ccig(paper, theta=2)[:1].to_graphml(path)
    graph = ElementTree.parse(path).find("{*}graph")
    tags = [child.tag.rpartition("}")[2] for child in graph]
    assert graph.get("id")
    assert tags == ["data"] + ["node"] * 4 + ["edge"] * 4


def test_igraph_reads_the_graphml(paper, path):
    copine.ccig(paper, theta=2).maximal().to_graphml(path)
    read = igraph.Graph.Read_GraphML(str(path))
    assert read.vs.select(group_1=True)["label"] == ["v1", "v3", "v4"]


def test_text_stays_text(path):
    groups = one_group(ODD_TEXT, ODD_TEXT)
    groups.to_graphml(path)
    read = nx.read_graphml(path)
    assert dict(read.nodes(data="label")) == {text: text for text in ODD_TEXT}
    assert read.graph["group_0_items"].split("|") == sorted(ODD_TEXT)
    groups.to_gmt(path)
    assert gene_sets(path)[0][2:] == sorted(ODD_TEXT)
    one_group(["a"], ["x\ty"]).to_gmt(path)
    assert gene_sets(path) == [["group_0", r"items: 'x\ty'", "a"]]


@pytest.mark.parametrize(
    ("method", "nodes", "items", "message"),
    [
        ("to_gmt", ["a\tb"], "x", r"node 'a\\tb'.*label="),
        ("to_gmt", [""], "x", "node '': a name in GMT cannot be blank"),
        ("to_graphml", ["a\0"], "x", r"node 'a\\x00': XML cannot"),
        ("to_graphml", ["a"], "x\x1b", r"item 'x\\x1b': XML cannot"),
        ("to_graphml", ["a"], "x|y", r"item 'x\|y'.*another sep"),
        ("to_graphml", [1, "1"], "x", "the same id in GraphML: '1'"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(path, method, nodes, items, message):
    path.write_text("old")
    with pytest.raises(ValueError, match=message):
        getattr(one_group(nodes, [items]), method)(path)
    assert [file.read_text() for file in path.parent.iterdir()] == ["old"]


@pytest.mark.parametrize("sep", ["", "_", "and", None])
def test_sep_is_checked(path, sep):
    with pytest.raises(ValueError, match="sep must be punctuation"):
        one_group([1]).to_graphml(path, sep=sep)


def test_labels_from_an_attribute_a_mapping_or_a_series(paper, path):
    symbols = {node: node.upper() for node in paper}
    nx.set_node_attributes(paper, symbols, "name")
    repeated = pd.concat([pd.Series(symbols)] * 2)
    cases = [(paper, "name"), (paper, symbols), (paper, repeated), (to_igraph(paper), None)]
    for graph, label in cases:
        copine.ccig(graph, theta=2, top=1).to_gmt(path, label=label)
        assert gene_sets(path)[0][2:] == ["V1", "V4", "V5", "V6"]


def test_missing_and_shared_labels_are_reported(path):
    with pytest.warns(copine.CopineWarning, match="no name for 2 nodes, shown by id instead: 2, 3"):
        one_group([1, 2, 3]).to_gmt(path, label={1: "A", 2: float("nan")})
    assert gene_sets(path)[0][2:] == ["A", "2", "3"]
    with pytest.warns(copine.CopineWarning, match="same name.*'A'"):
        one_group([1, 2]).to_gmt(path, label={1: "A", 2: "A"})
    assert gene_sets(path)[0][2:] == ["A"]


@pytest.mark.parametrize(
    ("label", "message"),
    [
        ("symbol", r"No node has the attribute 'symbol'\. The nodes have: 'items'"),
        ({1: "A"}, "keys are like 1, and the nodes like 'v1'"),
        (pd.Series(["A", "B"], ["v1", "v1"]), "gives 'v1' two names, 'A' and 'B'"),
        (["A"], "label must be"),
        (str.upper, "label must be"),
    ],
)
def test_a_bad_label_is_explained(paper, path, label, message):
    with pytest.raises((TypeError, ValueError), match=message):
        copine.ccig(paper).to_gmt(path, label=label)
