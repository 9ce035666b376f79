"""A TUDataset folder (Morris et al., 2020), straight to arrays."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import count, islice
from pathlib import Path

import numpy as np

from nx_copine._model.collection import Labels
from nx_copine._model.ragged import MAX_IDS, Array
from nx_copine._readers.assembly import NO_LABELS, as_value, assemble, labels_of
from nx_copine._readers.collection import Arrays, LabelledGraphs
from nx_copine._readers.source import Source
from nx_copine._readers.text import Text
from nx_copine._support.errors import counted, listing

_EDGE_FILE = re.compile(r"(?!\.)(.+)_A\.txt(\.gz)?", re.IGNORECASE)
_SEPARATORS = str.maketrans(',;"', "   ")


def is_edge_file(path: Path) -> bool:
    """Whether `path` is the ``NAME_A.txt`` of a data set, which may stand for its folder."""
    match = _EDGE_FILE.fullmatch(path.name)
    return bool(match and any(path.parent.glob("*_graph_indicator.*")))


def read_tudataset(source: Source, encoding: str | None, directed: bool) -> LabelledGraphs:
    source.notes.append("TUDataset")
    parts = {part: _Part(path, encoding) for part, path in _files(source).items()}
    graph_of = parts["graph_indicator"].numbers(1, MAX_IDS)[:, 0]
    if not len(graph_of):
        raise parts["graph_indicator"].text.source.error("it is empty. Get a fresh copy.")
    if graph_of.max() >= len(graph_of) and "graph_labels" not in parts:
        raise parts["graph_indicator"].error(
            "there cannot be so many graphs. Mend it.", graph_of.argmax()
        )
    ends = parts["a"].numbers(2, len(graph_of))
    if len(across := np.flatnonzero(graph_of[ends[:, 0]] != graph_of[ends[:, 1]])):
        raise parts["a"].error("these nodes are in different graphs. Mend the edge.", across[0])

    def labels(part: str, expected: int, noun: str) -> tuple[Array, Labels]:
        if part not in parts:
            source.notes.append(f"no {noun} labels")
            return np.zeros(expected, np.int32), NO_LABELS
        numbers, values = parts[part].labels(expected, noun)
        return numbers, labels_of(list(map(as_value, values)))

    properties = {}
    if "graph_labels" in parts:
        numbers, values = parts["graph_labels"].labels(graph_of.max() + 1, "graph")
        properties["class"] = list(map(values.__getitem__, numbers.tolist()))
    on_nodes, node_labels = labels("node_labels", len(graph_of), "node")
    on_edges, edge_labels = labels("edge_labels", len(ends), "edge")
    order = np.argsort(graph_of, kind="stable")
    ends = np.argsort(order).astype(np.int32)[ends]
    edges = ends[:, 0], ends[:, 1], on_edges
    counts = np.bincount(graph_of)
    table = assemble(source, counts, on_nodes[order], edges, directed, parts["a"].error)
    arrays = Arrays(table, node_labels, edge_labels, order, range(1, len(order) + 1))
    return LabelledGraphs(arrays, properties)


def _files(source: Source) -> dict[str, Path]:
    """The data set's files, by what follows its name."""
    path = source.path
    if not path.exists():
        raise FileNotFoundError(f"Cannot read {path}: there is no such folder.")
    # The archives unpack to NAME/NAME, and PyTorch Geometric keeps them in NAME/raw.
    nearby = [*path.glob("*"), *path.glob("*/*")] if path.is_dir() else [path]
    found = sorted(file for file in nearby if _EDGE_FILE.fullmatch(file.name))
    if len(found) != 1:
        has = f"It has {listing(map(str, found))}; name one." if found else "Name a file instead."
        raise source.error(f"a TUDataset folder has one NAME_A.txt. {has}")
    prefix = found[0].name.lower().rpartition("a.txt")[0]
    present = {
        name.removeprefix(prefix).removesuffix(".gz").removesuffix(".txt"): file
        for file in found[0].parent.iterdir()
        if (name := file.name.lower()).startswith(prefix)
    }
    if "graph_indicator" not in present:
        raise source.error(f"{found[0].name} has no NAME_graph_indicator.txt beside it. Add it.")
    wanted = ("a", "graph_indicator", "graph_labels", "node_labels", "edge_labels")
    if ignored := sorted(file.name for part, file in present.items() if part not in wanted):
        source.notes.append(f"ignored: {listing(ignored)}")
    return {part: present[part] for part in wanted if part in present}


class _Part:
    """One of the files. A row is a line that is not blank."""

    def __init__(self, path: Path, encoding: str | None) -> None:
        self.text = Text(Source(path), encoding)

    def error(self, problem: str, row: int | np.integer) -> ValueError:
        filled = (number for number, line in self.text.lines() if _cleaned([line]))
        return self.text.error(problem, next(islice(filled, int(row), None)))

    def _blocks(self) -> Iterator[list[str]]:
        return filter(None, map(_cleaned, self.text.blocks()))

    def numbers(self, width: int, most: int) -> Array:
        """Rows of `width` numbers from 1 to `most`, counted from 0."""
        blocks = [np.empty((0, width), np.int32)]
        for rows in self._blocks():
            if (block := _numbers(rows, width, most)) is None:
                wrong = next(
                    i for i, row in enumerate(rows) if _numbers([row], width, most) is None
                )
                raise self.error(
                    f"a line needs {counted(width, 'whole number')} from 1 to {most:,}. Mend it.",
                    sum(map(len, blocks)) + wrong,
                )
            blocks.append(block)
        return np.concatenate(blocks)

    def labels(self, expected: int, noun: str) -> tuple[Array, list[str]]:
        """For each row, a position in the list of distinct labels."""
        numbers: dict[str, int] = defaultdict(count().__next__)
        rows = (row for block in self._blocks() for row in block)
        column = np.fromiter(map(numbers.__getitem__, rows), np.int32)
        if len(column) != expected:
            raise self.text.source.error(
                f"it has {counted(len(column), 'label')} for {counted(int(expected), noun)}. "
                "Get a fresh copy of the data set."
            )
        spaced = [" ".join(label.split()) for label in numbers]
        distinct = {label: number for number, label in enumerate(dict.fromkeys(spaced))}
        return np.array([distinct[label] for label in spaced], np.int32)[column], list(distinct)


def _cleaned(lines: list[str]) -> list[str]:
    return list(filter(None, map(str.strip, "\n".join(lines).translate(_SEPARATORS).split("\n"))))


def _numbers(rows: list[str], width: int, most: int) -> Array | None:
    try:
        numbers = np.loadtxt(rows, np.int64, comments=None, ndmin=2)
    except (ValueError, OverflowError):
        return None
    fits = numbers.shape[1] == width and numbers.min() >= 1 and numbers.max() <= most
    return (numbers - 1).astype(np.int32) if fits else None
