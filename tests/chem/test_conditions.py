"""`rings` and `core`, against the definition and against a filter over the full result."""

import warnings

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from rdkit import Chem

import nx_copine as copine
from nx_copine.chem import frequent_fragments
from tests.support.clusters import running_cluster
from tests.support.molecules import as_dict, by_definition, nci, random_molecules
from tests.support.pace import tiny_steps

pytestmark = pytest.mark.kernels

METHODS = ["gspan", copine.GSpan(embeddings=False), "mofa", "cmfsm"]
CORES = ["[#7]", "[#6]-[#7]", "[#6]-[#6]-[#8]", "[#6]1-[#6]-[#6]-1", "[#6]-[#6](-[#6])-[#6]"]

seeds, kinds = st.integers(0, 2**32), st.sampled_from(["all", "closed", "maximal"])
bounds, methods = st.sampled_from([None, None, 3, 4, 6]), st.sampled_from(METHODS)


def check(molecules, support, method, **question):
    expected = by_definition(molecules, support, **question)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The core is in")
        assert as_dict(frequent_fragments(molecules, support, min_edges=0, **question)) == expected
        with tiny_steps():
            forced = frequent_fragments(
                molecules, support, min_edges=0, n_jobs=2, method=method, **question
            )
    assert as_dict(forced) == expected


@settings(max_examples=70)
@given(seeds, st.integers(1, 3), kinds, bounds, methods)
def test_whole_rings_equal_the_definition(seed, support, kind, max_edges, method):
    check(random_molecules(seed), support, method, kind=kind, rings=True, max_edges=max_edges)


@settings(max_examples=90)
@given(seeds, st.integers(1, 2), kinds, bounds, st.booleans(), st.sampled_from(CORES), methods)
def test_a_core_equals_the_definition(seed, support, kind, max_edges, rings, core, method):
    question = {"kind": kind, "max_edges": max_edges, "rings": rings, "core": core}
    check(random_molecules(seed), support, method, **question)


@pytest.fixture(scope="module")
def molecules():
    return [Chem.MolFromSmiles(smiles) for smiles in nci()[:300]]


def as_molecule(fragment):
    molecule = Chem.RWMol()
    for _, element in fragment.graph.nodes(data="element"):
        molecule.AddAtom(Chem.Atom(element))
    for u, v, bond in fragment.graph.edges(data="bond"):
        molecule.AddBond(u, v, Chem.BondType.names[bond.upper()])
    return molecule


def table(fragments):
    return {fragment.key: fragment.graph_ids for fragment in fragments}


@pytest.mark.parametrize("kind", ["all", "closed"])
@pytest.mark.parametrize(
    ("core", "smarts"),
    [
        ("C1=CC=CC=C1", "[#6]1:[#6]:[#6]:[#6]:[#6]:[#6]:1"),
        ("Occ", "[#8]-[#6]:[#6]"),
        ("S", "[#16]"),
    ],
)
def test_a_core_is_a_filter_that_prunes(molecules, core, smarts, kind):
    full, query = frequent_fragments(molecules, 8, kind=kind), Chem.MolFromSmarts(smarts)
    found = frequent_fragments(molecules, 8, kind=kind, core=core)
    assert table(found) == table(f for f in full if as_molecule(f).HasSubstructMatch(query)) != {}
    assert found.stats.visited < full.stats.visited


def test_pruning_goes_beyond_leaving_molecules_out(molecules):
    phenols = [m for m in molecules if m.HasSubstructMatch(Chem.MolFromSmarts("Oc"))]
    for options in {"core": "Oc"}, {"rings": True}:
        pruned = frequent_fragments(phenols, 5, **options)
        assert pruned.stats.visited < frequent_fragments(phenols, 5).stats.visited * 0.8
    closed = frequent_fragments(phenols, 5, rings=True, kind="closed")
    assert closed.stats.visited < pruned.stats.visited


def test_a_core_is_found_in_molecules_of_more_than_64_atoms():
    large = ["C" * length + "C(=O)N" for length in (62, 70, 130)]
    found = frequent_fragments(large, 3, core="NC=O")
    assert sorted(found.edge_counts) == list(range(2, 65))


def test_a_core_with_very_many_embeddings():
    crowded = ["C(C(C)(C)C)(C(C)(C)C)(C(C)(C)C)C(C)(C)C"]
    query = Chem.MolFromSmiles("CC(C)C(C)C(C)C")
    full = frequent_fragments(crowded, 1)
    expected = table(f for f in full if as_molecule(f).HasSubstructMatch(query))
    assert table(frequent_fragments(crowded, 1, core=query)) == expected != {}


def test_whole_rings_are_a_filter_over_graphs_with_ring_labels(molecules):
    graphs = []
    for molecule in molecules:
        graphs.append(graph := nx.Graph())
        graph.add_nodes_from((a.GetIdx(), {"label": a.GetSymbol()}) for a in molecule.GetAtoms())
        for bond in molecule.GetBonds():
            name = bond.GetBondType().name.lower().replace("dative", "other")
            ends = bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()
            graph.add_edge(*ends, label=(name, bond.IsInRing()))

    def is_whole(graph):
        rings = nx.Graph((u, v) for u, v, label in graph.edges(data="label") if label[1])
        cycles = nx.simple_cycles(rings, length_bound=8)
        covered = {frozenset(e) for c in cycles for e in nx.utils.pairwise(c, cyclic=True)}
        return len(covered) == rings.number_of_edges()

    expected = table(p for p in copine.frequent_subgraphs(graphs, 6) if is_whole(p.graph))
    assert table(frequent_fragments(molecules, 6, rings=True)) == expected


