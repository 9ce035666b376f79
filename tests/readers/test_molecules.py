import csv
import pickle

import pytest
from rdkit import Chem

from nx_copine import frequent_subgraphs, read_graphs
from tests.support import real_data
from tests.support.files import SAVES, workbook

ROWS = [("CCO", "ethanol", "CI"), ("ClCCCl", "1,2-dichloro ethane", "CA"), ("CC#N", "007", "CI")]
SMILES, NAMES, CLASSES = map(list, zip(*ROWS, strict=True))


def rows(shape):
    return "".join(shape.format(*row) + "\n" for row in ROWS)


def record(smiles, name, kind):
    block = Chem.MolToMolBlock(Chem.MolFromSmiles(smiles))
    return f"{name}{block}>  <Activity>  (1)\n{kind}\n\n> <note>\ntwo\n> lines\n\n$$$$\n"


SDF = "".join(record(*row) for row in ROWS)
FILES = {
    "m.sdf": SDF,
    "m.csv": "Compound ID,canonical_smiles,Activity\n" + rows('"{1}",{0},{2}'),
    "m.tsv": "Our SMILES\n\nsmiles\tname\tclass\n" + rows("{}\t{}\t{}"),
    "semicolons.csv": "Label;SMILES;Name\n" + rows("{2};{0};{1}"),
    "unnamed.csv": "class,structure,id\n" + rows('{2},{0},"{1}"'),
    "m.smi": "# three\n" + rows("{} {}"),
    "header.smi": "SMILES Name\n" + rows("{} {}"),
    "comment.smi": "#smiles\tid\n" + rows("{}\t{}"),
    "smi.txt": rows("{} {}"),
    "sdf.txt": SDF,
}


def smiles_of(molecules):
    return [molecule and Chem.MolToSmiles(molecule) for molecule in molecules]


@pytest.mark.parametrize("save", sorted(set(SAVES) - {"blank-lines"}))
@pytest.mark.parametrize("name", FILES)
def test_molecules_keep_their_names_and_classes(name, save, file):
    molecules = read_graphs(file(name, SAVES[save](FILES[name])))
    assert (smiles_of(molecules), molecules.names) == (SMILES, NAMES)
    assert molecules.classes == ([None] * 3 if "smi" in name else CLASSES)
    assert molecules[1].GetProp("_Name") == NAMES[1]


def test_a_workbook_is_a_table(tmp_path):
    path = workbook(tmp_path / "m.xlsx", screen=[["Structure", "Name", "Hit"], *ROWS])
    molecules = read_graphs(path, class_column="hit")
    assert (smiles_of(molecules), molecules.names, molecules.classes) == (SMILES, NAMES, CLASSES)


def test_columns_can_be_named_or_numbered(file):
    molecules = read_graphs(file("m.smi", "CC a 1\nCO b 0\n"), class_column=3)
    assert (molecules.names, molecules.classes) == (["a", "b"], ["1", "0"])
    assert read_graphs(file("m.sdf", SDF), name_column="note").names[0] == "two\n> lines"
    path = file("m.csv", "smiles_a,smiles_b\nCC,CO\n")
    with pytest.raises(ValueError, match="smiles_column='smiles_a'"):
        read_graphs(path)
    assert smiles_of(read_graphs(path, smiles_column="smiles_b")) == ["CO"]


def test_extended_smiles_are_not_names(file):
    molecules = read_graphs(file("m.smi", "C[C@H](N)O |&1:1| one\nCC two\n"))
    assert (len(molecules[0].GetStereoGroups()), molecules.names) == (1, ["one", "two"])


def test_a_bad_molecule_keeps_its_place(file):
    table = read_graphs(file("m.csv", "id,smiles\na,C(C\nb,\nc,CC\n"))
    assert smiles_of(table) == [None, None, "CC"]
    assert smiles_of(read_graphs(file("m.smi", "C1C a\nCC b\n"))) == [None, "CC"]
    broken = SDF.replace("  4  3  0", "  9  3  0") + "cut off\n"
    assert smiles_of(read_graphs(file("m.sdf", broken))) == ["CCO", None, "CC#N", None]


def test_blank_lines_around_sdf_records_do_not_matter(file):
    untitled = "".join(record(smiles, "", kind) for smiles, _, kind in ROWS)
    for text in untitled[1:], untitled.replace("$$$$\n", "$$$$\n\n"), untitled[:-5]:
        assert smiles_of(read_graphs(file("m.sdf", text))) == SMILES


@pytest.mark.parametrize(
    ("name", "text", "options", "message"),
    [
        ("m.csv", "smiles,id\nCC,a\nCO,1,2-diol\n", {}, "line 3, 'CO,1,2-diol': it has 3 cells"),
        ("m.csv", "from,to\n1,2\n2,3\n", {}, "no column is named SMILES"),
        ("m.csv", "smiles,id\n", {}, "no molecules"),
        ("m.csv", "smiles,id\nCC,a\n", {"class_column": "x"}, "no column 'x'.*'id'"),
        ("m.csv", "smiles,id\nCC,a\n", {"directed": True}, "directed does not apply"),
        ("m.sdf", "CCO\n", {}, "this is not SDF"),
        ("m.sdf", SDF.replace("$$$$\n", "", 1), {}, "line 29, 'M  END': a second structure"),
        ("m.sdf", SDF, {"class_column": "x"}, "no record has the field 'x'.*'Activity'"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_broken_file_is_named(name, text, options, message, file):
    with pytest.raises(ValueError, match=message):
        read_graphs(file(name, text), **options)


@pytest.mark.parametrize("name", ["m.sdf", "m.csv"])
def test_molecules_are_mined_as_graphs_too(name, file):
    patterns = frequent_subgraphs(read_graphs(file(name, FILES[name]))[1:], 2)
    (pattern,) = pickle.loads(pickle.dumps(patterns))
    assert (pattern.key, pattern.graph_ids) == ("['C','C'] 0-1:'single'", [0, 1])


@real_data.needs_data()
def test_a_real_sdf_is_what_rdkit_reads():
    path = real_data.DATA / "molecules" / "logBB.sdf"
    molecules, expected = read_graphs(path), list(Chem.SDMolSupplier(str(path)))
    assert smiles_of(molecules) == smiles_of(expected)
    assert molecules.classes == [molecule.GetProp("logBB_class") for molecule in expected]


@real_data.needs_data()
def test_a_real_table_is_what_the_csv_module_reads():
    path = real_data.DATA / "molecules" / "HIV.csv"
    molecules, rows = read_graphs(path), list(csv.DictReader(path.read_text().splitlines()))
    assert molecules.properties == {name: [row[name] for row in rows] for name in rows[0]}
    assert molecules.classes == molecules.properties["activity"]
