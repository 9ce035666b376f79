"""The `core` argument: a SMILES, a Mol or a fragment."""

from collections.abc import Hashable
from typing import Any

import networkx as nx
import numpy as np

from nx_copine._adapters.smiles import chem, parsed, quietly
from nx_copine._model.chemistry import BOND_TYPES, Labelling
from nx_copine._model.codes import NONE, Shape
from nx_copine._model.collection import Collection, Labels
from nx_copine._model.ragged import Array
from nx_copine._results.fragments import Fragment
from nx_copine._subgraphs.sieve.core import Core
from nx_copine._support.errors import brief


def core_graph(core: Any, labelling: Labelling) -> nx.Graph:
    """The core as a graph, with just those attributes that it is compared by."""
    graph = core.graph.copy() if isinstance(core, Fragment) else _as_graph(_molecule(core))
    if not labelling.explicit_hydrogens:
        graph.remove_nodes_from([n for n, element in graph.nodes(data="element") if element == "H"])
    if not graph or not nx.is_connected(graph):
        raise ValueError(f"core must be one connected piece with a heavy atom, not {brief(core)}.")
    for members, kept in (graph.nodes, labelling.atom), (graph.edges, labelling.bond):
        for attributes in members.values():
            for name in attributes.keys() - set(kept):
                del attributes[name]
    return nx.convert_node_labels_to_integers(graph)


def as_core(graph: nx.Graph, collection: Collection) -> Core:
    """What `core_graph` gave, for the labels of `collection`."""
    nodes, node_classes = _classes(list(graph.nodes.values()), collection.node_labels)
    labels, edge_classes = _classes(list(graph.edges.values()), collection.edge_labels)
    edges = [(u, v, label) for (u, v), label in zip(graph.edges, labels, strict=True)]
    return Core.of(Shape(nodes, edges), node_classes, edge_classes)


def _classes(members: list[dict[Hashable, Any]], labels: Labels) -> tuple[list[int], Array]:
    """A number for each member, and for each of `labels` that of the members it agrees with."""
    names = list(members[0]) if members else []
    numbers: dict[tuple[Any, ...], int] = {}
    own = [numbers.setdefault(tuple(map(member.get, names)), len(numbers)) for member in members]
    theirs = (tuple(map(labels.attributes(n).get, names)) for n in range(len(labels.values)))
    return own, np.array([numbers.get(values, NONE) for values in theirs], np.int32)


def _as_graph(molecule: Any) -> nx.Graph:
    """With no word of rings or hydrogen counts, since what surrounds a core decides those."""
    graph = nx.Graph()
    for atom in molecule.GetAtoms():
        element = chem().GetPeriodicTable().GetElementSymbol(atom.GetAtomicNum())
        graph.add_node(atom.GetIdx(), element=element, charge=atom.GetFormalCharge())
    for bond in molecule.GetBonds():
        name, ends = bond.GetBondType().name.lower(), (bond.GetBeginAtomIdx(), bond.GetEndAtomIdx())
        graph.add_edge(*ends, bond=name if name in BOND_TYPES else "other")
    return graph


def _molecule(core: Any) -> Any:
    if isinstance(core, chem().Mol):
        if not core.HasQuery():
            return core
        core = chem().MolToSmarts(core)
    if not isinstance(core, str):
        raise TypeError(f"core must be a SMILES, an RDKit Mol or a Fragment, not {brief(core)}.")
    with quietly():
        # Part of an aromatic ring cannot be sanitized, and atoms such as [#6] would be radicals.
        molecule = None if "[#" in core else parsed(core, keep_hydrogens=True)
        molecule = molecule or parsed(core, sanitize=False)
    if molecule is None or "*" in core or "~" in core:
        raise ValueError(
            f"core={brief(core)} is not a plain SMILES. It may be part of a ring, as in 'Occ', but "
            "can have no wildcard or other query. For an earlier result, pass the Fragment itself."
        )
    return molecule
