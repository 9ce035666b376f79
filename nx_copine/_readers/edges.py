"""The edges of a network, from a table or from Cytoscape's SIF."""

from collections.abc import Sequence
from functools import partial
from itertools import combinations

from nx_copine._readers.header import (
    NODE_WORDS,
    Body,
    Column,
    cell_at,
    find_body,
    heads_numbers,
    is_blank,
    is_like_ids,
    is_number,
    names_nodes,
    words,
)
from nx_copine._readers.outline import Outline, OutlineMaker
from nx_copine._readers.table import Row, Table
from nx_copine._readers.text import Text
from nx_copine._support.errors import brief

_ENDS = {
    "source": "target",
    "from": "to",
    "src": "dst",
    "start": "end",
    "head": "tail",
    "bait": "prey",
    "parent": "child",
    "1": "2",
    "a": "b",
}


def read_sif(text: Text) -> Outline:
    """A line is a node, or a node, a kind of interaction and any number of partners."""
    edges, tabs = OutlineMaker(text.source), b"\t" in text.data
    text.source.notes.append("SIF")
    for number, line in text.lines():
        cells = [cell for part in line.split("\t" if tabs else None) if (cell := part.strip())]
        if not cells or cells[0].startswith("# ") or cells[0] == "#":
            continue
        if len(cells) == 2:
            raise text.error("a line of SIF needs a node, an interaction and a partner.", number)
        if tabs and len(cells) == 1 and len(line.split()) > 2:
            text.source.warn(
                "other lines have tabs, so this was read as one node's name. If it is an edge, "
                "separate it by tabs too.",
                number,
                line,
            )
        node = edges.number(cells[0])
        for partner in cells[2:]:
            edges.ends += node, edges.number(partner)
    outline = edges.finish()
    if not outline.nodes:
        raise text.source.error("it has no rows. Check that this is the right file.")
    return outline


def read_edge_table(
    table: Table, columns: Sequence[Column] | None, header: bool | None
) -> tuple[Outline, Row | None]:
    """The network, and its first row if that could also be a header."""
    if columns is not None and (isinstance(columns, str) or len(columns) != 2):
        raise ValueError(f"edge_columns must be two names or numbers, not {brief(columns)}.")
    named = {c.casefold() for c in columns or () if isinstance(c, str) and not c.isdecimal()}
    body = find_body(
        table, header, "edge_header", partial(_recurs, table), partial(_is_header, named)
    )
    if not body.head:
        raise table.source.error(
            "it has a header and no edges. If that line is an edge, pass edge_header=False."
        )
    if columns is None:
        source, target = _choose_ends(body)
    else:
        source, target = (body.find(column, "edge_columns") for column in columns)
    body.note_columns([source, target], f"edges from columns {body.labels([source, target])}")
    edges, width = OutlineMaker(table.source), max(source, target) + 1
    narrowest = max(min(body.widths), width)
    # Extra cells may be further neighbours, or the rest of a name with a space in it.
    guarded = columns is None and (not body.names or table.delimiter == " ")
    ends, number = edges.ends, edges.number
    for line, cells in body:
        if len(cells) < width or not (cells[source] and cells[target]):
            raise table.error(
                f"an edge needs a node in each of the columns {body.labels([source, target])}. "
                "Mend the line or begin it with #; if it is split wrongly, pass delimiter.",
                line,
            )
        if len(cells) > narrowest and guarded:
            _check_extra_cells(table, line, cells)
        ends += number(cells[source]), number(cells[target])
    outline = edges.finish()
    table.report(outline.nodes)
    line, cells = body.head[0]
    undecided = header is None and not (body.names or is_number(cells[source])) and len(ends) > 6
    doubtful = undecided and outline.is_first_edge_alone_isolated()
    return outline, (line, [cells[source], cells[target]]) if doubtful else None


