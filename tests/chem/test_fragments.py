import copy
import json
import pickle
import random
import xml.etree.ElementTree as ET
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from rdkit import Chem

import nx_copine as copine
from nx_copine._adapters.molecules import read_molecules
from nx_copine._model.chemistry import ATOM_PROPERTIES, Labelling
from nx_copine.chem import Fragments, frequent_fragments
from tests.support import real_data
from tests.support.molecules import hiv, nci

pytestmark = pytest.mark.kernels


def odd_molecules():
    """What a writer of SMARTS is likely to get wrong."""
    smiles = [
        *("N->[Cu]", "[Cu]->N", "N[Cu]", "C1CN->[Cu]<-N1", "[Mo]$[Mo]", "*CC", "[1*]c1ccccc1"),
        *("[2H]C([2H])O", "[H][H]", "[H+].[Cl-]", "[NaH]", "C[N+](C)(C)C", "C[O-].[Na+]"),
        *("c1cc[nH]c1", "c1ccccc1-c1ccccc1", "C12C3C4C1C5C2C3C45", "C1CCCCCCCCC1", "[CH2]C"),
    ]
    molecules = [Chem.MolFromSmiles(text) for text in smiles]
    kekulized, zero = Chem.MolFromSmiles("Oc1ccccc1"), Chem.RWMol(Chem.MolFromSmiles("N.[Cu]"))
    Chem.Kekulize(kekulized)
    zero.AddBond(0, 1, Chem.BondType.ZERO)
    Chem.SanitizeMol(zero)
    bridged = Chem.MolFromSmiles("[BH2]1[H][BH2][H]1", sanitize=False)
    bridged.UpdatePropertyCache(strict=False)
    Chem.GetSymmSSSR(bridged)
    return [*molecules, kekulized, zero.GetMol(), bridged, Chem.AddHs(Chem.MolFromSmiles("CC=O"))]


def recount(smarts, molecules):
    query = Chem.MolFromSmarts(smarts)
    return [at for at, one in enumerate(molecules) if one and one.HasSubstructMatch(query)]


LABELS = [None, *map(list, combinations(ATOM_PROPERTIES, 2)), *ATOM_PROPERTIES, ATOM_PROPERTIES]
OPTIONS = [
    {"atom_label": label, "rings": rings, "hydrogens": hydrogens}
    for label in LABELS
    for rings in (False, True)
    for hydrogens in ("implicit", "explicit")[: 1 + ("element" in (label or ()))]
]


@pytest.mark.parametrize("options", OPTIONS, ids=lambda options: str(list(options.values())))
def test_rdkit_finds_each_smarts_in_just_its_molecules(options):
    molecules = odd_molecules()
    fragments = frequent_fragments(molecules, 1, min_edges=0, max_edges=6, **options)
    assert len(set(fragments.smarts)) == len(fragments) > 20
    assert fragments.smarts == fragments.to_pandas()["smarts"].tolist()
    with_hydrogens = list(map(Chem.AddHs, molecules))
    for fragment in fragments:
        assert recount(fragment.smarts, molecules) == fragment.graph_ids, fragment
        assert recount(fragment.smarts, with_hydrogens) == fragment.graph_ids, fragment
    ET.fromstring(fragments[::9].draw(30))


def test_a_cage_needs_more_than_nine_ring_numbers():
    cage = Chem.RWMol()
    for atom in range(7):
        cage.AddAtom(Chem.Atom(atom + 21))
        for other in range(atom):
            cage.AddBond(atom, other, Chem.BondType.SINGLE)
    (whole,) = frequent_fragments([cage], 1, kind="maximal")
    assert "%10" in whole.smarts
    assert Chem.MolFromSmarts(whole.smarts).GetNumBonds() == 21
    assert recount(whole.smarts, [cage]) == [0]


def test_part_of_an_aromatic_ring():
    fragments = frequent_fragments(["Oc1ccccc1"] * 2, 2)
    assert "[#6]:[#6]-[#8]" in fragments.smarts
    others = list(map(Chem.MolFromSmiles, ["Oc1ccccc1", "CCO"]))
    assert recount("[#6]:[#6]-[#8]", others) == [0]


def test_known_counts():
    assert frequent_fragments(["CCCO", "CCCN", "O"], 0.6, kind="maximal").smarts == [
        "[#6]-[#6]-[#6]"
    ]
    pair = ["Cc1ccccc1", "c1ccc2ccccc2c1"]
    assert len(frequent_fragments(pair, 2)) == 6
    assert frequent_fragments(pair, 2, rings=True).edge_counts.tolist() == [6]
    assert len(frequent_fragments(["CO.NS"], 1)) == 2


