import igraph
import networkx as nx
import pytest

from nx_copine import CopineWarning, ccig, read_network
from tests.support import real_data
from tests.support.files import CASES, EDGES, ITEMS, content
from tests.support.networks import paper_example

HELD = {node: sorted(items) for node, items in paper_example().nodes(data="items")}
ALL = ["i1", "i2", "i3", "i4", "i5"]


def pairs(shape):
    rows = [(node, item) for node, items in HELD.items() for item in items]
    return "".join(shape.format(*row, n=n) + "\n" for n, row in enumerate(rows))


def lists(shape, sep):
    return "".join(shape.format(node, sep.join(items)) + "\n" for node, items in HELD.items())


def matrix(yes, no, sep):
    cells = ([node, *(yes if i in items else no for i in ALL)] for node, items in HELD.items())
    return "".join(sep.join(row) + "\n" for row in cells)


TWINS = {
    "pairs with a header": "Gene,Tissue\n" + pairs("{},{}"),
    "pairs with scores": pairs("{} {} 0.{n}"),
    "pairs with counts": "userID\tartistID\tweight\n" + pairs("{}\t{}\t{n}"),
    "pairs with notes": "gene,symbol,tissue\n" + pairs("{0},X{0},{1}"),
    "pairs turned round": pairs("{1},{0}"),
    "pairs from pandas": ",gene,what\n" + pairs("{n},{},{}"),
    "pairs under a title": "Atlas, 2020\n\ngene\ttissue\n" + pairs("{}\t{}"),
    "lists with semicolons": lists("{},{}", ";"),
    "lists with commas among semicolons": lists("{};{}", ", "),
    "lists with bars": lists("{}\t{}", "|"),
    "lists after a space": lists("{} {}", ","),
    "lists in lines of one cell": lists('{},"{}"', "\n"),
    "lists over cells": lists("{},{}", ","),
    "lists over cells with a header": "gene,tissues\n" + lists("{},{}", ","),
    "lists over numbered columns": "gene,t1,t2,t3,t4\n" + lists("{},{}", ","),
    "lists from pandas": "node,items\n" + lists("{},\"['{}']\"", "', '"),
    "sets from pandas": lists("{}\t{{'{}'}}", "', '"),
    "matrix from pandas": ",i1,i2,i3,i4,i5\n" + matrix("True", "False", ","),
    "matrix from R": "i1\ti2\ti3\ti4\ti5\n" + matrix("1", "0", "\t"),
    "matrix of crosses": "Wer;i1;i2;i3;i4;i5\n" + matrix("x", "", ";"),
    "matrix of decimals": "id;i1;i2;i3;i4;i5\n" + matrix("1,00", "0,00", ";"),
    "matrix turned round": f"tissue,{','.join(HELD)}\n"
    + "".join(f"{i},{','.join(str(int(i in h)) for h in HELD.values())}\n" for i in ALL),
}


@pytest.mark.parametrize("twin", TWINS)
def test_an_ordinary_table_of_items_reads_as_its_clean_twin(twin, file, paper):
    assert content(read_network(EDGES, file("items.txt", TWINS[twin]))) == content(paper)


def items_of(graph):
    return {node: held for node, held in content(graph)[1].items() if held}


@pytest.mark.parametrize(
    ("text", "held"),
    [
        ("v1\tA, B\nv1\tC\nv2\tA, B\n", {"v1": {"A, B", "C"}, "v2": {"A, B"}}),
        ("v1,Whole Blood\nv2,NA\nv3,\nv4\n", {"v1": {"Whole Blood"}, "v2": {"NA"}}),
        ("v1,0\nv1,1\nv2,1\n", {"v1": {"0", "1"}, "v2": {"1"}}),
        ("v1,0,1\nv2,1,1\n", {"v1": {"2"}, "v2": {"1", "2"}}),
        ("id,0,1\nv1,0,1\nv2,1,1\n", {"v1": {"1"}, "v2": {"0", "1"}}),
        ('v1,"[1, 007]"\nv2,[]\n', {"v1": {"1", "007"}}),
        ("v9,a\nv1,a\n", {"v9": {"a"}, "v1": {"a"}}),
    ],
)
def test_items_stay_as_they_were_typed(text, held, file):
    assert items_of(read_network(EDGES, file("i.txt", text))) == held


@pytest.mark.parametrize(
    ("text", "remedy", "first"),
    [
        ("v1,a,b\nv2,a,c\n", {"item_format": "lists"}, {"a", "b"}),
        ("v1,a,b\nv2,a,c\n", {"item_columns": (1, 3)}, {"b"}),
        ("v1,a,b\nv1,c\n", {"item_format": "lists"}, {"a", "b", "c"}),
        ("a\tna\tv1\tv2\nb\tna\tv2\n", {"item_format": "gmt"}, {"a"}),
        ("gene,liver\nv1,1\nv2,0\n", {"item_format": "matrix"}, {"liver"}),
        ("v1\ta,b|c\nv2\tc\n", {"sep": "|"}, {"a,b", "c"}),
        ("v1 Whole Blood\nv1 Lung\n", {"item_format": "pairs"}, {"Whole Blood", "Lung"}),
        ("id,name,a,b,c,d\nv1,Abc,1,0,0,1\n", {"item_columns": ["id", "a", "b"]}, {"a"}),
    ],
)
def test_an_ambiguous_table_names_the_option_that_settles_it(text, remedy, first, file):
    with pytest.raises(ValueError, match=next(iter(remedy))):
        read_network(EDGES, file("i.txt", text))
    assert read_network(EDGES, file("i.txt", text), **remedy).nodes["v1"]["items"] == first


