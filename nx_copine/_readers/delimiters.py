"""What separates the cells of a text table, and how a line falls into them."""

import csv
import re
from collections import Counter
from collections.abc import Container, Iterator
from itertools import chain
from typing import NamedTuple

from nx_copine._readers.source import MAX_LINE_BYTES, Source
from nx_copine._support.errors import brief

SPACES = " "  # stands for any run of white space

_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", SPACES: "spaces"}
_SPELLED = {name.removesuffix("s"): mark for mark, name in _NAMES.items()} | {"\\t": "\t"}
_DECIMAL_COMMA = re.compile(r"(?<=;)\s*-?\d+,\d+")
_QUOTED_CSV = re.compile(r'"(?:[^"]|"")*"[,;]"')
_NO_MORE_LINES: Iterator[str] = iter(())


def describe(delimiter: str) -> str:
    return f"separated by {_NAMES.get(delimiter, repr(delimiter))}"


def checked(delimiter: object) -> str:
    """The caller's `delimiter` as one character. A tab is hard to type, so names do too."""
    mark = _SPELLED.get(delimiter, delimiter) if isinstance(delimiter, str) else None
    if mark is None or len(mark) != 1 or mark in '"\r\n':
        raise ValueError(
            f"delimiter must be one character, or a name such as 'tab', not {brief(delimiter)}."
        )
    return mark


def split(line: str, delimiter: str, more: Iterator[str] = _NO_MORE_LINES) -> list[str]:
    """The trimmed cells of `line`. A quoted cell may go on in `more`; csv.Error if it is broken."""
    if '"' not in line:
        cells = line.split(None if delimiter == SPACES else delimiter)
    else:
        cells = _split_quoted(line, delimiter, more)
    return list(map(str.strip, cells))


def _split_quoted(line: str, delimiter: str, more: Iterator[str]) -> list[str]:
    if delimiter == SPACES:
        line = line.replace("\t", " ").lstrip()
    lines = _ended(chain([line], more))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    usual_limit = csv.field_size_limit(MAX_LINE_BYTES)
    try:
        return next(reader)
    except csv.Error as error:
        may_be_tsv = delimiter == "\t" and not _QUOTED_CSV.match(line)
        if may_be_tsv and reader.line_num == 1 and "expected after" in str(error):
            return line.split("\t")  # most programs write TSV with no quoting at all
        raise
    finally:
        csv.field_size_limit(usual_limit)


def _ended(lines: Iterator[str]) -> Iterator[str]:
    """`csv` refuses spaces after a closing quote, but those within quotes belong to the cell."""
    quotes = 0
    for line in lines:
        quotes += line.count('"')
        yield (line if quotes % 2 else line.rstrip(" ")) + "\n"


class _Fit(NamedTuple):
    """How well a delimiter splits some lines. A greater tuple is a better fit."""

    known: int  # lines in which a cell is an id that we expect
    divided: int  # lines that it divides at all
    regular: int  # lines of the commonest width
    width: int


def detect(source: Source, sample: list[str], known: Container[str]) -> str:
    """The delimiter of the `sample` lines, in which the `known` ids are likely to be cells."""
    fits = {delimiter: _fit(sample, delimiter, known) for delimiter in _NAMES}
    most_known = max(fit.known for fit in fits.values())
    likely = [
        delimiter
        for delimiter, fit in fits.items()
        if fit.divided and 2 * fit.divided >= len(sample) and 2 * fit.known >= most_known
    ]
    # A name may hold spaces and bars, but hardly ever a tab.
    if "\t" in likely:
        return "\t"
    if ";" in likely and "," in likely:
        return _comma_or_semicolon(source, sample, known)
    # Lines of one cell are allowed, so a few that divide are better evidence than none.
    rare = [delimiter for delimiter in "\t;," if fits[delimiter].divided]
    return (likely or rare or [SPACES])[0]


def _comma_or_semicolon(source: Source, sample: list[str], known: Container[str]) -> str:
    semicolon = _fit(sample, ";", known)
    comma = _fit([_DECIMAL_COMMA.sub("0", line) for line in sample], ",", known)
    if comma == semicolon:
        raise source.error(
            "its cells could be separated by commas or by semicolons. "
            "Pass delimiter=',' or delimiter=';'."
        )
    return "," if comma > semicolon else ";"


def _fit(sample: list[str], delimiter: str, known: Container[str]) -> _Fit:
    rows, lines = [], iter(sample)
    for line in lines:
        try:
            rows.append(split(line, delimiter, lines if line.count('"') % 2 else _NO_MORE_LINES))
        except csv.Error:
            rows.append([])
    widths = Counter(len(row) for row in rows if len(row) > 1)
    width, regular = widths.most_common(1)[0] if widths else (0, 0)
    hits = sum(any(cell in known for cell in row[:20]) for row in rows if len(row) > 1)
    continued = len(sample) - len(rows) if widths else 0
    return _Fit(hits, widths.total() + continued, regular, width)
