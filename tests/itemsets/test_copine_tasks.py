"""COPINE's workers, stepped by hand so that every interleaving can be repeated."""

import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_copine as copine
from nx_copine import Copine
from nx_copine._api.ccig_job import CcigJob
from nx_copine._itemsets.copine.tasks import divide_ids
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.search import Context
from nx_copine._parallel.sinks import Collector
from tests.support.networks import as_dict, by_definition, by_itemsets, networks, random_network
from tests.support.pace import tiny_steps

pytestmark = pytest.mark.kernels


class Stage:
    """One search with no scheduler."""

    def __init__(self, graph, theta, **method):
        self.job = CcigJob("ccig", graph, "items", theta, 1, None, None, Copine(**method), {})
        self.memory = MemoryBudget(10**9)
        self.search = self.job.search(self.memory)
        (self.root,) = self.search.roots()
        self.found = Collector(self.job.no_results(), MemoryBudget(10**9))

    def start(self, task):
        worker = self.search.worker(Context(self.memory))
        worker.start(task)
        return worker

    def step(self, worker, budget=1):
        done = worker.step(budget)
        if (batch := worker.collect(False)) is not None:
            self.found.add(batch)
        return done

    def finish(self, *workers):
        for worker in workers:
            while not self.step(worker, 10**6):
                pass

    def results(self):
        batch = self.found.batch()
        return as_dict(self.job.result(batch, self.job.order(batch), True, None))


def with_items(graph, items):
    nx.set_node_attributes(graph, dict(enumerate(map(set, items))), "items")
    return graph


def visits_of_figure_6(graph, theta, has_table):
    """The paper's search, less edges that share too little and iterations that cannot be closed."""
    nodes = copine.prepare(graph).nodes
    items = [graph.nodes[node]["items"] for node in nodes]
    table = [[] for _ in nodes]

    def neighbours(u):
        near = (v for v, node in enumerate(nodes) if node in graph[nodes[u]])
        return [v for v in near if len(items[u] & items[v]) >= theta]

    def loop(common, candidates, free):
        visits = 0
        for at, node in enumerate(candidates):
            if node not in free:
                continue
            free, visits = free - {node}, visits + 1
            kept = items[node] if common is None else common & items[node]
            if len(kept) >= theta and not any(kept <= row for row in table[node]):
                table[node] += [kept] * has_table
                rest = [] if common is None else candidates[at + 1 :]
                visits += loop(kept, neighbours(node) + rest, free)
            if kept == common:
                break
        return visits

    roots = [node for node, held in enumerate(items) if len(held) >= theta]
    return loop(None, roots, set(roots))


@settings(max_examples=60)
@given(networks(max_nodes=16, max_items=9), st.integers(1, 3), st.booleans())
def test_one_thread_prunes_exactly_as_figure_6(graph, theta, has_table):
    method = Copine(sharing="shared" if has_table else "none")
    groups = copine.ccig(graph, theta=theta, method=method, n_jobs=1)
    assert groups.stats.visited == visits_of_figure_6(graph, theta, has_table)


@pytest.mark.parametrize("honest", [True, False])
def test_figure_5_a_later_tasks_rows_prune_no_earlier_task(paper, honest):
    stage = Stage(paper, 2)
    earlier = stage.start(stage.root)
    task = earlier.split("leave_one")
    stage.finish(stage.start(task if honest else task._replace(ids=range(1))), earlier)
    assert (frozenset({"v1", "v3", "v4"}) in stage.results()) == honest
    assert (stage.results() == by_definition(paper, 2)) == honest


def test_a_task_that_runs_too_early_reports_only_closed_sets():
    stage = Stage(with_items(nx.path_graph(3), ["ab", "ab", "ac"]), 1)
    task = stage.start(stage.root).split("leave_one")
    stage.finish(stage.start(task))  # with no row to tell it that node 0 extends {1} and {1, 2}
    assert stage.results() == {frozenset({2}): {"a", "c"}}


