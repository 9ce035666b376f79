"""Random molecules, and their fragments straight from the definition."""

import csv
import random
from collections import defaultdict
from functools import cache
from pathlib import Path

import networkx as nx
from rdkit import Chem, RDConfig

from tests.support.collections import connected_parts, form
from tests.support.real_data import DATA


@cache
def nci():
    """The SMILES that ship with RDKit."""
    lines = Path(RDConfig.RDDataDir, "NCI", "first_5K.smi").read_text().splitlines()
    return [line.split()[0] for line in lines]


@cache
def hiv():
    """The SMILES and the activity class of each row of the AIDS screen."""
    with open(DATA / "molecules" / "HIV.csv", newline="") as lines:
        return [(row["smiles"], row["activity"]) for row in csv.DictReader(lines)]


def random_molecules(seed, count=3):
    """Variations on one small ring system with tails. They need not obey valences."""
    rng = random.Random(seed)
    shared = nx.cycle_graph(rng.choice([3, 3, 4, 4, 5, 6]))
    for _ in range(rng.randint(0, 2)):
        source, target = rng.sample(sorted(shared), 2)
        nx.add_path(shared, [source, *range(len(shared), len(shared) + rng.randint(0, 1)), target])
    for _ in range(rng.randint(0, 3)):
        shared.add_edge(rng.randrange(len(shared)), len(shared))
    elements = [rng.choice([6, 6, 6, 7, 8]) for _ in shared]
    molecules = []
    for _ in range(count):
        molecule, places = Chem.RWMol(), rng.sample(range(len(shared)), len(shared))
        for node in sorted(shared, key=places.__getitem__):
            molecule.AddAtom(Chem.Atom(elements[node] if rng.random() < 0.93 else 7))
        for source, target in shared.edges:
            if rng.random() < 0.93:
                kind = Chem.BondType.SINGLE if rng.random() < 0.97 else Chem.BondType.DOUBLE
                molecule.AddBond(places[source], places[target], kind)
        molecules.append(molecule.GetMol())
    return molecules


def as_graph(molecule, rings):
    graph = nx.Graph()
    graph.add_nodes_from((a.GetIdx(), {"label": a.GetSymbol()}) for a in molecule.GetAtoms())
    for bond in molecule.GetBonds():
        label = bond.GetBondType().name.lower(), rings and bond.IsInRing()
        graph.add_edge(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), label=label)
    return graph


def fragment_form(fragment):
    graph = nx.Graph()
    graph.add_nodes_from((n, {"label": e}) for n, e in fragment.graph.nodes(data="element"))
    for u, v, data in fragment.graph.edges(data=True):
        graph.add_edge(u, v, label=(data["bond"], data.get("ring", False)))
    return form(graph)


def _is_whole(graph, edges):
    ring = nx.Graph(edge for edge in edges if graph.edges[edge]["label"][1])
    cycles = nx.simple_cycles(ring, length_bound=8)
    covered = {frozenset(e) for cycle in cycles for e in nx.utils.pairwise(cycle, cyclic=True)}
    return len(covered) == ring.number_of_edges()


def _core_edges(molecule, core):
    """The atoms and the bonds of each of RDKit's matches."""
    query = Chem.MolFromSmarts(core)
    ends = [(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in query.GetBonds()]
    matches = molecule.GetSubstructMatches(query, uniquify=False, maxMatches=10**6)
    return [(set(m), {frozenset((m[u], m[v])) for u, v in ends}) for m in matches]


def by_definition(molecules, support, kind="all", rings=False, core=None, max_edges=None):
    """The positions of the molecules that each fragment is in, by its form. It has single atoms."""
    holders, above, has_core = defaultdict(set), defaultdict(set), set()
    for position, molecule in enumerate(molecules):
        graph = as_graph(molecule, rings)
        forms = {
            (nodes, edges): form(graph, nodes, edges)
            for nodes, edges in connected_parts(graph)
            if (max_edges is None or len(edges) <= max_edges) and _is_whole(graph, edges)
        }
        matches = _core_edges(molecule, core) if core else [(set(), set())]
        for (nodes, edges), fragment in forms.items():
            holders[fragment].add(position)
            own = set(map(frozenset, edges))
            if any(atoms <= nodes and bonds <= own for atoms, bonds in matches):
                has_core.add(fragment)
            if kind != "all":
                above[fragment] |= {f for (n, e), f in forms.items() if edges < e and nodes <= n}

    def is_wanted(fragment):
        rival = len(holders[fragment]) if kind == "closed" else support
        is_best = all(len(holders[larger]) < rival for larger in above[fragment])
        return len(holders[fragment]) >= support and is_best

    return {fragment: sorted(holders[fragment]) for fragment in has_core if is_wanted(fragment)}


def as_dict(fragments):
    pairs = [(fragment_form(fragment), fragment.graph_ids) for fragment in fragments]
    assert len(dict(pairs)) == len(pairs)
    return dict(pairs)
