import pickle

import networkx as nx
import numpy as np
import pytest

from nx_copine import CopineWarning, frequent_subgraphs, read_graphs
from nx_copine._readers import collection, gspan, text
from tests.support import real_data
from tests.support.files import CASES, SAVES

GOOD = sorted(set((CASES / "gspan").iterdir()) - {CASES / "gspan" / "bad-unknown-node.txt"})
CLEAN = (CASES / "gspan" / "clean.txt").read_text()


def described(graphs):
    return [
        (dict(g.nodes(data="label")), {frozenset(e): g.edges[e].get("label") for e in g.edges})
        for g in graphs
    ]


@pytest.mark.parametrize("path", GOOD, ids=lambda path: path.stem)
def test_a_case_has_two_graphs_and_three_patterns(path):
    graphs = read_graphs(path)
    assert [len(graph) for graph in graphs] == [3, 4]
    assert len(frequent_subgraphs(graphs, 2)) == 3


@pytest.mark.parametrize("save", SAVES)
def test_it_does_not_matter_how_the_file_was_saved(save, file):
    expected = described(read_graphs(file("clean", CLEAN)))
    assert described(read_graphs(file("twin", SAVES[save](CLEAN)))) == expected


@pytest.mark.parametrize(
    "dialect",
    [
        "t 0\nv 0 C\nv 1 O\ne 0 1 2\n",
        "t#0\nV 0 C\nV 1 O\nE 1 0 2\nT # -1\n",
        "v 0 C\nv 1 O\ne 0 1 2\n",
        "t # 0\ne 0 1 2\ne 1 0 2\nv 1 O\nv 0 C\n",
        "t\nv 0 C  # carbon\nv 1 O\nu 0 1 2\n",
        '% SUBDUE\nXP\nv 0 "C"\nv 1 "O"\nu 0 1 2\n',
        "t # 0 * 5\nparent : -1\nv 0 C\nv 1 O\ne 0 1 2\nx: 0 1 2\n",
        "# 5\nt 1\nv 0 C\nv 1 O\ne 0 1 2\n#=> 3 4\n",
        "t # 0\nv 0 C\nv 1 O\ne 0 1 2\n\nSupport: 5\nwhere: [0, 1]\n-----------------\n",
    ],
)
def test_each_dialect_gives_the_same_graph(dialect, file):
    assert described(read_graphs(file("g", dialect))) == [
        ({0: "C", 1: "O"}, {frozenset({0, 1}): 2})
    ]


def test_labels_and_ids_stay_as_they_were_typed(file):
    (graph,) = read_graphs(file("g", 'v 1 7\nv 01 007\nv a "7"\nv b "x y"\ne 1 01 #\n'))
    assert dict(graph.nodes(data="label")) == {1: 7, "01": "007", "a": "7", "b": "x y"}
    assert graph.edges[1, "01"] == {"label": "#"}
    with pytest.warns(CopineWarning, match="line 2, 'v 0 6 3'.*one label"):
        assert read_graphs(file("g", "t 0\nv 0 6 3\n"))[0].nodes[0] == {"label": "6 3"}


@pytest.mark.parametrize(
    ("headings", "properties"),
    [
        (["# 4", "# 90"], {"name": ["4", "90"]}),
        (["# -1", "# 1"], {"class": ["-1", "1"]}),
        (["# 0", "# 1", "# 1", "# 0"], {"class": ["0", "1", "1", "0"]}),
        (["# a on", "# b off"], {"name": ["a", "b"], "class": ["on", "off"]}),
        (["# 0 * 9", "# 1 * 7"], {"name": ["0", "1"], "support": [9, 7]}),
    ],
)
def test_names_and_classes_stay_with_their_graphs(headings, properties, file):
    graphs = read_graphs(file("g", "".join(f"t {heading}\nv 0 C\n" for heading in headings)))
    assert graphs.properties == properties
    assert graphs[::-1].classes == properties.get("class", [None, None])[::-1]
    assert graphs[-1].graph == {name: values[-1] for name, values in properties.items()}


def test_an_empty_graph_counts_but_an_end_mark_does_not(file):
    graphs = read_graphs(file("g", "t # 0\nt # 1\nv 0 C\nt # -1\nt # 2\nv 0 C\nt # -1\n"))
    assert [len(graph) for graph in graphs] == [0, 1, 1]


