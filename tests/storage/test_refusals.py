"""A folder that is not fit is refused with the reason, and left as it was."""

import json

import networkx as nx
import pytest

import nx_copine as copine
from tests.support.folders import rows, snapshot, tiny_parts
from tests.support.networks import random_network

NETWORK = random_network(4, 14, 36, 7, 0.7)


@pytest.fixture(params=["finished", "unfinished"])
def folder(request, tmp_path):
    with tiny_parts(), pytest.warns(copine.LimitWarning):
        copine.ccig(NETWORK, output=tmp_path, max_results=30, n_jobs=1)
    if request.param == "finished":
        copine.ccig(NETWORK, output=tmp_path)
    return tmp_path


def refused(folder, error, reason, graph=NETWORK, **options):
    before = snapshot(folder)
    with pytest.raises(error, match=reason):
        copine.ccig(graph, output=folder, **options)
    assert snapshot(folder) == before


def edit_manifest(folder, **changes):
    path = folder / "_manifest.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))


def test_other_settings(folder):
    refused(folder, ValueError, "other settings: theta=1, and this call has theta=2", theta=2)
    refused(folder, ValueError, "min_size=1, and this call has min_size=3", min_size=3)
    refused(folder, ValueError, "top=None, and this call has top=4", top=4)


def test_other_input(folder):
    fewer_edges, more_items = NETWORK.copy(), NETWORK.copy()
    fewer_edges.remove_edge(*next(iter(NETWORK.edges)))
    more_items.nodes[0]["items"] = {"new", *NETWORK.nodes[0]["items"]}
    for graph in (fewer_edges, more_items, nx.relabel_nodes(NETWORK, {13: "13"})):
        refused(folder, ValueError, "other input", graph)


def test_the_same_graph_built_in_another_order_is_the_same_input(folder):
    graph = nx.Graph(reversed(list(NETWORK.edges)))
    graph.add_nodes_from(NETWORK.nodes(data=True))
    method = copine.Closure(split="half")
    assert rows(copine.ccig(graph, output=folder, method=method)) == rows(copine.ccig(NETWORK))


def test_a_newer_format(folder):
    edit_manifest(folder, format_version=2, written_by="9.0")
    refused(folder, ValueError, "newer format, version 2, from nx-copine 9.0")
    with pytest.raises(ValueError, match="pip install --upgrade"):
        copine.load(folder)


def test_only_a_finished_search_outlives_its_version(folder, monkeypatch):
    monkeypatch.setattr("nx_copine._storage.admission.__version__", "9.0")
    if copine.load(folder).complete:
        assert copine.ccig(NETWORK, output=folder).complete
    else:
        refused(folder, ValueError, r"of 9.0 cannot go on with. load\(\) still opens it")


def flip(path):
    content = bytearray(path.read_bytes())
    content[len(content) // 3] ^= 1
    path.write_bytes(content)


@pytest.mark.parametrize("files", ["part-*", "_input/nodes*"])
@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (flip, "checksum"),
        (lambda path: path.write_bytes(path.read_bytes()[:-9]), "bytes, not"),
        (lambda path: path.unlink(), "missing"),
    ],
)
def test_a_damaged_file(folder, files, damage, reason):
    path = min(folder.glob(files))
    damage(path)
    refused(folder, ValueError, f"{path.name} is damaged: .*{reason}")
    with pytest.raises(ValueError, match=f"{path.name} is damaged: .*{reason}"):
        copine.load(folder)


def test_a_large_folder_is_checked_as_it_is_read(tmp_path):
    copine.ccig(NETWORK, output=tmp_path)
    (path,) = tmp_path.glob("part-*")
    flip(path)
    with tiny_parts(), pytest.raises(ValueError, match=f"{path.name} is damaged"):
        rows(copine.load(tmp_path))


def test_a_damaged_manifest(folder):
    edit_manifest(folder, parts=[])
    refused(folder, ValueError, "_manifest.json is damaged: it was changed")
    (folder / "_manifest.json").write_text("{")
    refused(folder, ValueError, "_manifest.json is damaged: it is not JSON")
    (folder / "_manifest.json").write_text("[]")
    refused(folder, ValueError, "not a manifest of nx-copine")
    (folder / "_manifest.json").unlink()
    refused(folder, FileExistsError, "not part of a result")


@pytest.mark.parametrize("name", ["notes.txt", "part-000009-0123abcd.parquet"])
def test_other_files_beside_results(folder, name):
    (folder / name).write_text("mine")
    refused(folder, FileExistsError, name)
    assert len(copine.load(folder))


@pytest.mark.parametrize("name", ["thesis.tex", ".git", "_input", "part-00000.parquet"])
def test_someone_elses_folder(tmp_path, name):
    (tmp_path / name).write_text("mine")
    refused(tmp_path, FileExistsError, name)
    with pytest.raises(FileExistsError, match=name):
        copine.ccig(NETWORK).save(tmp_path)
    with pytest.raises(FileNotFoundError, match=r"it has no _manifest\.json"):
        copine.load(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == [name]


def test_what_a_file_manager_leaves_is_no_obstacle(folder):
    (folder / ".DS_Store").write_text("x")
    assert copine.ccig(NETWORK, output=folder).complete


def test_saving_never_replaces_results(folder):
    before = snapshot(folder)
    with pytest.raises(FileExistsError, match="already holds results"):
        copine.ccig(NETWORK).save(folder)
    assert snapshot(folder) == before


def test_a_saved_selection_is_not_taken_for_a_finished_search(tmp_path):
    copine.ccig(NETWORK)[:3].save(tmp_path)
    refused(tmp_path, FileExistsError, "saved, not a search")


def test_what_is_not_a_folder(tmp_path):
    (tmp_path / "file").touch()
    for output, error in [
        (tmp_path / "file", NotADirectoryError),
        (True, TypeError),
        ("", ValueError),
        ("s3://bucket/run", ValueError),
    ]:
        with pytest.raises(error, match="output must be"):
            copine.ccig(NETWORK, output=output)
    with pytest.raises(FileNotFoundError, match="no such folder"):
        copine.load(tmp_path / "absent")


def test_a_value_that_only_a_pickle_could_hold(tmp_path):
    graph = nx.path_graph([1, ("a", object())])
    nx.set_node_attributes(graph, dict.fromkeys(graph, ("x",)), "items")
    refused(tmp_path, TypeError, r"Cannot store the node \('a', <object", graph)


def test_another_graph_gives_no_views(folder):
    rewired = NETWORK.copy()
    rewired.add_edge(*next(nx.non_edges(NETWORK)))
    for graph, reason in [
        (nx.path_graph(3), "lacks the nodes 3, 4"),
        (nx.path_graph(15), "also has the nodes 14"),
        (rewired, "other edges"),
    ]:
        with pytest.raises(ValueError, match=f"not the graph.*{reason}"):
            copine.load(folder, graph)
