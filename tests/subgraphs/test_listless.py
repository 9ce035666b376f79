import threading
import warnings
from unittest import mock

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_copine as copine
from nx_copine._parallel.limits import LimitReached, MemoryBudget
from nx_copine._subgraphs.listless.fallback import FallbackSearch, _Loan
from tests.support.clusters import running_cluster
from tests.support.collections import as_dict, by_definition, collections, random_collection
from tests.support.folders import tiny_parts
from tests.support.pace import tiny_steps

pytestmark = pytest.mark.kernels

LISTLESS = copine.GSpan(embeddings=False)
GRAPHS = random_collection(5, graphs=6, nodes=9, edges=11)
# Few patterns, each with very many embeddings.
SYMMETRIC = [nx.Graph(nx.complete_bipartite_graph(9, 9).edges)] * 2
QUESTION = {"min_support": 2, "max_edges": 6}


def lists_failing_at(count):
    """The lists get in the way at this check, wherever in the search that is."""
    checks = iter(range(1 << 62))
    return mock.patch.object(_Loan, "is_in_the_way", side_effect=lambda *_: next(checks) >= count)


@pytest.mark.parametrize("n_jobs", [1, 3])
def test_lists_that_do_not_fit_are_given_up_with_one_warning(n_jobs):
    run = QUESTION | {"max_memory": "2MB", "n_jobs": n_jobs}
    with pytest.warns(copine.CopineWarning, match="goes on without them.*max_edges") as caught:
        patterns = copine.frequent_subgraphs(SYMMETRIC, **run)
    assert [warning.category for warning in caught] == [copine.CopineWarning]
    assert patterns.complete
    assert as_dict(patterns) == as_dict(copine.frequent_subgraphs(SYMMETRIC, **QUESTION))
    with pytest.warns(copine.LimitWarning, match="max_memory"):
        copine.frequent_subgraphs(SYMMETRIC, method=copine.GSpan(embeddings=True), **run)
    assert len(copine.frequent_subgraphs(SYMMETRIC, method=LISTLESS, **run)) == len(patterns)


@settings(max_examples=200)
@given(
    collections(),
    st.sampled_from(["all", "closed", "maximal"]),
    st.integers(0, 60),
    st.integers(1, 3),
    st.booleans(),
)
def test_the_hand_over_is_exact_at_any_moment(graphs, kind, moment, n_jobs, splits):
    question = {"kind": kind, "min_edges": 0}
    with tiny_steps(splits), lists_failing_at(moment), warnings.catch_warnings(action="ignore"):
        patterns = copine.frequent_subgraphs(graphs, 1, n_jobs=n_jobs, **question)
    assert as_dict(patterns) == by_definition(graphs, 1, **question)


def test_lists_leave_room_for_results():
    memory = MemoryBudget(1000)
    loan = _Loan(memory)
    loan.claim(700)
    with pytest.raises(LimitReached):
        loan.claim(100)
    assert not loan.is_in_the_way()
    memory.claim(100)
    assert loan.is_in_the_way()
    loan.release(690)
    memory.claim(850)
    assert (memory.used, loan.is_in_the_way()) == (960, False)


def test_results_get_the_memory_that_the_lists_had():
    def count(embeddings):
        method = copine.GSpan(embeddings=embeddings)
        run = {"max_edges": 6, "max_memory": "1MB", "n_jobs": 1, "method": method}
        with tiny_steps(False, room=256), pytest.warns(copine.CopineWarning):
            return len(copine.frequent_subgraphs(graphs, 1, **run))

    graphs = [nx.complete_graph(6), nx.complete_graph(7)]
    nx.set_node_attributes(graphs[0], "common", "label")
    nx.set_node_attributes(graphs[1], {node: node for node in graphs[1]}, "label")
    assert count("auto") > 0.9 * count(False)


def test_a_search_stops_while_its_successor_is_still_compiling():
    compiled = threading.Event()
    slow = mock.patch.object(
        FallbackSearch, "without_lists", side_effect=lambda _: compiled.wait(60)
    )
    with slow, lists_failing_at(0), pytest.warns(copine.CopineWarning) as caught:
        copine.frequent_subgraphs(GRAPHS, 1, timeout=0.3, n_jobs=1)
    compiled.set()
    assert "timeout" in str(caught[-1].message)


@settings(max_examples=20)
@given(collections(), st.sampled_from([False, "auto"]), st.integers(1, 3), st.integers(3, 9))
def test_stopping_every_few_results(tmp_path_factory, graphs, embeddings, n_jobs, step):
    method = copine.GSpan(embeddings=embeddings)
    run = {"output": tmp_path_factory.mktemp("out"), "n_jobs": n_jobs, "method": method}
    with tiny_parts(2000), lists_failing_at(step), warnings.catch_warnings(action="ignore"):
        for most in range(step, 10_000, 4 * step):
            some = copine.frequent_subgraphs(graphs, 1, min_edges=0, max_results=most, **run)
            if some.complete:
                break
        assert as_dict(some) == by_definition(graphs, 1, min_edges=0)


def test_on_a_cluster(tmp_path):
    expected = as_dict(copine.frequent_subgraphs(GRAPHS, 1, method=LISTLESS))
    with running_cluster(tmp_path, 2) as cluster:
        for division in ("dynamic", "circle"):
            method = copine.GSpan(embeddings=False, division=division)
            found = copine.frequent_subgraphs(GRAPHS, 1, method=method, client=cluster.client)
            assert as_dict(found) == expected
        run = {"client": cluster.client, "max_memory": "2MB"}
        with pytest.warns(copine.CopineWarning, match="goes on without them") as caught:
            found = copine.frequent_subgraphs(SYMMETRIC, **QUESTION, **run)
    assert [warning.filename for warning in caught] == [__file__]
    assert as_dict(found) == as_dict(copine.frequent_subgraphs(SYMMETRIC, **QUESTION))
