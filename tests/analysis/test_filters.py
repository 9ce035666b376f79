import pickle

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_copine as copine
from tests.support import real_data
from tests.support.networks import networks, random_network, to_igraph
from tests.support.pace import tiny_steps

pytestmark = pytest.mark.kernels

# Simple fractions are the indices that small groups really have, so they test the boundary.
overlaps = st.sampled_from([0, 0.1, 0.2, 0.25, 1 / 3, 0.5, 0.6, 2 / 3, 0.7, 0.9, 1])


@st.composite
def selections(draw):
    """A search's groups: all of them, reversed, or any of them in any order with repeats."""
    groups = copine.ccig(draw(networks(14, 7)), theta=draw(st.integers(1, 3)), n_jobs=1)
    positions = st.lists(st.integers(0, len(groups) - 1), max_size=40) if groups else st.just([])
    return groups[draw(st.sampled_from([slice(None), slice(None, None, -2)]) | positions)]


def plain_maximal(nodesets):
    return [nodes for nodes in nodesets if not any(nodes < other for other in nodesets)]


def plain_distinct(nodesets, max_overlap):
    kept = []
    for nodes in nodesets:
        if all(len(nodes & other) / len(nodes | other) <= max_overlap for other in kept):
            kept.append(nodes)
    return kept


@settings(max_examples=150)
@given(selections(), overlaps)
def test_maximal_and_distinct_equal_their_definitions(groups, max_overlap):
    nodesets = list(groups.nodesets)
    with tiny_steps():
        assert groups.maximal().nodesets == plain_maximal(nodesets)
        assert groups.distinct(max_overlap).nodesets == plain_distinct(nodesets, max_overlap)


@pytest.mark.parametrize("shape", [(900, 2500, 6, 0.7), (60, 150, 150, 0.12)], ids=str)
def test_more_nodes_or_items_than_a_sketch_has_bits(shape):
    groups = copine.ccig(random_network(1, *shape))
    nodesets = list(groups.nodesets)
    assert groups.maximal().nodesets == plain_maximal(nodesets)
    for max_overlap in (0, 0.3, 0.5, 0.7):
        assert groups.distinct(max_overlap).nodesets == plain_distinct(nodesets, max_overlap)


@real_data.needs_data()
def test_real_groups_equal_the_definitions():
    groups = copine.ccig(real_data.network("human_gtex"), theta=3)[::8]
    nodesets = list(groups.nodesets)
    assert groups.maximal().nodesets == plain_maximal(nodesets)
    assert groups.distinct().nodesets == plain_distinct(nodesets, 0.5)


@settings(max_examples=80)
@given(networks(12), st.data())
def test_containing_and_with_items_equal_their_definitions(graph, data):
    groups = copine.ccig(graph, n_jobs=1)[::-1]
    every_item = set().union(*dict(graph.nodes(data="items")).values())
    for choose, column, known in (
        (groups.containing, groups.nodesets, graph),
        (groups.with_items, groups.itemsets, every_item),
    ):
        wanted = data.draw(st.lists(st.sampled_from(sorted(known)), max_size=3)) if known else []
        pairs = list(zip(groups.nodesets, column, strict=True))
        assert choose(wanted).nodesets == [n for n, held in pairs if held >= set(wanted)]
        some = [n for n, held in pairs if held & set(wanted)]
        assert choose(iter(wanted), match="any").nodesets == some


@pytest.mark.parametrize("convert", [nx.Graph, to_igraph])
def test_the_papers_example_has_three_maximal_groups(paper, convert):
    maximal = copine.ccig(convert(paper), theta=2).maximal()
    assert isinstance(maximal, copine.Groups)
    assert maximal.sizes.tolist() == [4, 3, 1]
    assert maximal.itemsets == [{"i1", "i3"}, {"i1", "i2"}, {"i1", "i5"}]


def test_filters_chain_and_survive_pickling(paper):
    groups = pickle.loads(pickle.dumps(copine.ccig(paper, theta=2).with_items("i5")))
    assert groups.maximal().containing("v4").distinct().nodesets == [{"v4", "v6"}]


def test_a_filter_of_an_incomplete_result_is_incomplete(paper):
    with pytest.warns(copine.LimitWarning):
        groups = copine.ccig(paper, max_results=4)
    assert not groups.maximal().distinct().complete


def test_one_value_is_not_taken_for_a_collection():
    graph = nx.Graph([((0, 1), "ab"), (0, 1), ("a", "b")])
    groups = copine.ccig(graph, {node: {node, "x"} for node in graph}, min_size=1)
    assert groups.containing((0, 1)).maximal().nodesets == [{(0, 1), "ab"}]
    assert groups.containing([0, 1]).nodesets == groups.containing(np.arange(2)).nodesets
    assert groups.containing([0, 1]).nodesets == [{0, 1}]
    assert groups.with_items("ab").nodesets == [{"ab"}]
    assert groups.containing(groups[0]).nodesets == groups.nodesets[:1]


def test_igraph_vertices_by_id_name_or_object(paper):
    graph = to_igraph(paper)
    graph.vs["name"] = graph.vs["_nx_name"]
    groups = copine.ccig(graph, theta=2)
    for vertex in (1, "v2", graph.vs[1], graph.vs.select(1)):
        assert groups.containing(vertex).nodesets == [{1}]
    graph.vs[0]["name"] = "v2"
    with pytest.raises(ValueError, match="More than one vertex has the name 'v2'"):
        groups.containing("v2")
    with pytest.raises(ValueError, match="no node -1"):
        groups.containing(-1)


def test_unknown_nodes_and_items_are_named():
    groups = copine.ccig(nx.Graph([("7157", "672")]), {"7157": {"Liver", "Brain - Cortex"}})
    with pytest.raises(nx.NodeNotFound, match=r"no node 7157\. Did you mean '7157'"):
        groups.containing(["672", 7157])
    with pytest.raises(nx.NodeNotFound, match=r"no node \['672'\]"):
        groups.containing([["672"]])
    for typed, meant in (("liver", "Liver"), ("Brain", "Brain - Cortex"), ("Livver", "Liver")):
        with pytest.raises(ValueError, match=rf"the item '{typed}'\. Did you mean '{meant}'"):
            groups.with_items(typed)
    assert not groups.containing("672")  # a node in no group is no error


@pytest.mark.parametrize("value", [-0.1, 50, float("nan"), "0.5", True, None])
def test_max_overlap_is_checked(paper, value):
    with pytest.raises((TypeError, ValueError), match="max_overlap must be a Jaccard index"):
        copine.ccig(paper).distinct(value)


def test_match_is_checked(paper):
    with pytest.raises(ValueError, match="match must be one of 'all', 'any'"):
        copine.ccig(paper).containing("v1", match="some")
