"""Every form of the `items` argument, as one collection of items for each node."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from itertools import count
from typing import Any, NoReturn

import numpy as np
from networkx.classes.reportviews import NodeDataView

from nx_copine._adapters.numbering import look_up
from nx_copine._model.ragged import Array
from nx_copine._support.errors import brief, counted, listing, warn
from nx_copine._support.extras import is_instance
from nx_copine._support.values import is_missing

_PLAIN_COLLECTIONS = {set, frozenset, list, tuple}
_PRINTED_STARTS = tuple(bracket + quote for bracket in "[{(" for quote in "'\"")


def is_attribute_name(items: object) -> bool:
    try:
        hash(items)
    except TypeError:
        return False
    return not isinstance(items, Mapping)


def values_by_node(items: object, nodes: Sequence[Hashable]) -> list[Any]:
    """Each node's value in a mapping, a pandas Series or a pandas table of booleans."""
    table: Any = items
    if is_instance(items, "pandas", "DataFrame"):
        given = _rows_of_table(table)
    elif is_instance(items, "pandas", "Series"):
        _check_unique(table.index)
        given = table.to_dict()
    elif isinstance(items, Mapping | NodeDataView):
        given = dict(items)
    else:
        raise TypeError(
            "items must be a node attribute's name, a mapping from node to items, or a pandas "
            f"table of booleans, not a {type(items).__name__}. For values in node order, pass "
            "dict(zip(nodes, values))."
        )
    known = set(nodes)
    strangers = [key for key in given if key not in known]
    if nodes and strangers and len(strangers) == len(given):
        raise ValueError(
            f"No key of items is a node of the graph: the keys are like {listing(given, 3)}, and "
            f"the nodes like {listing(nodes, 3)}. Key the items by node (for igraph, by vertex id)."
        )
    if strangers:
        warn(
            f"items has {counted(len(strangers), 'key')} that the graph has no node for, which "
            f"cannot be in any result: {listing(strangers, 5)}."
        )
    return [given.get(node) for node in nodes]


def _check_unique(index: Any) -> None:
    if not index.is_unique:
        raise ValueError(
            f"items has more than one row for {listing(index[index.duplicated()].unique(), 5)}. "
            "Merge them, for example with groupby(level=0)."
        )


def _rows_of_table(table: Any) -> dict[Hashable, list[Hashable]]:
    _check_unique(table.index)
    nodes = list(table.index)
    held: dict[Hashable, list[Hashable]] = {node: [] for node in nodes}
    for item, column in table.items():  # by column, so that a sparse table stays sparse
        present = column.notna().to_numpy()
        cells = column.to_numpy()[present]
        rows, yes = np.flatnonzero(present), cells == 1
        if len(wrong := rows[~yes & (cells != 0)]):
            raise ValueError(
                f"The items table must hold booleans, or 0 and 1, but row {brief(nodes[wrong[0]])} "
                f"has {brief(column.iloc[wrong[0]])} in column {brief(item)}. Put the nodes in the "
                "index, and compare numbers with a threshold: table > 1.5. For a row for each "
                "node and item, pass pandas.crosstab(nodes, items) > 0."
            )
        for row in rows[yes].tolist():
            held[nodes[row]].append(item)
    return held


def number_items(
    values: list[Any], nodes: Sequence[Hashable], sep: str | None
) -> tuple[list[Hashable], Array, Array]:
    """The distinct items, and (node position, item position) pairs as two arrays."""
    if sep is not None and not (isinstance(sep, str) and sep):
        raise ValueError(f"sep must be the text between items, such as ',', not {brief(sep)}.")
    values = [
        value if type(value) in _PLAIN_COLLECTIONS else _as_collection(value, node, sep)
        for value, node in zip(values, nodes, strict=True)
    ]
    lengths = np.fromiter(map(len, values), np.int64, len(values))
    numbers: dict[Hashable, int] = defaultdict(count().__next__)
    try:
        flat = look_up(numbers, values)
    except TypeError:
        _blame_unhashable(values, nodes)
    holders = np.repeat(np.arange(len(values), dtype=np.int32), lengths)
    distinct = list(numbers)
    if numbers.keys() <= {0, 1} and lengths.max(initial=0) > 2:
        warn(
            "The only items are 0 and 1, or False and True, and they repeat. If the values are "
            "masks, pass each one's np.flatnonzero(mask), or all as a pandas table of booleans."
        )
    if not set(map(type, distinct)) <= {str, int}:
        real = ~_flags(is_missing, distinct)[flat]
        holders, flat = holders[real], flat[real]
    return distinct, holders, flat


def _flags(test: Callable[[Any], bool], values: list[Any]) -> Array:
    return np.fromiter(map(test, values), np.bool_, len(values))


def _as_collection(value: Any, node: Hashable, sep: str | None) -> Collection[Any]:
    if is_missing(value):
        return ()
    if isinstance(value, str):
        if sep is None:
            raise TypeError(
                f"The items of node {brief(node)} are the string {brief(value)}. Pass sep to say "
                "what separates its items, as in sep=',', or store them as a set."
            )
        if value.startswith(_PRINTED_STARTS):
            raise ValueError(
                f"The items of node {brief(node)} are the text of a list, {brief(value)}, as a CSV "
                "file gives it back. Make it a list again with ast.literal_eval."
            )
        return [item for part in value.split(sep) if (item := part.strip())]
    if isinstance(value, Mapping) or _is_row_of_booleans(value):
        return [item for item, has in value.items() if _is_true(has, item, node)]
    if is_instance(value, "pandas", "DataFrame"):
        raise TypeError(f"The items of node {brief(node)} are a table. Give it one column of it.")
    if isinstance(value, np.ndarray) and value.ndim:
        return value.tolist()
    if isinstance(value, Collection) and not isinstance(value, bytes | bytearray | np.ndarray):
        return value
    why = "reading would use it up" if isinstance(value, Iterable) else "it is not a collection"
    if isinstance(value, bytes | bytearray):
        why = "it is undecoded text"
    raise TypeError(
        f"The items of node {brief(node)} cannot be {brief(value)}: {why}. "
        "Give each node a set, list or tuple of items."
    )


def _is_row_of_booleans(value: Any) -> bool:
    """A Series of booleans, or of 0 and 1 under the names of items."""
    if not is_instance(value, "pandas", "Series"):
        return False
    is_named = len(value) > 1 and value.index.is_unique and value.index.inferred_type == "string"
    return value.dtype.kind == "b" or (is_named and value.dropna().isin([0, 1]).all())


def _is_true(has: Any, item: Hashable, node: Hashable) -> bool:
    try:
        return not is_missing(has) and bool(has)
    except ValueError:
        raise TypeError(
            f"The items of node {brief(node)} map {brief(item)} to {brief(has)}, which is neither "
            "true nor false. Give it a set of the keys that are its items."
        ) from None


def _blame_unhashable(values: list[Any], nodes: Sequence[Hashable]) -> NoReturn:
    for node, value in zip(nodes, values, strict=True):
        for item in value:
            try:
                hash(item)
            except TypeError:
                raise TypeError(
                    f"Node {brief(node)} has the unhashable item {brief(item)}. Items must be "
                    "hashable: use a tuple for a list, and a frozenset for a set."
                ) from None
    raise
