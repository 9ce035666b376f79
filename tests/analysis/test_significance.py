import random
import threading
from collections import Counter
from unittest import mock

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_copine as copine
from nx_copine._analysis import permutations
from nx_copine._analysis.null_model import NullModel, degree_bins
from nx_copine._analysis.westfall_young import adjusted_p_values
from nx_copine._parallel.limits import LimitReached
from nx_copine._parallel.settings import Settings
from tests.support.networks import by_definition, networks, random_network, to_igraph


@pytest.fixture(scope="module")
def groups():
    return copine.ccig(random_network(3, 60, 150, 6, 0.5), theta=2)


def p_values(groups, **options):
    return copine.significance(groups, **{"permutations": 39, "seed": 1} | options).tolist()


def null_model(graph, theta=1, min_size=1, bin_size=3):
    arrays = copine.prepare(graph).arrays
    return NullModel(arrays, theta, min_size, degree_bins(arrays.degrees(), bin_size), entropy=7)


def itemsets_of(arrays):
    return [tuple(arrays.items.row(node).tolist()) for node in range(arrays.node_count)]


@given(st.lists(st.integers(0, 12), min_size=1, max_size=60), st.integers(1, 70))
def test_bins_are_large_enough_and_hold_ranges_of_whole_degrees(degrees, bin_size):
    bins = degree_bins(np.array(degrees), bin_size).tolist()
    assert min(Counter(bins).values()) >= min(bin_size, len(degrees))
    pairs = sorted(set(zip(degrees, bins, strict=True)))
    assert len(pairs) == len(set(degrees))
    assert [b for _, b in pairs] == sorted((b for _, b in pairs), reverse=True)
    assert bin_size > 1 or len(set(bins)) == len(pairs)


@settings(max_examples=60)
@given(networks().filter(len), st.integers(1, 3), st.integers(1, 3), st.integers(0, 99))
def test_a_permutation_keeps_each_bins_itemsets_and_is_mined_exactly(
    graph, theta, min_size, number
):
    model = null_model(graph, theta, min_size)
    before, after = itemsets_of(model.network), itemsets_of(model.shuffled(number))
    assert sorted(zip(model.bins, before, strict=True)) == sorted(
        zip(model.bins, after, strict=True)
    )
    nx.set_node_attributes(graph, dict(enumerate(after)), "items")
    found = [(len(n), len(i)) for n, i in by_definition(graph, theta).items() if len(n) >= min_size]
    expected = [
        max((size for size, items in found if items >= at_least), default=0)
        for at_least in range(theta, max(map(len, after)) + 1)
    ]
    assert model.largest(number, Settings(1, 10**9)).tolist() == expected


def test_all_shuffles_are_equally_likely():
    graph = nx.cycle_graph(3)
    nx.set_node_attributes(graph, {node: {node} for node in graph}, "items")
    model = null_model(graph)
    counts = Counter(tuple(itemsets_of(model.shuffled(number))) for number in range(1200))
    assert len(counts) == 6
    assert all(150 < count < 250 for count in counts.values())


@given(st.integers(0, 10**6), st.integers(2, 30), st.integers(1, 6))
def test_whichever_row_is_the_real_one_the_error_rate_holds(seed, rows, columns):
    largest = np.random.default_rng(seed).integers(0, 9, (rows, columns))
    least = np.array([adjusted_p_values(largest, row, np.arange(columns)).min() for row in largest])
    assert all(np.mean(least <= alpha) <= alpha for alpha in least)
    for row in largest:  # no correction may give less than the plain permutation p-value
        plain = (largest >= row).mean(axis=0)
        assert (adjusted_p_values(largest, row, np.arange(columns)) >= plain).all()


def test_p_values_of_a_worked_example():
    largest = np.array([[9, 2], [5, 4], [4, 2], [4, 1]])
    found = adjusted_p_values(largest, np.array([9, 5, 4, 2]), np.array([0, 0, 0, 1]))
    assert found.tolist() == [0.25, 0.5, 1, 0.75]