def _recurs(table: Table, row: Row) -> bool:
    """Whether `row` has numbers for ids, or an id that a later row has, as no header would."""
    line, cells = row
    if len(cells) < 2 or not all(cells[:2]):
        return False
    ids = {cell for cell in cells[:2] if not is_number(cell)}
    later = (other for at, other in table if at > line and other != cells)
    # A title may have a line that begins "Source", like the header below it.
    return not ids or any(not ids.isdisjoint(c[:2]) and not _named_ends(c) for c in later)


def _is_header(named: set[str], cells: list[str], below: Sequence[Row]) -> bool:
    if named:
        return not named.isdisjoint(map(str.casefold, cells))
    ends = _named_ends(cells) or (0, 1)
    by_name = _named_ends(cells) or any(map(names_nodes, cells[:2]))
    if by_name and not any(is_like_ids(cells, column, below) for column in ends):
        return len(cells) > 1
    return len(cells) > 1 and (heads_numbers(cells, below) or not cells[0])


def _named_ends(names: list[str]) -> tuple[int, int] | None:
    """The first two columns that are named as a pair, such as ``gene1`` and ``gene2``."""
    parts = list(enumerate(map(words, names[:50])))
    for (i, first), (j, second) in combinations(parts, 2):
        if len(first) != len(second) or NODE_WORDS.isdisjoint(first + second):
            continue
        differences = [pair for pair in zip(first, second, strict=True) if pair[0] != pair[1]]
        if len(differences) == 1:
            (one, other) = differences[0]
            if _ENDS.get(one) == other or _ENDS.get(other) == one:
                return i, j
    return None


def _choose_ends(body: Body) -> tuple[int, int]:
    if ends := _named_ends(body.names):
        return ends
    if _is_adjacency_matrix(body):
        raise body.table.source.error(
            "this looks like an adjacency matrix. Write one edge a row, as nx.write_edgelist does; "
            "or if it is a list of edges, pass edge_columns=(1, 2)."
        )
    columns = [c for c in range(body.width) if any(body.values(c)) and not body.is_row_numbers(c)]
    if len(columns) > 2 and len(names := [c for c in columns if not body.is_measure(c)]) > 1:
        columns = names
    if len(columns) > 2:
        first, second, third = (set(body.values(column)) for column in columns[:3])
        # As in "a binds b", or in a table that begins with each edge's own id.
        elsewhere = second.isdisjoint(first) and not third.isdisjoint(first | second)
        if elsewhere and (not all(map(is_number, third)) or not any(map(is_number, second))):
            raise body.table.error(
                f"the columns {body.labels(columns[:2])} share no id, but column "
                f"{body.label(columns[2])} does, so it is unclear which two are the nodes. Name "
                "them, as in edge_columns=(1, 3).",
                body.head[0][0],
            )
    for column in filter(body.is_measure, columns[:2]):
        body.table.source.warn(
            f"column {body.label(column)} was read as nodes, but looks like weights. Name the "
            "nodes' columns, as in edge_columns=(1, 2)."
        )
    return (columns[0], columns[1]) if len(columns) > 1 else (0, 1)


def _is_adjacency_matrix(body: Body) -> bool:
    ids = body.values(0)
    if body.names:
        return body.width > 2 and set(ids) <= set(body.names)
    binary = all(cell in ("0", "1", "0.0", "1.0") for _, cells in body.head for cell in cells[1:])
    return binary and body.width >= len(ids) > 2


def _check_extra_cells(table: Table, line: int, cells: list[str]) -> None:
    """Rows differ in width. That is harmless only where the third cell is a weight or a dict."""
    third = cell_at(cells, 2)
    weight = is_number(third) and not (third.isdigit() and cell_at(cells, 3).isdigit())
    if not (weight or is_blank(third) or third.startswith("{")):
        raise table.error(
            f"it has {len(cells)} cells, unlike other rows. Write one edge a line, and quote names "
            "that hold the delimiter; or ignore the other cells with edge_columns=(1, 2).",
            line,
        )
