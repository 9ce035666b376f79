"""The same findings from a Dask cluster, and from a folder."""

from unittest import mock

import numpy as np
import pytest
from matplotlib.figure import Figure

import nx_copine as copine
from nx_copine._cluster import checks
from tests.support.clusters import running_cluster
from tests.support.networks import random_network


@pytest.fixture(scope="module")
def groups():
    return copine.ccig(random_network(3, 60, 150, 6, 0.5), theta=2)


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with running_cluster(tmp_path_factory.mktemp("cluster"), 1, 1) as cluster:
        yield cluster.client


@pytest.mark.parametrize("count", [1, 70])
def test_a_seed_gives_the_same_values_on_a_cluster(groups, client, count):
    there = copine.significance(groups, permutations=count, seed=4, client=client)
    assert np.array_equal(there, copine.significance(groups, permutations=count, seed=4))


def test_workers_with_another_version_are_refused(groups, client):
    with (
        mock.patch("nx_copine._cluster.checks.__version__", "0.0.0"),
        pytest.raises(RuntimeError, match=r"Dask worker .* this process has 0\.0\.0"),
    ):
        copine.significance(groups, client=client)


def test_a_wait_for_workers_is_explained(groups, tmp_path):
    with (
        running_cluster(tmp_path) as cluster,
        mock.patch.object(checks, "_PATIENCE_SECONDS", 0.1),
        mock.patch.object(checks, "warn") as warn,
    ):
        warn.side_effect = lambda message: cluster.add_workers(1)
        p = copine.significance(groups, permutations=3, seed=4, client=cluster.client)
    assert "has no workers" in warn.call_args.args[0]
    assert np.array_equal(p, copine.significance(groups, permutations=3, seed=4))


def test_loaded_groups_need_no_graph(groups, tmp_path):
    def findings(groups):
        chosen = groups.with_items(0).maximal().distinct().containing(range(30), match="any")
        chosen.to_gmt(tmp_path / "groups.gmt")
        chosen.to_graphml(tmp_path / "groups.graphml")
        return (
            [file.read_bytes() for file in sorted(tmp_path.glob("groups.*"))],
            copine.significance(chosen, permutations=19, seed=0).tolist(),
            chosen.plot_group(ax=Figure().subplots()).get_xlabel(),
        )

    groups.save(tmp_path / "saved")
    assert findings(copine.load(tmp_path / "saved")) == findings(groups)
