import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_copine as copine
from nx_copine._api.ccig_job import CcigJob
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.running import run
from nx_copine._parallel.search import Context
from nx_copine._parallel.sinks import Collector
from tests.support import real_data
from tests.support.networks import (
    as_dict,
    by_definition,
    by_itemsets,
    networks,
    random_network,
    to_igraph,
)
from tests.support.pace import tiny_steps

pytestmark = pytest.mark.kernels

methods = st.builds(
    copine.Closure,
    balance=st.sampled_from(["stealing", "donation"]),
    split=st.sampled_from(["alternating", "half"]),
)

# Sizes that start in each tier of the stack, and at the borders between them.
TIERS = [(64, 200), (65, 400), (140, 400), (256, 1500), (257, 1500), (700, 900), (900, 2500)]


@settings(max_examples=150)
@given(networks(), st.integers(1, 4), st.integers(1, 4), methods)
def test_small_graphs_equal_the_definition(graph, theta, n_jobs, method):
    expected = by_definition(graph, theta)
    plain = copine.ccig(graph, theta=theta, n_jobs=1)
    with tiny_steps():
        forced = copine.ccig(graph, theta=theta, n_jobs=n_jobs, method=method)
    assert as_dict(plain) == as_dict(forced) == expected
    assert plain.nodesets == forced.nodesets


@pytest.mark.parametrize(("nodes", "edges"), TIERS)
@pytest.mark.parametrize(("theta", "n_jobs"), [(1, 1), (2, 4), (4, 3)])
def test_every_tier_equals_trying_all_itemsets(nodes, edges, theta, n_jobs):
    graph = random_network(nodes + theta, nodes, edges, 7, 0.7)
    for node in graph:
        graph.nodes[node]["items"].add("everywhere")
    expected = by_itemsets(graph, theta)
    assert as_dict(copine.ccig(graph, theta=theta, n_jobs=n_jobs)) == expected
    for force_splits in (False, True):
        with tiny_steps(force_splits):
            groups = copine.ccig(graph, theta=theta, n_jobs=n_jobs)
        assert as_dict(groups) == expected
        assert groups.stats.splits or not force_splits


def by_refinement(graph):
    """Every group at θ = 1, by splitting each node set found by each item, for many items."""
    items, found, waiting = dict(graph.nodes(data="items")), {}, [frozenset(graph)]
    tried = set()
    for nodes in waiting:
        held = set().union(*map(items.get, nodes))
        for holders in {frozenset(n for n in nodes if item in items[n]) for item in held} - tried:
            tried.add(holders)
            inside = nx.Graph({node: holders.intersection(graph[node]) for node in holders})
            for part in set(map(frozenset, nx.connected_components(inside))) - found.keys():
                found[part] = set.intersection(*map(items.get, part))
                waiting.append(part)
    return found


@pytest.mark.parametrize(("traits", "twins"), [(21, 3), (32, 2), (33, 2), (30, 3)])
def test_more_items_than_a_word_holds(traits, twins):
    # Items come as near twins, so closing a group adds rare and frequent ones alike.
    rng, graph = random.Random(traits), nx.gnm_random_graph(420, 800, seed=twins)
    for node in graph:
        has = [trait for trait in range(traits) if rng.random() < (0.85 if trait < 2 else 0.12)]
        near = {(t, twin) for t in has for twin in range(twins) if rng.random() < 0.99}
        graph.nodes[node]["items"] = near
    everything = by_refinement(graph)
    for theta in (1, twins + 1, 3 * twins):
        expected = {nodes: held for nodes, held in everything.items() if len(held) >= theta}
        assert as_dict(copine.ccig(graph, theta=theta, n_jobs=1)) == expected
        with tiny_steps(budget=500):
            assert as_dict(copine.ccig(graph, theta=theta, n_jobs=3)) == expected


def test_a_large_group_may_share_more_items_than_a_word_holds():
    graph = random_network(5, 600, 1500, 4, 0.8)
    for _, held in graph.nodes(data="items"):
        held |= {(item, twin) for item in held for twin in range(40)}
    assert as_dict(copine.ccig(graph)) == by_refinement(graph)


