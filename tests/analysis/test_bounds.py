"""`top`, `min_size` and `count_ccig`, against the full list."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_copine as copine
from tests.support import real_data
from tests.support.networks import as_dict, by_definition, networks, random_network
from tests.support.pace import tiny_steps

pytestmark = pytest.mark.kernels

small = st.integers(1, 4)


@settings(max_examples=100)
@given(networks(), small, small, st.integers(1, 12), small)
def test_small_graphs_equal_the_definitions(graph, theta, min_size, top, n_jobs):
    expected = {n: items for n, items in by_definition(graph, theta).items() if len(n) >= min_size}
    question = {"theta": theta, "min_size": min_size, "n_jobs": n_jobs}
    with tiny_steps():
        groups = copine.ccig(graph, **question)
        first = copine.ccig(graph, top=top, **question)
        counts = copine.count_ccig(graph, **question)
    assert as_dict(groups) == expected
    assert first.complete
    assert first.nodesets == groups.nodesets[:top]
    lengths = list(map(len, expected.values()))
    thetas = range(theta, max(lengths, default=0) + 1)
    assert counts == {at_least: sum(n >= at_least for n in lengths) for at_least in thetas}


@pytest.mark.parametrize(("nodes", "edges"), [(60, 150), (200, 500), (900, 2200)])
@pytest.mark.parametrize("n_jobs", [1, 3])
def test_bounds_give_a_prefix_of_the_full_list(nodes, edges, n_jobs):
    network = copine.prepare(random_network(nodes, nodes, edges, 10, 0.6))
    groups = copine.ccig(network, theta=2)
    for top in (1, 7, 300, len(groups) + 1):
        found = copine.ccig(network, theta=2, top=top, n_jobs=n_jobs)
        assert found.nodesets == groups.nodesets[:top]
    for min_size in (2, 9, int(groups.sizes[0]), nodes + 1):
        found = copine.ccig(network, theta=2, min_size=min_size, n_jobs=n_jobs)
        assert found.nodesets == groups.nodesets[groups.sizes >= min_size]
        counts = copine.count_ccig(network, theta=2, min_size=min_size, n_jobs=n_jobs)
        assert counts.get(2, 0) == len(found)


def test_bounds_prune_the_search():
    network = copine.prepare(random_network(0, 150, 900, 24, 0.5))
    with tiny_steps(force_splits=False, budget=200, room=500):
        visited = [
            copine.ccig(network, n_jobs=1, **bound).stats.visited
            for bound in ({}, {"top": 10}, {"min_size": 30})
        ]
    assert max(visited[1:]) < visited[0] / 2


@real_data.needs_data()
def test_real_data():
    network = copine.prepare(real_data.network("human_gtex"))
    groups, counts = copine.ccig(network), copine.count_ccig(network)
    assert counts[1] == 21_130
    assert counts[5] == len(copine.ccig(network, theta=5))
    assert copine.ccig(network, top=100).nodesets == groups.nodesets[:100]
