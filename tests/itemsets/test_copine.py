"""COPINE through the public functions."""

from itertools import product

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_copine as copine
from nx_copine import Copine
from tests.support import real_data
from tests.support.networks import as_dict, by_definition, by_itemsets, networks, random_network
from tests.support.pace import tiny_steps

pytestmark = pytest.mark.kernels

SHARINGS = ("none", "private", "replicated", "shared")
BALANCES = ("stealing", "donation")
SPLITS = ("half", "leave_one")

VARIANTS = [
    *(Copine(sharing=sharing, split=split) for sharing, split in product(SHARINGS, SPLITS)),
    *(Copine(sharing=sharing, split="alternating") for sharing in SHARINGS[:3]),
    *(Copine(split=split, abort=True) for split in SPLITS),
]
WITH_TABLE = [method for method in VARIANTS if method.sharing != "none"]


def name(method):
    return f"{method.sharing}-{method.split}" + "-abort" * method.abort


def balanced(method, balance):
    return Copine(**vars(method) | {"balance": balance})


@pytest.mark.parametrize("method", VARIANTS, ids=name)
@settings(max_examples=40)
@given(networks(), st.integers(1, 4), st.integers(1, 4), st.sampled_from(BALANCES))
def test_small_graphs_equal_the_definition(method, graph, theta, n_jobs, balance):
    plain = copine.ccig(graph, theta=theta, n_jobs=1, method=method)
    with tiny_steps():
        forced = copine.ccig(graph, theta=theta, n_jobs=n_jobs, method=balanced(method, balance))
    assert as_dict(plain) == as_dict(forced) == by_definition(graph, theta)
    assert forced.nodesets == copine.ccig(graph, theta=theta).nodesets


@pytest.mark.parametrize("balance", BALANCES)
@pytest.mark.parametrize("method", WITH_TABLE, ids=name)
def test_idle_threads_get_work(method, balance):
    graph, method = random_network(3, 60, 150, 7, 0.6), balanced(method, balance)
    expected = by_itemsets(graph, 2)
    for _ in range(200):  # the first thread may be done before the others have started
        with tiny_steps(force_splits=False):
            groups = copine.ccig(graph, theta=2, n_jobs=3, method=method)
        assert as_dict(groups) == expected
        if groups.stats.splits:
            break
    assert groups.stats.splits > 0


@pytest.mark.parametrize("method", WITH_TABLE, ids=name)
@pytest.mark.parametrize("items", [64, 65, 200])
def test_itemsets_of_several_words(method, items):
    graph = random_network(items, 9, 16, items, 0.9)
    graph.nodes[0]["items"] = set(range(items))
    theta = items // 2
    with tiny_steps():
        groups = copine.ccig(graph, theta=theta, n_jobs=2, method=method)
    assert as_dict(groups) == by_definition(graph, theta)


