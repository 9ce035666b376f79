"""Folders that nx-copine 0.1.0 wrote must open for ever. Never write these samples again."""

from pathlib import Path

import networkx as nx
import pytest

import nx_copine as copine
from tests.support.folders import rows, snapshot

SAMPLES = Path(__file__).parent / "version_1"


def network():
    graph = nx.path_graph([1, "1", (2, "b"), 2.5])
    held = [{"x", 7}, {"x", 7, ("y", None)}, {"x", ("y", None)}, {b"z"}]
    nx.set_node_attributes(graph, dict(zip(graph, held, strict=True)), "items")
    return graph


def graphs():
    ring, chain = nx.cycle_graph("abc", nx.DiGraph), nx.path_graph("pqr", nx.DiGraph)
    for graph in (ring, chain):
        nx.set_node_attributes(graph, dict(zip(graph, ["C", 6, ("N", 1)], strict=True)), "atom")
        nx.set_edge_attributes(graph, 1.5, "label")
    return {"ring": ring, ("chain", 2): chain, 3: ring.copy()}


GROUPS = [
    ({1, "1", (2, "b")}, {"x"}),
    ({1, "1"}, {"x", 7}),
    ({"1", (2, "b")}, {"x", ("y", None)}),
    ({"1"}, {"x", 7, ("y", None)}),
    ({2.5}, {b"z"}),
]


def test_groups_from_a_search():
    before = snapshot(SAMPLES)
    groups = copine.load(SAMPLES / "groups", network())
    assert (rows(groups), groups.complete) == (GROUPS, True)
    assert groups[0].size() == 2
    assert snapshot(SAMPLES) == before


def test_groups_that_were_saved():
    assert rows(copine.load(SAMPLES / "groups_saved")) == GROUPS[::-2]


def test_an_unfinished_search():
    groups = copine.load(SAMPLES / "groups_unfinished")
    assert not groups.complete
    assert 0 < len(groups) < len(GROUPS)
    assert all(row in GROUPS for row in rows(groups))


def test_patterns():
    patterns = copine.load(SAMPLES / "patterns", graphs())
    assert patterns.supports.tolist() == [3] * 6 + [2] * 4
    assert patterns.edge_counts.tolist() == [2, 1, 1, 0, 0, 0, 3, 2, 2, 1]
    assert patterns[0].graph_ids == ["ring", ("chain", 2), 3]
    ring = patterns[6]
    atoms = dict(ring.graph.nodes(data="atom"))
    edges = {(atoms[u], atoms[v], label) for u, v, label in ring.graph.edges(data="label")}
    assert edges == {("C", 6, 1.5), (6, ("N", 1), 1.5), (("N", 1), "C", 1.5)}
    assert [view.graph["graph_id"] for view in ring.occurrences()] == ["ring", 3]
    assert set(patterns) == set(
        copine.frequent_subgraphs(graphs(), 2, node_label="atom", min_edges=0)
    )


MOLECULES = {"acetic": "CC(=O)O", "broken": "C1CC", "formic": "OC=O"}


def test_fragments_with_a_contrast():
    fragments = copine.load(SAMPLES / "fragments_saved", MOLECULES)
    assert fragments.smarts == ["[#6](=[#8])-[#8]"]
    assert (fragments.supports.tolist(), fragments.against_supports.tolist()) == ([2], [0])
    assert fragments.q_values.tolist() == [pytest.approx(0.3)]
    assert list(fragments.invalid) == ["broken"]
    assert [found.graph_id for found in fragments[0].occurrences()] == ["acetic", "formic"]
