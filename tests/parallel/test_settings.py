import math

import numpy as np
import pytest

import nx_copine as copine
from nx_copine._parallel import machine, settings
from nx_copine._parallel.settings import Settings


def checked(**options):
    return Settings.from_options(options, "stealing", "half")


@pytest.mark.parametrize(
    ("given", "size"),
    [("2GB", 2e9), (" 1.5 mb", 1.5e6), ("1KiB", 1024), ("3g", 3e9), ("70", 70), (1e6, 1e6)],
)
def test_sizes(given, size):
    assert checked(max_memory=given).max_memory == size


@pytest.mark.parametrize(("given", "threads"), [(None, 8), (-1, 8), (-2, 7), (-99, 1), (12, 12)])
def test_threads(given, threads, monkeypatch):
    monkeypatch.setattr(settings, "usable_cores", lambda: 8)
    assert checked(n_jobs=given).n_jobs == threads


def test_numpy_numbers_and_an_infinite_timeout_will_do(paper):
    options = {"n_jobs": np.int8(2), "max_results": np.int64(99), "timeout": math.inf}
    assert len(copine.ccig(paper, theta=np.uint8(2), **options)) == 9


@pytest.mark.parametrize(
    ("name", "values", "error"),
    [
        ("n_jobs", [1.0, "2", True], TypeError),
        ("n_jobs", [0], ValueError),
        ("max_results", [1.5, True], TypeError),
        ("max_results", [0, -1], ValueError),
        ("timeout", ["1s", True], TypeError),
        ("timeout", [0, -1, math.nan], ValueError),
        ("max_memory", [[1], True], TypeError),
        ("max_memory", [0, -1, "", "much", "2 XB", "-1GB", math.nan], ValueError),
        ("progress", ["yes", 1], ValueError),
        ("njobs", [2], TypeError),
        ("split", ["half"], TypeError),
    ],
)
def test_a_bad_option_is_named(paper, name, values, error):
    for value in values:
        with pytest.raises(error, match=name):
            copine.ccig(paper, **{name: value})


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        (
            "0::/pod/job",
            {
                "pod/cpu.max": "50000 100000",
                "pod/job/cpu.max": "max 100000",
                "pod/job/memory.max": "max",
                "pod/memory.max": "9000",
                "pod/memory.current": "5000",
                "pod/memory.stat": "anon 4000\ninactive_file 1000",
            },
        ),
        (
            "2:cpu,cpuacct:/job\n1:memory:/job",
            {
                "cpu/cpu.cfs_quota_us": "-1",
                "cpu/cpu.cfs_period_us": "100000",
                "cpu/job/cpu.cfs_quota_us": "100000",
                "cpu/job/cpu.cfs_period_us": "100000",
                "memory/job/memory.limit_in_bytes": "9000",
                "memory/job/memory.usage_in_bytes": "4000",
            },
        ),
    ],
    ids=["cgroup2", "cgroup1"],
)
def test_a_containers_limits_count(membership, files, tmp_path, monkeypatch):
    for name, text in (files | {"membership": membership}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(machine, "_CGROUPS", tmp_path)
    monkeypatch.setattr(machine, "_MEMBERSHIP", tmp_path / "membership")
    assert (checked().n_jobs, checked().max_memory) == (1, 2500)
