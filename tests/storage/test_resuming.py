"""However a run ends, the same call goes on, and each result is there once."""

import errno
import os
import warnings
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import nx_copine as copine
from nx_copine._storage.folder import Folder
from tests.support.folders import remains_at_each_moment, rows, snapshot, tiny_parts
from tests.support.networks import as_dict, by_definition, networks, random_network

NETWORK = random_network(4, 14, 36, 7, 0.7)
EXPECTED = by_definition(NETWORK, 1)


@settings(max_examples=25)
@given(graph=networks(), n_jobs=st.integers(1, 3), step=st.integers(2, 9))
def test_stopping_every_few_results(tmp_path_factory, graph, n_jobs, step):
    folder, most = tmp_path_factory.mktemp("out"), step
    with tiny_parts(300), warnings.catch_warnings(action="ignore", category=copine.LimitWarning):
        while not (
            some := copine.ccig(graph, output=folder, n_jobs=n_jobs, max_results=most)
        ).complete:
            assert len(some) == most
            most += step
        assert as_dict(some) == by_definition(graph, 1)
        assert rows(some) == rows(copine.ccig(graph))
    assert len(pd.read_parquet(folder)) == len(some)


@pytest.mark.parametrize("top", [None, 20])
def test_a_kill_at_any_moment(monkeypatch, tmp_path, top):
    def search(folder):
        return copine.ccig(NETWORK, top=top, output=folder, n_jobs=1)

    expected = rows(copine.ccig(NETWORK, top=top))
    for folder in remains_at_each_moment(monkeypatch, tmp_path, search):
        if (folder / "_manifest.json").exists():
            assert as_dict(copine.load(folder)).items() <= EXPECTED.items()
        assert rows(search(folder)) == expected
        assert len(pd.read_parquet(folder)) == len(expected)
        assert not list(folder.glob("_staging*"))


def test_a_killed_save_is_whole_or_can_be_repeated(monkeypatch, tmp_path):
    groups = copine.ccig(NETWORK)
    for folder in remains_at_each_moment(monkeypatch, tmp_path, groups.save):
        if not (folder / "_manifest.json").exists():
            groups.save(folder)
        assert rows(copine.load(folder)) == rows(groups)
        assert len(pd.read_parquet(folder)) == len(groups)


@pytest.mark.parametrize("moment", range(0, 20, 2))
@pytest.mark.parametrize("trouble", ["full disk", "Ctrl-C"])
def test_an_error_at_any_moment(monkeypatch, tmp_path, trouble, moment):
    error = OSError(errno.ENOSPC, "No space") if trouble == "full disk" else KeyboardInterrupt()
    calls, fsync = [], os.fsync

    def failing(descriptor):
        calls.append(descriptor)
        if len(calls) > moment:
            raise error
        fsync(descriptor)

    with monkeypatch.context() as patch, tiny_parts(300):
        patch.setattr(os, "fsync", failing)
        with pytest.raises(type(error)) as raised:
            copine.ccig(NETWORK, output=tmp_path, n_jobs=1)
    assert trouble == "Ctrl-C" or "Make room, and the same call goes on" in str(raised.value)
    assert as_dict(copine.ccig(NETWORK, output=tmp_path)) == EXPECTED


def test_finished_work_is_not_repeated(tmp_path):
    whole = copine.ccig(NETWORK, n_jobs=1).stats.visited
    with tiny_parts(), pytest.warns(copine.LimitWarning, match="goes on from what is in"):
        copine.ccig(NETWORK, output=tmp_path, max_results=len(EXPECTED) * 2 // 3, n_jobs=1)
    parts = {path: path.read_bytes() for path in tmp_path.glob("*.parquet")}
    assert not copine.load(tmp_path).complete
    assert 0 < copine.ccig(NETWORK, output=tmp_path).stats.visited < whole * 2 // 3
    assert parts == {path: path.read_bytes() for path in parts}
    before = snapshot(tmp_path)
    again = copine.ccig(NETWORK, output=tmp_path)
    assert (again.stats.visited, again.complete, as_dict(again)) == (0, True, EXPECTED)
    assert snapshot(tmp_path) == before


def test_a_timeout(tmp_path):
    graph = random_network(1, 60, 400, 18, 0.7)
    with tiny_parts(1 << 20), pytest.warns(copine.LimitWarning, match="The same call goes on"):
        some = copine.ccig(graph, output=tmp_path, timeout=0.03)
    assert not some.complete
    assert rows(copine.ccig(graph, output=tmp_path)) == rows(copine.ccig(graph))


def test_results_on_disk_do_not_count_against_max_memory(tmp_path):
    graph = random_network(1, 60, 400, 18, 0.7)
    with pytest.warns(copine.LimitWarning, match="max_memory"):
        copine.ccig(graph, max_memory="1MB")
    assert copine.ccig(graph, max_memory="1MB", output=tmp_path).complete


def test_too_little_memory_can_be_raised_later(tmp_path):
    for memory in (10, 3000):
        with tiny_parts(), pytest.warns(copine.LimitWarning, match="max_memory"):
            assert not copine.ccig(NETWORK, output=tmp_path, max_memory=memory).complete
    assert as_dict(copine.ccig(NETWORK, output=tmp_path)) == EXPECTED


def test_a_running_search_can_be_loaded_but_not_joined(monkeypatch, tmp_path):
    checkpoint, seen = Folder.checkpoint, []

    def watched(self, tasks):
        checkpoint(self, tasks)
        seen.append(len(copine.load(tmp_path)))
        before = snapshot(tmp_path)
        with pytest.raises(BlockingIOError, match="in use by another run"):
            copine.ccig(NETWORK, output=tmp_path)
        assert snapshot(tmp_path) == before

    monkeypatch.setattr(Folder, "checkpoint", watched)
    with tiny_parts(1000):
        assert as_dict(copine.ccig(NETWORK, output=tmp_path, n_jobs=1)) == EXPECTED
    assert 0 < seen[0] < seen[-1]


def test_a_relative_folder_with_new_parents_can_be_moved(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    with tiny_parts(), pytest.warns(copine.LimitWarning):
        copine.ccig(NETWORK, output="runs/θ = 1", max_results=5)
    Path("runs/θ = 1").rename("moved")
    assert as_dict(copine.ccig(NETWORK, output="moved")) == EXPECTED
