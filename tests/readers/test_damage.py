"""A damaged file gives a result or an error that names it: never a crash."""

import gzip
import warnings

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rdkit import Chem

from nx_copine import CopineWarning, read_graphs, read_network
from tests.support.files import CASES, EDGES, ITEMS, put, workbook
from tests.support.networks import paper_example

_NOISE = st.sampled_from(
    [*map(str.encode, "\n\t ,;|\"'#-.01tvedx[]<>$"), b"\0", b"\xff", b"9" * 30]
)
_EDITS = st.lists(
    st.tuples(
        st.floats(0, 1), st.sampled_from([0, 0, 1, 1, 3, 20, 10**6]), st.lists(_NOISE, max_size=3)
    ),
    min_size=1,
    max_size=4,
)


def damaged(data, edits):
    for place, removed, added in edits:
        at = int(place * len(data))
        data = data[:at] + b"".join(added) + data[at + removed :]
    return data


def check(read, path):
    """The result's size, or the message of the error."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", CopineWarning)
        try:
            return len(list(read(path)))
        except ValueError as error:
            message = str(error)
    assert str(path.parent) in message
    return message


def _markup(generate):
    graph = paper_example()
    nx.set_node_attributes(
        graph, {n: "|".join(sorted(i)) for n, i in graph.nodes("items")}, "items"
    )
    return "\n".join(generate(graph)).encode()


def _as_edges(path):
    return read_network(path, ITEMS)


def _as_items(path):
    return read_network(EDGES, path)


_BLOCK = Chem.MolToMolBlock(Chem.MolFromSmiles("CO"))
SAMPLES = {
    **{p.name: (p.read_bytes(), _as_edges) for p in (CASES / "network").glob("edges*")},
    **{p.name: (p.read_bytes(), _as_items) for p in (CASES / "network").glob("items*")},
    **{p.name: (p.read_bytes(), read_graphs) for p in (CASES / "gspan").glob("c*")},
    "edges.gz": (gzip.compress(EDGES.read_bytes(), mtime=0), _as_edges),
    "utf16.tsv": (EDGES.read_text().encode("utf-16"), _as_edges),
    "net.graphml": (_markup(nx.generate_graphml), read_network),
    "net.gml": (_markup(nx.generate_gml), read_network),
    "m.csv": (b"id,smiles,class\na,CCO,1\nb,c1ccccc1,0\n", read_graphs),
    "m.smi": (b"CCO a\nc1ccccc1 b\n", read_graphs),
    "m.sdf": (f"a{_BLOCK}> <class>\n1\n\n$$$$\n".encode() * 2, read_graphs),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("damaged")


@pytest.mark.parametrize("name", sorted(SAMPLES))
@settings(max_examples=100)
@given(edits=_EDITS)
def test_a_damaged_file(name, edits, folder):
    data, read = SAMPLES[name]
    check(read, put(folder, name, damaged(data, edits)))


@settings(max_examples=40)
@given(edits=_EDITS)
def test_a_damaged_workbook(edits, folder):
    data = workbook(folder / "whole.xlsx", edges=[["v1", "v2"]]).read_bytes()
    check(read_network, put(folder, "e.xlsx", damaged(data, edits)))


@given(edits=_EDITS, part=st.integers(0, 3))
def test_a_damaged_data_set(edits, part, folder):
    parts = {"A": b"1, 2\n2, 1\n3, 4\n", "graph_indicator": b"1\n1\n2\n2\n"}
    parts |= {"graph_labels": b"1\n-1\n", "edge_labels": b"0\n0\n1\n"}
    for at, (name, data) in enumerate(parts.items()):
        put(folder, f"X_{name}.txt", damaged(data, edits) if at == part else data)
    check(read_graphs, folder / "X_A.txt")
