"""Shifts and the backlog, without Dask."""

import random
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from nx_copine._cluster.backlog import Backlog
from nx_copine._cluster.shift import Assignment, Shift, work
from nx_copine._parallel.settings import Settings
from tests.support.toy_search import Counting

SETTINGS = Settings(n_jobs=1, max_memory=1 << 30)


def numbers(tasks):
    return sorted(int(number) for task in tasks for number in task)


def found(report):
    return [number for batch in report.found for number in batch["numbers"].values.tolist()]


class Listed(Counting):
    """Its tasks are arrays, as a cluster needs."""

    def worker(self, context):
        worker = super().worker(context)
        start, split, suspend = worker.start, worker.split, worker.suspend
        worker.start = lambda task: start(task.tolist())
        worker.split = lambda how: np.array(given) if (given := split(how)) else None
        worker.suspend = lambda: [np.array(left) for left in suspend() if left]
        return worker


@pytest.mark.parametrize("n_jobs", [1, 3])
def test_results_and_leftover_are_together_the_whole_shift(n_jobs):
    assignment = Assignment(Listed(0, seconds=0.001), replace(SETTINGS, n_jobs=n_jobs))
    report = work(assignment, Shift(np.split(np.arange(5000), 5), 0.02))
    assert report.outcome.leftover
    assert report.outcome.limit is None
    assert sorted(found(report) + numbers(report.outcome.leftover)) == list(range(5000))


def test_a_shift_ends_once_it_has_enough_results_or_bytes():
    shift = Shift([np.arange(5000)], 60)
    assert len(found(work(Assignment(Listed(0), SETTINGS), shift._replace(wanted=7)))) == 8
    small = Assignment(Listed(0), replace(SETTINGS, max_memory=8000))
    assert 0 < work(small, shift).found[0].nbytes <= 1000


@given(seed=st.integers(0, 10**6), dealt=st.booleans())
def test_the_backlog_gives_out_each_task_until_it_is_done(seed, dealt):
    rng, workers = random.Random(seed), ["a", "b", "c"]
    backlog, out, done = Backlog([np.arange(60)]), {}, []
    if dealt:
        backlog.deal(workers, [[np.arange(50)], [], [np.arange(50, 60)]])
    while backlog:
        out |= backlog.hand_out(workers)
        assert sorted(done + numbers(backlog.tasks())) == list(range(60))
        worker = rng.choice(list(out))
        first, *rest = out.pop(worker)
        if rng.random() < 0.1:
            backlog.lose(worker)
            workers[workers.index(worker)] = worker + "'"
        else:
            done.append(int(first[0]))
            pieces = [piece for piece in np.array_split(first[1:], 3) if len(piece)]
            backlog.take_back(worker, pieces + rest, 1)
    assert sorted(done) == list(range(60))


def test_a_static_share_stays_with_its_worker():
    backlog = Backlog([])
    backlog.deal("ab", [[np.arange(4)], []])
    assert list(backlog.hand_out("ab")) == ["a"]
    backlog.take_back("a", [np.arange(1, 2), np.arange(2, 4)], 1)
    assert {worker: len(tasks) for worker, tasks in backlog.hand_out("ab").items()} == {"a": 2}


def test_shifts_are_short_while_few_tasks_wait():
    backlog = Backlog([np.arange(91)])
    backlog.hand_out("ab")
    short = backlog.seconds(100, 2)
    backlog.take_back("a", np.split(np.arange(90), 90), 1)
    assert len(backlog.hand_out("ab")) == 2
    assert backlog.seconds(100, 2) > 10 * short


def test_shifts_grow_until_they_get_somewhere():
    backlog = Backlog([np.arange(4)])
    while backlog.hand_out("ab") and backlog.seconds(0, 2) < 5:
        backlog.take_back("a", [np.arange(4)], 0)
    assert numbers(backlog.tasks()) == [0, 1, 2, 3]


def test_many_workers_that_get_nowhere_at_once_double_the_shift_just_once():
    backlog = Backlog(np.split(np.arange(999), 999))
    before = backlog.shortest
    for worker, tasks in backlog.hand_out(range(50)).items():
        backlog.take_back(worker, tasks, 0)
    assert backlog.shortest == 2 * before
