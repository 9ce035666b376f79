"""From nodes and edges as a file lists them to a table of simple graphs."""

import re
from collections.abc import Callable, Hashable, Sequence

import numpy as np

from nx_copine._model.collection import GraphTable, Labels
from nx_copine._model.ragged import Array, check_id_range, offsets_of
from nx_copine._readers.source import Source
from nx_copine._support.errors import counted

NO_LABELS = Labels(None, [None])

_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,17}")


def as_value(token: str) -> Hashable:
    """An int where that loses nothing of how it was typed: 7, but ``"007"``."""
    return int(token) if _INTEGER.fullmatch(token) else token


def labels_of(values: Sequence[Hashable]) -> Labels:
    return Labels("label", values) if values else NO_LABELS


def assemble(
    source: Source,
    node_counts: Array,
    node_labels: Array,
    edges: tuple[Array, Array, Array],
    directed: bool,
    blame: Callable[[str, int], ValueError],
) -> GraphTable:
    """`edges` are sources, targets and labels, with nodes numbered across all the graphs.

    `blame` makes the error for a problem with the edge at a position.
    """
    sources, targets, labels = edges
    check_id_range(len(node_labels), "nodes")
    check_id_range(len(sources), "edges")
    if len(loops := np.flatnonzero(sources == targets)):
        raise blame("this edge is a self-loop, which a pattern cannot have. Remove it.", loops[0])
    if not directed:
        sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
    keys = sources.astype(np.int64) << 32 | targets
    order = np.argsort(keys, kind="stable")
    keys, labels = keys[order], labels[order]
    repeats = np.flatnonzero(keys[1:] == keys[:-1]) + 1
    if len(clashes := repeats[labels[repeats] != labels[repeats - 1]]):
        remedy = "Remove one" if directed else "Remove one, or if it points the other way, pass "
        raise blame(
            "an earlier edge joins the same nodes with another label. "
            + remedy
            + ("." if directed else "directed=True."),
            order[clashes].min(),
        )
    if len(repeats):
        keys, labels = np.delete(keys, repeats), np.delete(labels, repeats)
    node_offsets = offsets_of(node_counts)
    table = GraphTable(
        node_offsets,
        np.searchsorted(keys, node_offsets << 32).astype(np.int64),
        node_labels.astype(np.int32, copy=False),
        labels.astype(np.int32, copy=False),
        (keys >> 32).astype(np.int32),
        keys.astype(np.int32),
        directed,
    )
    source.notes.append(
        f"{counted(len(node_counts), 'directed graph' if directed else 'graph')}, "
        f"{counted(len(node_labels), 'node')}, {counted(len(keys), 'edge')}"
    )
    if len(repeats):
        source.notes.append(f"{counted(len(repeats), 'edge')} listed again, and merged")
    return table
