"""SMILES or RDKit molecules as arrays. No graph object is built, and no parsed Mol is kept."""

from array import array
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from nx_copine._adapters.smiles import Rows, as_molecule, chem, fault_of, quietly, rows_of
from nx_copine._model.chemistry import BOND_TYPES, Labelling
from nx_copine._model.collection import Collection, GraphTable, Labels
from nx_copine._model.ragged import Array, check_id_range, offsets_of
from nx_copine._support.errors import brief, counted, warn

Columns = dict[str, Array]

_HYDROGEN = 1
_LISTED_ROWS = 10


class Occurrence(NamedTuple):
    """One place where a fragment is, by RDKit's indices. Atoms are in the order of its graph."""

    graph_id: Hashable
    atoms: tuple[int, ...]
    bonds: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class MoleculeOriginals:
    """The caller's rows, and RDKit's index for each node and edge of the table."""

    ids: Sequence[Hashable]
    rows: Rows
    labelling: Labelling
    table: GraphTable
    atoms: Array
    bonds: Array
    invalid: dict[Hashable, str]  # why, by id. These rows are graphs with no nodes.

    def molecule(self, graph: int) -> Any:
        """The Mol that the indices refer to."""
        with quietly():
            return _prepared(as_molecule(self.rows[graph]), self.labelling)

    def nodes(self, graph: int) -> list[int]:
        return self.atoms[slice(*self.table.node_offsets[graph : graph + 2])].tolist()

    def occurrence(self, graph: int, nodes: list[int], edges: list[int]) -> Occurrence:
        atoms = self.atoms[self.table.node_offsets[graph] :][nodes]
        bonds = self.bonds[self.table.edge_offsets[graph] :][edges]
        return Occurrence(self.ids[graph], tuple(atoms.tolist()), tuple(bonds.tolist()))


def read_molecules(molecules: Any, labelling: Labelling, argument: str = "molecules") -> Collection:
    """Read what a caller passed as `argument`. See `collection_of`."""
    return collection_of(*rows_of(molecules, argument), labelling, argument)


def collection_of(
    ids: Sequence[Hashable], rows: Rows, labelling: Labelling, argument: str = "molecules"
) -> Collection:
    """A graph for each row. A bad row is empty and listed in `invalid_rows`, with no warning."""
    reader, invalid = _Reader(labelling), {}
    with quietly():
        for graph_id, row in zip(ids, rows, strict=True):
            molecule = as_molecule(row)
            if molecule is None:
                invalid[graph_id] = fault_of(row, f"{argument}[{brief(graph_id)}]")
            reader.add(_prepared(molecule or chem().Mol(), labelling))
    atoms, bonds = reader.columns()
    atoms, bonds = _without_hydrogens(atoms, bonds, labelling.explicit_hydrogens)
    node_labels, node_numbers = _labels(atoms, labelling.atom)
    edge_labels, edge_numbers = _labels(bonds, labelling.bond)
    offsets = (offsets_of(np.bincount(c["graph"], minlength=len(ids))) for c in (atoms, bonds))
    ends = bonds["source"].astype(np.int32), bonds["target"].astype(np.int32)
    table = GraphTable(next(offsets), next(offsets), node_numbers, edge_numbers, *ends, False)
    way_back = MoleculeOriginals(
        ids, rows, labelling, table, atoms["index"], bonds["index"], invalid
    )
    return Collection(table, ids, node_labels, edge_labels, way_back)


def invalid_rows(collection: Collection | None) -> dict[Hashable, str]:
    """Why each bad row is bad, by id. Only collections of molecules have any."""
    originals = collection and collection.originals
    return originals.invalid if isinstance(originals, MoleculeOriginals) else {}


def report_invalid(collections: dict[str, Collection | None], errors: str, outcome: str) -> None:
    """One warning or error for the bad rows of all these arguments. `outcome` is their fate."""
    sentences = []
    for argument, collection in collections.items():
        if invalid := invalid_rows(collection):
            shown = [f"{brief(row)} ({why})" for row, why in islice(invalid.items(), _LISTED_ROWS)]
            more = f" and {len(invalid) - len(shown):,} more" if len(invalid) > len(shown) else ""
            count = counted(len(invalid), "row")
            sentences.append(f"Cannot read {count} of {argument}: {', '.join(shown)}{more}.")
    if sentences and errors == "raise":
        raise ValueError(" ".join([*sentences, "Mend or drop such rows, or pass errors='warn'."]))
    if sentences:
        warn(" ".join([*sentences, outcome]))


def _prepared(molecule: Any, labelling: Labelling) -> Any:
    if molecule.NeedsUpdatePropertyCache():  # it was not sanitized, so it cannot count hydrogens
        molecule = chem().Mol(molecule)
        molecule.UpdatePropertyCache(strict=False)
    return chem().AddHs(molecule) if labelling.explicit_hydrogens else molecule