@pytest.mark.parametrize(
    ("text", "remedy", "held"),
    [
        ("v1\ta b\nv2\tb a\n", {"sep": " "}, {"v1": {"a", "b"}, "v2": {"a", "b"}}),
        ("v1\tRome, GA\n", {"item_format": "pairs"}, {"v1": {"Rome, GA"}}),
        ("v1,a,1\nv1,b,0\n", {"item_columns": (1, 2)}, {"v1": {"a", "b"}}),
        ("wer,was\nv1,a\nv2,a\n", {"item_header": True}, {"v1": {"a"}, "v2": {"a"}}),
    ],
)
def test_a_doubt_is_a_warning_that_an_option_ends(text, remedy, held, file):
    with pytest.warns(CopineWarning, match=next(iter(remedy))):
        read_network(EDGES, file("i.txt", text))
    assert items_of(read_network(EDGES, file("i.txt", text), **remedy)) == held


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("i.csv", "gene,a,b\nv1,0.5,3.2\nv2,1.5,0\n", "need a threshold"),
        ("i.csv", "gene,a,b\nv1,1,0\nv2,0,1\nv3,NA,1\n", "line 4, 'v3,NA,1': column 'a' has 'NA'"),
        ("i.csv", "gene,a,b\nv1,1,0\nv2,0,1,1\n", "column 4 of the matrix has no name"),
        ("i.csv", "v1,a\n,b\n", "line 2, ',b': it has no node"),
        ("i.tsv", "v1\ta\nv2\ta\nv3 a\n", "line 3, 'v3 a': it is not divided"),
        ("i.csv", "v1,a\n" * 600 + "v2,a,b\n", "line 601"),
        ("i.csv", "gene,tissue\n", "a header and no items"),
        ("i.csv", "v1\nv2\n", "no node has an item"),
        ("i.gmt", "a na v1 v2\n", "line 1, .*with tabs"),
    ],
    ids=lambda value: value[:20],
)
def test_a_broken_line_is_named(name, text, message, file):
    with pytest.raises(ValueError, match=message):
        read_network(EDGES, file(name, text))


def test_ids_of_another_kind_are_refused_with_examples_from_both_files(file):
    with pytest.raises(ValueError, match=r"no id in it is a node.*'ENSG1'.*edges\.tsv like 'v1'"):
        read_network(EDGES, CASES / "network" / "bad-items-other-ids.tsv")
    with pytest.raises(ValueError, match="no id in it is a node"):
        read_network(file("e.tsv", "1 2\n2 3\n"), file("i.tsv", "ENSG1 1\nENSG2 1\nENSG2 2\n"))
    with pytest.warns(CopineWarning, match="most of its ids are not nodes.*'V2'"):
        read_network(EDGES, file("i.csv", "v1,a\nV2,a\nV3,a\n"))


@pytest.mark.parametrize("kind", ["graphml", "gml"])
def test_markup_has_its_items_in_an_attribute(kind, paper, tmp_path):
    graph = nx.MultiDiGraph([*paper.edges, ("v1", "v2"), ("v2", "v1")])
    nx.set_node_attributes(graph, {node: "|".join(items) for node, items in HELD.items()}, "where")
    getattr(nx, f"write_{kind}")(graph, path := tmp_path / f"net.{kind}.gz")
    read = read_network(path, item_attribute="where")
    assert content(read) == content(paper)
    assert read.nodes["v2"]["where"] == "i1|i5"
    with pytest.raises(ValueError, match=r"no node has the attribute 'what'.*'where'"):
        read_network(path, item_attribute="what")


def test_gml_may_hold_lists_and_repeat_an_edge(tmp_path, file):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: ["a,b", "c"], 1: ["c"], 2: []}, "items")
    nx.write_gml(graph, tmp_path / "net.gml")
    assert items_of(read_network(tmp_path / "net.gml")) == {"0": {"a,b", "c"}, "1": {"c"}}
    text = "graph [ node [ id 1 ] node [ id 2 ] " + "edge [ source 1 target 2 ] " * 2 + "]"
    assert list(read_network(file("net.gml", text)).edges) == [("1", "2")]


def test_numbered_nodes_are_matched_to_a_file_of_items_by_name(paper, tmp_path):
    igraph.Graph.TupleList(paper.edges).write_graphml(str(tmp_path / "net.graphml"))
    assert content(read_network(tmp_path / "net.graphml", ITEMS)) == content(paper)


def test_graphml_is_decoded_as_it_declares(file):
    body = "\n".join(nx.generate_graphml(nx.Graph([("a", "b")]))).replace('"b"', '"Иван"')
    for encoding in ("windows-1251", "utf-16"):
        text = f'<?xml version="1.0" encoding="{encoding}"?>\n{body}'
        assert "Иван" in read_network(file("net.graphml", text.encode(encoding)))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("n.graphml", "<graphml>\n<graph>\n</graphml>", "as GraphML .*line 3"),
        ("n.graphml", '<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entities"),
        ("n.gml", "graph [ node [ id", "as GML"),
    ],
)
def test_broken_markup_is_refused(name, text, message, file):
    with pytest.raises(ValueError, match=message):
        read_network(file(name, text))


@real_data.needs_data()
@pytest.mark.parametrize("name", sorted({row["data"] for row in real_data.answers("ccig")}))
def test_a_real_network_gives_its_published_answer(name):
    folder = real_data.DATA / "networks"
    graph = read_network(folder / f"{name}.edges.tsv", folder / f"{name}.items.tsv")
    row = next(row for row in real_data.answers("ccig") if row["data"] == name)
    groups = ccig(graph, theta=row["theta"])
    assert (len(groups), groups.sizes.sum()) == (row["results"], row["sum_of_sizes"])
    assert groups.itemset_sizes.sum() == row["sum_of_itemset_sizes"]
