"""SMILES, one to a line or in a column of a table."""

import re
from itertools import islice

from nx_copine._adapters.smiles import parsed, quietly
from nx_copine._readers.delimiters import SPACES
from nx_copine._readers.header import Body, Column, body_at, cell_at
from nx_copine._readers.molecules import MoleculeColumns, Molecules
from nx_copine._readers.table import Row, Table, TextTable
from nx_copine._readers.text import Text

_TITLE_ROWS = 30
_SAMPLE_ROWS = 50
# No SMILES holds one of these, so the first on a line is the delimiter.
_AFTER_SMILES = re.compile(r"\s*[^#\s,;][^\s,;]*(?: \|[^|]*\|)?(?: *([\t,;])| +\S)")


def smi_table(text: Text, delimiter: str | None) -> Table:
    """A ``.smi`` file, whose names may hold spaces and commas with no quotes."""
    if delimiter is None:
        matches = (_AFTER_SMILES.match(line) for _, line in islice(text.lines(), _SAMPLE_ROWS))
        marks = [match[1] or SPACES for match in matches if match]
        delimiter = max(marks, key=marks.count, default=SPACES)
    return TextTable(text, delimiter, "#")


def read_smiles(table: Table, columns: MoleculeColumns) -> Molecules:
    body, smiles_at = _find_smiles(table, columns.smiles)
    table.source.notes.append(f"SMILES from column {body.label(smiles_at)}")
    # With spaces and no header, nothing tells the words of a name from further columns.
    has_free_names = table.delimiter == SPACES and len(body.names) < 3 and smiles_at == 0
    lines, rows = [], []
    for line, cells in body:
        if table.delimiter == SPACES and cell_at(cells, smiles_at + 1).startswith("|"):
            cells[smiles_at : smiles_at + 2] = [" ".join(cells[smiles_at : smiles_at + 2])]
        if has_free_names and columns.kind is None:
            cells = [cells[0], " ".join(cells[1:])]
        elif body.names and len(cells) > len(body.names):
            raise table.error(
                f"it has {len(cells)} cells, for {len(body.names)} columns. Quote the cell that "
                "holds the delimiter, or name every column in the header.",
                line,
            )
        lines.append(line)
        rows.append(cells)
    if not rows:
        raise table.source.error("it has a header and no molecules. Check that it is whole.")
    if isinstance(table, TextTable):
        table.note_comments()
    fields = _field_names(body, max(len(body.names), *map(len, rows)))
    properties = {
        field: [cell_at(cells, column) or None for cells in rows]
        for column, field in enumerate(fields)
    }
    name, kind = (
        None if column is None else fields[min(body.find(column, option), len(fields) - 1)]
        for option, column in (("name_column", columns.name), ("class_column", columns.kind))
    )
    if not body.names and smiles_at == 0 and len(fields) > 1 and fields[1] != kind:
        name = name or fields[1]
    smiles = properties[fields[smiles_at]]
    properties = {field: values for field, values in properties.items() if any(values)}
    return Molecules(table.source, smiles, lines, properties, name, kind)


def _field_names(body: Body, width: int) -> list[str]:
    names: list[str] = []
    for column in range(width):
        name = cell_at(body.names, column)
        names.append(name if name and name not in names else f"column {column + 1}")
    return names


def _find_smiles(table: Table, wanted: Column | None) -> tuple[Body, int]:
    """Where the molecules begin, and their column: by the header if it says, else by RDKit."""
    if not table.head:
        raise table.source.error("it has no rows. Check that this is the right file.")
    by_name = isinstance(wanted, str) and not wanted.isdecimal()

    def named(cells: list[str]) -> list[int]:
        if by_name:
            return [at for at, c in enumerate(cells) if c.casefold() == str(wanted).casefold()]
        exact = [at for at, cell in enumerate(cells) if cell.casefold() == "smiles"]
        return exact or [at for at, cell in enumerate(cells) if "smiles" in cell.casefold()]

    body = _under_named_header(table, [row for row in table.head[:_TITLE_ROWS] if named(row[1])])
    if body is None and table.commented_header and named(table.commented_header[1]):
        body = Body(table, 0, table.commented_header[1])
    if body is None:
        column = _column_that_parses(table, wanted is not None)
        first = next(at for at, (_, row) in enumerate(table.head) if _parses(row, column))
        # A SMILES that is broken still has digits or brackets, or is short, unlike a name.
        is_word = re.fullmatch(r"[^\W\d]{4,}[\w .]*", cell_at(table.head[0][1], column))
        body = body_at(table, 0, bool(first and is_word))
        return body, column if wanted is None else body.find(wanted, "smiles_column")
    if wanted is not None:
        return body, body.find(wanted, "smiles_column")
    if len(found := named(body.names)) > 1:
        raise table.source.error(
            f"the SMILES could be in any of the columns {body.labels(found)}. Name one, as in "
            f"smiles_column={body.names[found[0]]!r}."
        )
    return body, found[0]


def _under_named_header(table: Table, candidates: list[Row]) -> Body | None:
    """A title may mention SMILES too, so the header is the widest row before any molecule."""
    for row in sorted(candidates, key=lambda row: -sum(map(bool, row[1]))):
        start = table.head.index(row)
        if not any(_parses(cells, 0) and len(cells[0]) > 2 for _, cells in table.head[:start]):
            return body_at(table, start, True)
    return None


def _parses(cells: list[str], column: int) -> bool:
    with quietly():
        cell = cell_at(cells, column)
        return bool(cell) and parsed(cell, sanitize=False) is not None


def _column_that_parses(table: Table, given: bool) -> int:
    """A class such as CI is a SMILES too, so of the columns that parse, the longest wins.

    Such short codes alone are taken only if the caller has `given` a column.
    """
    sample = [cells for _, cells in table.head[:_SAMPLE_ROWS]]
    lengths = {}
    for column in range(min(max(map(len, sample)), 200)):
        valid = [cells[column] for cells in sample if _parses(cells, column)]
        may_be_codes = column > 0 and all(len(cell) < 3 for cell in valid)
        if valid and 2 * len(valid) >= len(sample) - 1 and (given or not may_be_codes):
            lengths[column] = sum(map(len, set(valid)))
    if not lengths:
        raise table.error(
            "no column is named SMILES or holds mostly SMILES. Name it with smiles_column; for "
            "another kind of file, pass format.",
            table.head[0][0],
        )
    return max(lengths, key=lengths.__getitem__)
