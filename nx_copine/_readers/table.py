"""Rows of text cells, from delimited text or from a workbook."""

import csv
import re
from abc import ABC, abstractmethod
from collections.abc import Container, Iterator
from functools import cached_property
from itertools import islice

from nx_copine._readers import delimiters
from nx_copine._readers.source import Source
from nx_copine._readers.text import Text
from nx_copine._support.errors import brief, counted

# A line number, and trimmed cells of which the last is not empty.
Row = tuple[int, list[str]]

_HEAD_ROWS = 500
_SAMPLE_LINES = 100
_EXCEL_HINT = re.compile(r'"?sep=(.)"?\W*', re.IGNORECASE)


class Table(ABC):
    """Rows that can be gone through more than once. Blank ones are left out."""

    source: Source
    delimiter: str | None = None
    commented_header: Row | None = None  # the last comment above the rows, if there is one

    @abstractmethod
    def _rows(self) -> Iterator[Row]: ...

    def __iter__(self) -> Iterator[Row]:
        if not (margin := self._margin):
            return self._rows()
        return (
            (at, cells if any(cells[:margin]) else cells[margin:]) for at, cells in self._rows()
        )

    @cached_property
    def _margin(self) -> int:
        """How many empty columns lie to the left, as where a sheet's table begins at B2."""
        rows = islice(self._rows(), _HEAD_ROWS)
        return min((list(map(bool, cells)).index(True) for _, cells in rows), default=0)

    @abstractmethod
    def text_of(self, line: int) -> str:
        """A row as the user sees it, for a message."""

    @cached_property
    def head(self) -> list[Row]:
        """The first rows, by which the layout is judged."""
        return list(islice(self, _HEAD_ROWS))

    def error(self, problem: str, line: int) -> ValueError:
        return self.source.error(problem, line, self.text_of(line))

    def warn(self, doubt: str, line: int) -> None:
        self.source.warn(doubt, line, self.text_of(line))

    def report(self, ids: Container[str]) -> None:  # noqa: B027
        """Say what was skipped or is in doubt, once the `ids` that were read are known."""


class TextTable(Table):
    def __init__(
        self, text: Text, delimiter: str | None, comments: str | None, known: Container[str] = ()
    ) -> None:
        if comments is not None and not isinstance(comments, str):
            raise TypeError(
                f"comments must be the characters that begin a comment, not {brief(comments)}."
            )
        self.source, self._text, self._marks = text.source, text, frozenset(comments or "")
        self._comments: dict[int, str] = {}
        hint = _EXCEL_HINT.fullmatch(text.line(1))
        self._skipped = 1 if hint else 0
        if delimiter is None and hint:
            delimiter = hint[1]
        if delimiter is None:
            delimiter = delimiters.detect(self.source, self._sample(), known)
        self.delimiter: str = delimiters.checked(delimiter)
        self.source.notes.append(delimiters.describe(self.delimiter))
        above = [line for line in self._comments_above_rows() if self._cells_of_comment(line)]
        if above:
            self.commented_header = above[-1], self._cells_of_comment(above[-1])

    def _rows(self) -> Iterator[Row]:
        lines = islice(self._text.lines(), self._skipped, None)
        more = (line for _, line in lines)
        marks, delimiter, split = self._marks, self.delimiter, delimiters.split
        for number, line in lines:
            if line.lstrip(" ")[:1] in marks:
                self._comments[number] = line.strip()
                continue
            try:
                cells = split(line, delimiter, more)
            except csv.Error:
                raise self.error(
                    "a quoted cell does not end where it should. Close the quote, and write a "
                    'quote within a cell twice ("").',
                    number,
                ) from None
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield number, cells

    def text_of(self, line: int) -> str:
        return self._text.line(line)

    def note_comments(self) -> None:
        if self._comments:
            self.source.notes.append(f"{counted(len(self._comments), 'comment')} skipped")

    def report(self, ids: Container[str]) -> None:
        self.note_comments()
        first_line, first_cells = self.head[0] if self.head else (0, [])
        for number, line in self._comments.items():
            cells = self._cells_of_comment(number)
            if len(cells) < 2 or not line[1:2].isalnum():
                continue
            among_rows = number > first_line and len(cells) == len(first_cells)
            if among_rows or line[0] + cells[0] in ids:
                self.warn(
                    "this was skipped as a comment, but looks like a row. If names may begin with "
                    f"{line[0]!r}, pass comments=''; if not, put a space after it.",
                    number,
                )
                return

    def _sample(self) -> list[str]:
        lines = (line for _, line in self._text.lines() if line.strip(' \t,;"'))
        rows = (line for line in lines if line.lstrip(" ")[:1] not in self._marks)
        return list(islice(rows, _SAMPLE_LINES))

    def _comments_above_rows(self) -> list[int]:
        first_line = self.head[0][0] if self.head else 0
        return [number for number in self._comments if number < first_line]

    def _cells_of_comment(self, number: int) -> list[str]:
        try:
            return delimiters.split(self._comments[number][1:].lstrip(" "), self.delimiter)
        except csv.Error:
            return []
