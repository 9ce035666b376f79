"""MoFa, cmFSM and gSpan without lists, in the experiments of Meinl et al. and of Yang et al."""

import importlib.util
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product
from typing import Any

import nx_copine as copine
from benchmarks.harness import Figure, best_times, peak_megabytes, versus
from tests.support import real_data

METHODS = {
    "gSpan": copine.GSpan(embeddings=True),
    "gSpan without lists": copine.GSpan(embeddings=False),
    "MoFa": copine.MoFa(),
    "cmFSM": copine.CmFSM(),
}
WORK = "Chemical_340 at 7"


def run() -> Iterator[Figure]:
    graphs = real_data.molecules("Chemical_340")
    for method in METHODS.values():
        copine.frequent_subgraphs(graphs, 100, method=method)
    yield from _speed(graphs)
    yield from _balancing(graphs)
    yield from _merging(graphs)
    yield from _lists()


def _mine(graphs: Any, method: Any, n_jobs: int, support: float = 7) -> Callable[[], Any]:
    return partial(copine.frequent_subgraphs, graphs, support, method=method, n_jobs=n_jobs)


def _speed(graphs: Any) -> Iterator[Figure]:
    runs = product(METHODS, (1, 2))
    times = best_times({f"{name} {n}": _mine(graphs, METHODS[name], n) for name, n in runs}, 2)
    if importlib.util.find_spec("fast_gspan"):
        from fast_gspan import FastgSpan

        peer = FastgSpan(min_support=7, num_threads=1)
        times |= best_times({"peer": lambda: peer.run_from_graphs(graphs)}, 1)
    for name in list(METHODS)[1:]:
        one, two, what = f"{name} 1", f"{name} 2", f"{WORK}, {name}: "
        yield versus(times, one, "gSpan 1", what + "time over the default's")
        if "peer" in times:
            yield versus(times, "peer", one, what + "speed over fast-gspan", at_least=1)
        yield versus(times, one, two, what + "two threads over one", at_least=1.5)


def _balancing(graphs: Any) -> Iterator[Figure]:
    for name, balance, split in product(METHODS, ("stealing", "donation"), ("alternating", "half")):
        method = replace(METHODS[name], balance=balance, split=split)
        yield _row(graphs, method, f"{name}, {balance}, {split}")


def _merging(graphs: Any) -> Iterator[Figure]:
    for count in (10, 1000, 10_000):
        yield _row(graphs, copine.MoFa(merge_after=count), f"MoFa, merge_after={count:,}")


def _row(graphs: Any, method: Any, how: str) -> Figure:
    stats = _mine(graphs, method, 2)().stats
    detail = f"{stats.visited:,} visits, {stats.splits:,} splits, {stats.idle_seconds:.3f} s idle"
    return Figure(f"{WORK}, 2 threads: {how}", stats.seconds["search"], "s", detail=detail)


def _lists() -> Iterator[Figure]:
    """Many graphs and few patterns, so that memory goes to embeddings rather than to results."""
    graphs = copine.read_graphs(real_data.DATA / "molecules" / "HIV.gspan.gz")
    for name, method in METHODS.items():
        mine = _mine(graphs, method, 2, 0.2)
        megabytes, seconds = peak_megabytes(mine), mine().stats.seconds["search"]
        what = f"HIV at 20%, 2 threads: {name}, memory"
        yield Figure(what, megabytes, "MB", detail=f"{seconds:.3g} s")
