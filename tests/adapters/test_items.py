import copy
import math
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import nx_copine as copine
from tests.support.networks import as_dict, by_definition, to_igraph

VALUES = {
    "frozenset": frozenset,
    "list with repeats": lambda held: [*held, *held],
    "tuple with gaps": lambda held: (None, *held, math.nan, pd.NA),
    "array": lambda held: np.array(list(held)),
    "index": lambda held: pd.Index(list(held)),
    "keys": lambda held: dict.fromkeys(held).keys(),
    "dict": lambda held: dict.fromkeys(held, 0.5) | {"a": False, "b": None, "c": math.nan},
    "counter": lambda held: Counter(held) + Counter(a=0),
    "series of items": lambda held: pd.Series(list(held)),
    "row of a table": lambda held: pd.Series(dict.fromkeys(held, True) | {"a": False}),
}


def table(mapping):
    rows = {node: dict.fromkeys(held, 1.0) for node, held in mapping.items()}
    return pd.DataFrame.from_dict(rows, orient="index")


SOURCES = {
    "mapping": dict,
    "series": pd.Series,
    "booleans": lambda mapping: table(mapping).notna(),
    "ones and gaps": table,
    "integers": lambda mapping: table(mapping).fillna(0).astype(int),
    "nullable": lambda mapping: table(mapping).astype("boolean"),
    "sparse": lambda mapping: table(mapping).notna().astype(pd.SparseDtype(bool, False)),
}


@pytest.fixture
def items(paper):
    return nx.get_node_attributes(paper, "items")


@pytest.mark.parametrize("form", VALUES)
def test_every_form_of_a_nodes_items(paper, items, form):
    nx.set_node_attributes(paper, {n: VALUES[form](held) for n, held in items.items()}, "other")
    assert as_dict(copine.ccig(paper, "other")) == by_definition(paper, 1)


@pytest.mark.parametrize("form", SOURCES)
def test_every_form_of_the_argument(paper, items, form):
    assert as_dict(copine.ccig(paper, SOURCES[form](items))) == by_definition(paper, 1)
    by_id = SOURCES[form](dict(enumerate(items.values())))
    assert len(copine.ccig(to_igraph(paper), by_id, 2)) == 9


def test_a_view_of_the_graphs_own_attribute_is_a_mapping(paper):
    assert as_dict(copine.ccig(paper, paper.nodes(data="items"))) == by_definition(paper, 1)


@pytest.mark.parametrize("sep", [",", "::", " "])
def test_strings_are_split_and_trimmed(paper, items, sep):
    texts = {node: f" {sep} ".join(held) + sep for node, held in items.items()}
    assert as_dict(copine.ccig(paper, texts, sep=sep)) == by_definition(paper, 1)


@pytest.mark.parametrize("nothing", [None, math.nan, np.float32("nan"), pd.NA, (), {}, "", " , "])
def test_missing_values_are_no_items(nothing):
    groups = copine.ccig(nx.path_graph(4), {0: {"a"}, 1: nothing, 2: "a"}, sep=",")
    assert set(groups.nodesets) == {frozenset([0]), frozenset([2])}


def test_items_are_any_hashables():
    odd = {1, "1", 2.5, (1, "a"), frozenset([1]), b"x", object(), ""}
    groups = copine.ccig(nx.path_graph(2), {0: odd, 1: [*odd, 1.0, True]})
    assert as_dict(groups) == {frozenset([0, 1]): odd}


def test_the_callers_items_are_not_changed(paper, items):
    before = copy.deepcopy(items)
    copine.ccig(paper, items)
    assert items == before


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("a,b", "node 'v2' are the string 'a,b'. Pass sep"),
        (7, "node 'v2' cannot be 7: it is not a collection"),
        (np.array(7), "node 'v2' cannot be array"),
        (b"a,b", "node 'v2' .* undecoded text"),
        (iter("ab"), "node 'v2' .* use it up"),
        ([["a"]], r"Node 'v2' has the unhashable item \['a'\]"),
        ([("a", {})], "Node 'v2' has the unhashable item"),
        (np.zeros((2, 2)), "Node 'v2' has the unhashable item"),
        ({"a": np.zeros(2)}, "node 'v2' .* true nor false"),
        (pd.DataFrame({"a": [1]}), "node 'v2' .* table"),
    ],
)
def test_a_bad_value_is_named_with_its_node(paper, value, message):
    paper.nodes["v2"]["items"] = value
    with pytest.raises(TypeError, match=f"(?s){message}"):
        copine.ccig(paper)


@pytest.mark.parametrize(
    ("given", "error", "message"),
    [
        ("tissues", ValueError, "attribute 'tissues'. The nodes have: 'items'"),
        ([{"a"}] * 6, TypeError, r"not a list.*dict\(zip"),
        (({"a"},) * 6, TypeError, r"not a tuple.*dict\(zip"),
        (np.ones((6, 2), bool), TypeError, "not a ndarray"),
        ({1: {"a"}}, ValueError, "keys are like 1, and the nodes like 'v1'"),
        (pd.DataFrame({"a": [0.3]}, ["v1"]), ValueError, "row 'v1' has .*0.3.* in column 'a'"),
        (pd.DataFrame({"node": ["v1"], "a": [1]}), ValueError, "nodes in the index"),
        (pd.DataFrame({"a": [1, 0]}, ["v1", "v1"]), ValueError, "more than one row for 'v1'"),
        (pd.Series([{"a"}, {"b"}], ["v1", "v1"]), ValueError, "more than one row for 'v1'"),
    ],
)
def test_a_bad_items_argument_says_what_is_wanted(paper, given, error, message):
    with pytest.raises(error, match=message):
        copine.ccig(paper, given)


@pytest.mark.parametrize("sep", ["", 1, b","])
def test_a_bad_sep(paper, sep):
    with pytest.raises(ValueError, match="sep must be"):
        copine.ccig(paper, sep=sep)


@pytest.mark.parametrize("mask", [[1, 0, 1], np.array([True, False, True]), np.ones(3)])
def test_masks_are_not_taken_for_items_in_silence(mask):
    with pytest.warns(copine.CopineWarning, match="If the values are masks"):
        copine.ccig(nx.path_graph(2), {0: mask, 1: mask})


def test_keys_that_are_no_nodes_are_reported(paper, items):
    with pytest.warns(copine.CopineWarning, match="1 key .*'v7'"):
        assert len(copine.ccig(paper, items | {"v7": {"i1", "i2"}}, 2)) == 9


def test_a_row_of_zeros_and_ones_names_its_items():
    rows = {0: pd.Series({"x": 1, "y": 0}), 1: pd.Series({"x": 1.0, "y": None})}
    assert copine.ccig(nx.path_graph(2), rows).itemsets == [{"x"}]
    assert copine.ccig(nx.path_graph(1), {0: pd.Series([0, 1])}).itemsets == [{0, 1}]


def test_the_text_of_a_list_is_not_split_into_scraps():
    with pytest.raises(ValueError, match="text of a list"):
        copine.ccig(nx.path_graph(1), {0: "['x', 'y']"}, sep=",")
