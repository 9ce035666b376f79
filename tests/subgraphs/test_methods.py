"""What gSpan without lists, MoFa and cmFSM must all do."""

import _thread
import threading
import time
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_copine as copine
from tests.support import real_data
from tests.support.collections import (
    as_dict,
    by_definition,
    collections,
    labelled,
    random_collection,
    star,
)
from tests.support.pace import tiny_steps

pytestmark = [
    pytest.mark.kernels,
    pytest.mark.parametrize(
        "method",
        [copine.GSpan(embeddings=False), copine.MoFa(), copine.CmFSM()],
        ids=["listless", "mofa", "cmfsm"],
    ),
]

KINDS = ["all", "closed", "maximal"]

balancing = st.fixed_dictionaries(
    {
        "balance": st.sampled_from(["stealing", "donation"]),
        "split": st.sampled_from(["alternating", "half"]),
    }
)


def rows(patterns):
    return patterns.to_pandas()[["key", "graph_ids"]].to_numpy().tolist()


def assert_like_the_default(method, graphs, support, **question):
    found = copine.frequent_subgraphs(graphs, support, method=method, **question)
    assert rows(found) == rows(copine.frequent_subgraphs(graphs, support, **question))
    return found


@settings(max_examples=150)
@given(collections(), st.integers(1, 3), st.sampled_from(KINDS), st.integers(1, 4), balancing)
def test_small_collections_equal_the_definition(method, graphs, support, kind, n_jobs, balancing):
    support, question = min(support, len(graphs)), {"kind": kind, "min_edges": 0}
    plain = assert_like_the_default(method, graphs, support, n_jobs=1, **question)
    with tiny_steps():
        forced = copine.frequent_subgraphs(
            graphs, support, n_jobs=n_jobs, method=replace(method, **balancing), **question
        )
    assert as_dict(plain) == by_definition(graphs, support, **question)
    assert rows(forced) == rows(plain)


@settings(max_examples=100)
@given(collections(), st.sampled_from(KINDS), st.integers(0, 3), st.integers(0, 4))
def test_bounds_on_edges_equal_the_definition(method, graphs, kind, least, more):
    support = min(2, len(graphs))
    question = {"kind": kind, "min_edges": least, "max_edges": least + more}
    patterns = copine.frequent_subgraphs(graphs, support, method=method, **question)
    assert as_dict(patterns) == by_definition(graphs, support, **question)


@settings(max_examples=60)
@given(collections(graphs=5, nodes=11, edges=12), st.sampled_from(KINDS), st.integers(1, 3))
def test_larger_collections_equal_the_default(method, graphs, kind, support):
    assert_like_the_default(method, graphs, min(support, len(graphs)), kind=kind, n_jobs=2)


@pytest.mark.parametrize("kind", KINDS)
def test_edges_between_equal_leaves_count_whichever_way_they_point(method, kind):
    texts = ["H1>A1>A2 H1>A2", "H1>A1 H1>A2>A1", "H1>A1 H1>A2 H1>A3>A1"]
    graphs = [labelled(text, directed=True) for text in texts]
    patterns = copine.frequent_subgraphs(graphs, 3, kind=kind, method=method)
    assert as_dict(patterns) == by_definition(graphs, 3, kind)


def test_a_complete_graph(method):
    assert len(copine.frequent_subgraphs([nx.complete_graph(6)], 1, method=method)) == 142


@pytest.mark.parametrize(("hub", "leaf"), ["HL", "LH", "AA"])
def test_wide_hubs_are_counted_not_listed(method, hub, leaf):
    graphs = [star(100, hub, leaf), star(90, hub, leaf)]
    assert len(assert_like_the_default(method, graphs, 2, max_memory="20MB")) == 90


def test_there_is_no_limit_on_labels_or_size(method):
    path = nx.path_graph(150)
    nx.set_node_attributes(path, {node: node for node in path}, "label")
    assert len(assert_like_the_default(method, [path, path], 2, min_edges=148)) == 3


@pytest.mark.parametrize("graphs", [[nx.Graph()], [nx.empty_graph(2)], [labelled("A-B")]])
def test_next_to_nothing(method, graphs):
    for most in (0, None):
        patterns = copine.frequent_subgraphs(graphs, 1, min_edges=0, max_edges=most, method=method)
        assert as_dict(patterns) == by_definition(graphs, 1, min_edges=0, max_edges=most)


def test_streaming_gives_the_same_patterns(method):
    graphs = random_collection(5, graphs=6, nodes=9, edges=11)
    with tiny_steps():
        streamed = list(copine.iter_frequent_subgraphs(graphs, 1, n_jobs=3, method=method))
    assert as_dict(streamed) == by_definition(graphs, 1)


def test_a_contrast_equals_the_default(method):
    graphs = random_collection(5, graphs=6, nodes=9, edges=11)
    contrast = {"against": graphs[:2], "max_against_support": 1}
    assert len(assert_like_the_default(method, graphs, 1, n_jobs=2, **contrast)) > 10


def test_results_cut_short_are_true(method):
    graphs = random_collection(5, graphs=6, nodes=9, edges=11)
    with tiny_steps(), pytest.warns(copine.LimitWarning, match="max_results=9"):
        some = copine.frequent_subgraphs(graphs, 1, method=method, max_results=9, n_jobs=3)
    assert len(some) == 9
    assert as_dict(some).items() <= by_definition(graphs, 1).items()


def test_work_space_draws_on_max_memory(method):
    graphs = [nx.complete_graph(5)] * 500
    run = {"min_edges": 11, "max_memory": "1kB", "method": method}  # no result takes any
    with tiny_steps(), pytest.warns(copine.LimitWarning, match="max_memory"):
        assert not copine.frequent_subgraphs(graphs, 1, **run).complete


@pytest.mark.parametrize("n_jobs", [1, 3])
def test_ctrl_c_stops_every_thread_in_the_middle_of_a_step(method, n_jobs):
    def searching():
        return sum(thread.name == "nx-copine" for thread in threading.enumerate())

    def press():
        while not searching():
            time.sleep(0.01)
        time.sleep(0.2)
        _thread.interrupt_main()

    threading.Thread(target=press, daemon=True).start()
    with tiny_steps(False, budget=2**62, room=2**18), pytest.raises(KeyboardInterrupt):
        copine.frequent_subgraphs([nx.complete_graph(40)], 1, method=method, n_jobs=n_jobs)
    assert searching() == 0


@real_data.needs_data()
@pytest.mark.parametrize("support", [14, 7])
def test_published_answers(method, support):
    answers = real_data.answers("frequent_subgraphs")
    (row,) = (r for r in answers if (r["data"], r["min_support"]) == ("Chemical_340", support))
    graphs = real_data.molecules("Chemical_340")
    patterns = copine.frequent_subgraphs(graphs, support, method=method, n_jobs=2)
    assert (len(patterns), patterns.supports.sum()) == (row["patterns"], row["sum_of_supports"])
    assert np.bincount(patterns.edge_counts)[1:].tolist() == row["by_edges"]
    assert rows(patterns[::97]) == rows(copine.frequent_subgraphs(graphs, support)[::97])
    closed = copine.frequent_subgraphs(graphs, support, method=method, kind="closed")
    assert len(closed) == row["closed"]
