"""Patterns as gSpan text, as gSpan's own program writes them."""

import json
import re
from collections.abc import Hashable, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from nx_copine._model.collection import Labels
from nx_copine._model.ragged import Array
from nx_copine._support.errors import listing
from nx_copine._support.values import canonical_text, plain

# Text that is one word, and that a reader would not take for an integer or for a quoted label.
_BARE = re.compile(r'(?!-?[0-9]+$)[^\s"]+')


class GspanText:
    """Each pattern is ``t # NUMBER * SUPPORT``, its nodes, its edges, and ``x`` with its graphs."""

    def __init__(self, patterns: Any) -> None:
        catalogue = patterns._catalogue
        self._maker, collection = catalogue.key_maker, catalogue.collection
        self._node_labels = _label_texts(collection.node_labels)
        self._edge_labels = _label_texts(collection.edge_labels)
        self._ids = np.array(list(map(_word, collection.ids)), object)
        self._written = 0

    def heading(self, patterns: Any, extra: Mapping[str, Array]) -> str:
        return ""

    def rows(self, patterns: Any, extra: Mapping[str, Array]) -> str:
        # Numbered as in its key, a pattern is the same text in every run.
        table = self._maker.codebook.table(self._maker.recoded(patterns._column("codes")))
        firsts = table.node_offsets[:-1]
        numbers = np.arange(len(table.node_labels)) - np.repeat(firsts, np.diff(table.node_offsets))
        node_rows = zip(numbers.tolist(), table.node_labels.tolist(), strict=True)
        nodes = [f"v {node}{self._node_labels[label]}\n" for node, label in node_rows]
        columns = numbers[table.sources], numbers[table.targets], table.edge_labels
        edge_rows = zip(*(column.tolist() for column in columns), strict=True)
        kind = "d" if table.directed else "e"
        edges = [f"{kind} {u} {v}{self._edge_labels[label]}\n" for u, v, label in edge_rows]
        graphs = patterns._column("graphs")
        ids, parts = self._ids[graphs.values].tolist(), []
        offsets = table.node_offsets, table.edge_offsets, graphs.offsets
        bounds = zip(*(column.tolist() for column in offsets), strict=True)
        for (node, edge, graph), (node_end, edge_end, graph_end) in pairwise(bounds):
            parts.append(f"t # {self._written} * {graph_end - graph}\n")
            parts += nodes[node:node_end] + edges[edge:edge_end]
            parts.append(f"x {' '.join(ids[graph:graph_end])}\n\n")
            self._written += 1
        return "".join(parts)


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