@pytest.mark.parametrize("hydrogens", ["implicit", "explicit"])
def test_how_a_molecule_is_written_makes_no_difference(hydrogens):
    ways = ["NCc1ccoc1", "C1=COC=C1CN", "[H]N([H])Cc1cocc1"]
    ways.append(Chem.AddHs(Chem.MolFromSmiles(ways[0])))
    names = set()
    for at, way in enumerate(ways):
        others = ["OO", "NN", "CC"][at:]  # they change which labels are rare
        found = frequent_fragments([way, *others], 1, hydrogens=hydrogens, max_edges=6)
        names.add(frozenset((f.key, f.smarts) for f in found if 0 in f.graph_ids))
    assert len(names) == 1


@pytest.mark.parametrize("hydrogens", ["implicit", "explicit"])
def test_occurrences_have_the_callers_indices(hydrogens):
    molecule = Chem.AddHs(Chem.MolFromSmiles("OCC(N)=O"), onlyOnAtoms=[0, 1])
    order = random.Random(0).sample(range(molecule.GetNumAtoms()), molecule.GetNumAtoms())
    molecule = Chem.RenumberAtoms(molecule, order)
    before, whole = molecule.ToBinary(), Chem.AddHs(molecule)
    fragments = frequent_fragments({"a": "C", "b": molecule}, 1, hydrogens=hydrogens, max_edges=3)
    seen = set()
    for fragment in fragments:
        elements = [element for _, element in fragment.graph.nodes(data="element")]
        for graph_id, atoms, bonds in fragment.occurrences("b"):
            assert graph_id == "b"
            assert [whole.GetAtomWithIdx(atom).GetSymbol() for atom in atoms] == elements
            between = (
                whole.GetBondBetweenAtoms(atoms[u], atoms[v]) for u, v in fragment.graph.edges
            )
            assert {bond.GetIdx() for bond in between} == set(bonds)
            assert dict(enumerate(atoms)) in fragment.mappings("b")
            seen |= set(bonds)
    assert len(seen) == (4 if hydrogens == "implicit" else 9)
    assert molecule.ToBinary() == before


def test_every_kind_of_collection(tmp_path):
    smiles, path = ["CCO", "CN", "CO"], tmp_path / "molecules.smi"
    path.write_text("".join(f"{text} name{at}\n" for at, text in enumerate(smiles)))
    with Chem.SDWriter(str(tmp_path / "molecules.sdf")) as writer:
        for text in smiles:
            writer.write(Chem.MolFromSmiles(text))
    with open(tmp_path / "molecules.sdf", "rb") as stream:
        collections = [
            (iter(smiles), [0, 2]),
            (np.array(smiles), [0, 2]),
            (dict(zip("abc", map(Chem.MolFromSmiles, smiles), strict=True)), ["a", "c"]),
            (pd.Series(smiles, [7, 5, 3]), [7, 3]),
            (Chem.SmilesMolSupplier(str(path), titleLine=False), [0, 2]),
            (Chem.SDMolSupplier(str(tmp_path / "molecules.sdf")), [0, 2]),
            (Chem.ForwardSDMolSupplier(stream), [0, 2]),
            (copine.read_graphs(path), [0, 2]),
        ]
        for molecules, ids in collections:
            assert [f.graph_ids for f in frequent_fragments(molecules, 2)] == [ids]


def test_bad_rows_give_one_warning_and_keep_the_others_ids(capfd):
    rows = ["CO", "c1cc", None, "", np.nan, "CCO", "CC O", "CO\nN", "COé", "CN(C)(C)(C)C", "CN"]
    with pytest.warns(copine.CopineWarning) as caught:
        fragments = frequent_fragments(rows, 0.6, against=["CO", " ", "CC"])
    (message,) = (str(warning.message) for warning in caught)
    assert "8 rows of molecules: 1 ('c1cc' does not parse), 2 (no molecule), 3 (empty)" in message
    assert "1 row of against: 1 (empty)" in message
    assert (caught[0].filename, capfd.readouterr().err) == (__file__, "")
    assert list(fragments.invalid) == [1, 2, 3, 4, 6, 7, 8, 9]
    assert "valence" in fragments.invalid[9]
    assert fragments[:1].invalid_against == {1: "empty"}
    assert [fragment.graph_ids for fragment in fragments] == [[0, 5]]
    assert fragments.odds_ratios.tolist() == [2]
    assert fragments.to_sparse().shape == (11, 1)
    with pytest.raises(ValueError, match="8 rows of molecules"):
        frequent_fragments(rows, 1, errors="raise")


@pytest.mark.parametrize("molecules", [[], ["O"], ["[H][H]"]])
@pytest.mark.filterwarnings("ignore:No pattern can", "ignore:The core is")
def test_nothing_to_find(molecules):
    found = frequent_fragments(molecules, 1, rings=True, kind="closed", core="CC", against=["CC"])
    assert len(found.to_pandas()) == 0
    assert "0 fragments" in found.draw()


