"""Parallel COPINE: Tables 5 and 6 of Okuno et al. (2014), and one thread beside copine.cpp."""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import Any

import nx_copine as copine
from benchmarks.ccig import cpp_seconds
from benchmarks.harness import Figure, baseline, best_times, versus
from tests.support.real_data import network

_SPLITS = ("half", "leave_one")


def run() -> Iterator[Figure]:
    graph = copine.prepare(network("symatlas"))
    copine.ccig(graph, theta=13, method=copine.Copine(sharing="replicated"))
    yield from _targets(graph)
    with_table = [
        *(
            copine.Copine(sharing=sharing, split=split)
            for sharing, split in product(("private", "replicated", "shared"), _SPLITS)
        ),
        *(copine.Copine(split=split, abort=True) for split in _SPLITS),
    ]
    yield from _table(graph, 5, with_table)
    # The paper's θ is 13. Ending loops early leaves too little there to time, so 9 is added.
    for theta in (13, 9):
        yield from _table(graph, theta, [copine.Copine(sharing="none", split=s) for s in _SPLITS])


def _targets(graph: Any) -> Iterator[Figure]:
    search = partial(copine.ccig, graph, theta=5, method=copine.Copine(split="leave_one"))
    one, two = partial(search, n_jobs=1), partial(search, n_jobs=2)
    what = "symatlas at θ = 5: "
    if baseline("copine"):
        times = best_times({"cpp": partial(cpp_seconds, "copine", "symatlas", 5), "one": one}, 2)
        yield versus(times, "cpp", "one", what + "copine.cpp / 1 thread", at_least=1)
    times = best_times({"one": one, "two": two}, 7)
    yield versus(times, "one", "two", what + "shared, leave_one, 1 thread / 2", at_least=1.5)


def _table(graph: Any, theta: int, methods: list[copine.Copine]) -> Iterator[Figure]:
    """Each method on two threads. One thread never splits, so one row serves them all."""
    runs = [(methods[0], 1), *((method, 2) for method in methods)]
    rounds = [
        [copine.ccig(graph, theta=theta, method=method, n_jobs=n).stats for method, n in runs]
        for _ in range(2)
    ]
    best = [min(tries, key=lambda s: s.seconds["search"]) for tries in zip(*rounds, strict=True)]
    for (method, n_jobs), stats in zip(runs, best, strict=True):
        how = f"{method.sharing}, {method.split}" + ", abort" * method.abort + ", 2 threads"
        if n_jobs == 1:
            how = ("none" if method.sharing == "none" else "any table") + ", 1 thread"
        seconds = stats.seconds["search"]
        detail = (
            f"{best[0].seconds['search'] / seconds:.2f}x, {stats.visited:,} visits, "
            f"{stats.splits:,} splits, {stats.idle_seconds:.2f} s idle"
        )
        yield Figure(f"symatlas at θ = {theta}: {how}", seconds, "s", detail=detail)
