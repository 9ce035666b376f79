"""What every benchmark uses: interleaved timing, peak memory, the C++ yardsticks and the report."""

import compileall
import gc
import json
import multiprocessing
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any

import nx_copine
from tests.support.processes import python
from tests.support.real_data import SHARED

_TURN_SECONDS = 1.0


@dataclass(frozen=True)
class Figure:
    """One line of the report. A benchmark module's `run()` yields these."""

    what: str
    value: float
    unit: str = "x"
    at_least: float | None = None
    at_most: float | None = None
    detail: str = ""

    def row(self) -> str:
        target, met = "", True
        if self.at_least is not None:
            target, met = f"≥ {self.at_least:g}", self.value >= self.at_least
        elif self.at_most is not None:
            target, met = f"≤ {self.at_most:g}", self.value <= self.at_most
        value = f"{self.value:,.0f}" if self.value >= 100 else f"{self.value:.3g}"
        unit = self.unit if self.unit in ("x", "%", "") else f" {self.unit}"
        target += "" if met else " (missed)"
        return f"| {self.what} | {value}{unit} | {target} | {self.detail} |"


class Seconds(float):
    """Returned by a timed call that knows its own time, such as a program's search alone."""


def best_times(calls: Mapping[str, Callable[[], object]], repeats: int = 3) -> dict[str, float]:
    """The least wall time of each call. They take turns, so that noise hits all of them alike.

    A short call is repeated within its turn, since one hiccup would be most of its time.
    """
    best = dict.fromkeys(calls, float("inf"))
    for _ in range(repeats):
        for name, call in calls.items():
            gc.collect()
            turn_ends = time.perf_counter() + _TURN_SECONDS
            while (began := time.perf_counter()) < turn_ends:
                value = call()
                took = value if isinstance(value, Seconds) else time.perf_counter() - began
                best[name] = min(best[name], took)
                del value
    return best


def versus(
    times: Mapping[str, float], above: str, below: str, what: str, **target: float
) -> Figure:
    """The ratio of two times."""
    detail = f"{times[above]:.3g} s / {times[below]:.3g} s"
    return Figure(what, times[above] / times[below], "x", detail=detail, **target)


def new_process(script: str, cache_name: str) -> Callable[[], object]:
    """A call that runs `script` in a new Python, whose cache of kernels starts empty."""
    compileall.compile_dir(nx_copine.__path__[0], quiet=1)  # to bytecode, as pip does
    return partial(python, "-c", script, NUMBA_CACHE_DIR=str(scratch() / cache_name))


def peak_megabytes(call: Callable[[], object]) -> float:
    """How far `call` raises resident memory, measured in a forked copy of this process (Linux)."""

    def measure() -> None:
        import ctypes

        gc.collect()
        gc.freeze()
        ctypes.CDLL(None).malloc_trim(0)  # or freed memory would hide the call's own
        Path("/proc/self/clear_refs").write_text("5")
        before = _status_kilobytes("VmRSS:")
        call()
        sender.send((_status_kilobytes("VmHWM:") - before) * 1024 / 1e6)

    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=measure)
    process.start()
    sender.close()
    megabytes = receiver.recv()
    process.join()
    return megabytes


def _status_kilobytes(field: str) -> int:
    words = Path("/proc/self/status").read_text().split()
    return int(words[words.index(field) + 1])


@cache
def scratch() -> Path:
    """A folder that lasts as long as this process."""
    folder = tempfile.TemporaryDirectory(prefix="nx-copine-benchmark-")
    _KEPT.append(folder)
    return Path(folder.name)


_KEPT: list[tempfile.TemporaryDirectory[str]] = []


@cache
def baseline(name: str) -> Path | None:
    """The compiled C++ program `name`, or None where its source or g++ is absent."""
    source = SHARED / "baseline" / f"{name}.cpp"
    if not source.exists() or not shutil.which("g++"):
        return None
    program = scratch() / name
    subprocess.run(["g++", "-O3", "-march=native", "-pthread", "-o", program, source], check=True)
    return program


def run_baseline(name: str, *arguments: object) -> dict[str, Any]:
    """What the C++ program prints. Its "seconds" are those of its search alone."""
    command = [str(baseline(name)), *map(str, arguments)]
    report = json.loads(subprocess.run(command, check=True, capture_output=True).stdout)
    return report | {"seconds": Seconds(report["seconds"])}
