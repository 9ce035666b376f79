"""Each node's items, from pairs, lists, a matrix or GMT."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from sys import intern

from nx_copine._readers.header import Body, Column, cell_at, is_blank
from nx_copine._readers.item_layout import ItemFormat, Layout, find_layout, truth
from nx_copine._readers.item_lists import split_cells
from nx_copine._readers.table import Table
from nx_copine._readers.text import Text
from nx_copine._support.errors import brief, counted

Held = dict[str, set[str]]


def read_gmt(text: Text) -> Held:
    """A line is an item, a description, and the nodes that have it."""
    held: Held = defaultdict(set)
    for number, line in text.lines():
        cells = [_unquoted(cell.strip()) for cell in line.split("\t")]
        if not any(cells) or (len(cells) == 1 and line.startswith("#")):
            continue
        if len(cells) < 2 or not cells[0]:
            raise text.error(
                "a line of GMT needs a set's name, a description and its members, with tabs "
                "between them.",
                number,
            )
        for node in filter(None, cells[2:]):
            held[node].add(cells[0])
    if not held:
        raise text.source.error("no set has a member. Check that this is the right file.")
    text.source.notes.append("GMT")
    return held


def _unquoted(cell: str) -> str:
    """GMT has no quoting, but a spreadsheet that saved it may have added some."""
    return cell[1:-1].replace('""', '"') if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def read_item_table(
    table: Table,
    nodes: Collection[str],
    format: ItemFormat | None,
    columns: Sequence[Column] | None,
    header: bool | None,
    sep: str | None,
    missing: str | None,
) -> Held:
    layout = find_layout(table, nodes, format, columns, header)
    if layout.format == "matrix":
        held = _read_matrix(layout, nodes, missing)
    else:
        held = _read_cells(layout, guarded=format is None and columns is None)
        if header is None and not layout.body.names:
            _doubt_first_row(layout, held, nodes)
        if sep is not None or format != "pairs":
            held = split_cells(table.source, held, sep, format == "lists")
    table.report(nodes)
    return held


def _node_of(body: Body, column: int, line: int, cells: list[str]) -> str:
    if node := cell_at(cells, column):
        return node
    raise body.table.error(
        f"it has no node in column {body.label(column)}. Fill that in, or remove the line.", line
    )


def _read_cells(layout: Layout, guarded: bool) -> Held:
    body, format, node, columns = layout
    held: Held = defaultdict(set)
    width, given = body.width, 0
    for line, cells in body:
        own = held[_node_of(body, node, line, cells)]
        if columns is None:
            rest = cells[:node] + cells[node + 1 :]
            found = [" ".join(rest)] if format == "pairs" else rest
        elif len(cells) > width and guarded:
            raise body.table.error(
                f"it has {len(cells)} cells, and the first rows have at most {width}. Quote names "
                "that hold the delimiter, or pass item_format='lists' if all are items.",
                line,
            )
        else:
            found = [cells[column] for column in columns if column < len(cells)]
        if len(cells) == 1 and guarded:
            _check_lone_cell(body, line, cells[0])
        for cell in filter(None, found):
            own.add(intern(cell))
            given += 1
    where = "the rest of each row" if columns is None else f"column {body.labels(columns)}"
    used = range(width) if columns is None else [node, *columns]
    body.note_columns(used, f"nodes from column {body.label(node)}, items from {where}")
    if repeats := given - sum(map(len, held.values())):
        body.table.source.notes.append(f"{counted(repeats, 'repeat')} merged")
    return held


def _check_lone_cell(body: Body, line: int, cell: str) -> None:
    """A node may stand alone, with no items. So may a line that was split wrongly."""
    if any(mark in cell for mark in "\t,;") or (
        " " in cell and not any(" " in cells[0] for _, cells in body.head if len(cells) > 1)
    ):
        raise body.table.error(
            "it is not divided as the other lines are. Mend it; or if it is a node with no items, "
            "pass item_format='lists'.",
            line,
        )


def _doubt_first_row(layout: Layout, held: Held, nodes: Collection[str]) -> None:
    """Warn if the first row alone has a stranger for its node, with items that no other has."""
    line, cells = layout.body.head[0]
    first = cells[layout.node]
    ids = layout.body.values(layout.node)[1:]
    if first in nodes or first in ids or 2 * sum(name in nodes for name in ids) <= len(ids):
        return
    others = "\n".join(cell for node, own in held.items() if node != first for cell in own)
    if held[first] and not any(cell in others for cell in held[first]):
        layout.body.table.warn(
            "this was read as a node with items, but it is not in the network. If it is a header, "
            "pass item_header=True; if not, item_header=False.",
            line,
        )


def _read_matrix(layout: Layout, nodes: Collection[str], missing: str | None) -> Held:
    body, _, node, columns = layout
    names = _column_names(body, columns or [])
    held: Held = defaultdict(set)
    width = len(body.names) or body.width
    for line, cells in body:
        if len(cells) > width:
            raise body.table.error(f"it has {len(cells)} cells, for {width} columns.", line)
        own = held[_node_of(body, node, line, cells)]
        for column in [c for c, cell in enumerate(cells) if cell != "0" and c in names]:
            cell = cells[column]
            if (has := cell != missing and truth(cell)) is None:
                remedy = "choose the columns with item_columns"
                raise body.table.error(
                    f"column {body.label(column)} has {brief(cell)}, where a matrix needs 0 or 1. "
                    f"Mend it, or {f'pass missing={cell!r}' if is_blank(cell) else remedy}.",
                    line,
                )
            if has:
                own.add(names[column])
    rows_match = sum(name in nodes for name in held) / len(held)
    if body.names and not rows_match and any(name in nodes for name in names.values()):
        body.table.source.notes.append("a 0/1 matrix with a column for each node")
        return _transposed(held, names.values())
    body.note_columns([node, *names], f"a 0/1 matrix with nodes in column {body.label(node)}")
    return held


def _column_names(body: Body, columns: list[int]) -> dict[int, str]:
    if not body.names:
        return {column: str(number) for number, column in enumerate(columns, 1)}
    for column in columns:
        if not cell_at(body.names, column) and any(body.values(column)):
            raise body.table.source.error(
                f"column {column + 1} of the matrix has no name. Name it in the header."
            )
    return {column: cell_at(body.names, column) for column in columns}


def _transposed(held: Held, nodes: Collection[str]) -> Held:
    turned: Held = {node: set() for node in nodes if node}
    for item, holders in held.items():
        for node in holders:
            turned.setdefault(node, set()).add(item)
    return turned
