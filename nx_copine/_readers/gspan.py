"""gSpan text, straight to arrays.

Most of a file's lines are repeats, such as ``v 3 6``. Each distinct line is parsed once, and NumPy
does the rest.
"""

from collections import defaultdict
from collections.abc import Hashable
from itertools import chain, count
from typing import Any

import numpy as np

from nx_copine._model.ragged import Array
from nx_copine._readers.assembly import as_value, assemble, labels_of
from nx_copine._readers.collection import Arrays, LabelledGraphs
from nx_copine._readers.gspan_lines import (
    ARC,
    BROKEN,
    EDGE,
    GRAPH,
    NO_LABEL,
    NODE,
    Heading,
    Vocabulary,
)
from nx_copine._readers.text import Text

_END_MARK = Heading("-1")
_MOST_REMEMBERED_LINES = 2**18


def read_gspan(text: Text, directed: bool | None) -> LabelledGraphs:
    text.source.notes.append("gSpan text")
    words = Vocabulary()
    kinds, firsts, seconds, labels = _parse(text, words)
    nodes = np.flatnonzero(kinds == NODE)
    edges = np.flatnonzero((kinds == EDGE) | (kinds == ARC))
    starts, headings = _graphs(text, words, np.flatnonzero(kinds == GRAPH), labels, nodes, edges)

    # A node's key is its graph and its id. Edges find their nodes by key.
    node_counts, edge_counts = (_counts(starts, lines) for lines in (nodes, edges))
    bases = np.arange(len(starts), dtype=np.int64) << 32
    keys = np.repeat(bases, node_counts) | firsts[nodes]
    order = np.argsort(keys, kind="stable")
    keys, edge_bases = keys[order], np.repeat(bases, edge_counts)
    if len(again := order[1:][keys[1:] == keys[:-1]]):
        raise text.error(
            "this graph has that node already. Renumber it, or add the 't' line that is missing.",
            nodes[again.min()] + 1,
        )

    def numbers(ids: Array) -> Array:
        wanted = edge_bases | ids[edges]
        places = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
        if len(unknown := edges[keys[places] != wanted]):
            name = list(words.ids)[ids[unknown[0]]]
            raise text.error(
                f"this graph has no node {name}. Add a 'v' line for it, or mend the edge.",
                unknown[0] + 1,
            )
        return order[places].astype(np.int32)

    table = assemble(
        text.source,
        node_counts,
        _labels(text, "node", nodes, labels, words.node_labels),
        (
            numbers(firsts),
            numbers(seconds),
            _labels(text, "edge", edges, labels, words.edge_labels),
        ),
        _is_directed(text, edges, kinds) if directed is None else directed,
        lambda problem, edge: text.error(problem, edges[edge] + 1),
    )
    if words.several_words:
        line = next(at for at, line in text.lines() if line == words.several_words)
        doubt = "all the words after the ids were read as one label. If that is right, quote them."
        text.source.warn(doubt, line, words.several_words)
    named = labels_of(list(words.node_labels)), labels_of(list(words.edge_labels))
    arrays = Arrays(table, *named, firsts[nodes], list(map(as_value, words.ids)))
    return LabelledGraphs(arrays, _properties(headings))


def _parse(text: Text, words: Vocabulary) -> Array:
    """Four rows with a column for each line: its kind, its two node ids and its label."""
    parsed = np.empty((4, text.data.count(b"\n") + 1), np.int32)
    numbers: dict[str, int] = {}
    done = 0
    for lines in text.blocks():
        if not numbers or len(numbers) > _MOST_REMEMBERED_LINES:
            numbers, meanings = defaultdict(count().__next__), np.empty((4, 0), np.int32)
        which = np.fromiter(map(numbers.__getitem__, lines), np.intp, len(lines))
        newest = zip(range(len(numbers) - meanings.shape[1]), reversed(numbers), strict=False)
        fresh = chain.from_iterable(map(words.parse, [line for _, line in newest][::-1]))
        meanings = np.hstack([meanings, np.fromiter(fresh, np.int32).reshape(-1, 4).T])
        block = parsed[:, done : done + len(lines)] = meanings.take(which, axis=1)
        if len(broken := np.flatnonzero(block[0] == BROKEN)):
            raise text.error(
                "this is not gSpan text, whose lines are 't # ID', 'v NODE LABEL' and "
                "'e NODE NODE LABEL'. Mend it or begin it with #; for another format, pass format.",
                done + broken[0] + 1,
            )
        done += len(lines)
    return parsed[:, :done]


def _counts(starts: Array, lines: Array) -> Array:
    return np.diff(np.searchsorted(lines, starts), append=len(lines))


def _graphs(
    text: Text, words: Vocabulary, starts: Array, labels: Array, nodes: Array, edges: Array
) -> tuple[Array, list[Heading]]:
    """The line at which each graph starts, and its heading."""
    if not len(nodes):
        raise text.source.error(
            "it has no 'v' lines, so no graphs. Check that it is the right file."
        )
    headings = list(map(words.headings.__getitem__, labels[starts].tolist()))
    if not len(starts) or min([nodes[0], *edges[:1]]) < starts[0]:  # a lone graph needs no heading
        starts, headings = np.append(0, starts), [Heading(), *headings]
    empty = np.flatnonzero(_counts(starts, nodes) + _counts(starts, edges) == 0)
    ends = {graph for graph in empty.tolist() if headings[graph] == _END_MARK}
    kept = [heading for graph, heading in enumerate(headings) if graph not in ends]
    return np.delete(starts, list(ends)), kept


def _labels(text: Text, part: str, lines: Array, labels: Array, seen: dict[Hashable, int]) -> Array:
    own = labels[lines]
    if not seen:
        text.source.notes.append(f"no {part} labels")
        return np.zeros_like(own)
    if len(bare := lines[own == NO_LABEL]):
        raise text.error(f"this {part} has no label, and others have. Give it one.", bare[0] + 1)
    return own


def _is_directed(text: Text, edges: Array, kinds: Array) -> bool:
    arcs = kinds[edges] == ARC
    if arcs.any() and not arcs.all():
        raise text.error(
            "some edges are directed ('d') and some are not. Pass directed=True or directed=False.",
            edges[np.argmax(arcs != arcs[0])] + 1,
        )
    return bool(arcs.any())


def _properties(headings: list[Heading]) -> dict[str, Any]:
    names, classes, supports = zip(*headings, strict=True)
    # Some data sets put the class where the name belongs.
    distinct = set(names)
    if not any(classes) and ("-1" in distinct or (len(distinct) <= len(names) // 2)):
        names, classes = classes, names
    columns = {"name": names, "class": classes, "support": supports}
    return {name: column for name, column in columns.items() if column.count(None) < len(column)}
