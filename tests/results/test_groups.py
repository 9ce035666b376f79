import copy
import pickle
from collections.abc import Sequence
from xml.etree import ElementTree

import igraph
import networkx as nx
import numpy as np
import pytest

import nx_copine as copine
from tests.support.networks import random_network, to_igraph


@pytest.fixture
def groups(paper):
    return copine.ccig(paper, theta=2)


def test_an_element_is_a_frozen_view_with_its_own_itemset(paper):
    paper.graph["name"] = "Fig. 1"
    first, second = copine.ccig(paper, theta=2)[:2]
    assert nx.is_frozen(first)
    assert set(first) == {"v1", "v4", "v5", "v6"}
    assert first.number_of_edges() == 4
    assert first.nodes["v1"] is paper.nodes["v1"]
    assert first.graph == {"name": "Fig. 1", "itemset": {"i1", "i3"}}
    assert second.graph["itemset"] == {"i1", "i2"}
    assert paper.graph == {"name": "Fig. 1"}


def test_a_view_has_its_nodes_even_if_together_they_name_another():
    graph = nx.Graph([(1, 2), ((1, 2), frozenset([1, 2]))])
    assert set(copine.ccig(graph, {1: ["a"], 2: ["a"]})[0]) == {1, 2}


def test_it_is_a_sequence(groups):
    nodesets = [frozenset(view) for view in groups]
    assert isinstance(groups, Sequence)
    assert groups.nodesets == nodesets
    assert [frozenset(view) for view in reversed(groups)] == nodesets[::-1]
    assert set(groups[-1]) == groups.nodesets[np.int64(8)] == nodesets[8]
    assert groups.sizes.tolist() == [4, 3, 2, 2, 2, 1, 1, 1, 1]
    assert groups.itemset_sizes.tolist() == [2, 2, 3, 3, 3, 4, 4, 3, 2]
    with pytest.raises(ValueError, match="read-only"):
        groups.sizes[0] = 0


@pytest.mark.parametrize(
    "index",
    [slice(2, 5), slice(None, None, -2), slice(20, 30), [3, 0, -1], [], np.arange(9) % 2 == 0],
    ids=str,
)
def test_a_selection_is_the_same_kind_of_result(groups, index):
    assert len(groups.sizes) == 9  # now cached, which a selection must not inherit
    chosen, positions = groups[index], np.arange(9)[index]
    assert type(chosen) is copine.Groups
    assert chosen.nodesets == groups.nodesets[index] == [groups.nodesets[i] for i in positions]
    assert chosen.itemsets == [groups.itemsets[i] for i in positions]
    assert chosen.sizes.tolist() == groups.sizes[positions].tolist()


@pytest.mark.parametrize("index", [9, -10, [9], [True, False]])
def test_an_index_out_of_range(groups, index):
    with pytest.raises(IndexError):
        groups[index]


@pytest.mark.parametrize("index", ["v1", 1.0, None, True, [[0]], {0}])
def test_an_index_of_the_wrong_kind(groups, index):
    with pytest.raises(TypeError, match="indexed by a position"):
        groups[index]


@pytest.mark.parametrize("twin", [lambda g: pickle.loads(pickle.dumps(g)), copy.deepcopy])
@pytest.mark.parametrize("index", [slice(None), slice(None, None, -1), [4, 1], [0] * 9, []])
def test_results_pickle(groups, twin, index):
    other = twin(groups[index])
    assert other.nodesets == groups[index].nodesets
    assert [view.graph["itemset"] for view in other] == groups[index].itemsets
    assert (other.complete, other.stats) == (True, groups.stats)


def test_the_results_of_a_view_pickle(paper):
    groups = copine.ccig(paper.subgraph(["v1", "v3", "v4"]))
    assert [set(view) for view in pickle.loads(pickle.dumps(groups))] == groups.nodesets


def test_a_pickled_selection_leaves_the_other_results_behind():
    groups = copine.ccig(random_network(1, 40, 200, 20, 0.7))
    assert len(pickle.dumps(groups[:3])) * 10 < len(pickle.dumps(groups))


def test_igraph_results(paper):
    graph = to_igraph(paper)
    groups = copine.ccig(graph, theta=2)
    assert isinstance(groups[0], igraph.VertexSeq)
    assert groups[0]["_nx_name"] == ["v1", "v4", "v5", "v6"]
    assert groups[0].subgraph().ecount() == 4
    assert [set(cluster) for cluster in groups.to_cover()] == groups.nodesets
    assert pickle.loads(pickle.dumps(groups)).nodesets == groups.nodesets
    with pytest.raises(TypeError, match=r"needs the groups of an igraph\.Graph"):
        copine.ccig(paper).to_cover()


def test_to_pandas(groups):
    frame = groups.to_pandas()
    assert frame.columns.tolist() == ["size", "itemset_size", "nodes", "items"]
    assert frame.iloc[1].tolist() == [3, 2, {"v1", "v3", "v4"}, {"i1", "i2"}]
    assert (len(frame), len(groups[:0].to_pandas())) == (9, 0)


def test_the_text_display(groups):
    assert repr(groups[:2]).splitlines() == [
        "2 groups",
        "   size  itemset_size  nodes           items",
        "0  4     2             v1, v4, v5, v6  i1, i3",
        "1  3     2             v1, v3, v4      i1, i2",
    ]


def test_displays_are_capped_and_say_so():
    groups = copine.ccig(random_network(1, 300, 900, 6, 0.7))
    for text in (repr(groups), groups._repr_html_()):
        assert f"{len(groups):,} groups, showing the first 10" in text
        assert " more" in text
    assert len(repr(groups).splitlines()) == 12
    assert repr(groups.nodesets).endswith(f"... {len(groups) - 10:,} more]")


def test_users_text_stays_text():
    node, item = "<b>x</b> & y", "two\nlines\x1b[0m"
    groups = copine.ccig(nx.empty_graph([node]), {node: [item]})
    page = ElementTree.fromstring(groups._repr_html_())
    assert [cell.text for cell in page.iter("td")][-2:] == [node, repr(item)]
    assert repr(groups).splitlines()[2].endswith(repr(item))
