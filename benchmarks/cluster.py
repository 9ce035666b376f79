"""Dask workers that write to disk: two real ones, and many simulated ones."""

import heapq
import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple
from unittest import mock

import nx_copine as copine
from benchmarks.harness import Figure, best_times, scratch, versus
from nx_copine._cluster.backlog import Backlog
from nx_copine._cluster.campaign import Campaign
from nx_copine._cluster.shift import Assignment, Shift, work
from nx_copine._model.methods import DIVISIONS
from nx_copine._parallel.scheduler import Outcome
from tests.support.clusters import running_cluster
from tests.support.real_data import molecules

SUPPORT, PATTERNS = 17, 5_127_411
# The static divisions leave a worker idle, so each would take as long as one worker alone.
DIVISIONS_SUPPORT = 25
SIMULATED_WORKERS, RECORDED_WORKERS = (16, 64, 256), 64


class Recorded(NamedTuple):
    """One shift."""

    seconds: float
    after: set[int]  # the shifts that handed back its tasks


def run() -> Iterator[Figure]:
    with running_cluster(scratch(), 1) as cluster:
        alone, round_trip = timed_search(cluster.client)
        cluster.add_workers(1)
        times = {"one": alone, "two": timed_search(cluster.client)[0]}
        what = f"Compound_422 at {SUPPORT}, to disk"
        yield versus(times, "one", "two", f"{what}: two workers' speed-up", at_least=1.6)
        peak = max(peak_megabytes_of(process.pid) for process in cluster.workers.values())
        yield Figure(f"{what}: a worker's peak memory", peak, "MB", at_most=1000)
        size = sum(path.stat().st_size for path in (scratch() / "output").rglob("*.parquet"))
        yield Figure(f"{what}: size", size / PATTERNS, "bytes a pattern")
        yield from divisions(cluster.client)
    yield from simulation(alone, round_trip)


def timed_search(client: Any) -> tuple[float, float]:
    """The seconds of the search, and of the way to a worker and back for one shift."""
    mine(4 * SUPPORT, client=client)  # workers import and compile
    with mock.patch.object(Campaign, "_accept", autospec=True, side_effect=Campaign._accept) as spy:
        patterns = mine(SUPPORT, client=client)
    assert len(patterns) == PATTERNS
    shifts = [call.args[-1].seconds for call in spy.call_args_list]
    seconds = patterns.stats.seconds["search"]
    return seconds, (seconds * patterns.stats.n_jobs - sum(shifts)) / len(shifts)


def peak_megabytes_of(pid: int) -> float:
    words = Path(f"/proc/{pid}/status").read_text().split()
    return int(words[words.index("VmHWM:") + 1]) * 1024 / 1e6


def divisions(client: Any) -> Iterator[Figure]:
    search = partial(mine, DIVISIONS_SUPPORT)
    calls = {
        name: partial(search, client=client, method=copine.GSpan(division=name))
        for name in DIVISIONS
    }
    times = best_times({"thread": partial(search, n_jobs=1), **calls}, repeats=1)
    for name in DIVISIONS:
        what = f"Compound_422 at {DIVISIONS_SUPPORT}, to disk: two workers over one thread, {name}"
        yield versus(times, "thread", name, what)


def simulation(alone: float, round_trip: float) -> Iterator[Figure]:
    """It leaves out that one client serves all workers, and that they share a disk."""
    shifts = recorded_search(RECORDED_WORKERS)
    total = sum(shift.seconds for shift in shifts)
    for workers in SIMULATED_WORKERS:
        seconds = replay(shifts, workers, 0)
        yield Figure(
            f"Simulation, {workers} workers: efficiency on the measured task times",
            100 * total / workers / seconds,
            "%",
            at_least=80 if workers == RECORDED_WORKERS else None,
            detail=f"{len(shifts):,} tasks cut for {RECORDED_WORKERS}, {total:.3g} s in all",
        )
        seconds = replay(shifts, workers, round_trip)
        yield Figure(
            f"Simulation, {workers} workers: efficiency against one worker, with round trips",
            100 * alone / workers / seconds,
            "%",
            detail=f"{alone:.3g} s / {seconds:.3g} s; {1000 * round_trip:.0f} ms a round trip",
        )


def mine(support: int, **run: Any) -> Any:
    folder = scratch() / "output"
    shutil.rmtree(folder, ignore_errors=True)
    return copine.frequent_subgraphs(molecules("Compound_422"), support, output=folder, **run)


def record(assignment: Assignment, workers: int) -> list[Recorded]:
    """Really do, one after another, the shifts that so many workers would be given."""
    backlog, shifts = Backlog(assignment.search.roots()), []
    now, running, made_by = 0.0, [], {}
    while backlog:
        given = backlog.hand_out(range(workers))
        seconds = backlog.seconds(now, workers)
        for worker, tasks in given.items():
            report = work(assignment, Shift(tasks, seconds))
            after = {made_by.pop(task.tobytes(), None) for task in tasks} - {None}
            made_by |= {task.tobytes(): len(shifts) for task in report.outcome.leftover}
            shifts.append(Recorded(report.seconds, after))
            heapq.heappush(running, (now + report.seconds, worker, report.outcome))
        now, worker, outcome = heapq.heappop(running)
        backlog.take_back(worker, outcome.leftover, outcome.results)
    return shifts


def replay(shifts: list[Recorded], workers: int, round_trip: float) -> float:
    """When the last shift ends, if each starts once it has its tasks and a worker is free."""
    followers: list[list[int]] = [[] for _ in shifts]
    for number, shift in enumerate(shifts):
        for earlier in shift.after:
            followers[earlier].append(number)
    awaited = [len(shift.after) for shift in shifts]
    ready = [number for number, count in enumerate(awaited) if not count]
    now, running = 0.0, []
    while ready or running:
        while ready and len(running) < workers:
            number = heapq.heappop(ready)
            heapq.heappush(running, (now + shifts[number].seconds + round_trip, number))
        now, ended = heapq.heappop(running)
        for number in followers[ended]:
            awaited[number] -= 1
            if not awaited[number]:
                heapq.heappush(ready, number)
    return now


def recorded_search(workers: int) -> list[Recorded]:
    shifts = []

    def run_here(campaign: Campaign, assignment: Assignment) -> Outcome:
        shifts.extend(record(assignment, workers))
        return Outcome()

    with mock.patch.object(Campaign, "run_here", run_here):
        mine(SUPPORT, n_jobs=1)
    return shifts
