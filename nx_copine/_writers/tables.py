"""Columns as lines of TSV, CSV or JSON."""

import json
import math
import re
from abc import ABC, abstractmethod
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np

from nx_copine._model.ragged import Array, Ragged
from nx_copine._support.values import in_fixed_order, is_missing, plain
from nx_copine._writers.columns import Columns, Lists
from nx_copine._writers.weaving import Strand, Texts, encoded, in_turn, numbers, one_of, woven

_ESCAPES = str.maketrans({"\\": r"\\", "|": r"\|", "\t": r"\t", "\n": r"\n", "\r": r"\r"})
# The apostrophe is here so that removing one from the start of a cell always gives the text back.
_FORMULA = re.compile(r"\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|'")
# A spreadsheet in a locale with semicolons splits at one even in a file with commas.
_FORMULA_AFTER_SEMICOLON = re.compile(r";(?=[\s\"]*[=+\-@])")


class Lines(ABC):
    """A format with one line for each result."""

    def __init__(self) -> None:
        # Each value of a column of lists is converted once, however often it is used.
        self._entries: dict[str, Any] = {}

    @abstractmethod
    def heading(self, columns: Columns) -> bytes: ...

    @abstractmethod
    def rows(self, columns: Columns) -> bytes: ...


class _Entries(NamedTuple):
    """Texts that go in cells, and what each asks of the cell that it is in."""

    texts: Texts
    needs_quotes: Array
    needs_apostrophe: Array  # if it comes first


class Tsv(Lines):
    between_cells = "\t"

    def heading(self, columns: Columns) -> bytes:
        return (self.between_cells.join(columns) + "\n").encode()

    def rows(self, columns: Columns) -> bytes:
        parts: list[Strand | str] = []
        for name, column in columns.items():
            parts += *self._cells(name, column), self.between_cells
        return woven([*parts[:-1], "\n"]).values.tobytes()

    def _cells(self, name: str, column: Array | list[str] | Lists) -> list[Strand]:
        if isinstance(column, np.ndarray):
            return [numbers(column)]
        if isinstance(column, list):
            return _marked(self._as_entries(column), Ragged.of_singles(np.arange(len(column))))
        if name not in self._entries:
            self._entries[name] = self._as_entries(list(map(self._escaped, column.values)))
        return _marked(self._entries[name], column.positions)

    def _as_entries(self, texts: list[str]) -> _Entries:
        delimiter = self.between_cells
        special = ['"' in t or "\t" in t or "\n" in t or delimiter in t for t in texts]
        return _Entries(
            encoded(text.replace('"', '""') for text in texts),
            np.array(special, np.bool_),
            np.array(list(map(self._is_formula, texts)), np.bool_),
        )

    def _escaped(self, value: Hashable) -> str:
        return str(plain(value)).translate(_ESCAPES)

    def _is_formula(self, text: str) -> bool:
        return False


class Csv(Tsv):
    between_cells = ","

    def _escaped(self, value: Hashable) -> str:
        return _FORMULA_AFTER_SEMICOLON.sub(r";\\", super()._escaped(value))

    def _is_formula(self, text: str) -> bool:
        return _FORMULA.match(text) is not None


def _marked(entries: _Entries, cells: Ragged) -> list[Strand]:
    """Cells of entries, with the quotes and apostrophes that they need."""
    content = Strand(entries.texts, cells, "|")
    if not (entries.needs_quotes.any() or entries.needs_apostrophe.any()):
        return [content]
    quoted, guarded = np.zeros((2, cells.row_count), np.int32)
    quoted[cells.owners()[entries.needs_quotes[cells.values]]] = 1
    filled = np.flatnonzero(cells.lengths)
    guarded[filled] = entries.needs_apostrophe[cells.values[cells.offsets[filled]]]
    quote = one_of(encoded(["", '"']), quoted)
    return [quote, one_of(encoded(["", "'"]), guarded), content, quote]


class JsonLines(Lines):
    def heading(self, columns: Columns) -> bytes:
        return b""

    def rows(self, columns: Columns) -> bytes:
        parts: list[Strand | str] = []
        for name, column in columns.items():
            parts += f'{", " if parts else "{"}"{name}": ', *self._values(name, column)
        return woven([*parts, "}\n"]).values.tobytes()

    def _values(self, name: str, column: Array | list[str] | Lists) -> list[Strand | str]:
        if isinstance(column, np.ndarray):
            return [numbers(column, _json_text)]
        if isinstance(column, list):
            return [in_turn(encoded(map(json.dumps, column)))]
        if name not in self._entries:
            self._entries[name] = encoded(map(_json_text, column.values))
        return ["[", Strand(self._entries[name], column.positions, ", "), "]"]


def _json_text(value: Hashable) -> str:
    return json.dumps(_as_json(value))


def _as_json(value: Any) -> Any:
    """JSON's own value where it has one, an array for a tuple or a set, and otherwise text."""
    value = plain(value)
    if is_missing(value):
        return None
    if isinstance(value, tuple | frozenset):
        return list(map(_as_json, value if isinstance(value, tuple) else in_fixed_order(value)))
    is_number = isinstance(value, int) or (isinstance(value, float) and math.isfinite(value))
    return value if is_number else str(value)


LINES: dict[str, type[Lines]] = {"tsv": Tsv, "csv": Csv, "jsonl": JsonLines}