@pytest.mark.parametrize(("size", "edge_counts"), [(8, [9, 8, 1]), (9, [1])])
def test_the_largest_ring_has_eight_atoms(size, edge_counts):
    ring = ["OC1" + "C" * (size - 1) + "1"]
    assert frequent_fragments(ring, 1, rings=True).edge_counts.tolist() == edge_counts
    closed = frequent_fragments(ring, 1, rings=True, kind="closed")
    assert closed.edge_counts.tolist() == edge_counts[:1]


@pytest.mark.parametrize("kind", ["closed", "maximal"])
def test_half_a_ring_does_not_hide_a_whole_one(kind):
    indane_and_tetralin = ["c1ccc2CCCc2c1", "c1ccc2CCCCc2c1"]
    (benzene,) = frequent_fragments(indane_and_tetralin, 2, rings=True, kind=kind)
    assert benzene.smarts == "[#6]1:&@[#6]:&@[#6]:&@[#6]:&@[#6]:&@[#6]:&@1"


@pytest.mark.parametrize("hydrogens", ["implicit", "explicit"])
@pytest.mark.parametrize("kind", ["closed", "maximal"])
def test_closed_among_whole_rings_is_a_filter_by_rdkit(molecules, kind, hydrogens):
    options = {"rings": True, "hydrogens": hydrogens}
    full = list(frequent_fragments(molecules, 6 if hydrogens == "implicit" else 50, **options))
    least, shapes = full[-1].support, list(map(as_molecule, full))

    def is_beaten(fragment, shape):
        return any(
            other is not fragment
            and (kind == "maximal" or other.support == fragment.support)
            and other_shape.HasSubstructMatch(shape)
            and nx.isomorphism.GraphMatcher(
                other.graph, fragment.graph, dict.__eq__, dict.__eq__
            ).subgraph_is_monomorphic()
            for other, other_shape in zip(full, shapes, strict=True)
        )

    expected = table(f for f, shape in zip(full, shapes, strict=True) if not is_beaten(f, shape))
    assert table(frequent_fragments(molecules, least, kind=kind, **options)) == expected


@pytest.mark.parametrize(
    ("core", "options", "count"),
    [
        ("[O-]", {}, 2),
        ("[O-]", {"atom_label": ["element", "charge"]}, 1),
        ("[H]O", {}, 2),
        ("[H]O", {"hydrogens": "explicit"}, 1),
        ("CO", {"atom_label": ["element", "ring", "hydrogen_count"]}, 2),
        (Chem.MolFromSmarts("C-O"), {}, 2),
        (Chem.AddHs(Chem.MolFromSmiles("CO")), {}, 2),
    ],
)
def test_what_a_core_is_compared_by(core, options, count):
    found = frequent_fragments(["CO", "C[O-]", "CN"], 1, core=core, **options)
    assert len({row for fragment in found for row in fragment.graph_ids}) == count


def test_a_fragment_as_the_core_keeps_its_labels():
    in_chain = frequent_fragments(["CO"], 1, rings=True)[0]
    found = frequent_fragments(["C1CO1", "CCO"], 1, rings=True, core=in_chain)
    assert [fragment.graph_ids for fragment in found] == [[1], [1]]


@pytest.mark.parametrize(
    ("core", "error"),
    [*((text, ValueError) for text in ["C.C", "", "[C,N]", "C*", "C~C", "[H][H]"]), (6, TypeError)],
)
def test_a_bad_core(core, error):
    with pytest.raises(error, match="core"):
        frequent_fragments(["CC"], 1, core=core)


def test_a_rare_core_is_explained():
    with pytest.warns(copine.CopineWarning, match="core is in 0 molecules.*aromatic"):
        assert not frequent_fragments(["c1ccccc1"], 1, core="C=C")


def test_every_condition_works_in_a_folder_and_on_a_cluster(molecules, tmp_path):
    options = {"rings": True, "kind": "closed", "core": "cc", "max_against_support": 0.05}

    def ask(**run):
        return frequent_fragments(molecules[:150], 3, against=molecules[150:], **options, **run)

    expected = ask().to_pandas()
    assert len(expected) > 10
    with tiny_steps(False, 1000, 64), pytest.warns(copine.LimitWarning):
        ask(output=tmp_path / "here", max_results=4)
    assert ask(output=tmp_path / "here").to_pandas().equals(expected)
    (tmp_path / "home").mkdir()
    with running_cluster(tmp_path / "home", 1, 1) as cluster:
        client = cluster.client
        assert ask(client=client).to_pandas().equals(expected)
        ask(client=client, output=tmp_path / "there", method=copine.GSpan(division="circle"))
    assert copine.load(tmp_path / "there").to_pandas().equals(expected)
    options["core"] = "ccc"
    with pytest.raises(ValueError, match="other settings"):
        ask(output=tmp_path / "here")