def test_direction_is_kept_where_the_file_or_the_caller_says_so(file):
    lines = "v 0 A\nv 1 B\n{0} 1 0 x\n{0} 0 1 y\n"
    for graphs in (
        read_graphs(file("g", lines.format("d"))),
        read_graphs(file("h", lines.format("e")), directed=True),
    ):
        assert sorted(graphs[0].edges(data="label")) == [(0, 1, "y"), (1, 0, "x")]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("", "no 'v' lines"),
        ("t # 0\nv 0 C\nw 1 C\n", "line 3, 'w 1 C': this is not gSpan text"),
        ("t # 0\nv 0 C\nv 1 C\ne 0\n", "line 4, 'e 0'"),
        ("t # 0\nv 0 C\nv 0 O\n", "line 3, 'v 0 O': this graph has that node already"),
        ("t # 0\nv 0 C\nv 1\n", "line 3, 'v 1': this node has no label"),
        ("t # 0\nv 0 C\ne 0 0 1\n", "line 3, 'e 0 0 1': this edge is a self-loop"),
        ("v 0 C\nv 1 C\ne 0 1 1\ne 1 0 2\n", "line 4, 'e 1 0 2'.*directed=True"),
        ("v 0 C\nv 1 C\ne 0 1 1\nd 1 0 2\n", "line 4.*some edges are directed"),
        ("t 0\nv 0 C\nv 1 C\nt 1\nv 0 C\ne 0 1 1\n", "line 6.*no node 1"),
    ],
)
def test_a_broken_line_is_named(lines, message, file):
    with pytest.raises(ValueError, match=message):
        read_graphs(file("g", lines))


def test_an_unknown_node_is_named_with_its_file_and_line():
    with pytest.raises(ValueError, match=r"bad-unknown-node\.txt, line 6, 'e 1 5 2'.*no node 5"):
        read_graphs(CASES / "gspan" / "bad-unknown-node.txt")


def test_an_option_of_another_format_is_refused(file):
    with pytest.raises(ValueError, match="smiles_column does not apply to the format 'gspan'"):
        read_graphs(file("g", CLEAN), smiles_column=1)


def test_blocks_and_forgetting_lines_change_nothing(file, monkeypatch):
    path = file("g", CLEAN * 20)
    expected = described(read_graphs(path))
    monkeypatch.setattr(text, "_BLOCK_BYTES", 20)
    monkeypatch.setattr(gspan, "_MOST_REMEMBERED_LINES", 5)
    assert described(read_graphs(path)) == expected


def test_mining_builds_no_graph_and_leads_back_to_the_files_own_ids(monkeypatch):
    graphs = read_graphs(CASES / "gspan" / "gaps-in-ids.txt")
    with monkeypatch.context() as patch:
        patch.delattr(collection.LabelledGraphs, "_element")
        patterns = pickle.loads(pickle.dumps(frequent_subgraphs(graphs[[1, 0]], 2)))
    assert [p.key for p in patterns] == [p.key for p in frequent_subgraphs(list(graphs), 2)]
    found = [(view.graph["graph_id"], sorted(view)) for view in patterns[0].occurrences()]
    assert found == [(0, [32, 35, 40]), (1, [10, 20, 30])]


def test_labels_can_be_ignored_but_not_misnamed(file):
    graphs = read_graphs(file("g", CLEAN))
    assert len(frequent_subgraphs(graphs, 2, node_label=None, edge_label=None)) == 2
    assert frequent_subgraphs(graphs, 2, node_label=["label"])[0].graph.nodes[0] == {"label": 6}
    with pytest.raises(ValueError, match="No node has the attribute 'element'"):
        frequent_subgraphs(graphs, 2, node_label="element")


def test_it_is_a_read_only_sequence(file):
    graphs = read_graphs(file("g", CLEAN))
    assert repr(graphs) == "<2 graphs, with 'name'>"
    assert (graphs[np.array([False, True])].names, len(graphs[[]])) == (["1"], 0)
    assert nx.is_frozen(graphs[0])
    with pytest.raises(IndexError, match="No position 2 among 2 graphs"):
        graphs[2]
    with pytest.raises(TypeError, match="by position"):
        graphs["0"]


@real_data.needs_data()
@pytest.mark.parametrize("name", ["Chemical_340", "Compound_422", "HIV.gspan.gz"])
def test_a_real_file_gives_its_published_answer(name):
    row = next(row for row in real_data.answers("frequent_subgraphs") if row["data"] == name)
    graphs = read_graphs(real_data.DATA / "molecules" / name)
    patterns = frequent_subgraphs(graphs, row["min_support"])
    assert (len(patterns), patterns.supports.sum()) == (row["patterns"], row["sum_of_supports"])
