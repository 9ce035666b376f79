"""The molecules of a file. RDKit parses each only when it is needed."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

from nx_copine._adapters.molecules import collection_of
from nx_copine._adapters.smiles import MoleculeRows, Rows, as_molecule, quietly
from nx_copine._model.chemistry import Labelling
from nx_copine._model.collection import Collection, LabelNames
from nx_copine._model.ragged import Array
from nx_copine._readers.collection import GraphFile, Properties
from nx_copine._readers.header import Column, word_set, words
from nx_copine._readers.source import Source
from nx_copine._support.errors import brief, counted

_CLASS_WORDS = word_set("class activity active label outcome category target y")
_NAME_WORDS = word_set("id name title identifier cid idnumber")


@dataclass(frozen=True)
class MoleculeColumns:
    """The columns that the caller named."""

    smiles: Column | None = None
    name: Column | None = None
    kind: Column | None = None  # the class


class Molecules(GraphFile, MoleculeRows):
    """Its elements are RDKit molecules with the file's fields as properties, or None if broken."""

    _noun = "molecule"

    def __init__(
        self,
        source: Source,
        rows: Rows,
        lines: Sequence[int],
        properties: Properties,
        name_field: str | None,
        class_field: str | None,
    ) -> None:
        super().__init__(len(rows), properties)
        self._rows, self._lines = rows, lines
        # An export has the id of its assay or its target too, which is the same in many rows.
        ids = _fields_like(properties, _NAME_WORDS)
        variety = {field: len(set(properties[field])) for field in ids}
        self._name_field = name_field or max(ids, key=variety.__getitem__, default=None)
        self._class_field = class_field or next(iter(_fields_like(properties, _CLASS_WORDS)), None)
        for role, field in ("names", self._name_field), ("classes", self._class_field):
            if field is not None:
                source.notes.append(f"{role} from {'titles' if field == '_Name' else brief(field)}")
        source.notes.append(counted(len(rows), "molecule"))

    def _element(self, position: int) -> Any:
        with quietly():
            molecule = as_molecule(self._rows[position])
        if molecule is not None:
            fields = self._properties_at(position)
            for name, value in (fields | {"_Name": fields.get(self._name_field or "", "")}).items():
                molecule.SetProp(name, value)
        return molecule

    def _molecules(self) -> tuple[Sequence[Hashable], Rows]:
        return self._ids(), _Chosen(self._rows, self._positions)

    def _collection(self, node_label: LabelNames, edge_label: LabelNames) -> Collection:
        labelling = Labelling.from_names(node_label, edge_label)
        return collection_of(*self._molecules(), labelling, "graphs")

    def _line_of(self) -> dict[Hashable, int]:
        """Where each molecule begins in the file, by id."""
        lines = map(self._lines.__getitem__, self._positions.tolist())
        return dict(zip(self._ids(), lines, strict=True))


def _fields_like(properties: Properties, last_words: frozenset[str]) -> list[str]:
    """The fields whose names end in one of the words, as ``logBB_class`` does."""
    return [name for name in properties if last_words & set(words(name)[-1:])]


@dataclass(frozen=True, eq=False)
class _Chosen(Sequence[Any]):
    rows: Rows
    positions: Array

    def __len__(self) -> int:
        return len(self.positions)

    def __getitem__(self, index: Any) -> Any:
        return self.rows[int(self.positions[index])]
