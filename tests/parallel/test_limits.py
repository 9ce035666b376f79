import sys

import numpy as np
import pytest

import nx_copine as copine
from nx_copine._parallel.limits import LimitReached, MemoryBudget
from tests.support.networks import as_dict, by_definition
from tests.support.processes import python


def is_true_result(view, graph):
    items = graph.nodes(data="items")
    common = frozenset.intersection(*(frozenset(items[node]) for node in view))
    around = {other for node in view for other in graph[node]} - set(view)
    return common == view.graph["itemset"] and not any(common <= items[n] for n in around)


@pytest.mark.parametrize("n_jobs", [1, 3])
@pytest.mark.parametrize(
    "limit", [{"max_results": 1000}, {"timeout": 0.2}, {"max_memory": "20MB"}], ids=str
)
def test_a_limit_stops_the_search_and_says_which_it_was(endless, limit, n_jobs):
    with pytest.warns(copine.LimitWarning, match=f"stopped at {next(iter(limit))}=") as caught:
        groups = copine.ccig(endless, n_jobs=n_jobs, **limit)
    assert [warning.filename for warning in caught] == [__file__]
    assert not groups.complete
    assert not groups[:1].complete
    assert "incomplete" in repr(groups)
    assert len(groups) == limit.get("max_results", len(groups))
    assert all(is_true_result(view, endless.graph) for view in groups[:: len(groups) // 20 + 1])


def test_results_stay_within_max_memory(endless):
    with pytest.warns(copine.LimitWarning, match="20,000,000 bytes"):
        groups = copine.ccig(endless, max_memory="20MB")
    assert 10e6 < groups._batch.nbytes <= 20e6


def test_limits_that_hide_nothing_leave_the_result_complete(paper):
    groups = copine.ccig(paper, theta=2, max_results=9, timeout=600, max_memory="1GB")
    assert groups.complete
    assert as_dict(groups) == by_definition(paper, 2)
    with pytest.warns(copine.LimitWarning, match="with 8 results"):
        assert len(copine.ccig(paper, theta=2, max_results=8)) == 8


def test_too_little_memory_to_begin_gives_an_empty_incomplete_result(paper):
    with pytest.warns(copine.LimitWarning, match="max_memory"):
        groups = copine.ccig(paper, max_memory=1)
    assert (len(groups), groups.complete) == (0, False)


def test_a_count_that_times_out_is_an_error(endless):
    with pytest.raises(TimeoutError, match="higher theta"):
        copine.count_ccig(endless, timeout=0.05)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
@pytest.mark.usefixtures("endless")
def test_by_default_a_search_stops_before_the_process_runs_out():
    script = """
import resource, networkx as nx
G = nx.complete_graph(60)
items = {node: set(G) - {node} for node in G}
nx.copine.ccig(G, items, theta=58)
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 400_000_000,) * 2)
groups = nx.copine.ccig(G, items, n_jobs=2)
print(groups.complete, len(groups) > 10_000, len(groups[0]) > 1)
"""
    process = python("-c", script)
    assert process.stdout.split() == ["False", "True", "True"]
    assert "LimitWarning: The search stopped at max_memory" in process.stderr


def test_a_grown_array_keeps_its_content_and_draws_on_the_budget():
    memory = MemoryBudget(2000)
    longer = memory.grown(np.arange(10), 100)
    assert (len(longer), longer[:10].tolist(), memory.used) == (100, list(range(10)), 720)
    with pytest.raises(LimitReached, match="max_memory"):
        memory.grown(longer, 1000)
    assert memory.used == 720