@pytest.mark.parametrize(
    "method",
    [{}, {"abort": True}, {"sharing": "replicated"}, {"sharing": "private"}],
    ids=str,
)
@settings(max_examples=40)
@given(st.integers(0, 10**6), st.integers(1, 3), st.sampled_from(["half", "leave_one"]))
def test_any_interleaving_is_exact(method, seed, theta, split):
    rng, graph = random.Random(seed), random_network(seed, 18, 45, 7, 0.7)
    with tiny_steps():
        stage = Stage(graph, theta, **method)
        workers = [stage.start(stage.root)]
        while workers:
            worker = rng.choice(workers)
            if stage.step(worker, rng.choice([1, 10, 100])):
                workers.remove(worker)
            elif len(workers) < 8 and rng.random() < 0.3 and (task := worker.split(split)):
                workers.append(stage.start(task))
    assert stage.results() == by_itemsets(graph, theta)
    assert stage.memory.used == 0 or "sharing" not in method


def star():
    """Node 0 has all items, and each of its 8 leaves lacks another."""
    return with_items(nx.star_graph(8), [set(range(9)) - {leaf - 1} for leaf in range(9)])


@pytest.mark.parametrize(
    ("split", "given_away"),
    [
        ("leave_one", [[1, 2, 3, 4, 5, 6, 7, 8], [2, 3, 4, 5, 6, 7, 8]]),
        ("half", [[5, 6, 7, 8], [3, 4], [2], [1], [5, 6, 7, 8]]),
    ],
)
def test_a_split_takes_from_the_oldest_open_loop(split, given_away):
    stage = Stage(star(), 1, sharing="none")
    worker = stage.start(stage.root)
    stage.step(worker), stage.step(worker)  # the path is 0, 1
    tasks = [worker.split(split) for _ in given_away]
    assert [task.branches.tolist() for task in tasks] == given_away
    assert [task.path.tolist() for task in tasks] == [[]] * (len(tasks) - 1) + [[0]]


def test_a_task_whose_ids_are_used_up_is_not_split():
    stage = Stage(star(), 1)
    worker = stage.start(stage.root._replace(ids=range(2)))
    task = worker.split("half")
    thief = stage.start(task)
    assert task.ids == range(1, 2)
    assert worker.split("half") is thief.split("half") is None
    stage.finish(thief, worker)
    assert stage.results() == by_definition(star(), 1)


@given(st.integers(0, 2**61), st.integers(2, 2**62), st.integers(1, 10**9), st.integers(1, 10**9))
def test_divided_ids_are_two_unbroken_ranges(start, count, kept, given_away):
    first, second = divide_ids(range(start, start + count), kept, given_away)
    assert start == first.start < first.stop == second.start < second.stop == start + count


@pytest.mark.parametrize("head_start", [3, 6])
def test_abort_gives_up_a_subtree_that_an_earlier_task_covers(head_start):
    graph = nx.Graph([(0, 1)] + [(1, leaf) for leaf in range(2, 9)])
    with_items(graph, [set(range(9)) - {node - 2} for node in range(9)])

    def later_visits(abort):
        stage = Stage(graph, 1, abort=abort)
        earlier = stage.start(stage.root)
        later = stage.start(earlier.split("leave_one"))
        for _ in range(head_start):
            stage.step(later)
        for _ in range(3):  # far enough to reach node 1 with all of its items
            stage.step(earlier)
        stage.finish(later, earlier)
        assert stage.results() == by_definition(graph, 1)
        return later.visited

    assert later_visits(abort=True) * 5 < later_visits(abort=False)


def test_a_locked_entry_holds_up_its_visit_and_loses_nothing(paper):
    stage = Stage(paper, 2)
    worker = stage.start(stage.root)
    entries = worker.split("half").table.entries
    entries[0] += 1  # the first node's version word, as a writer leaves it
    assert not worker.step(1000)
    assert worker.visited == 1
    entries[0] += 1
    stage.finish(worker)
    assert stage.results().items() >= {
        (nodes, items) for nodes, items in by_definition(paper, 2).items() if "v1" in nodes
    }
