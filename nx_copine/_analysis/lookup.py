"""The numbers of the nodes or items that a caller names."""

import difflib
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import networkx as nx

from nx_copine._adapters.network import PreparedNetwork, is_igraph
from nx_copine._support.errors import brief, listing
from nx_copine._support.extras import is_instance


class UnknownNode(nx.NodeNotFound, ValueError):
    """What networkx's users catch for a missing node, and igraph's too."""


def node_numbers(network: PreparedNetwork, nodes: Any) -> list[int]:
    """The numbers of one node or many. For igraph, a name or a ``Vertex`` will do for an id."""
    numbers = network.node_numbers
    named = _as_list(nodes, numbers)
    if is_igraph(network.graph):
        named = [n.index if is_instance(n, "igraph", "Vertex") else n for n in named]
        numbers = _vertex_names(network, named) | numbers
    if unknown := [node for node in named if not _is_key(node, numbers)]:
        raise UnknownNode(f"The graph has no node {listing(unknown, 5)}.{_hint(unknown, numbers)}")
    return [numbers[node] for node in named]


def item_numbers(network: PreparedNetwork, items: Any) -> list[int]:
    """The numbers of one item or many."""
    numbers = network.item_numbers
    named = _as_list(items, numbers)
    if unknown := [item for item in named if not _is_key(item, numbers)]:
        raise ValueError(f"No node has the item {listing(unknown, 5)}.{_hint(unknown, numbers)}")
    return [numbers[item] for item in named]


def _as_list(given: Any, known: Mapping[Hashable, int]) -> list[Any]:
    is_one = _is_key(given, known) or isinstance(given, str | bytes)
    is_many = isinstance(given, Iterable) or is_instance(given, "igraph", "VertexSeq")
    return list(given) if is_many and not is_one else [given]


def _is_key(value: Any, known: Mapping[Hashable, int]) -> bool:
    try:
        return value in known
    except TypeError:  # unhashable
        return False


def _vertex_names(network: PreparedNetwork, named: list[Any]) -> dict[Hashable, int]:
    vertices = network.graph.vs
    if "name" not in vertices.attributes():
        return {}
    wanted = {name for name in named if isinstance(name, str)}
    numbers: dict[Hashable, int] = {}
    for number, name in zip(range(len(network.nodes)), vertices["name"], strict=False):
        if isinstance(name, str) and numbers.setdefault(name, number) != number and name in wanted:
            raise ValueError(f"More than one vertex has the name {brief(name)}. Give a vertex id.")
    return numbers


def _hint(unknown: list[Any], known: Mapping[Hashable, int]) -> str:
    """What the first of `unknown` may have been meant as: 7157 for "7157", "liver" for "Liver"."""
    by_text = {str(value).casefold(): value for value in known}
    text = str(unknown[0]).casefold()
    close = [text] if text in by_text else [t for t in by_text if t.startswith(text)]
    if close := close or difflib.get_close_matches(text, by_text, cutoff=0.8):
        return f" Did you mean {listing(map(by_text.get, close), 5)}?"
    return f" They are like {listing(list(known)[:3])}." if known else ""
