import json
from functools import partial
from pathlib import Path

import networkx as nx
import pytest

import nx_copine as copine
from nx_copine._cli import searching
from tests.support import real_data
from tests.support.clusters import running_cluster
from tests.support.files import CASES, EDGES, ITEMS


@pytest.fixture
def ccig(command):
    return partial(command, "ccig", EDGES, ITEMS)


def nodesets(ended):
    assert ended.status == 0, ended.err
    return [frozenset(row["nodes"].split("|")) for row in ended.rows]


def test_results_go_to_standard_output_and_the_summary_to_standard_error(ccig, paper):
    ended = ccig("--theta 2")
    assert nodesets(ended) == list(copine.ccig(paper, theta=2).nodesets)
    assert "6 nodes, 8 edges" in ended.err
    assert "9 groups in" in ended.err
    assert ccig("--theta 2 --quiet") == (0, ended.out, "")
    assert ccig("--theta 9 -q") == (0, "size\titemset_size\tnodes\titems\n", "")


@pytest.mark.parametrize(
    ("options", "in_python"),
    [
        ("--min-size 2 -j 1", lambda groups: groups[groups.sizes >= 2]),
        ("--top 3", lambda groups: groups[:3]),
        ("--maximal", lambda groups: groups.maximal()),
        ("--distinct 0.3", lambda groups: groups.distinct(0.3)),
        ("--containing v1 v3", lambda groups: groups.containing(["v1", "v3"])),
        ("--with-items i4 i5 --match any", lambda g: g.with_items(["i4", "i5"], match="any")),
        ("--with-items i2 --maximal", lambda groups: groups.with_items("i2").maximal()),
        ("--method copine --sharing private --split half", lambda groups: groups),
        ("--balance donation --order sorted --progress", lambda groups: groups),
    ],
)
def test_an_option_does_what_the_library_does(options, in_python, ccig, paper):
    expected = in_python(copine.ccig(paper, theta=2))
    assert nodesets(ccig("--theta 2", options)) == list(expected.nodesets)


def test_counts_and_p_values_are_the_librarys(ccig, paper):
    counts = {int(row["theta"]): int(row["groups"]) for row in ccig("--count").rows}
    assert counts == copine.count_ccig(paper)
    expected = copine.significance(copine.ccig(paper), permutations=19, seed=3)
    rows = ccig("--significance --permutations 19 --seed 3").rows
    assert [float(row["p_value"]) for row in rows] == expected.tolist()


def test_one_run_writes_many_files(ccig, paper):
    ended = ccig("--theta 2 -o g.csv -o g.jsonl.gz -o g.gmt -o g.graphml -o g.png -o run")
    assert (ended.status, ended.out) == (0, "")
    groups = copine.ccig(paper, theta=2)
    for name in "g.csv", "g.jsonl.gz", "g.gmt":
        (groups.to_gmt if name == "g.gmt" else groups.write)(f"expected-{name}")
        assert Path(name).read_bytes() == Path(f"expected-{name}").read_bytes()
    assert nx.read_graphml("g.graphml").nodes["v5"]["group_0"]
    assert Path("g.png").read_bytes().startswith(b"\x89PNG")
    assert copine.load("run").nodesets == groups.nodesets
    assert ccig("--plot-group 0 -o one.svg").status == 0
    assert "<svg" in Path("one.svg").read_text()


def test_the_format_of_standard_output_can_be_chosen(ccig):
    first = ccig("--theta 2 --to jsonl").out.splitlines()[0]
    assert json.loads(first)["items"] == ["i1", "i3"]


def test_too_many_results_to_hold_are_streamed(ccig, monkeypatch):
    expected = nodesets(ccig())
    assert sorted(map(sorted, nodesets(ccig("--order found")))) == sorted(map(sorted, expected))
    monkeypatch.setattr(searching, "MOST_SORTED_BYTES", 50)
    ended = ccig()
    assert sorted(map(sorted, nodesets(ended))) == sorted(map(sorted, expected))
    assert "unsorted" in ended.err
    assert nodesets(ccig("--order sorted")) == expected


@pytest.mark.parametrize("more", ["", "--order sorted", "--significance"])
def test_a_limit_gives_status_3_and_what_was_found(more, ccig):
    ended = ccig("--max-results 2 -q", more)
    assert (ended.status, len(ended.rows)) == (3, 2)
    assert "warning: The search stopped at --max-results 2" in ended.err


def test_a_folder_resumes_even_if_the_library_began_it(ccig, paper):
    with pytest.warns(copine.LimitWarning):
        copine.ccig(paper, max_results=1, output="run")
    assert ccig("--max-results 2 -o run/").status == 3
    assert nodesets(ccig("-o run/ -o -")) == nodesets(ccig())


def test_a_scheduler_gives_the_same_results(ccig, tmp_path):
    with running_cluster(tmp_path, 1) as cluster:
        assert nodesets(ccig("--division circle --scheduler", cluster.address)) == nodesets(ccig())


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--theta 0", "--theta must be a positive integer"),
        ("--theta many", "invalid int value"),
        ("--sharing none", "'sharing' does not apply to the method Closure"),
        ("--containing V1", "no node 'V1'. Did you mean 'v1'?"),
        ("--seed 0", "--seed needs --significance"),
        ("--count --top 3", "--top does not apply to --count"),
        ("--maximal --order found", "--order found"),
        ("--edge-columns 1 9", "Give --edge-columns as names"),
        ("--encoding klingon", "such as --encoding 'cp1252'"),
        ("--to xml", "--to must be one of"),
        ("-o g.xlsx", "End it in .tsv"),
        ("-o absent/g.tsv", "there is no folder"),
        ("-o g.png --plot-group 99", "counts from 0"),
    ],
)
def test_bad_usage_gives_status_2_and_leaves_the_old_file(options, message, ccig, tmp_path):
    Path("old.tsv").write_text("old")
    ended = ccig("-o old.tsv", options)
    assert (ended.status, ended.out) == (2, "")
    assert message in ended.err
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"old.tsv": "old"}


def test_bad_input_is_explained_in_the_commands_own_words(command):
    ended = command("ccig", EDGES, CASES / "network" / "bad-items-other-ids.tsv")
    assert (ended.status, "'ENSG1'" in ended.err) == (2, True)
    assert "has no items" in command("ccig", EDGES).err
    Path("edge_header.txt").write_text("a sep=1\x1b b\nb sep=1\x1b c\n")
    error = command("ccig edge_header.txt", ITEMS).err
    assert "edge_header.txt, line 1, 'a sep=1\\x1b b'" in error
    assert "as in --edge-columns 1 3." in error


def test_an_input_is_never_replaced(command):
    Path("items.tsv").write_bytes(ITEMS.read_bytes())
    assert command("ccig", EDGES, "items.tsv -o ./items.tsv").status == 2
    assert Path("items.tsv").read_bytes() == ITEMS.read_bytes()


@real_data.needs_data()
def test_symatlas_gives_its_published_answer(command):
    files = (real_data.DATA / "networks" / f"symatlas.{kind}.tsv" for kind in ("edges", "items"))
    rows = command("ccig", *files, "--theta 5").rows
    (answer,) = (r for r in real_data.answers("ccig") if (r["data"], r["theta"]) == ("symatlas", 5))
    assert len(rows) == answer["results"]
    assert sum(row["nodes"].count("|") + 1 for row in rows) == answer["sum_of_sizes"]
