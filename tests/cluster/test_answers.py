"""A cluster gives what one thread gives."""

import pytest
from distributed import Client, LocalCluster

import nx_copine as copine
from nx_copine._model.methods import DIVISIONS
from tests.support import real_data
from tests.support.folders import labelled_graphs, rows
from tests.support.networks import as_dict, by_itemsets, random_network

NETWORK = random_network(2, 80, 500, 16, 0.65)


@pytest.mark.parametrize("on_disk", [False, True], ids=["memory", "disk"])
@pytest.mark.parametrize("division", DIVISIONS)
def test_groups_under_each_division(client, tmp_path, division, on_disk):
    options = {"method": copine.Closure(division=division), "output": tmp_path if on_disk else None}
    groups = copine.ccig(NETWORK, theta=2, client=client, **options)
    assert groups.complete
    assert groups.stats.n_jobs == 3
    assert rows(groups) == rows(copine.ccig(NETWORK, theta=2, n_jobs=1))


@pytest.mark.parametrize("on_disk", [False, True], ids=["memory", "disk"])
@pytest.mark.parametrize("division", DIVISIONS)
def test_patterns_under_each_division(client, tmp_path, division, on_disk):
    graphs = labelled_graphs(1, 8, 10, 16, directed=on_disk)
    options = {"method": copine.GSpan(division=division), "output": tmp_path if on_disk else None}
    patterns = copine.frequent_subgraphs(graphs, 2, min_edges=0, client=client, **options)
    assert rows(patterns) == rows(copine.frequent_subgraphs(graphs, 2, min_edges=0, n_jobs=1))


@pytest.mark.parametrize("on_disk", [False, True], ids=["memory", "disk"])
def test_workers_count_the_patterns_that_a_contrast_drops(client, tmp_path, on_disk):
    graphs = labelled_graphs(1, 8, 10, 16)
    options = {"against": labelled_graphs(2, 8, 10, 16), "max_against_support": 0}
    expected = copine.frequent_subgraphs(graphs, 2, **options)
    output = tmp_path if on_disk else None
    patterns = copine.frequent_subgraphs(graphs, 2, client=client, output=output, **options)
    assert patterns.stats.tests == len(copine.frequent_subgraphs(graphs, 2)) > len(patterns)
    assert patterns.to_pandas().equals(expected.to_pandas())


def test_fragments(client, tmp_path):
    molecules = {"a": "Oc1ccccc1", "b": "COc1ccccc1", 3: "Nc1ccccc1O", 4: "CCO"}
    expected = copine.chem.frequent_fragments(molecules, 2, rings=True)
    copine.chem.frequent_fragments(molecules, 2, rings=True, client=client, output=tmp_path)
    fragments = copine.load(tmp_path, molecules)
    assert fragments.smarts == expected.smarts
    assert list(fragments[-1].occurrences()) == list(expected[-1].occurrences())


@real_data.needs_data()
@pytest.mark.parametrize("kind", ["all", "closed"])
def test_real_molecules(client, tmp_path, kind):
    graphs = real_data.molecules("Chemical_340")
    patterns = copine.frequent_subgraphs(graphs, 7, kind=kind, client=client, output=tmp_path)
    expected = copine.frequent_subgraphs(graphs, 7, kind=kind)
    assert patterns.supports.tolist() == expected.supports.tolist()
    assert patterns[::53].to_pandas().equals(expected[::53].to_pandas())


@pytest.mark.parametrize(("nodes", "items"), [(0, 1), (1, 1), (40, 7)])
@pytest.mark.parametrize("division", ["dynamic", "increment"])
def test_against_brute_force(client, nodes, items, division):
    graph = random_network(3, nodes, 3 * nodes, items, 0.7)
    groups = copine.ccig(graph, client=client, method=copine.Closure(division=division))
    assert as_dict(groups) == by_itemsets(graph, 1)


@real_data.needs_data()
def test_a_real_network(client, tmp_path):
    groups = copine.ccig(real_data.network("symatlas"), theta=5, client=client, output=tmp_path)
    assert len(set(groups.nodesets)) == len(groups) == 75_809


@pytest.mark.parametrize("on_disk", [False, True], ids=["memory", "disk"])
def test_top(client, tmp_path, on_disk):
    groups = copine.ccig(NETWORK, top=9, client=client, output=tmp_path if on_disk else None)
    assert rows(groups) == rows(copine.ccig(NETWORK)[:9])


def test_max_results(client):
    every = rows(copine.ccig(NETWORK))
    with pytest.warns(copine.LimitWarning, match="max_results=50"):
        some = copine.ccig(NETWORK, client=client, max_results=50)
    assert not some.complete
    assert len(set(rows(some)) & set(every)) == len(some) == 50
    assert copine.ccig(NETWORK, client=client, max_results=len(every)).complete


def test_max_memory(client):
    with pytest.warns(copine.LimitWarning, match="max_memory"):
        some = copine.ccig(NETWORK, client=client, max_memory="200kB")
    assert not some.complete
    assert set(rows(some)) < set(rows(copine.ccig(NETWORK)))


def test_n_jobs_is_for_each_worker(client):
    assert copine.ccig(NETWORK, theta=8, client=client, n_jobs=1).stats.n_jobs == 2


def test_a_local_cluster_of_threads(tmp_path):
    quiet = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    where = {"host": "127.0.0.1", "protocol": "tcp", "local_directory": tmp_path}
    with (
        LocalCluster(
            n_workers=2, processes=False, dashboard_address=None, scheduler_kwargs=quiet, **where
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        assert rows(copine.ccig(NETWORK, client=client)) == rows(copine.ccig(NETWORK))


def test_a_method_that_needs_shared_memory_says_what_to_use(client):
    with pytest.raises(ValueError, match=r"client does not apply.*'copine'.*method='auto'"):
        copine.ccig(NETWORK, method="copine", client=client)


def test_an_address_is_not_a_client():
    with pytest.raises(TypeError, match=r"Client\(address\)"):
        copine.ccig(NETWORK, client="tcp://127.0.0.1:8786")