def test_random_items_are_rarely_significant():
    least = [
        min(p_values(copine.ccig(graph, n_jobs=1), permutations=19, seed=seed, n_jobs=1))
        for seed in range(300)
        for graph in [random_network(seed, 50, 80, 6, 0.4)]
    ]
    # 15 are expected, and the bounds are about two standard deviations above and three below.
    assert 4 <= sum(p <= 0.05 for p in least) <= 22


def test_hubs_with_many_items_are_no_finding_unless_degree_is_ignored():
    graph = nx.barabasi_albert_graph(400, 2, seed=0)
    items = {node: {"studied"} if degree >= 6 else set() for node, degree in graph.degree}
    groups = copine.ccig(graph, items, top=1)
    assert p_values(groups, bin_size=len(graph)) == [1 / 40]
    assert p_values(groups)[0] > 0.05


@pytest.mark.parametrize("convert", [nx.Graph, to_igraph])
def test_a_planted_group_is_found(convert):
    graph, planted = random_network(0, 400, 800, 12, 0.2), range(100, 115)
    nx.add_path(graph, planted)
    for node in planted:
        graph.nodes[node]["items"] |= {1, 2, 3}
    groups = copine.ccig(convert(graph), theta=3).distinct(0)
    p = copine.significance(groups, permutations=199, seed=0)
    (found,) = groups.nodesets[p <= 0.01]
    assert found >= set(planted)


def test_a_seed_gives_the_same_values_on_any_threads(groups):
    expected = p_values(groups, n_jobs=1)
    assert len(set(expected)) > 2
    assert p_values(groups, n_jobs=2) == p_values(groups, n_jobs=5) == expected
    with mock.patch.object(permutations, "_LONG_SEARCH_SECONDS", 0):
        assert p_values(groups, n_jobs=3) == expected
    assert p_values(groups, seed=2) != expected


@pytest.mark.parametrize("make", [random.Random, np.random.default_rng, np.random.RandomState])
def test_a_generator_is_a_seed(groups, make):
    assert p_values(groups, seed=make(5)) == p_values(groups, seed=make(5))


def test_a_selection_keeps_its_p_values(groups):
    expected = p_values(groups)
    assert p_values(groups[:2:-3]) == expected[:2:-3]
    first = copine.ccig(random_network(3, 60, 150, 6, 0.5), theta=2, top=5)
    assert p_values(first) == expected[:5]
    assert p_values(groups[:0]) == []


def test_progress_counts_permutations(groups, capsys):
    p_values(groups, seed=None)
    assert capsys.readouterr() == ("", "")
    p_values(groups, progress=True)
    assert "39/39" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("raised", "seen"),
    [(KeyboardInterrupt(), KeyboardInterrupt), (LimitReached("max_memory"), MemoryError)],
)
def test_a_failure_stops_the_other_permutations(groups, raised, seen):
    mined, largest = [], NullModel.largest

    def failing(model, number, settings):
        mined.append(number)
        if number == 5:
            raise raised
        return largest(model, number, settings)

    with mock.patch.object(NullModel, "largest", failing), pytest.raises(seen):
        p_values(groups, permutations=5000, n_jobs=2)
    assert len(mined) < 2500
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("nx-copine")]


def test_an_incomplete_result_is_refused(paper):
    with pytest.warns(copine.LimitWarning):
        groups = copine.ccig(paper, max_results=2)
    with pytest.raises(ValueError, match=r"incomplete.*repeats the whole search"):
        copine.significance(groups[:1])


@pytest.mark.parametrize(
    "option",
    [
        {"permutations": 0},
        {"permutations": 1e3},
        {"seed": -1},
        {"seed": "1"},
        {"bin_size": 0},
        {"n_jobs": 0},
        {"client": "a cluster"},
    ],
    ids=str,
)
def test_a_bad_option_is_named(groups, option):
    with pytest.raises((TypeError, ValueError), match=f"{next(iter(option))} must be"):
        p_values(groups, **option)


def test_one_element_is_not_a_result(groups):
    with pytest.raises(TypeError, match=r"pass groups\[\[i\]\]"):
        copine.significance(groups[0])
