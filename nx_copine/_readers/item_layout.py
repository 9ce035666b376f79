"""Which of its several shapes a table of items has."""

from collections.abc import Collection, Sequence
from functools import partial
from typing import Literal, NamedTuple

from nx_copine._readers.delimiters import SPACES
from nx_copine._readers.header import (
    Body,
    Column,
    cell_at,
    find_body,
    heads_numbers,
    is_blank,
    is_like_ids,
    is_number,
    names_nodes,
    word_set,
    words,
)
from nx_copine._readers.table import Row, Table
from nx_copine._support.errors import brief

ItemFormat = Literal["pairs", "lists", "matrix", "gmt"]

# With the words that spreadsheets use in German, French, Spanish and Portuguese.
_YES = "1 true yes x wahr vrai verdadero verdadeiro"
_NO = "0 false no falsch faux falso"
_TRUTH = {"": False} | dict.fromkeys(_NO.split(), False) | dict.fromkeys(_YES.split(), True)
_ABSENT = ("not detected", "not expressed", "absent", "negative")
_ITEM_WORDS = word_set(
    "item tissue feature attribute tag term word keyword label annotation category categorie "
    "pathway artist sample condition interest"
)


class Layout(NamedTuple):
    body: Body
    format: ItemFormat | None  # None for one cell of items that may or may not be a list
    node: int
    items: list[int] | None  # None for every other cell, however many a row has


def truth(cell: str) -> bool | None:
    """What a cell of a matrix says, or None if it is not such a cell."""
    said = _TRUTH.get(cell.lower())
    if said is None and is_number(cell) and not cell.endswith("%"):
        return {0.0: False, 1.0: True}.get(float(cell.replace(",", ".")))
    return said


def find_layout(
    table: Table,
    nodes: Collection[str],
    format: ItemFormat | None,
    columns: Sequence[Column] | None,
    header: bool | None,
) -> Layout:
    """The layout of `table`, whose ids should be `nodes`, as far as the caller has not given it."""
    if columns is not None and (isinstance(columns, str) or len(columns) < 2):
        raise ValueError(
            f"item_columns must be the node's column and then the items', not {brief(columns)}."
        )
    named = {c.casefold() for c in columns or () if isinstance(c, str) and not c.isdecimal()}
    node = _column_with_nodes(table.head, nodes)
    body = find_body(
        table,
        header,
        "item_header",
        lambda row: cell_at(row[1], node) in nodes,
        partial(_is_header, named, node),
    )
    if not body.head:
        raise table.source.error(
            "it has a header and no items. If that line is data, pass item_header=False."
        )
    if columns is not None:
        node, *items = (body.find(column, "item_columns") for column in columns)
        if format is None and len(items) > 1:
            format = "matrix" if _is_matrix(body, items) else "lists"
        return Layout(body, format, node, items)
    if body.is_row_numbers(node) and any(map(names_nodes, body.names[1:2])):
        node = 1
    others = [c for c in range(body.width) if c != node and not (c == 0 and body.is_row_numbers(c))]
    if format == "matrix" or (format is None and _is_matrix(body, others)):
        return Layout(body, "matrix", node, others)
    if format == "lists" or (format == "pairs" and table.delimiter == SPACES and not body.names):
        return Layout(body, format, node, None)
    layout = _pairs_or_lists(body, format, node, [c for c in others if any(body.values(c))])
    for column in set(others) - set(layout.items or others):
        if _may_say_no(body.values(column)):
            table.source.warn(
                f"every row counts, although column {body.label(column)} may say which do. Remove "
                "the rows that should not, or to ignore it, name the others in item_columns."
            )
    return layout


def _may_say_no(cells: list[str]) -> bool:
    """Whether some rows of a column deny their item, as a level of 0 does, and others do not."""
    if set(map(truth, cells)) == {False, True}:
        return True
    denials = sum(truth(cell) is False or cell.lower() in _ABSENT for cell in cells if cell)
    return 1 < denials < sum(map(bool, cells))


