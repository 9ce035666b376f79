"""Columns as lines of TSV, CSV or JSON."""

import json
import math
import re
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable
from itertools import pairwise
from typing import Any, ClassVar

import numpy as np

from nx_copine._model.ragged import Array
from nx_copine._support.values import in_fixed_order, is_missing, plain
from nx_copine._writers.columns import Columns, Lists

_ESCAPES = str.maketrans({"\\": r"\\", "|": r"\|", "\t": r"\t", "\n": r"\n", "\r": r"\r"})
# The apostrophe is here so that removing one from the start of a cell always gives the text back.
_FORMULA = re.compile(r"\s*[=+\-@\uff1d\uff0b\uff0d\uff20]|'")
# A spreadsheet in a locale with semicolons splits at one even in a file with commas.
_FORMULA_AFTER_SEMICOLON = re.compile(r";(?=[\s\"]*[=+\-@])")


class Lines(ABC):
    """A format with one line for each result."""

    between_entries: ClassVar[str]

    def __init__(self) -> None:
        self._entries: dict[str, Array] = {}

    @abstractmethod
    def heading(self, columns: Columns) -> str: ...

    @abstractmethod
    def rows(self, columns: Columns) -> str: ...

    @abstractmethod
    def _entry(self, value: Hashable) -> str:
        """One member of a list."""

    def _joined(self, name: str, lists: Lists) -> list[str]:
        if name not in self._entries:  # each value is converted once, however often it is used
            self._entries[name] = np.array(list(map(self._entry, lists.values)), object)
        entries = self._entries[name][lists.positions.values].tolist()
        join = self.between_entries.join
        return [join(entries[a:b]) for a, b in pairwise(lists.positions.offsets.tolist())]


class Tsv(Lines):
    between_entries = "|"
    between_cells = "\t"

    def heading(self, columns: Columns) -> str:
        return self.between_cells.join(columns) + "\n"

    def rows(self, columns: Columns) -> str:
        rows = zip(*(self._cells(*column) for column in columns.items()), strict=True)
        return "".join([self.between_cells.join(row) + "\n" for row in rows])

    def _cells(self, name: str, column: Array | list[str] | Lists) -> Iterable[str]:
        if isinstance(column, np.ndarray):
            return map(str, column.tolist())
        return map(self._cell, self._joined(name, column) if isinstance(column, Lists) else column)

    def _entry(self, value: Hashable) -> str:
        return str(plain(value)).translate(_ESCAPES)

    def _cell(self, text: str) -> str:
        return _quoted(text) if '"' in text or "\t" in text or "\n" in text else text


class Csv(Tsv):
    between_cells = ","

    def _entry(self, value: Hashable) -> str:
        return _FORMULA_AFTER_SEMICOLON.sub(r";\\", super()._entry(value))

    def _cell(self, text: str) -> str:
        if _FORMULA.match(text):
            text = "'" + text
        return _quoted(text) if "," in text else super()._cell(text)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


class JsonLines(Lines):
    between_entries = ", "

    def heading(self, columns: Columns) -> str:
        return ""

    def rows(self, columns: Columns) -> str:
        members = (
            f'"{name}": ' + ("[%s]" if isinstance(column, Lists) else "%s")
            for name, column in columns.items()
        )
        line = "{" + ", ".join(members) + "}\n"
        rows = zip(*(self._values(*column) for column in columns.items()), strict=True)
        return "".join([line % row for row in rows])

    def _values(self, name: str, column: Array | list[str] | Lists) -> Iterable[object]:
        if isinstance(column, Lists):
            return self._joined(name, column)
        if isinstance(column, list):
            return map(self._entry, column)
        return column.tolist() if column.dtype.kind in "iu" else map(self._entry, column)

    def _entry(self, value: Hashable) -> str:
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