@pytest.mark.parametrize(("nodes", "edges"), TIERS[::2])
@pytest.mark.parametrize("steps", [1, 7, 40])
def test_a_suspended_stack_is_exactly_what_was_left(nodes, edges, steps):
    graph = random_network(steps, nodes, edges, 6, 0.75)
    job = CcigJob("ccig", graph, "items", 2, 1, None, None, "auto", {})
    memory = MemoryBudget(10**9)
    search, found = job.search(memory), Collector(job.no_results(), memory)
    tasks, worker = search.roots(), search.worker(Context(memory))
    while tasks:
        worker.start(tasks.pop())
        for _ in range(steps + 1):
            worker.step(1)
            if (batch := worker.collect(True)) is not None:
                found.add(batch)
        tasks += worker.suspend()
    batch = found.batch()
    assert as_dict(job.result(batch, job.order(batch), True, None)) == by_itemsets(graph, 2)


@settings(max_examples=40)
@given(networks(max_nodes=120, max_items=7), st.integers(1, 3), st.integers(1, 30), st.booleans())
def test_top_min_size_and_counts_equal_their_plain_meaning(graph, theta, number, forced):
    everything = copine.ccig(graph, theta=theta)
    with tiny_steps(forced, budget=50):
        top = copine.ccig(graph, theta=theta, top=number, n_jobs=2)
        large = copine.ccig(graph, theta=theta, min_size=number % 6 + 1)
        counts = copine.count_ccig(graph, theta=theta, n_jobs=2)
    assert top.nodesets == everything.nodesets[:number]
    assert large.nodesets == everything.nodesets[everything.sizes > number % 6]
    sizes = everything.itemset_sizes
    assert counts == {k: (sizes >= k).sum() for k in range(theta, sizes.max(initial=0) + 1)}


def test_top_prunes_the_search():
    graph = random_network(1, 400, 1200, 14, 0.6)
    with tiny_steps(False, budget=1000, room=100):
        top = copine.ccig(graph, top=5, n_jobs=1)
    assert top.stats.visited * 5 < copine.ccig(graph).stats.visited


def test_the_papers_example(paper):
    expected = {"1456": "13", "134": "12", "13": "124", "14": "123", "46": "135"}
    expected |= {"1": "1234", "2": "15", "4": "1235", "5": "134"}
    assert as_dict(copine.ccig(paper, "items", theta=2)) == {
        frozenset(f"v{n}" for n in nodes): {f"i{i}" for i in items}
        for nodes, items in expected.items()
    }


def test_a_long_path_needs_no_recursion():
    graph = nx.path_graph(200_000)
    groups = copine.ccig(graph, dict.fromkeys(graph, ("a", "b")), theta=2)
    assert groups.sizes.tolist() == [200_000]


def test_nested_itemsets_make_a_deep_stack():
    graph = nx.path_graph(400)
    groups = copine.ccig(graph, {node: range(node + 1) for node in graph})
    assert groups.sizes.tolist() == list(range(400, 0, -1))


def test_a_static_division_covers_everything_once(paper):
    job = CcigJob("ccig", paper, "items", 1, 1, None, None, "auto", {})
    memory = MemoryBudget(10**9)
    search, found = job.search(memory), Collector(job.no_results(), memory)
    tasks = [task for k in range(3) for task in search.branches(range(k, search.branch_count, 3))]
    assert run(search, replace(job.settings, n_jobs=2), found, memory, tasks).results == len(
        by_definition(paper, 1)
    )


@real_data.needs_data()
@pytest.mark.parametrize("row", real_data.answers("ccig"), ids="{0[data]}-{0[theta]}".format)
def test_real_networks(row):
    graph = real_data.network(row["data"])
    for groups in (copine.ccig(g, "items", row["theta"]) for g in (graph, to_igraph(graph))):
        assert len(groups) == row["results"]
        assert groups.sizes.sum() == row["sum_of_sizes"]
        assert groups.itemset_sizes.sum() == row["sum_of_itemset_sizes"]
        assert (np.diff(groups.sizes) <= 0).all()
