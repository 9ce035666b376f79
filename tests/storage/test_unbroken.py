"""Methods that cannot resume write as they go, and start afresh."""

import errno
import os
import warnings
from functools import partial

import pandas as pd
import pytest

import nx_copine as copine
from tests.support.folders import labelled_graphs, remains_at_each_moment, rows, tiny_parts
from tests.support.networks import random_network

GROUPS = partial(copine.ccig, random_network(4, 14, 36, 7, 0.7))
PATTERNS = partial(copine.frequent_subgraphs, labelled_graphs(1), 2)

every_method = pytest.mark.parametrize(
    ("search", "method"), [(GROUPS, "copine"), (PATTERNS, "mofa"), (PATTERNS, "cmfsm")]
)


@every_method
@pytest.mark.parametrize("n_jobs", [1, 3])
def test_each_result_is_there_once_however_often_it_is_stopped(tmp_path, search, method, n_jobs):
    expected = rows(search())
    search = partial(search, method=method, output=tmp_path, n_jobs=n_jobs)
    with tiny_parts(1000):
        for most in (len(expected) // 2, 3, len(expected) - 1):
            with pytest.warns(copine.LimitWarning, match="cannot resume, so it starts afresh"):
                some = rows(search(max_results=most))
            assert some == [row for row in expected if row in some]
            assert len(some) == len(pd.read_parquet(tmp_path)) == most
            assert not copine.load(tmp_path).complete
        assert rows(search()) == rows(copine.load(tmp_path)) == expected
    assert len(pd.read_parquet(tmp_path)) == len(expected)
    assert search().stats.visited == 0


@pytest.mark.parametrize(("top", "next_method"), [(None, "auto"), (20, "copine")])
def test_a_kill_at_any_moment_of_a_second_run(monkeypatch, tmp_path, top, next_method):
    search, true = partial(GROUPS, top=top, n_jobs=1), set(rows(GROUPS()))

    def twice(folder):
        with warnings.catch_warnings(action="ignore", category=copine.LimitWarning):
            search(method="copine", output=folder, max_results=30)
        search(method="copine", output=folder)

    expected = rows(search())
    for folder in remains_at_each_moment(monkeypatch, tmp_path, twice):
        if (folder / "_manifest.json").exists():
            so_far = rows(copine.load(folder))
            assert len(set(so_far) & true) == len(so_far)
        assert rows(search(method=next_method, output=folder)) == expected
        assert len(pd.read_parquet(folder)) == len(expected)


def test_results_are_written_while_the_search_runs(monkeypatch, tmp_path):
    calls, fsync = [], os.fsync

    def failing(descriptor):
        calls.append(descriptor)
        if len(calls) > 12:
            raise OSError(errno.ENOSPC, "No space")
        fsync(descriptor)

    with monkeypatch.context() as patch, tiny_parts(300):
        patch.setattr(os, "fsync", failing)
        with pytest.raises(OSError, match="Make room"):
            GROUPS(method="copine", output=tmp_path, n_jobs=1)
    assert 0 < len(copine.load(tmp_path)) < len(GROUPS())


@every_method
def test_work_that_could_be_resumed_is_not_thrown_away(tmp_path, search, method):
    with tiny_parts(300), pytest.warns(copine.LimitWarning):
        search(output=tmp_path, max_results=5, n_jobs=1)
    with pytest.raises(ValueError, match=f"unfinished search .*{method}.* cannot go on"):
        search(output=tmp_path, method=method)


def test_the_size_up_to_which_all_is_there_is_stored(tmp_path):
    search = partial(PATTERNS, method="cmfsm", output=tmp_path / "run")
    with pytest.warns(copine.LimitWarning, match="complete up to 2 edges"):
        some = search(max_results=int((PATTERNS().edge_counts <= 2).sum()) + 1)
    some.save(tmp_path / "saved")
    loaded = map(copine.load, tmp_path.iterdir())
    assert [patterns.complete_up_to for patterns in (some, *loaded)] == [2, 2, 2]
    assert search().complete_up_to is copine.load(tmp_path / "run").complete_up_to is None