class _Reader:
    """Asks RDKit for just the properties that are needed. Each call costs, so `map` makes them."""

    def __init__(self, labelling: Labelling) -> None:
        atom, bond = chem().Atom, chem().Bond
        of_atom = {
            "element": atom.GetAtomicNum,
            "charge": atom.GetFormalCharge,
            "aromatic": atom.GetIsAromatic,
            "ring": atom.IsInRing,
            "hydrogen_count": lambda one: one.GetTotalNumHs(True),
        }
        of_bond = {
            "source": bond.GetBeginAtomIdx,
            "target": bond.GetEndAtomIdx,
            "bond": bond.GetBondType,
            "ring": bond.IsInRing,
        }
        self._atoms = {n: (of_atom[n], array("i")) for n in ("element", *labelling.atom)}
        self._bonds = {n: (of_bond[n], array("i")) for n in ("source", "target", *labelling.bond)}
        self._atom_counts: list[int] = []
        self._bond_counts: list[int] = []

    def add(self, molecule: Any) -> None:
        # By index: `GetAtoms` and `GetBonds` are iterators written in Python.
        atoms = list(map(molecule.GetAtomWithIdx, range(molecule.GetNumAtoms())))
        bonds = list(map(molecule.GetBondWithIdx, range(molecule.GetNumBonds())))
        for members, columns in (atoms, self._atoms), (bonds, self._bonds):
            for read, values in columns.values():
                values.fromlist(list(map(read, members)))
        self._atom_counts.append(len(atoms))
        self._bond_counts.append(len(bonds))

    def columns(self) -> tuple[Columns, Columns]:
        """The atoms and the bonds, whose ends are numbered across all molecules."""
        check_id_range(sum(self._atom_counts), "atoms")
        atoms, firsts = _as_columns(self._atoms, self._atom_counts)
        bonds, _ = _as_columns(self._bonds, self._bond_counts)
        for end in ("source", "target"):
            bonds[end] = bonds[end] + firsts[bonds["graph"]]
        if "bond" in bonds:
            types = chem().BondType.values
            named = np.full(max(types) + 1, BOND_TYPES.index("other"), np.int32)
            for number, name in enumerate(BOND_TYPES):
                named[int(chem().BondType.names[name.upper()])] = number
            bonds["bond"] = named[bonds["bond"]]
        return atoms, bonds


def _as_columns(read: dict[str, tuple[Any, Any]], counts: list[int]) -> tuple[Columns, Array]:
    """The values, each one's "graph" and its "index" there, and where each graph begins."""
    columns = {name: np.asarray(values, np.int32) for name, (_, values) in read.items()}
    firsts = offsets_of(np.array(counts, np.int64)).astype(np.int32)
    graphs = np.repeat(np.arange(len(counts), dtype=np.int32), counts)
    indices = np.arange(len(graphs), dtype=np.int32) - firsts[graphs]
    return columns | {"graph": graphs, "index": indices}, firsts


def _without_hydrogens(atoms: Columns, bonds: Columns, leaves: bool) -> tuple[Columns, Columns]:
    """Drop the hydrogens, but with `leaves` give each bond to a heavy atom a plain one of its own.

    Hydrides and bridging hydrogens thus become what the hydrogen counts of SMARTS see in them.
    """
    is_heavy = atoms["element"] != _HYDROGEN
    if is_heavy.all():
        return atoms, bonds
    heavy_ends = is_heavy[bonds["source"]].astype(np.int8) + is_heavy[bonds["target"]]
    bonds = {name: column[heavy_ends >= 2 - leaves] for name, column in bonds.items()}
    copies = is_heavy.astype(np.int64)
    for end in ("source", "target"):
        np.add.at(copies, bonds[end], ~is_heavy[bonds[end]])
    ends = np.concatenate([bonds["source"], bonds["target"]])
    renumbered, is_leaf = offsets_of(copies)[ends], ~is_heavy[ends]
    in_order = np.flatnonzero(is_leaf)[np.argsort(ends[is_leaf], kind="stable")]
    renumbered[in_order] = np.flatnonzero(np.repeat(~is_heavy, copies))
    bonds["source"], bonds["target"] = renumbered.reshape(2, -1)
    for name in bonds.keys() & {"bond", "ring"}:
        bonds[name][is_leaf.reshape(2, -1).any(axis=0)] = 0
    for name in atoms.keys() - {"element", "graph", "index"}:
        atoms[name] = atoms[name] * is_heavy
    return {name: np.repeat(column, copies) for name, column in atoms.items()}, bonds


def _labels(columns: Columns, names: tuple[str, ...]) -> tuple[Labels, Array]:
    """The distinct combinations of these columns, and the number of each row's."""
    numbers = np.zeros(len(columns["graph"]), np.int32)
    values: list[tuple[Hashable, ...]] = [()]
    for name in names:
        least = int(columns[name].min(initial=0))
        width = int(columns[name].max(initial=0)) - least + 1
        pairs = numbers * width + (columns[name] - least)
        is_present = np.bincount(pairs) > 0
        numbers = (np.cumsum(is_present, dtype=np.int32) - 1)[pairs]
        present = (divmod(pair, width) for pair in np.flatnonzero(is_present).tolist())
        values = [(*values[before], _value(name, last + least)) for before, last in present]
    if len(names) > 1:
        return Labels(list(names), values), numbers
    labels = Labels(names[0], [value for (value,) in values]) if names else Labels(None, [None])
    return labels, numbers


def _value(name: str, number: int) -> Hashable:
    if name == "element":
        return chem().GetPeriodicTable().GetElementSymbol(number)
    if name == "bond":
        return BOND_TYPES[number]
    return bool(number) if name in ("aromatic", "ring") else number
