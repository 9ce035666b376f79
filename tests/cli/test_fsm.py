from pathlib import Path

import pytest

import nx_copine as copine
from tests.support import real_data
from tests.support.files import CASES

CLEAN = CASES / "gspan" / "clean.txt"
SCREEN = {
    "toluene": ("Cc1ccccc1", "on"),
    "phenol": ("Oc1ccccc1", "on"),
    "acetate": ("CC(=O)[O-]", "off"),
    "ethanol": ("CCO", "off"),
}
MOLECULES = {name: smiles for name, (smiles, _) in SCREEN.items()}


@pytest.fixture
def screen(tmp_path):
    rows = [f"{name},{smiles},{kind}\n" for name, (smiles, kind) in SCREEN.items()]
    (tmp_path / "screen.csv").write_text("name,smiles,activity\n" + "".join(rows))
    return tmp_path / "screen.csv"


def found(ended):
    assert ended.status == 0, ended.err
    return [(row["key"], row["graph_ids"]) for row in ended.rows]


def expected(patterns):
    return [(p.key, "|".join(map(str, p.graph_ids))) for p in patterns]


@pytest.mark.parametrize(
    ("options", "keywords"),
    [
        ("--min-support 2", {"min_support": 2}),
        ("--min-support 50%", {"min_support": 1}),
        ("--min-support 100%", {"min_support": 2}),
        ("--min-support 1.0", {"min_support": 2}),
        ("--min-support 1 --kind closed", {"min_support": 1, "kind": "closed"}),
        ("--min-support 1 --max-edges 1", {"min_support": 1, "max_edges": 1}),
        ("--min-support 1 --min-edges 0", {"min_support": 1, "min_edges": 0}),
        ("--min-support 2 --no-node-label", {"min_support": 2, "node_label": None}),
        ("--min-support 2 --no-edge-label", {"min_support": 2, "edge_label": None}),
        ("--min-support 2 --method mofa --merge-after 5", {"min_support": 2}),
        ("--min-support 2 --no-embeddings --order sorted", {"min_support": 2}),
    ],
)
def test_an_option_does_what_the_library_does(options, keywords, command):
    patterns = copine.frequent_subgraphs(copine.read_graphs(CLEAN), **keywords)
    assert found(command("fsm", CLEAN, options)) == expected(patterns)


def test_graphs_are_called_what_the_file_calls_them(command):
    ended = command("fsm", CASES / "gspan" / "gaps-in-ids.txt", "--min-support 2")
    assert {ids for _, ids in found(ended)} == {"4|90"}
    ended = command("fsm", CASES / "gspan" / "class-on-header.txt", "--min-support 1 --class 1")
    assert {ids for _, ids in found(ended)} == {"1"}


def test_gspan_output_reads_back_even_through_a_folder(command):
    assert command("fsm", CLEAN, "--min-support 2 -o run -o p.gspan").status == 0
    assert copine.read_graphs("p.gspan").properties["support"] == [2, 2, 2]
    assert command("fsm", CLEAN, "--min-support 2 --to gspan").out == Path("p.gspan").read_text()


@pytest.mark.parametrize(
    ("options", "keywords"),
    [
        ("", {}),
        ("--rings", {"rings": True}),
        ("--core CO", {"core": "CO"}),
        ("--atom-label element charge", {"atom_label": ["element", "charge"]}),
        ("--hydrogens explicit --max-edges 2", {"hydrogens": "explicit", "max_edges": 2}),
    ],
)
def test_molecules_take_the_options_of_chem(options, keywords, command, screen):
    fragments = copine.chem.frequent_fragments(MOLECULES, 2, **keywords)
    ended = command("fsm", screen, "--min-support 2", options)
    assert found(ended) == expected(fragments)
    assert [row["smarts"] for row in ended.rows] == list(fragments.smarts)


@pytest.mark.parametrize(
    "against",
    ["--against-class off", "--class on --against-class off", "--class on --against o.smi"],
)
def test_classes_are_compared(against, command, screen):
    Path("o.smi").write_text("CC(=O)[O-]\nCCO\n")
    ended = command("fsm", screen, against, "--min-support 2 --rings -o - -o f.svg")
    (row,) = ended.rows
    assert (row["support"], row["against_support"]) == ("2", "0")
    assert (float(row["q_value"]), row["graph_ids"]) == (pytest.approx(1 / 3), "toluene|phenol")
    assert "<svg" in Path("f.svg").read_text()


def test_a_bad_molecule_is_reported_once_with_its_line(command):
    Path("m.smi").write_text("# three\nCCO a\nC(C b\nCCN c\n")
    ended = command("fsm m.smi --min-support 100% -q")
    assert found(ended) == [("['C','C'] 0-1:'single'", "a|c")]
    assert ended.err.splitlines() == [
        "nx-copine: warning: m.smi: cannot read 1 molecule. Such rows are left out.",
        "  line 3: 'C(C' does not parse",
    ]
    assert command("fsm m.smi --min-support 1 --errors raise").status == 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([CLEAN], "required: --min-support"),
        ([CLEAN, "--min-support 120%"], "a share such as 2%"),
        ([CLEAN, "--min-support 1.5"], "--min-support must be"),
        ([CLEAN, "--min-support 1 --rings"], "--rings is only for molecules"),
        ([CLEAN, "--min-support 1 --class a"], "gives no classes"),
        ([CLEAN, "--min-support 1 --against screen.csv"], "Only one of"),
        ([CLEAN, "--min-support 1 --max-against-support 0"], "needs --against"),
        (["screen.csv --min-support 1 --class ON"], "Its classes are 'on', 'off'"),
        (["screen.csv --min-support 1 --class on --against-class on"], "'on' is in both"),
        (["absent.sdf --min-support 1"], "Cannot read absent.sdf"),
        ([CASES / "gspan" / "bad-unknown-node.txt", "--min-support 1"], "line 6, 'e 1 5 2'"),
    ],
)
def test_bad_usage_gives_status_2(arguments, message, command, screen):
    ended = command("fsm", *arguments)
    assert (ended.status, ended.out) == (2, "")
    assert message in ended.err


@real_data.needs_data()
def test_a_real_file_gives_its_published_answer(command):
    answer = real_data.answers("frequent_subgraphs")[5]
    path = real_data.DATA / "molecules" / answer["data"]
    rows = command("fsm", path, "--min-support", answer["min_support"]).rows
    assert len(rows) == answer["patterns"]
    assert sum(row["graph_ids"].count("|") + 1 for row in rows) == answer["sum_of_supports"]


def test_a_class_is_the_same_with_a_decimal_point(command, tmp_path):
    (tmp_path / "t.csv").write_text("id,smiles,label\na,CO,1\na,CCO,1.0\nb,CC,0.0\nc,CO,\n")
    ended = command("fsm t.csv --class 1 --against-class 0 --min-support 2")
    assert [(row["graph_ids"], row["against_support"]) for row in ended.rows] == [("0|1", "0")]
    assert "ids are positions" in ended.err
