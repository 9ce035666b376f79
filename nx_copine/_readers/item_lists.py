"""Several items in one cell."""

from collections.abc import Iterable

from nx_copine._readers.header import is_blank
from nx_copine._readers.literals import CUT, members
from nx_copine._readers.source import Source
from nx_copine._support.errors import brief, listing

_MARKS = ",;|\n"


def split_cells(
    source: Source, held: dict[str, set[str]], sep: str | None, are_lists: bool
) -> dict[str, set[str]]:
    """Each node's items from its cells, which may be lists. `are_lists` if the caller says so."""
    cells = set().union(*held.values())
    if sep is None and (parts := _printed_lists(source, cells)):
        source.notes.append("lists in brackets")
    elif sep := sep or _separator(source, held, cells, are_lists):
        source.notes.append(f"lists split at {sep!r}")
        parts = {cell: _trimmed(cell.split(sep)) for cell in cells}
    else:
        return held
    return {node: {item for cell in own for item in parts[cell]} for node, own in held.items()}


def _trimmed(parts: Iterable[str]) -> list[str]:
    return list(filter(None, map(str.strip, parts)))


def _printed_lists(source: Source, cells: set[str]) -> dict[str, list[str]]:
    """Each cell's members if the cells are lists in brackets, and otherwise nothing."""
    lists = {cell: _trimmed(found) for cell in cells if (found := members(cell)) is not None}
    bare = [cell for cell in cells if cell not in lists]
    # R prints a list of one as that one.
    are_quoted = any(cell.endswith(('")', "']", '"]')) for cell in lists)
    if not lists or not (are_quoted or all(map(is_blank, bare))):
        return {}
    if cut := [cell for cell, found in lists.items() if CUT in found]:
        raise source.error(
            f"the list {brief(min(cut))} was cut short when it was written. Write the file again "
            "with one item a row, as pandas' explode() gives."
        )
    return lists | {cell: [cell] for cell in bare}


def _separator(
    source: Source, held: dict[str, set[str]], cells: set[str], are_lists: bool
) -> str | None:
    """Cells are taken for lists only where a node has just one: else a row is one item."""
    filled = [own for own in held.values() if own]
    one_each = 10 * sum(len(own) == 1 for own in filled) > 9 * len(filled)
    marks = [mark for mark in _MARKS if any(mark in cell for cell in cells)]
    if not marks and one_each and _share_parts(cells, " "):
        _doubt(source, cells, " ")
    if not marks:
        return None
    if not one_each:
        for mark in marks:
            if 2 * sum(mark in cell for cell in cells) > len(cells) and _share_parts(cells, mark):
                _doubt(source, cells, mark)
        return None
    if len(marks) > 1:
        raise source.error(
            f"its lists of items could be separated by any of {listing(marks)}. Pass the right "
            f"one, as in sep={marks[-1]!r}, or item_format='pairs' if a cell is one item."
        )
    if not are_lists and not _share_parts(cells, marks[0]):
        source.warn(
            f"cells were split into lists at {marks[0]!r}. If that is right, pass "
            f"sep={marks[0]!r}; if a cell is one item, pass item_format='pairs'."
        )
    return marks[0]


def _share_parts(cells: set[str], mark: str) -> bool:
    """Whether cells are different choices from the same parts, as lists are and names are not."""
    parts = [part for cell in cells for part in set(_trimmed(cell.split(mark)))]
    return 2 * len(parts) >= 3 * len(set(parts)) and len(parts) > len(cells)


def _doubt(source: Source, cells: set[str], mark: str) -> None:
    example = min(cell for cell in cells if mark in cell)
    source.warn(
        f"cells such as {brief(example)} were each read as one item. If they are lists, pass "
        f"sep={mark!r}; if not, pass item_format='pairs'."
    )
