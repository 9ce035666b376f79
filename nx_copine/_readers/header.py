"""Where a table's data begins, and what its columns are called."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from nx_copine._readers.delimiters import SPACES
from nx_copine._readers.table import Row, Table
from nx_copine._support.checks import check_choice
from nx_copine._support.errors import brief, counted, listing

# A column's name, or its number from 1.
Column = str | int


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_MOST_TITLE_ROWS = 30
_NUMBER = re.compile(r"[-+]?(\d+([.,]\d*)?|[.,]\d+)(e[-+]?\d+)?%?", re.IGNORECASE)
_WORD = re.compile(r"[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+")
_NO_VALUE = word_set("na <na> n/a #n/a nan null none inf -inf - -- . ?") | {""}
NODE_WORDS = word_set(
    "node nodes vertex id ids name gene genes protein proteins interactor symbol entrez ensembl "
    "uniprot accession user author paper source target from to src dst bait prey"
)
_MEASURES = word_set(
    "weight weights score scores confidence value count rating distance probability pvalue fdr "
    "tpm rpkm time timestamp date"
)


def words(name: str) -> list[str]:
    """``["from", "node", "id"]`` for ``FromNodeId`` or ``from_node_ID``."""
    return [word.lower() for word in _WORD.findall(name)]


def names_nodes(cell: str) -> bool:
    """Whether `cell` reads like ``gene`` or ``UserID``, and not like ``gene7``."""
    parts = words(cell)
    return not NODE_WORDS.isdisjoint(parts) and not any(map(str.isdigit, parts))


def is_like_ids(cells: list[str], column: int, below: Sequence[Row]) -> bool:
    """Whether a cell begins as most below it do: ``user_ann`` above ``user_bob`` is no header."""
    start = words(cell_at(cells, column))[:1]
    alike = sum(words(cell_at(row, column))[:1] == start for _, row in below[:20])
    return len(words(cell_at(cells, column))) > 1 and 2 * alike > len(below[:20])


def is_number(cell: str) -> bool:
    return _NUMBER.fullmatch(cell) is not None


def is_blank(cell: str) -> bool:
    """Whether `cell` is one of the ways to write that a value is missing."""
    return cell.lower() in _NO_VALUE


def cell_at(cells: list[str], column: int) -> str:
    return cells[column] if column < len(cells) else ""


def heads_numbers(cells: list[str], below: Sequence[Row]) -> bool:
    """Whether one of `cells` is a word above a column of numbers, or of ids with digits."""
    for column, cell in enumerate(cells[:20]):
        values = [value for _, row in below if not is_blank(value := cell_at(row, column))]
        if is_blank(cell) or is_number(cell) or not values:
            continue
        # Beside the ids, a few cells that are not numbers are slips.
        if sum(map(is_number, values)) >= len(values) * (1 if column < 2 else 0.75):
            return True
    ids = [cell for _, row in below for cell in row[:2]]
    return len(below) > 3 and all(map(_has_digit, ids)) and not any(map(_has_digit, cells[:2]))


def _is_whole(number: str) -> bool:
    return "." not in number and "," not in number


def _has_digit(cell: str) -> bool:
    return any(map(str.isdigit, cell))


@dataclass(frozen=True)
class Body:
    """A table from its first row of data on."""

    table: Table
    start: int  # how many rows lie above
    header: list[str]  # empty if there is none

    def __iter__(self) -> Iterator[Row]:
        rows = islice(self.table, self.start, None)
        # Tables that were joined end to end repeat their header.
        return (row for row in rows if row[1] != self.header) if self.header else rows

    @cached_property
    def head(self) -> list[Row]:
        return [row for row in self.table.head[self.start :] if row[1] != self.header]

    @cached_property
    def names(self) -> list[str]:
        """The header, in line with the columns: R writes no name above its row names."""
        one_short = self.widths.keys() == {len(self.header) + 1}
        if self.header and one_short and self.table.delimiter in ("\t", SPACES):
            return ["", *self.header]
        return self.header

    @cached_property
    def widths(self) -> Counter[int]:
        return Counter(len(cells) for _, cells in self.head)

    @property
    def width(self) -> int:
        return max([len(self.names), *self.widths])

    def values(self, column: int) -> list[str]:
        """The first cells of a column."""
        return [cell_at(cells, column) for _, cells in self.head]

    def is_row_numbers(self, column: int) -> bool:
        """Whether this is the index that pandas and R write before the real columns."""
        unnamed = bool(self.names) and cell_at(self.names, column) in ("", "Unnamed: 0")
        return unnamed and all(map(str.isdigit, self.values(column)))

    def is_measure(self, column: int) -> bool:
        """Whether this holds weights or scores rather than names."""
        values = [value for value in self.values(column) if not is_blank(value)]
        fractions = all(map(is_number, values)) and 2 * sum(map(_is_whole, values)) < len(values)
        return fractions or not _MEASURES.isdisjoint(words(cell_at(self.names, column))[-1:])

    def label(self, column: int) -> str:
        name = cell_at(self.names, column)
        return brief(name) if name else str(column + 1)

    def labels(self, columns: Sequence[int]) -> str:
        more = f" and {len(columns) - 8:,} more" if len(columns) > 8 else ""
        return ", ".join(map(self.label, columns[:8])) + more

    def find(self, column: Column, option: str) -> int:
        """The position of a column that the caller named in `option`."""
        for fold in (str, str.casefold):
            names = list(map(fold, self.names))
            if isinstance(column, str) and fold(column.strip()) in names:
                return names.index(fold(column.strip()))
        if str(column).isdecimal() and 1 <= int(column) <= self.width:
            return int(column) - 1
        named = f"named {listing(self.names, 20)}" if self.names else "with no header"
        raise self.table.source.error(
            f"there is no column {brief(column)}. It has {counted(self.width, 'column')}, {named}. "
            f"Give {option} as names, or as numbers from 1."
        )

    def note_columns(self, used: Sequence[int], roles: str) -> None:
        ignored = sorted(set(range(self.width)) - set(used))
        self.table.source.notes.append(roles)
        if ignored:
            self.table.source.notes.append(f"ignored: column {self.labels(ignored)}")


def find_body(
    table: Table,
    header: bool | None,
    option: str,
    is_data: Callable[[Row], bool],
    is_header: Callable[[list[str], Sequence[Row]], bool],
) -> Body:
    """Pass over a title and a header. `header` is the caller's word on it, given as `option`.

    `is_data` is proof that a row is data. `is_header` judges cells by the rows below them.
    """
    check_choice(option, header, (None, True, False))
    head = table.head
    if not head:
        raise table.source.error(
            "it has no rows. Check that this is the right file; if its lines begin with a comment "
            "mark, pass comments=''."
        )
    start, has_header = 0, False
    if header is not False:
        doubtful = []
        for row in head[:_MOST_TITLE_ROWS]:
            if is_data(row):
                break
            doubtful.append(row)
        start = _title_rows(table, doubtful, is_header)
        below = head[start + 1 :]
        if header or (start < len(doubtful) and is_header(head[start][1], below)):
            has_header = True
        elif table.commented_header and not start:
            line, cells = table.commented_header
            if len(cells) == len(head[0][1]) and is_header(cells, []):
                table.source.notes.append(f"header in the comment on line {line}")
                return Body(table, 0, cells)
    return body_at(table, start, has_header)


def body_at(table: Table, start: int, has_header: bool) -> Body:
    """The table whose header, or else first row of data, has `start` rows of title above it."""
    head = table.head
    line, names = head[start] if has_header else (0, [])
    if start:
        first, last = head[0][0], head[start - 1][0]
        span = f"line {first}" if first == last else f"lines {first} to {last}"
        table.source.notes.append(f"title on {span} skipped")
    table.source.notes.append(f"header on line {line}" if names else "no header")
    return Body(table, start + bool(names), names)


def _title_rows(
    table: Table, doubtful: list[Row], is_header: Callable[[list[str], Sequence[Row]], bool]
) -> int:
    """How many of the first rows are a title: set apart by their shape or by a blank line."""
    head, count = table.head, 0
    usual = Counter(len(cells) for _, cells in head[len(head) // 2 :]).most_common(1)[0][0]

    def has_gap_above(at: int) -> bool:
        line, cells = head[at - 1]
        return head[at][0] > line + 1 + sum(cell.count("\n") for cell in cells)

    def is_full_header(at: int) -> bool:
        wide = at < len(doubtful) and len(head[at][1]) >= max(usual - 1, min(usual, 2))
        return wide and is_header(head[at][1], head[at + 1 :])

    for at in range(1, len(doubtful)):
        if has_gap_above(at) and is_full_header(at):
            count = at
    for at in range(count, min(len(doubtful), len(head) - 1)):
        cells, header_next = head[at][1], is_full_header(at + 1)
        alone = sum(map(bool, cells)) == 1 and usual > 1
        odd = len(cells) != usual or "" in cells or cells[0].endswith(":")
        if is_header(cells, []) and not (header_next or alone):
            break
        if (odd and has_gap_above(at + 1)) or (at == count and (alone or (odd and header_next))):
            count = at + 1
    return count
