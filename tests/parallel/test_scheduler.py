import threading

import pytest

from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.running import in_threads, run, stream
from nx_copine._parallel.scheduler import Scheduler
from nx_copine._parallel.search import divide
from nx_copine._parallel.settings import Settings
from tests.support.toy_search import Counting, Numbers

BALANCES = ["stealing", "donation"]


def count(search, n_jobs, tasks=None, resumable=False, **settings):
    found, memory = Numbers(), MemoryBudget(10**9)
    outcome = run(search, Settings(n_jobs, 10**9, **settings), found, memory, tasks, resumable)
    return sorted(found), outcome


@pytest.mark.parametrize("balance", BALANCES)
@pytest.mark.parametrize("split", ["alternating", "half", "leave_one"])
@pytest.mark.parametrize("n_jobs", [1, 2, 5])
def test_all_work_is_done_once_and_split_only_for_idle_threads(balance, split, n_jobs):
    search = Counting(150, 0.001)
    found, outcome = count(search, n_jobs, balance=balance, split=split)
    assert found == list(range(150))
    assert (outcome.limit, outcome.results, outcome.visited) == (None, 150, 150)
    assert outcome.splits == len(search.splits)
    assert bool(outcome.splits) == (n_jobs > 1)
    assert all(by_owner == (balance == "donation") for by_owner, _, _ in search.splits)


@pytest.mark.parametrize(("split", "stride"), [("alternating", 2), ("half", 1)])
def test_the_chosen_split_reaches_the_worker(split, stride):
    search = Counting(200, 0.001)
    count(search, 2, split=split)
    _, kept, given = search.splits[0]
    assert kept.step == given.step == stride
    assert abs(len(kept) - len(given)) <= 1


@pytest.mark.parametrize(
    ("how", "busy", "kept", "given"),
    [
        ("alternating", False, "ace", "bd"),
        ("alternating", True, "bd", "ace"),
        ("half", False, "abc", "de"),
        ("half", True, "ab", "cde"),
        ("leave_one", False, "a", "bcde"),
        ("leave_one", True, "", "abcde"),
    ],
)
def test_dividing_branches(how, busy, kept, given):
    assert divide("abcde", how, busy) == (kept, given)
    assert divide("a", how, busy) == (("", "a") if busy else ("a", ""))


def test_asking_in_vain_does_not_widen_the_step_of_a_range():
    kept, given = divide(range(7, 8), "alternating", busy=False)
    assert (kept.start, kept.step, len(given)) == (7, 1, 0)


@pytest.mark.parametrize("balance", BALANCES)
@pytest.mark.parametrize("error", [ZeroDivisionError("in a worker"), SystemExit("in a worker")])
def test_a_workers_error_stops_the_others_and_reaches_the_caller(balance, error):
    search = Counting(10**12, 0.001, error)
    tasks = [range(10**11), range(10**12 - 20, 10**12)]
    with pytest.raises(type(error), match="in a worker"):
        count(search, 3, tasks, balance=balance)


def test_a_workers_error_reaches_the_reader_of_a_stream():
    with pytest.raises(ZeroDivisionError):
        list(stream(Counting(5, error=ZeroDivisionError()), Settings(2, 10**9)))


def test_a_sinks_error_reaches_the_caller():
    class FullDisk:
        def add(self, batch):
            raise OSError("no space")

    with pytest.raises(OSError, match="no space"):
        run(Counting(10**12), Settings(2, 10**9), FullDisk(), MemoryBudget(10**9))


def test_running_out_of_memory_is_a_limit():
    found, outcome = count(Counting(5, error=MemoryError()), 1)
    assert (found, outcome.limit) == ([0, 1, 2, 3], "max_memory")


@pytest.mark.parametrize("balance", BALANCES)
def test_a_resumable_run_leaves_exactly_what_it_did_not_find(balance):
    found, outcome = count(Counting(5000, 0.001), 3, None, True, timeout=0.05, balance=balance)
    assert outcome.limit == "timeout"
    assert sorted(found + [n for task in outcome.leftover for n in task]) == list(range(5000))


def test_a_pause_between_two_steps_loses_nothing(monkeypatch):
    monkeypatch.setattr(Scheduler, "_is_asked_to_donate", lambda self, seat: self.pause())
    found, outcome = count(Counting(9), 1, resumable=True)
    assert outcome.leftover
    assert sorted(found + [n for task in outcome.leftover for n in task]) == list(range(9))


def test_a_limit_during_the_last_step_before_a_timeout_is_the_one_reported():
    _, outcome = count(Counting(1, 0.3, MemoryError()), 1, resumable=True, timeout=0.05)
    assert outcome.limit == "max_memory"  # "timeout" would promise an exact leftover


def test_no_tasks_is_a_complete_run():
    found, outcome = count(Counting(5), 3, tasks=[])
    assert (found, outcome.limit) == ([], None)


def test_pieces_run_on_threads_and_keep_their_order():
    together = threading.Barrier(2, timeout=60)
    assert in_threads(lambda n: (together.wait(), n)[1], range(6), 2) == list(range(6))
    with pytest.raises(ZeroDivisionError):
        in_threads(lambda n: 1 / n, [2, 1, 0, 1], 2)
