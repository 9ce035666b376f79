import networkx as nx
import pytest

from nx_copine import read_graphs
from tests.support import real_data
from tests.support.files import SAVES, put

PARTS = {
    "A": "1, 3\n3, 1\n2, 4\n4, 2\n4, 5\n",
    "graph_indicator": "1\n2\n1\n2\n2\n",
    "graph_labels": "-1\n1\n",
    "node_labels": "6\n7\n8\n6\n6\n",
    "edge_labels": "1\n1\n2\n2\n1\n",
    "node_attributes": "0.5\n" * 5,
}


def data_set(folder, save=str.encode, **changes):
    folder.mkdir(exist_ok=True)
    for part, text in (PARTS | changes).items():
        if text is not None:
            put(folder, f"MY_SET_{part}.txt", save(text))
    return folder


@pytest.mark.parametrize("save", SAVES)
def test_a_folder_gives_its_graphs_labels_and_classes(save, tmp_path):
    first, second = graphs = read_graphs(data_set(tmp_path, SAVES[save]))
    assert dict(first.nodes(data="label")) == {1: 6, 3: 8}
    assert list(second.edges(data="label")) == [(2, 4, 2), (4, 5, 1)]
    assert graphs.classes == ["-1", "1"]
    assert "ignored: 'MY_SET_node_attributes.txt'" in graphs.summary


def test_the_folder_above_or_the_file_of_edges_will_do(tmp_path):
    folder = data_set(tmp_path / "raw", edge_labels=None)
    assert len(read_graphs(tmp_path)) == 2
    assert read_graphs(folder / "MY_SET_A.txt", directed=True)[1].number_of_edges() == 3


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"A": None}, "has one NAME_A.txt"),
        ({"graph_indicator": None}, "no NAME_graph_indicator.txt"),
        ({"A": "1, 3\n\n1, 9\n"}, r"A\.txt, line 3, '1, 9'.*from 1 to 5"),
        ({"A": "1, 3\n3\n"}, "line 2, '3': a line needs 2 whole numbers"),
        ({"A": "1, 3\n1, 2\n"}, "line 2, '1, 2': these nodes are in different graphs"),
        ({"A": "1, 1\n", "edge_labels": None}, "line 1.*self-loop"),
        ({"graph_indicator": "0\n1\n"}, r"indicator\.txt, line 1, '0'"),
        ({"graph_indicator": "1\n999999999\n", "graph_labels": None}, "line 2.*so many graphs"),
        ({"node_labels": "6\n"}, r"node_labels\.txt: it has 1 label for 5 nodes"),
        ({"graph_labels": "1\n1\n1\n"}, "3 labels for 2 graphs"),
    ],
)
def test_a_broken_part_is_named(changes, message, tmp_path):
    with pytest.raises(ValueError, match=message):
        read_graphs(data_set(tmp_path, **changes))


@real_data.needs_data()
@pytest.mark.parametrize(("name", "count"), [("MUTAG", 188), ("NCI1", 4110)])
def test_a_real_folder_is_what_networkx_reads(name, count):
    folder = real_data.DATA / "molecules" / name
    graphs = read_graphs(folder)
    union = nx.union_all(graphs)
    expected = nx.read_edgelist(folder / f"{name}_A.txt", delimiter=",", nodetype=int)
    labels = (folder / f"{name}_node_labels.txt").read_text().split()
    assert len(graphs) == len(graphs.classes) == count
    assert set(map(frozenset, union.edges)) == set(map(frozenset, expected.edges))
    assert dict(union.nodes(data="label")) == dict(enumerate(map(int, labels), 1))
