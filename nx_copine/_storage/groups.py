"""How groups, and the network that they are in, are stored."""

from pathlib import Path
from typing import Any, NoReturn

import numpy as np

from nx_copine._adapters.network import PreparedNetwork, read_graph
from nx_copine._model.batch import Batch, no_groups
from nx_copine._model.network import ItemNetwork, simple_edges
from nx_copine._model.ragged import Array, Ragged
from nx_copine._storage.contents import Contents, Read, numbered, read_table
from nx_copine._storage.manifest import Manifest
from nx_copine._storage.parquet import Column
from nx_copine._storage.values import value_columns, values_of
from nx_copine._support.errors import listing

_COUNTS = {"nodes": "size", "items": "itemset_size"}


class GroupLayout:
    keys = "size", "itemset_size"

    def key_values(self, batch: Batch) -> tuple[Array, Array]:
        return batch["nodes"].lengths, batch["items"].lengths

    def empty(self) -> Batch:
        return no_groups()

    def encode(self, batch: Batch) -> dict[str, Column]:
        counts = {count: batch[name].lengths.astype(np.int32) for name, count in _COUNTS.items()}
        return {**counts, "nodes": batch["nodes"], "items": batch["items"]}

    def decode(self, name: str, read: Read) -> Ragged:
        return read(name)

    def lengths(self, name: str, read: Read) -> Array:
        return read(_COUNTS[name])


def group_contents(network: PreparedNetwork, theta: int, min_size: int) -> Contents:
    links = {"neighbours": network.arrays.edges, "items": network.arrays.items}
    nodes = numbered(len(network.nodes), {**value_columns(network.nodes, "node"), **links})
    items = numbered(len(network.items), value_columns(network.items, "item"))
    settings = {"theta": theta, "min_size": min_size}
    return Contents("groups", GroupLayout(), settings, {}, {"nodes": nodes, "items": items})


def stored_network(folder: Path, manifest: Manifest, graph: Any) -> PreparedNetwork:
    """The network that was searched. Its views are those of `graph`, if that is given."""
    texts, edges, held = read_table(folder, manifest, "nodes", "json", "neighbours", "items")
    nodes, items = values_of(texts), values_of(*read_table(folder, manifest, "items", "json"))
    arrays = ItemNetwork(edges, held, len(items))
    stored = PreparedNetwork(_NoGraph(), nodes, items, arrays)
    if graph is None:
        return stored
    given = graph if isinstance(graph, PreparedNetwork) else read_graph(graph, {}, None)
    if difference := _difference(stored, given):
        raise ValueError(
            f"This is not the graph that the groups in {folder} were found in: {difference}. "
            "Pass that graph, or none."
        )
    own_nodes = [given.nodes[given.node_numbers[node]] for node in nodes]
    return PreparedNetwork(given.graph, own_nodes, items, arrays)


def _difference(stored: PreparedNetwork, given: PreparedNetwork) -> str | None:
    if missing := [node for node in stored.nodes if node not in given.node_numbers]:
        return f"it lacks the nodes {listing(missing, 3)}"
    if extra := [node for node in given.nodes if node not in stored.node_numbers]:
        return f"it also has the nodes {listing(extra, 3)}"
    numbers = np.array([stored.node_numbers[node] for node in given.nodes], np.int32)
    ends = numbers[given.arrays.edges.owners()], numbers[given.arrays.edges.values]
    same = all(map(np.array_equal, simple_edges(*ends, len(numbers)), stored.arrays.edges))
    return None if same else "it has other edges"


class _NoGraph:
    """Stands where the caller's graph would be."""

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_"):
            raise AttributeError(name)
        raise ValueError(
            "These groups were loaded without their graph, so they have no views or attributes. "
            "Use nodesets, itemsets or to_pandas(), or call load(folder, G)."
        )
