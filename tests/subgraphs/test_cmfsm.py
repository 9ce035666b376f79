import pickle
import warnings

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_copine as copine
from tests.support.collections import as_dict, collections, random_collection
from tests.support.pace import tiny_steps

pytestmark = pytest.mark.kernels

GRAPHS = random_collection(5, graphs=6, nodes=9, edges=11)


def up_to(patterns, size):
    return as_dict(patterns[patterns.edge_counts <= size])


@settings(max_examples=150)
@given(
    collections(),
    st.sampled_from(["all", "closed"]),
    st.integers(1, 30),
    st.integers(1, 3),
    st.sampled_from([1, 1 << 12]),
    st.booleans(),
)
def test_the_size_given_at_a_limit_is_complete(graphs, kind, most, n_jobs, room, is_sieved):
    question = {"kind": kind} | ({"against": graphs[:1]} if is_sieved else {})
    whole = copine.frequent_subgraphs(graphs, 1, **question)
    run = {"method": "cmfsm", "max_results": most, "n_jobs": n_jobs}
    with tiny_steps(room=room), warnings.catch_warnings(action="ignore"):
        some = copine.frequent_subgraphs(graphs, 1, **question, **run)
    if len(whole) <= most:
        assert (some.complete, some.complete_up_to) == (True, None)
    else:
        assert some.complete_up_to == sorted(whole.edge_counts)[most] - 1
        assert up_to(some, some.complete_up_to) == up_to(whole, some.complete_up_to)


@pytest.mark.parametrize("limit", [{"timeout": 0.3}, {"max_memory": "1MB"}], ids=str)
def test_the_warning_gives_the_size(limit):
    graph = nx.complete_graph(14)
    nx.set_node_attributes(graph, {node: node for node in graph}, "label")
    copine.frequent_subgraphs(GRAPHS, 1, method="cmfsm")
    with pytest.warns(copine.LimitWarning, match=next(iter(limit))) as caught:
        some = copine.frequent_subgraphs([graph], 1, method="cmfsm", **limit)
    size = some.complete_up_to
    assert f"complete up to {size} edge" in str(caught[0].message)
    expected = copine.frequent_subgraphs([graph], 1, max_edges=size, min_edges=0)
    assert (some.edge_counts <= size).sum() == len(expected) - len(graph)
    assert pickle.loads(pickle.dumps(some[:3])).complete_up_to == size


def test_other_methods_give_no_size():
    with pytest.warns(copine.LimitWarning, match="all there are. Raise"):
        assert copine.frequent_subgraphs(GRAPHS, 1, max_results=5).complete_up_to is None


def test_a_stream_comes_smallest_first():
    with tiny_steps():
        stream = copine.iter_frequent_subgraphs(GRAPHS, 1, method="cmfsm", n_jobs=4)
        sizes = [pattern.graph.number_of_edges() for pattern in stream]
    assert sizes == sorted(sizes)
    assert sizes[-1] > 5