@pytest.mark.parametrize(
    ("molecules", "options", "error", "message"),
    [
        ("CCO", {}, TypeError, "in a list"),
        (Chem.MolFromSmiles("C"), {}, TypeError, "in a list"),
        (pd.DataFrame({"smiles": ["C"]}), {}, TypeError, "its column"),
        (["C", 5], {}, TypeError, r"molecules\[1\] is 5"),
        (pd.Series(["C", "N"], [1, 1]), {}, ValueError, "1 twice"),
        (["C"], {"against": "CC"}, TypeError, "against must be"),
        (["C"], {"atom_label": "mass"}, ValueError, "atom_label must be"),
        (["C"], {"atom_label": None, "hydrogens": "explicit"}, ValueError, "needs 'element'"),
        (["C"], {"hydrogens": True}, ValueError, "hydrogens"),
        (["C"], {"rings": 6}, ValueError, "rings"),
        (["C"], {"errors": "ignore"}, ValueError, "errors"),
        (["C"], {"node_label": "x"}, TypeError, "frequent_fragments.*node_label"),
    ],
)
def test_bad_arguments(molecules, options, error, message):
    with pytest.raises(error, match=message):
        frequent_fragments(molecules, 1, **options)


def test_results_pickle_save_and_load(tmp_path):
    rows = {"a": "OC1CC1", ("b", 1): None, "c": "C1CC1OC"}
    with pytest.warns(copine.CopineWarning):
        found = frequent_fragments(rows, 2, rings=True, hydrogens="explicit", against=["CO"])[:9]
    found.save(tmp_path / "saved")
    for twin in pickle.loads(pickle.dumps(found)), copine.load(tmp_path / "saved", rows):
        assert isinstance(twin, Fragments)
        assert twin.to_pandas().equals(found.to_pandas())
        assert twin.invalid == {("b", 1): "no molecule"}
        assert list(twin[3].occurrences()) == list(found[3].occurrences())
        assert (twin.draw(), twin[3].highlight()) == (found.draw(), found[3].highlight())
    with pytest.raises(ValueError, match="loaded without their graphs"):
        copine.load(tmp_path / "saved")[0].highlight()
    found.write(tmp_path / "found.jsonl")
    lines = (tmp_path / "found.jsonl").read_text().splitlines()
    assert [
        json.loads(line, parse_constant=pytest.fail)["smarts"] for line in lines
    ] == found.smarts


def texts(svg):
    return [element.text for element in ET.fromstring(svg).iterfind(".//{*}text")]


def test_pictures_are_capped_and_say_so():
    fragments = frequent_fragments(nci()[:40], 5, against=nci()[40:80])
    heading, *legends = texts(fragments._repr_svg_())
    assert heading == f"{len(fragments)} fragments, showing the first 12"
    assert len(legends) == 24
    assert fragments._repr_svg_() in fragments._repr_html_()
    first = fragments[0]
    assert texts(first._repr_svg_())[0] == f"support {first.support} ({first.support * 2.5:g}%)"
    assert texts(first.highlight(2)) == [
        f"In {first.support} molecules, showing the first 2",
        *map(str, first.graph_ids[:2]),
    ]
    assert len(texts(first.highlight(None))) == first.support + 1
    assert texts(copy.copy(fragments[:2].draw()))[0] == "2 fragments"
    with pytest.raises(ValueError, match="limit"):
        fragments.draw(0)


def test_a_highlight_covers_the_occurrence_and_ids_stay_text():
    ids = ["<script>é</script>", "a\x00&"]
    picture = frequent_fragments(dict.fromkeys(ids, "CCO"), 2, core="CO")[1].highlight()
    assert texts(picture)[1:] == [ids[0], repr(ids[1])]
    assert picture.isascii()
    lit = [e.get("class") for e in ET.fromstring(picture).iterfind(".//{*}ellipse")]
    assert lit == ["atom-1", "atom-2"] * 2


@real_data.needs_data()
def test_the_aids_screen_from_its_smiles():
    rows = [row for row in real_data.answers("frequent_subgraphs") if row["data"].startswith("HIV")]
    smiles = [text for text, _ in hiv()]
    with pytest.warns(copine.CopineWarning, match="7 rows"):
        fragments = frequent_fragments(smiles, 0.02)
    for row in rows:
        some = fragments[fragments.supports >= row["min_support"]]
        assert (len(some), some.supports.sum()) == (row["patterns"], row["sum_of_supports"])
        assert np.bincount(some.edge_counts)[1:].tolist() == row["by_edges"]
    rng = random.Random(0)
    sample = sorted(rng.sample(range(len(smiles)), 2000))
    molecules = [Chem.MolFromSmiles(smiles[at]) for at in sample]
    for position in rng.sample(range(len(fragments)), 40):
        found = [sample[at] for at in recount(fragments[position].smarts, molecules)]
        assert found == sorted(set(sample).intersection(fragments[position].graph_ids))


def test_a_molecule_that_was_never_sanitized_can_be_read():
    raw = Chem.MolFromSmiles("C1CC1O", sanitize=False)
    labels = read_molecules([raw], Labelling(("ring", "hydrogen_count"))).node_labels.values
    assert sorted(labels) == [(False, 1), (True, 1), (True, 2)]
    assert raw.NeedsUpdatePropertyCache()