def test_200_runs_of_the_shared_table_on_8_threads_agree():
    for seed in range(10):
        graph = random_network(seed, 40, 100, 7, 0.65)
        network, expected = copine.prepare(graph), by_itemsets(graph, 2)
        order = copine.ccig(network, theta=2).nodesets
        for run in range(20):
            method = Copine(split=SPLITS[run % 2], abort=run % 4 > 1, balance=BALANCES[run // 10])
            with tiny_steps(force_splits=run % 5 > 0, budget=60 + 20 * run):
                groups = copine.ccig(network, theta=2, n_jobs=8, method=method)
            assert as_dict(groups) == expected, (seed, run)
            assert groups.nodesets == order, (seed, run)


@settings(max_examples=25)
@given(networks(max_nodes=60), st.integers(1, 3), st.integers(1, 20))
def test_top_min_size_and_streaming_equal_the_default_method(graph, theta, number):
    everything = copine.ccig(graph, theta=theta)
    run = {"theta": theta, "n_jobs": 2, "method": "copine"}
    with tiny_steps(budget=200):
        top = copine.ccig(graph, top=number, **run)
        large = copine.ccig(graph, min_size=number % 6 + 1, **run)
        streamed = [sorted(view) for view in copine.iter_ccig(graph, **run)]
    assert top.nodesets == everything.nodesets[:number]
    assert large.nodesets == everything.nodesets[everything.sizes > number % 6]
    assert sorted(streamed) == sorted(map(sorted, everything.nodesets))


@pytest.mark.parametrize("method", VARIANTS, ids=name)
def test_a_search_cut_short_gives_only_true_results(method):
    graph = random_network(5, 30, 70, 7, 0.65)
    with tiny_steps(budget=10), pytest.warns(copine.LimitWarning, match="max_results"):
        groups = copine.ccig(graph, theta=2, n_jobs=4, method=method, max_results=25)
    assert (len(groups), groups.complete) == (25, False)
    assert as_dict(groups).items() <= by_itemsets(graph, 2).items()


def test_a_timeout_stops_a_search_without_a_table():
    graph = random_network(1, 300, 3000, 30, 0.8)
    with pytest.warns(copine.LimitWarning, match="timeout"):
        groups = copine.ccig(graph, method=Copine(sharing="none"), n_jobs=2, timeout=0.2)
    assert not groups.complete


def test_the_table_draws_on_max_memory():
    graph = random_network(1, 300, 1500, 24, 0.7)
    run = {"min_size": 301, "max_memory": "200kB", "n_jobs": 1}  # no result takes any
    with pytest.warns(copine.LimitWarning, match="max_memory"):
        assert not copine.ccig(graph, method="copine", **run).complete
    assert copine.ccig(graph, theta=17, method="copine", **run).complete


def test_the_more_of_the_table_tasks_see_the_less_they_visit():
    network = copine.prepare(random_network(2, 30, 120, 10, 0.7))

    def visits(sharing):
        method = Copine(sharing=sharing)
        with tiny_steps(budget=3000, room=1000):
            return copine.ccig(network, theta=2, n_jobs=1, method=method).stats.visited

    assert visits("none") > visits("private") > visits("replicated") >= visits("shared")


def test_splits_change_no_visit_without_a_table():
    graph, method = random_network(2, 20, 40, 6, 0.65), Copine(sharing="none", split="half")
    plain = copine.ccig(graph, theta=2, n_jobs=1, method=method).stats
    with tiny_steps():
        forced = copine.ccig(graph, theta=2, n_jobs=3, method=method).stats
    assert forced.splits > plain.splits == 0
    assert forced.visited == plain.visited


def test_a_long_path_needs_no_recursion():
    graph = nx.path_graph(200_000)
    groups = copine.ccig(graph, dict.fromkeys(graph, ("a", "b")), 2, method="copine", timeout=60)
    assert groups.sizes.tolist() == [200_000]


def test_nested_itemsets_make_a_deep_stack():
    graph = nx.path_graph(300)
    groups = copine.ccig(graph, {node: range(node + 1) for node in graph}, method="copine")
    assert groups.sizes.tolist() == list(range(300, 0, -1))


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda g: Copine(merge_after=5), TypeError, "'merge_after'.*Copine"),
        (lambda g: Copine(division="single"), TypeError, "'division'.*Copine"),
        (lambda g: copine.Closure(sharing="none"), TypeError, "'sharing'.*Closure"),
        (lambda g: copine.Closure(abort=True), TypeError, "'abort'.*Closure"),
        (lambda g: copine.Closure(split="leave_one"), ValueError, "split of Closure.*leave_one"),
        (lambda g: Copine(sharing="global"), ValueError, "sharing of Copine.*global"),
        (lambda g: Copine(sharing="private", abort=True), ValueError, "abort.*Copine.*private"),
        (lambda g: Copine(split="alternating"), ValueError, "alternating.*Copine.*shared"),
        (lambda g: copine.ccig(g, sharing="none"), TypeError, "'sharing'.*'closure'"),
        (lambda g: copine.ccig(g, method="copine", abort=True), TypeError, "'abort'.*'copine'"),
        (lambda g: copine.ccig(g, method=copine.MoFa()), ValueError, "MoFa.*ccig"),
    ],
)
def test_a_setting_that_does_not_apply_is_an_error_naming_both(paper, call, error, words):
    with pytest.raises(error, match=words):
        call(paper)


REAL = [("symatlas", 5), ("human_gtex", 1), ("facebook_pages", 5), ("cora", 2)]


@real_data.needs_data()
@pytest.mark.parametrize("method", [Copine(), Copine(split="half", abort=True)], ids=name)
@pytest.mark.parametrize(("data", "theta"), REAL)
def test_real_networks_equal_the_default_method(data, theta, method):
    network = copine.prepare(real_data.network(data))
    expected = copine.ccig(network, theta=theta)
    groups = copine.ccig(network, theta=theta, method=method, n_jobs=4)
    assert groups.sizes.tolist() == expected.sizes.tolist()
    assert groups.itemset_sizes.tolist() == expected.itemset_sizes.tolist()
    assert groups.nodesets[::50] == expected.nodesets[::50]
    assert groups.itemsets[::50] == expected.itemsets[::50]
