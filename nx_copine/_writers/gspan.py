"""Patterns as gSpan text, as gSpan's own program writes them."""

import json
import re
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from nx_copine._model.collection import GraphTable, Labels
from nx_copine._model.ragged import Array, Ragged
from nx_copine._support.errors import listing
from nx_copine._support.values import canonical_text, plain
from nx_copine._writers.weaving import Strand, Texts, encoded, in_turn, numbers, one_of, woven

# Text that is one word, and that a reader would not take for an integer or for a quoted label.
_BARE = re.compile(r'(?!-?[0-9]+$)[^\s"]+')


class GspanText:
    """Each pattern is ``t # NUMBER * SUPPORT``, its nodes, its edges, and ``x`` with its graphs."""

    def __init__(self, patterns: Any) -> None:
        catalogue = patterns._catalogue
        self._maker, collection = catalogue.key_maker, catalogue.collection
        self._node_labels = encoded(_label_texts(collection.node_labels))
        self._edge_labels = encoded(_label_texts(collection.edge_labels))
        self._ids = encoded(map(_word, collection.ids))
        self._written = 0

    def heading(self, patterns: Any, extra: Mapping[str, Array]) -> bytes:
        return b""

    def rows(self, patterns: Any, extra: Mapping[str, Array]) -> bytes:
        # Numbered as in its key, a pattern is the same text in every run.
        table = self._maker.codebook.table(self._maker.recoded(patterns._column("codes")))
        graphs, first = patterns._column("graphs"), self._written
        self._written += len(patterns)
        ordinals = numbers(np.arange(first, self._written))
        title = "t # ", ordinals, " * ", numbers(graphs.lengths), "\n"
        ending = "x ", Strand(self._ids, graphs, " "), "\n\n"
        return woven([*title, *self._nodes_and_edges(table), *ending]).values.tobytes()

    def _nodes_and_edges(self, table: GraphTable) -> tuple[Strand, Strand]:
        sizes = np.diff(table.node_offsets)
        places = np.arange(len(table.node_labels)) - np.repeat(table.node_offsets[:-1], sizes)
        ids = encoded(f" {node}" for node in range(sizes.max(initial=0)))
        nodes = "v", one_of(ids, places), one_of(self._node_labels, table.node_labels), "\n"
        ends = one_of(ids, places[table.sources]), one_of(ids, places[table.targets])
        kind = "d" if table.directed else "e"
        edges = kind, *ends, one_of(self._edge_labels, table.edge_labels), "\n"
        return _blocks(woven(nodes), table.node_offsets), _blocks(woven(edges), table.edge_offsets)


def _blocks(lines: Texts, bounds: Array) -> Strand:
    return in_turn(Ragged(lines.offsets[bounds], lines.values))


def _label_texts(labels: Labels) -> list[str]:
    if labels.names is None:
        return [""]
    texts = [" " + _word(value) for value in labels.values]
    if len(set(texts)) < len(texts):
        alike = (v for v, text in zip(labels.values, texts, strict=True) if texts.count(text) > 1)
        raise ValueError(
            f"The labels {listing(alike, 4)} differ, but would be the same in gSpan text. Rename "
            "them, or write a table, whose keys tell them apart."
        )
    return texts


def _word(value: Hashable) -> str:
    """An integer or a word as it is, and any other text as a JSON string."""
    value = plain(value)
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value)
    text = canonical_text(value) if isinstance(value, frozenset) else str(value)
    return text if _BARE.fullmatch(text) and text.isprintable() else json.dumps(text)
