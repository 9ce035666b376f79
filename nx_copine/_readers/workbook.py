"""One sheet of an Excel workbook as a table."""

import io
import unicodedata
import warnings
import zipfile
from collections.abc import Container, Iterator
from typing import Any

from nx_copine._readers.source import ZIP_MARK, Source
from nx_copine._readers.table import Row, Table
from nx_copine._support.errors import brief, listing
from nx_copine._support.extras import require

WORKBOOK_EXTENSIONS = ("xlsx", "xlsm")


def is_workbook(source: Source, content: bytes) -> bool:
    return source.extension in WORKBOOK_EXTENSIONS and content.startswith(ZIP_MARK)


class Sheet(Table):
    def __init__(self, source: Source, content: bytes, name: str | None, option: str) -> None:
        self.source = source
        sheets = _sheets(source, content)
        if name is None:
            filled = [title for title, rows in sheets.items() if rows]
            if not filled:
                raise source.error("every sheet is empty. Check that this is the right file.")
            name = filled[0]
            if filled[1:]:
                source.warn(
                    f"only the sheet {brief(name)} was read, not {listing(filled[1:])}. To choose, "
                    f"name one, as in {option}={name!r}."
                )
        elif name not in sheets:
            raise source.error(f"there is no sheet {brief(name)}. It has {listing(sheets)}.")
        source.notes.append(f"sheet {brief(name)}")
        self._values = sheets[name]
        self._dates = [line for line, values in self._values.items() if any(map(_is_date, values))]

    def _rows(self) -> Iterator[Row]:
        for line, values in self._values.items():
            cells = list(map(_as_text, values))
            while not cells[-1]:
                cells.pop()
            yield line, cells

    def text_of(self, line: int) -> str:
        return ", ".join(map(_as_text, self._values[line]))

    def report(self, ids: Container[str]) -> None:
        for line in self._dates:
            if any(_is_date(value) and _as_text(value) in ids for value in self._values[line]):
                self.warn(
                    "an id is a date, which is what Excel makes of names such as MARCH1. Format "
                    "the column as text and enter the names again.",
                    line,
                )
                return


def _sheets(source: Source, content: bytes) -> dict[str, dict[int, tuple[Any, ...]]]:
    """Each sheet's rows that are not blank, by number."""
    openpyxl = require("openpyxl", "Reading an Excel workbook")
    with source.parsing("an Excel workbook"):
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
    source.check_unpacked_size(len(content), unpacked)
    with source.parsing("an Excel workbook"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions, which do not concern values
        book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        return {sheet.title: _filled_rows(sheet) for sheet in book.worksheets}


def _filled_rows(sheet: Any) -> dict[int, tuple[Any, ...]]:
    sheet.reset_dimensions()  # some programs state too small a range
    rows = enumerate(sheet.iter_rows(values_only=True), 1)
    return {line: values for line, values in rows if any(map(_as_text, values))}


def _is_date(value: object) -> bool:
    return hasattr(value, "isoformat")


def _as_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    return "" if value is None else unicodedata.normalize("NFC", str(value).strip())
