"""Workers that die, come late or are unfit, and clients that are killed."""

import multiprocessing
import os
import random
import signal
import sys
import threading
import time
from concurrent.futures import CancelledError
from contextlib import suppress
from functools import cache
from itertools import count

import pytest
from distributed import Client, Future

import nx_copine as copine
from nx_copine._cluster.campaign import Campaign
from nx_copine._cluster.crew import Crew
from tests.support.clusters import running_cluster, wait_until
from tests.support.folders import rows, snapshot
from tests.support.networks import random_network

NO_PACKAGE = "import sys\nsys.modules['nx_copine'] = None"
OTHER_VERSION = "import nx_copine\nnx_copine.__version__ = '0.0.1'"
PACED = "from nx_copine._parallel.search import PACE; PACE.budget = {}"


@cache
def network():
    return copine.prepare(random_network(1, 60, 400, 18, 0.7))


@cache
def expected():
    return rows(copine.ccig(network(), n_jobs=1))


@pytest.fixture
def slow(cluster):
    """The cluster, taking one search node at a time so that a small search has many shifts."""
    cluster.client.run(exec, PACED.format(1), {})
    yield cluster
    hurry(cluster)


def hurry(cluster):
    cluster.client.run(exec, PACED.format(1 << 20), {})


def at_shift(monkeypatch, number, action):
    """Call `action` with the worker's address once that many shifts have been sent."""
    send, sent = Crew.send, count(1)

    def watched(self, member, shift):
        send(self, member, shift._replace(seconds=0.01))
        if next(sent) == number:
            action(member.address)

    monkeypatch.setattr(Crew, "send", watched)


@pytest.fixture
def reporters(monkeypatch):
    """The address of the worker of each shift that counted."""
    accept, addresses = Campaign._accept, []

    def watched(self, member, report):
        addresses.append(member.address)
        accept(self, member, report)

    monkeypatch.setattr(Campaign, "_accept", watched)
    return addresses


@pytest.mark.parametrize(("division", "on_disk"), [("dynamic", True), ("circle", False)])
def test_a_worker_is_killed_and_another_added(
    slow, monkeypatch, reporters, tmp_path, division, on_disk
):
    threads, added = slow.client.nthreads(), []

    def replace(address):
        slow.kill(address)
        added.extend(slow.add_workers(threads[address], preload=PACED.format(1)))
        if division != "dynamic":  # the new worker need not get a turn
            hurry(slow)

    at_shift(monkeypatch, 6, replace)
    options = {"method": copine.Closure(division=division), "output": tmp_path if on_disk else None}
    groups = copine.ccig(network(), client=slow.client, **options)
    assert groups.complete
    assert rows(groups) == expected()
    assert added
    if division == "dynamic":
        assert added[0] in reporters


def test_the_search_outlives_every_worker_that_it_began_with(slow, monkeypatch):
    def replace_all(_):
        for address in list(slow.workers):
            slow.kill(address)
        slow.add_workers(1, 2)

    at_shift(monkeypatch, 4, replace_all)
    assert rows(copine.ccig(network(), client=slow.client)) == expected()


def _search(address, folder):
    with Client(address) as client:
        copine.ccig(network(), client=client, output=folder)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a fork server")
def test_the_client_is_killed_at_twenty_moments(slow, tmp_path):
    context = multiprocessing.get_context("forkserver")  # which imports just once
    context.set_forkserver_preload(["distributed", "nx_copine._api.ccig", "pyarrow.parquet"])
    rng, folders, true = random.Random(8), [tmp_path / "0"], set(expected())
    unfinished = 0
    for _ in range(20):
        folder = folders[-1]
        before = _stamp(folder)
        process = context.Process(target=_search, args=(slow.address, folder))
        process.start()
        try:
            wait_until(lambda: _stamp(folder) != before)  # noqa: B023
            time.sleep(rng.uniform(0, 0.2))
        finally:
            process.kill()
            process.join()
        so_far = copine.load(folder)
        assert len(set(rows(so_far)) & true) == len(so_far)
        unfinished += not so_far.complete
        if so_far.complete:
            folders.append(tmp_path / str(len(folders)))
    assert unfinished >= 10
    hurry(slow)
    for folder in folders:
        assert rows(copine.ccig(network(), client=slow.client, output=folder)) == expected()


def _stamp(folder):
    with suppress(FileNotFoundError):
        return (folder / "_manifest.json").stat().st_mtime_ns


def test_ctrl_c_leaves_a_folder_to_go_on_from_and_a_free_cluster(slow, monkeypatch, tmp_path):
    def interrupt(_):
        raise KeyboardInterrupt

    at_shift(monkeypatch, 12, interrupt)
    with pytest.raises(KeyboardInterrupt):
        copine.ccig(network(), client=slow.client, output=tmp_path)
    wait_until(lambda: not slow.client.who_has())
    assert not copine.load(tmp_path).complete
    assert rows(copine.ccig(network(), output=tmp_path)) == expected()  # on threads, this time


