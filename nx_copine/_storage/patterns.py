"""How patterns, and the graphs that they are in, are stored."""

from collections.abc import Hashable
from dataclasses import dataclass, replace
from itertools import starmap
from pathlib import Path
from typing import Any, NoReturn

import numpy as np

from nx_copine._model.batch import Batch, no_patterns
from nx_copine._model.codes import Codebook
from nx_copine._model.collection import Collection, GraphTable, LabelNames, Labels
from nx_copine._model.ragged import Array, Ragged
from nx_copine._storage.contents import Contents, Read, numbered, read_table
from nx_copine._storage.manifest import Manifest
from nx_copine._storage.parquet import Column
from nx_copine._storage.shapes import Shapes, codes_of, shapes_of
from nx_copine._storage.values import decode, encode, value_columns, values_of
from nx_copine._subgraphs.matcher.hosts import relabelled
from nx_copine._support.errors import brief, counted


@dataclass(frozen=True)
class PatternLayout:
    codebook: Codebook
    has_against: bool

    keys = "support", "edge_count"

    def key_values(self, batch: Batch) -> tuple[Array, Array]:
        return batch["graphs"].lengths, batch["codes"].lengths - 1

    def empty(self) -> Batch:
        return no_counted_patterns() if self.has_against else no_patterns()

    def encode(self, batch: Batch) -> dict[str, Column]:
        shapes, graphs = shapes_of(batch["codes"], self.codebook), batch["graphs"]
        lists = {"support": graphs, "node_count": shapes.node_labels, "edge_count": shapes.sources}
        counts = {name: column.lengths.astype(np.int32) for name, column in lists.items()}
        if self.has_against:
            counts["against_support"] = batch["against"].values
        return {**counts, **shapes._asdict(), "graphs": graphs}

    def decode(self, name: str, read: Read) -> Ragged:
        if name == "codes":
            return codes_of(Shapes(*map(read, Shapes._fields)), self.codebook)
        return Ragged.of_singles(read("against_support")) if name == "against" else read(name)

    def lengths(self, name: str, read: Read) -> Array:
        """Beside a batch's own columns, it knows of ``nodes``."""
        if name == "codes":
            return read("edge_count") + 1
        return read({"graphs": "support", "nodes": "node_count"}[name])


def no_counted_patterns() -> Batch:
    """An empty batch of a search with `against`."""
    return Batch(**no_patterns().columns, against=Ragged.from_rows([]))


def pattern_contents(collection: Collection, layout: PatternLayout) -> Contents:
    table = collection.table
    graphs = {**value_columns(collection.ids, "graph id"), **_as_shapes(table)._asdict()}
    tables = {"graphs": numbered(table.graph_count, graphs)}
    properties: dict[str, Any] = {"directed": table.directed, "against": layout.has_against}
    for noun, labels in (("node", collection.node_labels), ("edge", collection.edge_labels)):
        columns = value_columns(labels.values, f"{noun} label")
        tables[f"{noun}_labels"] = numbered(len(labels.values), columns)
        properties[f"{noun}_label"] = _encode_names(labels.names)
    return Contents("patterns", layout, {}, properties, tables)


def stored_collection(folder: Path, manifest: Manifest) -> Collection:
    """The collection that was mined, with no way back to the caller's graphs."""
    ids, *columns = read_table(folder, manifest, "graphs", "json", *Shapes._fields)
    nodes, sources, targets, edges = columns
    firsts = np.repeat(nodes.offsets[:-1].astype(np.int32), edges.lengths)
    ends = sources.values + firsts, targets.values + firsts
    directed = manifest.input_properties["directed"]
    table = GraphTable(nodes.offsets, edges.offsets, nodes.values, edges.values, *ends, directed)

    def labels(noun: str) -> Labels:
        values = values_of(*read_table(folder, manifest, f"{noun}_labels", "json"))
        return Labels(_decode_names(manifest.input_properties[f"{noun}_label"]), values)

    return Collection(table, values_of(ids), labels("node"), labels("edge"), _NoOriginals())


def reunited(stored: Collection, given: Collection, folder: Path) -> Collection:
    """`stored`, leading back to the graphs of `given` if they are the same ones."""
    if difference := _difference(stored, given):
        raise ValueError(
            f"These are not the graphs that the patterns in {folder} were found in: {difference}. "
            "Pass those graphs, with their nodes and edges in the same order, or none."
        )
    return replace(stored, originals=given.originals)


def _difference(stored: Collection, given: Collection) -> str | None:
    if len(given.ids) != len(stored.ids):
        return f"there were {counted(len(stored.ids), 'graph')}, not {len(given.ids):,}"
    for then, now in zip(stored.ids, given.ids, strict=True):
        if then != now:
            return f"the id {brief(now)} was {brief(then)}"
    table = relabelled(given, stored.node_labels, stored.edge_labels)
    same = all(starmap(np.array_equal, zip(table, stored.table, strict=True)))
    return None if same else "nodes, edges or labels differ"


def _as_shapes(table: GraphTable) -> Shapes:
    firsts = np.repeat(table.node_offsets[:-1], np.diff(table.edge_offsets))
    edges = table.sources - firsts, table.targets - firsts, table.edge_labels
    nodes = Ragged(table.node_offsets, table.node_labels.astype(np.int32))
    return Shapes(nodes, *(Ragged(table.edge_offsets, e.astype(np.int32)) for e in edges))


def _encode_names(names: LabelNames) -> Any:
    if isinstance(names, list):
        return {"attributes": list(map(encode, names))}
    return None if names is None else {"attribute": encode(names)}


def _decode_names(data: Any) -> LabelNames:
    if data is None:
        return None
    return (
        decode(data["attribute"]) if "attribute" in data else list(map(decode, data["attributes"]))
    )


class _NoOriginals:
    def nodes(self, graph: int) -> list[Hashable]:
        self._refuse()

    def occurrence(self, graph: int, nodes: list[int], edges: list[int]) -> Any:
        self._refuse()

    def _refuse(self) -> NoReturn:
        raise ValueError(
            "These patterns were loaded without their graphs, which mappings and occurrences "
            "need. Call load(folder, graphs)."
        )
