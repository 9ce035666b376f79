"""GraphML with group membership, in the plain column types that Cytoscape reads.

networkx's writer will not do: it puts a graph's own data last, where Cytoscape takes it for the
last edge's.
"""

import os
import re
from collections.abc import Iterator
from typing import Any
from xml.sax.saxutils import escape, quoteattr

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

_NODE_COLUMNS = {"label": "string", "items": "string", "groups": "string", "group_count": "int"}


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
    ids = _quoted_ids(network, members(batch["nodes"], rows, len(network.nodes)))
    labels = node_labels(network, list(ids), label)
    refuse(_NOT_XML, labels.values(), "node", _WHY_NOT_XML)
    itemsets = {
        group_name(position): _joined_items(network, batch["items"].row(row), sep)
        for position, row in enumerate(rows[:_GROUPS_WITH_COLUMNS])
    }
    nodes = batch["nodes"].take(rows)
    groups_of = Ragged.from_pairs(nodes.values, nodes.owners(), len(network.nodes))
    names = np.array([group_name(position) for position in range(len(rows))], object)

    with replacing(path) as temporary, temporary.open("w", encoding="utf-8", newline="") as file:
        file.writelines(_head(itemsets))
        for node, quoted in ids.items():
            items = _joined_items(network, network.arrays.items.row(node), sep)
            groups = names[groups_of.row(node)].tolist()
            values = labels[node], items, sep.join(groups), str(len(groups))
            data = dict(zip(_NODE_COLUMNS, values, strict=True)) | dict.fromkeys(itemsets, "false")
            data |= {name: "true" for name in groups[: len(itemsets)] if name in itemsets}
            file.write(f"<node id={quoted}>{''.join(map(_data, data, data.values()))}</node>\n")
        for node, quoted in ids.items():
            others = filter(None, map(ids.get, network.arrays.edges.row(node).tolist()))
            file.writelines(f"<edge source={quoted} target={other}/>\n" for other in others)
        file.write("</graph>\n</graphml>\n")


def _head(itemsets: dict[str, str]) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for name, kind in (_NODE_COLUMNS | dict.fromkeys(itemsets, "boolean")).items():
        yield _key(name, "node", kind)
    for name in itemsets:
        yield _key(f"{name}_items", "graph", "string")
    yield '<graph id="groups" edgedefault="undirected">\n'
    for name, items in itemsets.items():
        yield _data(f"{name}_items", items) + "\n"


def _key(name: str, owner: str, kind: str) -> str:
    return f'<key id="{name}" for="{owner}" attr.name="{name}" attr.type="{kind}"/>\n'


def _data(key: str, text: str) -> str:
    return f'<data key="{key}">{escape(text)}</data>'


def _quoted_ids(network: PreparedNetwork, numbers: list[int]) -> dict[int, str]:
    ids = {number: str(network.nodes[number]) for number in numbers}
    if shared := repeats(ids.values()):
        raise ValueError(
            f"Different nodes would have the same id in GraphML: {listing(shared, 5)}. "
            "Rename them, for example with nx.relabel_nodes(G, repr), and search again."
        )
    refuse(_NOT_XML, ids.values(), "node", _WHY_NOT_XML)
    return {number: quoteattr(text) for number, text in ids.items()}


def _joined_items(network: PreparedNetwork, numbers: Array, sep: str) -> str:
    items = item_texts(network, numbers)
    refuse(_NOT_XML, items, "item", _WHY_NOT_XML)
    why = f"it holds {sep!r}, which separates items. Pass another sep."
    refuse(re.compile(re.escape(sep)), items, "item", why)
    return sep.join(items)
