"""frequent_subgraphs beside the C++ yardstick and fast-gspan, and against the published answers."""

import gzip
import importlib.util
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import nx_copine as copine
from benchmarks.harness import (
    Figure,
    Seconds,
    baseline,
    best_times,
    new_process,
    peak_megabytes,
    run_baseline,
    scratch,
    versus,
)
from tests.support import real_data
from tests.support.collections import star

HIV = "HIV.gspan.gz"
WORK = [("Chemical_340", 7), ("Compound_422", 25), (HIV, 2096)]


def run() -> Iterator[Figure]:
    copine.frequent_subgraphs([star(2)], 1)
    for name, support in WORK:
        yield from _speed(name, support)
    yield from _closed()
    yield from _memory()
    yield from _scaling()
    yield _compiling()
    yield _answers()


def _path(name: str) -> Path:
    return real_data.DATA / "molecules" / name


def _graphs(name: str) -> Any:
    """networkx graphs, except for HIV, which is read straight to arrays."""
    return copine.read_graphs(_path(name)) if name == HIV else real_data.molecules(name)


def _mine(graphs: Any, support: float, n_jobs: int = 1, **options: Any) -> Callable[[], Any]:
    return partial(copine.frequent_subgraphs, graphs, support, n_jobs=n_jobs, **options)


def _speed(name: str, support: int) -> Iterator[Figure]:
    graphs, work = _graphs(name), f"{name.removesuffix('.gspan.gz')} at {support:,}"
    calls = {"one": _mine(graphs, support), "two": _mine(graphs, support, 2)}
    if baseline("legs"):
        plain, text = scratch() / "graphs.txt", _path(name).read_bytes()
        plain.write_bytes(gzip.decompress(text) if name == HIV else text)
        calls["legs"] = lambda: Seconds(run_baseline("legs", plain, support)["seconds"])
    times = best_times(calls, 5)
    if "legs" in times:
        yield versus(times, "legs", "one", f"{work}: legs.cpp / whole call, 1 thread", at_least=1)
    yield versus(times, "one", "two", f"{work}: 1 thread / 2 threads", at_least=1.8)
    if name != HIV and importlib.util.find_spec("fast_gspan"):
        from fast_gspan import FastgSpan

        peer = FastgSpan(min_support=support, num_threads=1)
        times |= best_times({"peer": lambda: peer.run_from_graphs(graphs)}, 1)
        yield versus(times, "peer", "one", f"{work}: fast-gspan / whole call", at_least=10)


def _closed() -> Iterator[Figure]:
    for name, support in [*WORK, ("Compound_422", 21)]:
        graphs, work = _graphs(name), f"{name.removesuffix('.gspan.gz')} at {support:,}"
        times = best_times({kind: _mine(graphs, support, kind=kind) for kind in ("all", "closed")})
        least = 5 if support == 21 else 0.5
        yield versus(times, "all", "closed", f"{work}: all / closed", at_least=least)
    hubs = best_times({"hubs": _mine([star(40), star(40)], 2)})["hubs"]
    yield Figure("Two hubs with 40 equal leaves", hubs, "s", at_most=1)


def _memory() -> Iterator[Figure]:
    compounds = _graphs("Compound_422")

    def stream() -> int:
        return sum(1 for _ in copine.iter_frequent_subgraphs(compounds, 17))

    for what, call, most in [
        ("Compound_422 at 25, two threads", _mine(compounds, 25, 2), 300),
        ("HIV at 839, one thread", _mine(_graphs(HIV), 839), 1000),
        ("Compound_422 at 17, streamed", stream, 300),
    ]:
        yield Figure(f"{what}: memory", peak_megabytes(call), "MB", at_most=most)


def _scaling() -> Iterator[Figure]:
    some = real_data.molecules(HIV)[::10]
    real_data.molecules.cache_clear()
    calls = {"once": _mine(some, 0.05), "tenfold": _mine(some * 10, 0.05)}
    yield versus(best_times(calls), "tenfold", "once", "Ten times the molecules: time", at_most=12)
    once, tenfold = map(peak_megabytes, calls.values())
    detail = f"{tenfold:.0f} MB / {once:.0f} MB"
    yield Figure("Ten times the molecules: memory", tenfold / once, at_most=12, detail=detail)


def _compiling() -> Figure:
    script = "import networkx as nx; nx.copine.frequent_subgraphs([nx.path_graph(3)], 1)"
    call = new_process(script, "gspan-kernels")
    seconds = best_times({"": call}, 1)[""]
    return Figure("A new process on a tiny collection, compiling", seconds, "s", at_most=30)


def _answers() -> Figure:
    """Counts, sums of supports, sizes and closed counts."""
    rows, wrong = real_data.answers("frequent_subgraphs"), []
    for row in rows:
        mine = _mine(_graphs(row["data"]), row["min_support"], -1)
        patterns = mine()
        found = {
            "patterns": len(patterns),
            "sum_of_supports": patterns.supports.sum(),
            "by_edges": np.bincount(patterns.edge_counts)[1:].tolist(),
            "closed": len(mine(kind="closed")),
        }
        if any(row.get(name, value) != value for name, value in found.items()):
            wrong.append(f"{row['data']} at {row['min_support']}")
    right, detail = len(rows) - len(wrong), ", ".join(wrong)
    return Figure("Published answers that are met", right, "", at_least=len(rows), detail=detail)
