"""GraphML with group membership, in the plain column types that Cytoscape reads."""

import os
import re
from typing import Any

import networkx as nx
import numpy as np

from nx_copine._adapters.labels import node_labels
from nx_copine._adapters.network import PreparedNetwork
from nx_copine._exports.text import group_name, item_texts, members, refuse, repeats
from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array, Ragged
from nx_copine._support.atomic import replacing
from nx_copine._support.errors import brief, listing

# More columns than this make a viewer's table slow and useless.
_GROUPS_WITH_COLUMNS = 50

# XML cannot hold these, except the carriage return, which its parsers turn into a line feed.
_NOT_XML = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_WHY_NOT_XML = "XML cannot hold its control character. Rename it."


def write_graphml(
    path: str | os.PathLike[str],
    network: PreparedNetwork,
    batch: Batch,
    rows: Array,
    label: Any,
    sep: str,
) -> None:
    if not isinstance(sep, str) or not sep or _NOT_XML.search(sep) or re.search(r"\w", sep):
        raise ValueError(f"sep must be punctuation, such as '|' or ';', not {brief(sep)}.")
    ids = _ids(network, members(batch["nodes"], rows, len(network.nodes)))
    labels = node_labels(network, list(ids), label)
    refuse(_NOT_XML, [*ids.values(), *labels.values()], "node", _WHY_NOT_XML)
    groups_of = _groups_by_node(batch["nodes"].take(rows), len(network.nodes))
    names = list(map(group_name, range(len(rows))))

    graph = nx.Graph()
    for name, row in zip(names[:_GROUPS_WITH_COLUMNS], rows, strict=False):
        graph.graph[f"{name}_items"] = _joined_items(network, batch["items"].row(row), sep)
    for node, text in ids.items():
        groups = [names[position] for position in groups_of.row(node).tolist()]
        early = set(groups[:_GROUPS_WITH_COLUMNS])
        graph.add_node(
            text,
            label=labels[node],
            items=_joined_items(network, network.arrays.items.row(node), sep),
            groups=sep.join(groups),
            group_count=len(groups),
            **{name: name in early for name in names[:_GROUPS_WITH_COLUMNS]},
        )
    for node, text in ids.items():
        neighbours = network.arrays.edges.row(node).tolist()
        graph.add_edges_from((text, ids[other]) for other in neighbours if other in ids)
    with replacing(path) as temporary:
        nx.write_graphml_xml(graph, temporary, named_key_ids=True)


def _ids(network: PreparedNetwork, numbers: list[int]) -> dict[int, str]:
    ids = {number: str(network.nodes[number]) for number in numbers}
    if shared := repeats(ids.values()):
        raise ValueError(
            f"Different nodes would have the same id in GraphML: {listing(shared, 5)}. "
            "Rename them, for example with nx.relabel_nodes(G, repr), and search again."
        )
    return ids


def _groups_by_node(nodes: Ragged, node_count: int) -> Ragged:
    return Ragged.from_pairs(nodes.values, nodes.owners().astype(np.int64), node_count)


def _joined_items(network: PreparedNetwork, numbers: Array, sep: str) -> str:
    items = item_texts(network, numbers)
    refuse(_NOT_XML, items, "item", _WHY_NOT_XML)
    why = f"it holds {sep!r}, which separates items. Pass another sep."
    refuse(re.compile(re.escape(sep)), items, "item", why)
    return sep.join(items)
