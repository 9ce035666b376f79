"""Groups come back from a folder as they went in."""

import copy
import datetime
import pickle
import shutil
from decimal import Decimal
from uuid import UUID

import duckdb
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nx_copine as copine
from nx_copine._storage.parquet import Reader
from nx_copine._storage.values import value_columns, values_of
from tests.support.folders import rows, tiny_parts
from tests.support.networks import random_network, to_igraph

NETWORK = random_network(5, 30, 90, 8, 0.7)
ODD = [1, "1", (1,), (1, ("a", None)), 2.5, 2**70, "", "\udcff\0é", b"1", frozenset({1, "b"})]
ODD += [float("inf"), datetime.date(2020, 1, 2), Decimal("0.10"), UUID(int=7), False]

values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | st.text()
    | st.binary() | st.dates() | st.datetimes() | st.uuids(),
    lambda inner: st.lists(inner).map(tuple) | st.frozensets(inner),
    max_leaves=5,
)  # fmt: skip


@given(st.lists(values, max_size=4))
def test_values_keep_their_types(originals):
    back = values_of(value_columns(originals, "node")["json"])
    assert back == originals
    assert list(map(type, back)) == list(map(type, originals))


def test_numpy_scalars_become_the_python_values_that_they_equal():
    originals = [np.int64(3), np.str_("a"), (np.float32(0.5), np.True_)]
    assert values_of(value_columns(originals, "node")["json"]) == [3, "a", (0.5, True)]


@pytest.fixture(params=["output", "save"])
def stored(request, tmp_path):
    """The groups in memory, and the same groups left on disk in many parts."""
    groups = copine.ccig(NETWORK)
    with tiny_parts():
        if request.param == "save":
            groups.save(tmp_path)
        else:
            copine.ccig(NETWORK, output=tmp_path, n_jobs=2)
        assert len(list(tmp_path.glob("*.parquet"))) > 3
        yield groups, copine.load(tmp_path, NETWORK)


def test_any_way_through_the_rows(stored):
    groups, loaded = stored
    shuffled = np.random.default_rng(1).permutation(len(groups))[:30]
    for index in (slice(None), slice(None, None, -1), slice(3, None, 7), shuffled, [2, 2], []):
        assert rows(loaded[index]) == rows(groups[index])
    assert loaded.sizes.tolist() == groups.sizes.tolist()
    assert loaded[5:].itemset_sizes.tolist() == groups[5:].itemset_sizes.tolist()
    assert loaded.to_pandas().equals(groups.to_pandas())
    assert repr(loaded) == repr(groups)
    assert nx.utils.graphs_equal(loaded[-9], groups[-9])


@pytest.mark.parametrize("part", [slice(None), slice(5, 40)])
def test_filters(stored, part):
    groups, loaded = (results[part] for results in stored)
    assert rows(loaded.maximal()) == rows(groups.maximal())
    assert rows(loaded.distinct()) == rows(groups.distinct())
    assert rows(loaded.containing(3).with_items(2)) == rows(groups.containing(3).with_items(2))


def test_a_pickle_or_a_new_save_needs_the_folder_no_more(stored, tmp_path, tmp_path_factory):
    groups, loaded = stored
    pickled, twin, other = pickle.dumps(loaded), copy.deepcopy(loaded), tmp_path_factory.mktemp("b")
    loaded[::-2].save(other)
    shutil.rmtree(tmp_path)
    assert rows(pickle.loads(pickled)) == rows(twin) == rows(groups)
    assert rows(copine.load(other)) == rows(groups[::-2])


def test_only_what_is_asked_for_is_read(stored, tmp_path, monkeypatch):
    column, reads = Reader.column, []

    def watched(self, name, groups=None):
        reads.append((name, groups))
        return column(self, name, groups)

    loaded = copine.load(tmp_path)
    monkeypatch.setattr(Reader, "column", watched)
    assert len(loaded) == len(stored[0])
    assert not reads
    assert loaded.sizes[0] == len(loaded.nodesets[0])
    assert [len(groups) for name, groups in reads if name == "nodes"] == [1]


def test_pandas_and_duckdb_read_the_parts(stored, tmp_path):
    groups = stored[0]
    names = pd.read_parquet(tmp_path / "_input" / "nodes.parquet")["name"].astype(int)
    table = pd.read_parquet(tmp_path)
    assert len(table) == len(groups)
    assert {frozenset(names[numbers]) for numbers in table["nodes"]} == set(groups.nodesets)
    with duckdb.connect() as database:
        query = f"SELECT sum(size), sum(len(items)) FROM '{tmp_path}/*.parquet'"
        assert database.sql(query).fetchall() == [(groups.sizes.sum(), groups.itemset_sizes.sum())]


def test_odd_nodes_and_items(tmp_path):
    graph = nx.cycle_graph(ODD)
    items = {node: ODD[at : at + 3] for at, node in enumerate(ODD)}
    groups = copine.ccig(graph, items)
    groups.save(tmp_path)
    assert rows(copine.load(tmp_path)) == rows(groups)
    assert {repr(node) for view in copine.load(tmp_path, graph) for node in view} == set(
        map(repr, ODD)
    )


def test_without_the_graph_there_is_all_but_views(tmp_path):
    groups = copine.ccig(NETWORK, theta=2, min_size=2)
    groups.save(tmp_path)
    loaded = pickle.loads(pickle.dumps(copine.load(tmp_path)))
    assert (loaded.stats, loaded.complete) == (groups.stats, True)
    assert rows(loaded.maximal()) == rows(groups.maximal())
    p_values = [copine.significance(g, permutations=5, seed=1).tolist() for g in (loaded, groups)]
    assert p_values[0] == p_values[1]
    with pytest.raises(ValueError, match=r"without their graph.*load\(folder, G\)"):
        loaded[0]


def test_igraph(tmp_path):
    graph = to_igraph(NETWORK)
    groups = copine.ccig(graph, output=tmp_path)
    loaded = copine.load(tmp_path, graph)
    assert loaded[0].indices == groups[0].indices == sorted(copine.ccig(graph).nodesets[0])
    assert len(loaded.to_cover()) == len(groups)


def test_an_incomplete_result_stays_so(tmp_path):
    with pytest.warns(copine.LimitWarning):
        copine.ccig(NETWORK, max_results=4).save(tmp_path)
    loaded = copine.load(tmp_path)
    assert (len(loaded), loaded.complete) == (4, False)


@pytest.mark.parametrize("graph", [NETWORK, nx.Graph()])
def test_no_results(tmp_path, graph):
    copine.ccig(graph, theta=99, output=tmp_path / "a").save(tmp_path / "b")
    for folder in tmp_path.iterdir():
        loaded = copine.load(folder, graph)
        assert (len(loaded), loaded.complete, loaded.sizes.tolist()) == (0, True, [])
        assert "nodes" in pd.read_parquet(folder)
