"""The default ccig engine, beside copine.cpp and closure.cpp. `top` is measured in `findings`."""

import _thread
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

import networkx as nx

import nx_copine as copine
from benchmarks.harness import (
    Figure,
    baseline,
    best_times,
    new_process,
    peak_megabytes,
    run_baseline,
    versus,
)
from tests.support.real_data import DATA, network


def cpp_seconds(program: str, name: str, theta: int) -> float:
    files = (DATA / "networks" / f"{name}.{kind}.tsv" for kind in ("edges", "items"))
    return run_baseline(program, *files, theta)["seconds"]


def run() -> Iterator[Figure]:
    copine.ccig(network("symatlas"), theta=13)
    if baseline("copine") and baseline("closure"):
        yield from _beside_copine()
        yield from _beside_closure()
    yield from _on_many_results()
    yield from _on_ten_copies()
    yield from _in_a_new_process()
    yield _at_ctrl_c()


def _beside_copine() -> Iterator[Figure]:
    graph = network("symatlas")
    ours = {
        "prepared": partial(copine.ccig, copine.prepare(graph), theta=5, n_jobs=1),
        "whole": partial(copine.ccig, graph, theta=5, n_jobs=2),
    }
    times = best_times({"cpp": partial(cpp_seconds, "copine", "symatlas", 5)} | ours)
    what = "symatlas at θ = 5: copine.cpp / "
    yield versus(times, "cpp", "prepared", what + "prepared graph, 1 thread", at_least=60)
    yield versus(times, "cpp", "whole", what + "whole call, 2 threads", at_least=35)


def _beside_closure() -> Iterator[Figure]:
    for name, theta in (("human_gtex", 1), ("facebook_pages", 5), ("lastfm", 1)):
        ours = partial(copine.ccig, copine.prepare(network(name)), theta=theta, n_jobs=1)
        times = best_times({"cpp": partial(cpp_seconds, "closure", name, theta), "ours": ours}, 5)
        what = f"{name} at θ = {theta}: prepared graph, 1 thread / closure.cpp"
        yield versus(times, "ours", "cpp", what, at_most=1.5)


def _on_many_results() -> Iterator[Figure]:
    graph, what = network("lastfm"), "lastfm at θ = 1: "
    search = partial(copine.ccig, copine.prepare(graph))
    times = best_times({"one": partial(search, n_jobs=1), "two": partial(search, n_jobs=2)}, 7)
    yield versus(times, "one", "two", what + "1 thread / 2 threads", at_least=1.7)
    yield Figure(what + "memory", peak_megabytes(partial(copine.ccig, graph)), "MB", at_most=600)
    streamed = peak_megabytes(lambda: deque(copine.iter_ccig(graph), maxlen=0))
    yield Figure(what + "memory when streamed", streamed, "MB", at_most=100)


def _copies(graph: nx.Graph, count: int) -> nx.Graph:
    copies = nx.Graph()
    for copy in range(count):
        names = {node: f"{copy}:{node}" for node in graph}
        for node, items in graph.nodes(data="items", default=()):
            copies.add_node(names[node], items={f"{copy}:{item}" for item in items})
        copies.add_edges_from((names[u], names[v]) for u, v in graph.edges)
    return copies


def _on_ten_copies() -> Iterator[Figure]:
    calls = {
        name: partial(copine.ccig, _copies(network("symatlas"), count), theta=5, n_jobs=1)
        for name, count in (("one", 1), ("ten", 10))
    }
    what = "symatlas at θ = 5: ten copies / one, "
    yield versus(best_times(calls), "ten", "one", what + "time", at_most=13)
    one, ten = map(peak_megabytes, calls.values())
    yield Figure(what + "memory", ten / one, at_most=13, detail=f"{ten:.0f} MB / {one:.0f} MB")


def _in_a_new_process() -> Iterator[Figure]:
    script = "import networkx as nx; nx.copine.ccig(nx.copine.datasets.davis_women())"
    call = new_process(script, "ccig-kernels")
    what = "A new process on a tiny graph, "
    yield Figure(what + "compiling", best_times({"": call}, 1)[""], "s", at_most=20)
    yield Figure(what + "compiled", best_times({"": call}, 5)[""], "s", at_most=1.5)


def _at_ctrl_c() -> Figure:
    graph, pressed = nx.complete_graph(60), []  # it has 2^60 groups

    def press() -> None:
        pressed.append(time.perf_counter())
        _thread.interrupt_main()

    threading.Timer(0.5, press).start()
    with suppress(KeyboardInterrupt):
        copine.ccig(graph, {node: set(graph) - {node} for node in graph}, n_jobs=2)
    waited = time.perf_counter() - pressed[0]
    return Figure("From Ctrl-C until every thread has ended", waited, "s", at_most=0.5)
