"""Rows of SMILES or RDKit molecules, as callers hold them."""

import os
from abc import abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from functools import cache
from typing import Any

from nx_copine._adapters.collection import with_ids
from nx_copine._model.collection import ArrayBacked
from nx_copine._support.errors import brief
from nx_copine._support.extras import is_instance, require
from nx_copine._support.values import is_missing

# Each is a SMILES, a Mol, or a missing value.
Rows = Sequence[Any]


class MoleculeRows(ArrayBacked):
    """Molecules that know their own ids, such as those of a file."""

    @abstractmethod
    def _molecules(self) -> tuple[Sequence[Hashable], Rows]:
        """The ids and the rows. Rows may be built on access, but should pickle."""


@cache
def chem() -> Any:
    return require("rdkit.Chem", "Reading molecules")


def quietly() -> Any:
    """A context in which RDKit logs nothing: bad rows are reported together."""
    return chem().rdBase.BlockLogs()


def rows_of(molecules: Any, argument: str) -> tuple[Sequence[Hashable], Rows]:
    """The ids and the rows of `molecules`. Errors call it `argument`."""
    if isinstance(molecules, MoleculeRows):
        return molecules._molecules()
    remedy = None
    if isinstance(molecules, str | bytes | os.PathLike | chem().Mol):
        remedy = "Put one molecule in a list. For a file, pass read_graphs(path)."
    elif is_instance(molecules, "pandas", "DataFrame"):
        remedy = "Pass its column of SMILES or Mols."
    elif isinstance(molecules, ArrayBacked):
        remedy = "These graphs are not molecules; use frequent_subgraphs()."
    elif isinstance(molecules, Iterable):
        if type(molecules).__module__.startswith("rdkit"):
            # `list` would ask a supplier for its length, which can leave it at its end.
            molecules = (molecule for molecule in molecules)
        with quietly():
            return with_ids(molecules, argument)
    raise TypeError(
        f"{argument} must be a list, mapping, Series or supplier of SMILES or RDKit Mols, not "
        f"{type(molecules).__name__}. {remedy or ''}".rstrip()
    )


def as_molecule(row: Any) -> Any:
    """The row's Mol, or None if it has no atoms, is missing or does not parse."""
    if isinstance(row, str):
        row = parsed(row)
    return row if isinstance(row, chem().Mol) and row.GetNumAtoms() else None


def fault_of(row: Any, place: str) -> str:
    """Why `as_molecule` gave None. A row of another type is an error, which names `place`."""
    if is_missing(row):
        return "no molecule"
    if not isinstance(row, str | chem().Mol):
        raise TypeError(f"{place} is {brief(row)}, not a SMILES string or an RDKit Mol.")
    if not isinstance(row, str) or not row.strip():
        return "empty"
    raw = parsed(row, sanitize=False)
    problems = [] if raw is None else chem().DetectChemistryProblems(raw)
    detail = f": {' '.join(problems[0].Message().split())}" if problems else ""
    return f"{brief(row)} does not parse{detail}"


def parsed(smiles: str, sanitize: bool = True, keep_hydrogens: bool = False) -> Any:
    """The Mol, or None unless all of the text is a SMILES."""
    text = smiles.strip()
    if not (text.isascii() and text.isprintable()):  # RDKit would return the part before
        return None
    return chem().MolFromSmiles(text, _parser(sanitize, keep_hydrogens))


@cache
def _parser(sanitize: bool, keep_hydrogens: bool) -> Any:
    options = chem().SmilesParserParams()
    options.sanitize, options.removeHs = sanitize, sanitize and not keep_hydrogens
    options.parseName = False  # or "CC O" would be ethane, named "O"
    return options
