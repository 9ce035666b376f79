"""Streaming, Ctrl-C and progress: what the calling thread does."""

import _thread
import multiprocessing
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import islice

import pytest

import nx_copine as copine
from nx_copine._parallel import progress
from nx_copine._parallel.running import stream
from nx_copine._parallel.settings import Settings
from tests.support.networks import as_dict, by_definition, random_network
from tests.support.pace import tiny_steps
from tests.support.processes import python
from tests.support.toy_search import Counting


def searching():
    return sum(thread.name == "nx-copine" for thread in threading.enumerate())


@pytest.mark.parametrize("n_jobs", [1, 3])
def test_a_stream_gives_what_the_list_has(n_jobs):
    graph = random_network(2, 90, 300, 7, 0.6)
    with tiny_steps(room=20):
        views = list(copine.iter_ccig(graph, theta=2, n_jobs=n_jobs))
    expected = as_dict(copine.ccig(graph, theta=2))
    assert {frozenset(view): view.graph["itemset"] for view in views} == expected
    assert len(views) == len(expected)


def test_a_stream_checks_and_reads_at_the_call(paper):
    with pytest.raises(ValueError, match="theta"):
        copine.iter_ccig(paper, theta=0)
    with pytest.raises(TypeError, match="output does not apply"):
        copine.iter_ccig(paper, output="folder")
    views = copine.iter_ccig(paper, theta=2)
    paper.nodes["v2"]["items"].clear()
    assert len(list(views)) == 9


def test_closing_or_dropping_a_stream_stops_its_threads(endless):
    views = copine.iter_ccig(endless, n_jobs=3)
    assert searching() == 0
    next(views)
    assert searching() == 3
    views.close()
    assert searching() == 0
    assert len(list(islice(copine.iter_ccig(endless, n_jobs=3), 5))) == 5
    assert searching() == 0


def test_a_slow_reader_holds_the_search_back():
    search = Counting(10**12)
    worker = search.worker(None)
    search.worker = lambda context: worker
    batches = stream(search, Settings(1, 10**9))
    next(batches)
    time.sleep(0.2)
    batches.close()
    assert worker.visited < 10


def test_a_stream_warns_at_a_limit(endless):
    with pytest.warns(copine.LimitWarning, match="max_results=50"):
        assert len(list(copine.iter_ccig(endless, max_results=50))) == 50


@pytest.mark.usefixtures("endless")
def test_a_stream_left_open_lets_the_process_end_quietly():
    script = """
import networkx as nx
G = nx.complete_graph(60)
views = nx.copine.iter_ccig(G, {node: set(G) - {node} for node in G}, n_jobs=2)
next(views)
"""
    assert python("-c", script).stderr == ""


@pytest.mark.parametrize("n_jobs", [1, 4])
@pytest.mark.parametrize(
    "search",
    [copine.ccig, copine.count_ccig, lambda *a, **k: all(copine.iter_ccig(*a, **k))],
    ids=["list", "count", "stream"],
)
def test_ctrl_c_stops_every_thread_in_the_middle_of_a_step(endless, paper, search, n_jobs):
    def press():
        while searching() < n_jobs:
            time.sleep(0.01)
        time.sleep(0.05)
        _thread.interrupt_main()

    threading.Thread(target=press, daemon=True).start()
    with tiny_steps(False, budget=2**62, room=2**18), pytest.raises(KeyboardInterrupt):
        search(endless, n_jobs=n_jobs)
    assert searching() == 0
    assert len(copine.ccig(paper, theta=2)) == 9


def test_searches_of_one_network_can_run_side_by_side(paper):
    network, thetas = copine.prepare(paper), [1, 2, 3, 4] * 3
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda theta: as_dict(copine.ccig(network, theta=theta)), thetas))
    assert found == [by_definition(paper, theta) for theta in thetas]


@pytest.mark.skipif(sys.platform != "linux", reason="needs fork")
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_can_search(paper):
    copine.ccig(paper, n_jobs=2)
    child = multiprocessing.get_context("fork").Process(
        target=lambda: sys.exit(len(copine.ccig(paper, theta=2, n_jobs=2)))
    )
    child.start()
    child.join(120)
    assert child.exitcode == 9


@pytest.mark.parametrize(
    ("wanted", "watched", "quiet_seconds", "shown"),
    [
        (True, False, 600, True),
        (False, True, 0, False),
        (None, True, 0, True),
        (None, True, 600, False),
        (None, False, 0, False),
    ],
)
def test_when_a_bar_is_shown(paper, capsys, monkeypatch, wanted, watched, quiet_seconds, shown):
    monkeypatch.setattr(progress, "is_interactive", lambda: watched)
    monkeypatch.setattr(progress, "_QUIET_SECONDS", quiet_seconds)
    copine.ccig(paper, theta=2, progress=wanted)
    out, err = capsys.readouterr()
    assert (out, "nx-copine" in err, bool(err)) == ("", shown, shown)


def test_a_bar_ends_at_the_number_of_results(paper, capsys):
    copine.ccig(paper, theta=2, progress=True)
    assert "nx-copine: 9 results" in capsys.readouterr().err.split("\r")[-1]


def test_stats_say_what_the_search_cost(paper):
    stats = copine.ccig(paper, theta=2, n_jobs=3).stats
    assert list(stats.seconds) == ["convert", "prepare", "search", "order"]
    assert stats.n_jobs == 3
    assert stats.visited >= 9
