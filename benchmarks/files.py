"""Reading files, and the command from files to a file."""

import gzip
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import nx_copine as copine
from benchmarks.harness import Figure, baseline, best_times, peak_megabytes, scratch, versus
from tests.support.real_data import DATA

HIV = DATA / "molecules" / "HIV.gspan.gz"
SYMATLAS = [DATA / "networks" / f"symatlas.{kind}.tsv" for kind in ("edges", "items")]


def run() -> Iterator[Figure]:
    times = best_times({"loop": _split_lines, "ours": partial(copine.read_graphs, HIV)})
    what = "HIV.gspan.gz: read_graphs / a loop that splits its lines"
    yield versus(times, "ours", "loop", what, at_most=5)
    if baseline("copine"):
        yield _beside_copine()
    yield from _on_ten_copies("HIV.gspan.gz, read_graphs", _reading_graphs)
    yield from _on_ten_copies("symatlas, read_network", _reading_network)


def _split_lines() -> None:
    with gzip.open(HIV, "rt") as lines:
        for line in lines:
            line.split()


def _process(*words: object) -> Callable[[], object]:
    return partial(subprocess.run, list(map(str, words)), check=True, capture_output=True)


def _beside_copine() -> Figure:
    command = sys.executable, "-m", "nx_copine", "ccig", *SYMATLAS, "--theta", 5
    ours = _process(*command, "-o", scratch() / "groups.tsv")
    ours()  # compiles
    times = best_times({"cpp": _process(baseline("copine"), *SYMATLAS, 5), "ours": ours}, 2)
    what = "symatlas at θ = 5, whole runs: copine.cpp / the command"
    return versus(times, "cpp", "ours", what, at_least=2)


def _reading_graphs(copies: int) -> Callable[[], object]:
    path = scratch() / f"{copies}.gspan.gz"
    path.write_bytes(HIV.read_bytes() * copies)
    return partial(copine.read_graphs, path)


def _reading_network(copies: int) -> Callable[[], object]:
    def copied(path: Path) -> Path:
        pairs = [line.split("\t") for line in path.read_text().splitlines()]
        target = scratch() / f"{copies}-{path.name}"
        mark = ":" if "items" in path.name else "_"  # so that no item has a node's name
        lines = (f"{n}_{a}\t{n}{mark}{b}\n" for n in range(copies) for a, b in pairs)
        target.write_text("".join(lines))
        return target

    return partial(copine.read_network, *map(copied, SYMATLAS))


def _on_ten_copies(name: str, reading: Callable[[int], Callable[[], object]]) -> Iterator[Figure]:
    calls, what = {"one": reading(1), "ten": reading(10)}, f"{name}: ten copies / one, "
    yield versus(best_times(calls, 2), "ten", "one", what + "time", at_most=13)
    one, ten = map(peak_megabytes, calls.values())
    yield Figure(what + "memory", ten / one, at_most=13, detail=f"{ten:.0f} MB / {one:.0f} MB")
