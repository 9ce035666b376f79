import random

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_copine as copine
from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Ragged
from nx_copine._results import order
from tests.support.networks import random_network
from tests.support.pace import tiny_steps
from tests.support.processes import python

pytestmark = pytest.mark.kernels

node_sets = st.lists(st.frozensets(st.integers(0, 9), min_size=1), unique=True, max_size=40)


def ordered(sets, seed):
    """`sets` in result order, having arrived in a shuffled one with shuffled members."""
    rng = random.Random(seed)
    rows = [rng.sample(sorted(nodes), len(nodes)) for nodes in rng.sample(sets, len(sets))]
    items = Ragged.from_rows([range(min(row) % 3 + 1) for row in rows])
    with tiny_steps(room=8):
        places = order.order_of_groups(Batch(nodes=Ragged.from_rows(rows), items=items), seed + 1)
    return [frozenset(rows[place]) for place in places]


def check_order(sets):
    first = ordered(sets, 0)
    assert first == ordered(sets, 1)
    assert set(first) == set(sets)
    counts = [(len(nodes), min(nodes) % 3) for nodes in first]
    assert counts == sorted(counts, reverse=True)


@given(node_sets)
def test_groups_have_one_order_however_they_arrive(sets):
    check_order(sets)


@given(node_sets)
def test_equal_digests_are_told_apart(sets):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(order, "digest_rows", lambda *arguments: arguments[-1].fill(7))
        check_order(sets)


def test_patterns_go_by_support_then_edges_and_a_code_is_a_sequence():
    rows = [([1, 2], [0]), ([2, 1], [0]), ([5], [0, 1]), ([1, 2, 3], [1]), ([9], [1])]

    def codes(rows):
        codes, graphs = zip(*rows, strict=True)
        batch = Batch(codes=Ragged.from_rows(codes, np.int64), graphs=Ragged.from_rows(graphs))
        return [codes[place] for place in order.order_of_patterns(batch)]

    assert codes(rows) == codes(rows[::-1])
    assert list(map(len, codes(rows))) == [1, 3, 2, 2, 1]


def test_the_order_is_not_that_in_which_the_graph_was_built():
    graph, backwards = random_network(3, 60, 150, 8, 0.5), nx.Graph()
    backwards.add_nodes_from(reversed(list(graph.nodes(data=True))))
    backwards.add_edges_from(reversed(list(graph.edges)))
    assert copine.ccig(graph).nodesets == copine.ccig(backwards).nodesets


def test_the_order_is_the_same_under_every_hash_seed():
    script = """
import networkx as nx
G = nx.copine.datasets.random_network(120, 400, 12, seed=1)
nx.set_node_attributes(G, {node: node for node in G}, "name")
for name in (str, lambda node: frozenset([node, "x", len(node)])):
    groups = nx.copine.ccig(nx.relabel_nodes(G, name))
    print([sorted(name for _, name in view.nodes(data="name")) for view in groups])
"""
    assert len({python("-c", script, PYTHONHASHSEED=seed).stdout for seed in "12"}) == 1
