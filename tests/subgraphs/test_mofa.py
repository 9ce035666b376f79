import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_copine as copine
from nx_copine._adapters.collection import read_collection
from nx_copine._model.batch import Batch
from nx_copine._model.ragged import MAX_IDS
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.search import Context
from nx_copine._subgraphs.database import build_database
from nx_copine._subgraphs.mofa.search import MoFaSearch
from nx_copine._subgraphs.question import ALL, Question
from tests.support.collections import as_dict, by_definition, collections, random_collection
from tests.support.pace import tiny_steps

pytestmark = pytest.mark.kernels

GRAPHS = random_collection(5, graphs=6, nodes=9, edges=11)


def new_search(graphs, merge_after):
    database, _ = build_database(read_collection(graphs, "label", "label"), 1, 1)
    return MoFaSearch(database, Question(1, 1, MAX_IDS, ALL), merge_after)


@settings(max_examples=100)
@given(collections(), st.sampled_from([1, 3, 1000]), st.integers(0, 2**32))
def test_no_order_of_tasks_loses_or_repeats_a_fragment(graphs, merge_after, seed):
    """A later history may then be in the sets before the least one is reached."""
    rng, search = random.Random(seed), new_search(graphs, merge_after)
    context = Context(MemoryBudget(1 << 30))
    workers, tasks, batches = [search.worker(context) for _ in range(3)], search.roots(), []

    def keep(batch):
        batches.extend([] if batch is None else [batch.copy()])

    while tasks:
        worker = rng.choice(workers)
        worker.start(tasks.pop(rng.choice([0, -1, rng.randrange(len(tasks))])))
        is_done = False
        while not is_done:
            is_done = worker.step(1)
            keep(worker.collect(False))
            while not is_done and (task := worker.split(rng.choice(["half", "alternating"]))):
                tasks.append(task)
    for worker in workers:
        keep(worker.collect(True))
    codes = Batch.concatenate(batches)["codes"]
    distinct = {tuple(codes.row(row)) for row in range(codes.row_count)}
    assert codes.row_count == len(distinct) == len(by_definition(graphs, 1))


def test_a_thread_searches_on_while_another_merges():
    search = new_search(GRAPHS, merge_after=2)
    worker = search.worker(Context(MemoryBudget(1 << 30)))
    worker.start(*search.roots())
    with search.merging:
        while not worker.step(1):
            assert worker.collect(False) is None
    assert len(worker.collect(True)) == len(by_definition(GRAPHS, 1))


@pytest.mark.parametrize("merge_after", [1, 7, 10**9])
def test_the_global_set_grows_while_eight_threads_read_it(merge_after):
    method, expected = copine.MoFa(merge_after=merge_after), by_definition(GRAPHS, 1)
    for room in (1, 64, 1024):
        with tiny_steps(room=room):
            patterns = copine.frequent_subgraphs(GRAPHS, 1, method=method, n_jobs=8)
        assert as_dict(patterns) == expected


def test_duplicates_are_visited_but_not_extended():
    # A path of n nodes can be started at any of them, in either direction.
    patterns = copine.frequent_subgraphs([nx.path_graph(30)], 1, method="mofa", n_jobs=1)
    assert len(patterns) == 29
    assert 30 < patterns.stats.visited < 90


@pytest.mark.parametrize("limit", [{"max_memory": "30MB"}, {"timeout": 0.3}], ids=str)
def test_what_was_not_yet_merged_is_kept_at_a_limit(limit):
    copine.frequent_subgraphs(GRAPHS, 1, method="mofa")
    with pytest.warns(copine.LimitWarning, match=next(iter(limit))):
        some = copine.frequent_subgraphs([nx.complete_graph(30)], 1, method="mofa", **limit)
    assert 0 < len(as_dict(some)) < 1000


def test_bad_settings():
    with pytest.raises(ValueError, match="merge_after of MoFa"):
        copine.MoFa(merge_after=0)
    with pytest.raises(TypeError, match=r"'embeddings'.*MoFa"):
        copine.MoFa(embeddings=False)
