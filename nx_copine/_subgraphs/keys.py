"""Names for patterns that are equal just for isomorphic ones, whatever collection they are from.

A search's own codes will not do, since they rank labels by how rare they are. A key is the least
code with labels ranked by their text, written out: ``['C','C','O'] 0-1:1 1-2:2``.
"""

from itertools import pairwise

import numpy as np

from nx_copine._compiled.kernel import kernel
from nx_copine._compiled.spans import spans
from nx_copine._model.codes import FIELD, Codebook
from nx_copine._model.collection import Labels
from nx_copine._model.ragged import Array, Ragged
from nx_copine._subgraphs.canonical import Walk, make_least, new_walk
from nx_copine._subgraphs.sketch import Sketch, begin_sketch, new_sketch, push_edge
from nx_copine._support.values import canonical_text


class KeyMaker:
    """Turns one search's codes into keys."""

    def __init__(self, codebook: Codebook, node_labels: Labels, edge_labels: Labels) -> None:
        self._node_texts = _texts(node_labels, "_")
        self._edge_texts = [text and f":{text}" for text in _texts(edge_labels, "")]
        node_order, self._label_map = _by_text(self._node_texts, codebook.node_labels)
        edge_order, edge_map = _by_text(self._edge_texts, codebook.edge_labels)
        kinds = codebook.kinds.copy()
        kinds["source"], kinds["target"] = (self._label_map[kinds[f]] for f in ("source", "target"))
        kinds["label"] = edge_map[kinds["label"]]
        order = np.lexsort([kinds[field] for field in ("target", "incoming", "label", "source")])
        self._kind_map = np.argsort(order)
        kinds["reverse"] = self._kind_map[kinds["reverse"]]
        self.codebook = Codebook(kinds[order], node_order, edge_order, codebook.directed)

    def recoded(self, codes: Ragged) -> Ragged:
        """The least codes of the same patterns in `self.codebook`."""
        values, roots = codes.values.copy(), codes.offsets[:-1]
        is_edge = np.ones(len(values), np.bool_)
        is_edge[roots] = False
        values[roots] = self._label_map[values[roots]]
        values[is_edge] = values[is_edge] & ~FIELD | self._kind_map[values[is_edge] & FIELD]
        size = int(codes.lengths.max(initial=1))
        recoded = Ragged(codes.offsets.copy(), values)
        walk = new_walk(size, size, np.zeros(1, np.int32))
        _make_all_least(recoded, self.codebook.kinds, new_sketch(size, size), walk)
        return recoded

    def keys(self, codes: Ragged) -> list[str]:
        table = self.codebook.table(self.recoded(codes))
        firsts = np.repeat(table.node_offsets[:-1], np.diff(table.edge_offsets))
        nodes = [self._node_texts[label] for label in table.node_labels.tolist()]
        link, texts = ">" if table.directed else "-", self._edge_texts
        columns = table.sources - firsts, table.targets - firsts, table.edge_labels
        rows = zip(*(column.tolist() for column in columns), strict=True)
        edges = [f" {source}{link}{target}{texts[label]}" for source, target, label in rows]
        bounds = zip(table.node_offsets.tolist(), table.edge_offsets.tolist(), strict=True)
        return [
            f"[{','.join(nodes[node:node_end])}]{''.join(edges[edge:edge_end])}"
            for (node, edge), (node_end, edge_end) in pairwise(bounds)
        ]


def _texts(labels: Labels, ignored: str) -> list[str]:
    return [ignored] if labels.names is None else list(map(canonical_text, labels.values))


def _by_text(texts: list[str], ranked: Array) -> tuple[Array, Array]:
    """The label numbers `ranked` in the order of their text, and where each of them moved to."""
    order = np.array(sorted(range(len(ranked)), key=lambda at: texts[ranked[at]]), np.int64)
    return ranked[order], np.argsort(order)


@kernel
def _make_all_least(codes: Ragged, kinds: Array, drawing: Sketch, walking: Walk) -> None:
    (offsets, values), sketch, walk = spans(codes), spans(drawing), spans(walking)
    for row in range(len(offsets) - 1):
        begin_sketch(sketch, values[offsets[row]])
        for at in range(offsets[row] + 1, offsets[row + 1]):
            push_edge(sketch, spans(kinds), values[at])
        make_least(sketch, walk)
        for at in range(offsets[row], offsets[row + 1]):
            values[at] = sketch.code[at - offsets[row]]
