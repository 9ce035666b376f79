import csv
import gzip
import json
import re

import networkx as nx
import pandas
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from nx_copine import ccig, frequent_subgraphs, load, read_network
from nx_copine._storage import stored
from nx_copine._writers import writer
from tests.support.collections import labelled
from tests.support.networks import as_dict, random_network

pytestmark = pytest.mark.kernels

NAMES = st.text("ab7 é|\\\t\n\r,;\"'=+-@#", min_size=1, max_size=4)


def entries(cell):
    """A list cell's entries, by the rule that the manual gives."""
    plain = {"t": "\t", "n": "\n", "r": "\r"}
    parts = re.findall(r"(?:\\.|[^|])+", cell)
    return frozenset(re.sub(r"\\(.)", lambda m: plain.get(m[1], m[1]), part) for part in parts)


def read_back(path):
    with path.open(encoding="utf-8", newline="") as file:
        if path.suffix == ".jsonl":
            return [(frozenset(r["nodes"]), frozenset(r["items"])) for r in map(json.loads, file)]
        mark, delimiter = ("'", ",") if path.suffix == ".csv" else ("", "\t")
        rows = list(csv.DictReader(file, delimiter=delimiter))
    return [tuple(entries(row[c].removeprefix(mark)) for c in ("nodes", "items")) for row in rows]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("written")


@pytest.mark.parametrize("extension", ["tsv", "csv", "jsonl"])
@given(items=st.dictionaries(NAMES, st.sets(NAMES | st.just("x"), max_size=3), max_size=5))
def test_any_names_survive(extension, items, folder):
    groups = ccig(nx.path_graph(items), items, n_jobs=1)
    groups.write(path := folder / f"groups.{extension}")
    assert read_back(path) == list(as_dict(groups).items())
    assert path.read_bytes().count(b"\n") == len(groups) + (extension != "jsonl")


@given(
    edges=st.lists(st.tuples(*[NAMES.filter(lambda n: n == n.strip() and "\r" not in n)] * 2)),
    delimiter=st.sampled_from(",;\t"),
)
@example(edges=[("7", "7 \n7"), ("a", 'a" \nb')], delimiter=",")
@example(edges=[("a\nb", "c"), ("d", "e"), ("7", "f")], delimiter=",")
@example(edges=[("a\tb", "c"), ("d", "e\tf")], delimiter=";")
def test_any_names_that_the_csv_module_writes_are_read(edges, delimiter, folder):
    graph = nx.Graph([("x", "y"), *(edge for edge in edges if len(set(edge)) == 2)])
    with (path := folder / "edges.csv").open("w", encoding="utf-8", newline="") as file:
        rows = csv.writer(file, delimiter=delimiter, quoting=csv.QUOTE_ALL)
        rows.writerows([("source", "target"), *graph.edges])
    assert nx.utils.edges_equal(read_network(path).edges, graph.edges)


def test_the_papers_example(paper, tmp_path):
    ccig(paper, theta=2).write(tmp_path / "g.TSV.gz")
    lines = gzip.decompress((tmp_path / "g.TSV.gz").read_bytes()).decode().splitlines()
    assert lines[:2] == ["size\titemset_size\tnodes\titems", "4\t2\tv1|v4|v5|v6\ti1|i3"]
    assert len(lines) == 10


@pytest.mark.parametrize("name", ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "a;=1", '";"=1', "\t=1"])
def test_no_cell_of_a_csv_is_a_formula_in_any_locale(name, tmp_path):
    ccig(nx.empty_graph([name]), {name: {name}}).write(tmp_path / "g.csv")
    for delimiter in ",;":
        _, cells = csv.reader((tmp_path / "g.csv").read_text().splitlines(), delimiter=delimiter)
        assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in cells)
    assert read_back(tmp_path / "g.csv") == [({name}, {name})]


def test_json_keeps_numbers_and_tuples(tmp_path):
    nodes = [1, "1", (2, "a"), float("inf")]
    ccig(nx.path_graph(nodes), dict.fromkeys(nodes, (True,))).write(tmp_path / "g.jsonl")
    row = json.loads((tmp_path / "g.jsonl").read_text())
    assert (row["nodes"], row["items"]) == ([1, "inf", "1", [2, "a"]], [True])


@pytest.mark.parametrize("extension", ["tsv", "csv", "jsonl"])
def test_a_table_of_patterns_is_what_pandas_gets(extension, tmp_path):
    patterns = frequent_subgraphs({"a,1": labelled("A-B-C"), "b": labelled("A-B")}, 1)
    patterns.write(path := tmp_path / f"p.{extension}")
    if extension == "jsonl":
        table = pandas.read_json(path, lines=True)
    else:
        table = pandas.read_csv(path, sep="," if extension == "csv" else "\t")
        table["graph_ids"] = table["graph_ids"].str.split("|")
    assert table.to_dict("list") == patterns.to_pandas().to_dict("list")


def test_pieces_and_stored_results_give_the_same_file(tmp_path, monkeypatch):
    groups = ccig(random_network(1, 40, 90, 7, 0.6))
    groups.write(tmp_path / "whole.tsv")
    groups.save(tmp_path / "saved")
    monkeypatch.setattr(writer, "_IDS_IN_A_PIECE", 50)
    monkeypatch.setattr(writer, "_IDS_READ_AT_ONCE", 400)
    monkeypatch.setattr(stored, "SMALL_BYTES", 0)
    for results in groups, load(tmp_path / "saved"):
        results.write(tmp_path / "pieces.tsv")
        assert (tmp_path / "pieces.tsv").read_text() == (tmp_path / "whole.tsv").read_text()


@pytest.mark.parametrize("name", ["g.xlsx", "g", "g.gspan"])
def test_an_unknown_extension_is_refused(name, paper, tmp_path):
    with pytest.raises(ValueError, match=r"End it in \.tsv, \.csv, \.jsonl\."):
        ccig(paper).write(tmp_path / name)
    assert not any(tmp_path.iterdir())