def _column_with_nodes(head: list[Row], nodes: Collection[str]) -> int:
    """The first column, unless it has no nodes and another is mostly nodes."""
    rows = [cells for _, cells in head]
    if any(cells[0] in nodes for cells in rows):
        return 0
    width = max(map(len, rows), default=0)
    for column in sorted({1, 2, width - 1} & set(range(1, width))):
        ids = {cell_at(cells, column) for cells in rows}
        found = {name for name in ids if name in nodes}
        # Small numbers may be items, and match nodes by chance.
        proven = not all(map(str.isdigit, found)) or any(map(names_nodes, ids))
        if proven and 2 * len(found) > len(ids):
            return column
    return 0


def _names_items(cell: str) -> bool:
    parts = [word.removesuffix("s") for word in words(cell)]
    return not _ITEM_WORDS.isdisjoint(parts) and not any(map(str.isdigit, parts))


def _is_header(named: set[str], node: int, cells: list[str], below: Sequence[Row]) -> bool:
    if named:
        return not named.isdisjoint(map(str.casefold, cells))
    if len(cells) < 2:
        return False
    corner, rest = cell_at(cells, node), [c for c in range(min(len(cells), 20)) if c != node]
    if not corner or (names_nodes(corner) and not is_like_ids(cells, node, below)):
        return True
    for column in rest:
        values = {cell_at(row, column) for _, row in below}
        unique = cells[column] not in values and not is_like_ids(cells, column, below)
        if unique and _names_items(cells[column]):
            return True
        if any(values) and truth(cells[column]) is None and None not in map(truth, values):
            return True
    return heads_numbers(cells, below)


def _has_unique_nodes(body: Body, node: int) -> bool:
    """Whether a node has one row, as in lists and matrices. A few repeats are a slip."""
    rows = {tuple(cells) for _, cells in body.head}
    return 10 * len(set(body.values(node))) > 9 * len(rows)


def _is_matrix(body: Body, columns: list[int]) -> bool:
    """Whether most cells say yes or no, so that any other is an error and not an item."""
    cells = [cell for _, row in body.head[:50] for c in columns if (cell := cell_at(row, c))]
    binary = sum(truth(cell) is not None or is_blank(cell) for cell in cells)
    node = min(set(range(len(columns) + 1)) - set(columns))
    shaped = body.names or (len(body.widths) == 1 and _has_unique_nodes(body, node))
    return len(columns) > 1 and bool(shaped) and 4 * binary > 3 * len(cells)


def _pairs_or_lists(body: Body, format: ItemFormat | None, node: int, others: list[int]) -> Layout:
    unique, names = _has_unique_nodes(body, node), body.names
    if len(others) < 2:
        binary = others and None not in map(truth, body.values(others[0]))
        if format is None and names and unique and binary:
            raise _ambiguous(body, "its one column of 0 and 1 could be a matrix, or two items")
        return Layout(body, format, node, others or [node + 1])
    unmeasured = [column for column in others if not body.is_measure(column)]
    by_name = [column for column in unmeasured if _names_items(cell_at(names, column))]
    stems = {tuple(word for word in words(cell_at(names, c)) if word.isalpha()) for c in others}
    numeric = all(is_number(cell) for c in others for cell in body.values(c) if not is_blank(cell))
    ragged = len(body.widths) > 1
    if not unmeasured or (numeric and names and unique and not (ragged or by_name or format)):
        raise _ambiguous(body, "it holds numbers other than 0 and 1, which need a threshold first")
    if len(unmeasured) == 1 and (names or not ragged or not unique):
        return Layout(body, format, node, unmeasured)
    if format is None and unique and (ragged if len(names) < 3 else len(stems) == 1):
        if node > 1:
            raise _ambiguous(body, "its nodes come last, as in GMT, which needs item_format='gmt'")
        return Layout(body, "lists", node, None)
    if len(by_name) == 1:
        return Layout(body, format, node, by_name)
    if format == "pairs" or not (names or unique or ragged or node):
        return Layout(body, "pairs", node, unmeasured[:1])
    raise _ambiguous(body, f"the items could be in any of the columns {body.labels(others)}")


def _ambiguous(body: Body, why: str) -> ValueError:
    return body.table.error(
        f"{why}. Name the node's column and the items', as in item_columns=(1, 2), or pass "
        "item_format='pairs' (one item a row), 'lists' (any number) or 'matrix' (0 and 1).",
        body.head[0][0],
    )