def test_a_timeout_is_resumed_under_another_division(slow, tmp_path):
    with pytest.warns(copine.LimitWarning, match="timeout.*The same call goes on"):
        some = copine.ccig(network(), client=slow.client, output=tmp_path, timeout=0.05)
    assert not some.complete
    hurry(slow)
    method = copine.Closure(division="equality")
    groups = copine.ccig(network(), client=slow.client, output=tmp_path, method=method)
    assert rows(groups) == expected()


def test_a_worker_without_the_package_is_reported_first_or_left_out(
    slow, monkeypatch, reporters, tmp_path
):
    unfit = []
    at_shift(monkeypatch, 2, lambda _: unfit.extend(slow.add_workers(1, preload=NO_PACKAGE)))
    try:
        with pytest.warns(copine.CopineWarning, match="goes on without it"):
            assert rows(copine.ccig(network(), client=slow.client)) == expected()
        reporters.clear()
        with pytest.raises(RuntimeError, match=f"{unfit[0]}.*cannot import nx-copine.*pip install"):
            copine.ccig(network(), client=slow.client, output=tmp_path / "out")
    finally:
        slow.remove(unfit[0])
    assert not reporters
    assert not snapshot(tmp_path)


@pytest.mark.parametrize("where", ["run", "run_on_scheduler"])
def test_another_version_is_reported(client, where):
    getattr(client, where)(exec, OTHER_VERSION, {})
    try:
        who = "worker tcp" if where == "run" else "scheduler"
        with pytest.raises(RuntimeError, match=f"{who}.*has nx-copine 0.0.1, and this process"):
            copine.ccig(network(), client=client)
    finally:
        getattr(client, where)(exec, OTHER_VERSION.replace("0.0.1", copine.__version__), {})


@pytest.mark.skipif(not os.path.isdir("/proc/self/cwd"), reason="needs /proc")
def test_a_worker_without_the_folder_is_reported(client, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(RuntimeError, match=r"cannot write in .*out.*the same path"):
        # Like a path on a local disk, this names another place in each process.
        copine.ccig(network(), client=client, output="/proc/self/cwd/out")
    assert not snapshot(tmp_path)


def test_an_error_on_a_worker_is_raised(client, monkeypatch):
    send = Crew.send
    monkeypatch.setattr(Crew, "send", lambda self, m, s: send(self, m, s._replace(tasks=[None])))
    with pytest.raises(AttributeError) as raised:
        copine.ccig(network(), client=client)
    assert "on the Dask worker tcp" in raised.value.__notes__[0]


def test_work_that_kills_every_worker_is_given_up(client, monkeypatch):
    send = Crew.send

    def doomed(self, member, shift):
        send(self, member, shift)
        member.shift.cancel()

    monkeypatch.setattr(Crew, "send", doomed)
    monkeypatch.setattr(Crew, "_await", lambda self, m, _: self._ended.put((m, CancelledError())))
    with pytest.raises(RuntimeError, match=r"lost 4 times, last on .*CancelledError"):
        copine.ccig(network(), client=client)


@pytest.fixture
def no_losses(monkeypatch):
    monkeypatch.setattr("nx_copine._cluster.campaign._MOST_LOSSES", 1)


@pytest.mark.skipif(sys.platform == "win32", reason="needs SIGSTOP")
def test_a_worker_that_does_not_answer_for_a_while_is_waited_for(cluster, monkeypatch, no_losses):
    def freeze(address):
        cluster.workers[address].send_signal(signal.SIGSTOP)
        threading.Timer(1.5, cluster.workers[address].send_signal, [signal.SIGCONT]).start()

    at_shift(monkeypatch, 1, freeze)
    assert rows(copine.ccig(network(), client=cluster.client)) == expected()


def failing_fetches(monkeypatch, *errors):
    """The first reports are made, but do not reach the client."""
    result, waiting = Future.result, list(errors)

    def failing(self, timeout=None):
        report = result(self, timeout)
        if waiting:
            raise waiting.pop()
        return report

    monkeypatch.setattr(Future, "result", failing)


def test_a_report_is_fetched_again_after_a_connection_fails(client, monkeypatch, no_losses):
    failing_fetches(monkeypatch, TimeoutError(), ConnectionResetError())
    assert rows(copine.ccig(network(), client=client)) == expected()


def test_a_report_that_cannot_be_read_is_not_taken_for_a_death(client, monkeypatch):
    failing_fetches(monkeypatch, TypeError("cannot unpickle"))
    with pytest.raises(TypeError, match="cannot unpickle"):
        copine.ccig(network(), client=client)


def test_a_cluster_without_workers_is_waited_for_until_the_timeout(monkeypatch, tmp_path):
    monkeypatch.setattr("nx_copine._cluster.checks._PATIENCE_SECONDS", 0)
    with running_cluster(tmp_path) as empty, pytest.warns(copine.CopineWarning) as caught:
        groups = copine.ccig(network(), client=empty.client, timeout=0.3)
    assert (len(groups), groups.complete) == (0, False)
    assert "no workers" in str(caught[0].message)
    assert "timeout" in str(caught[1].message)
    with pytest.raises(ValueError, match="The client is closed"):
        copine.ccig(network(), client=empty.client)
