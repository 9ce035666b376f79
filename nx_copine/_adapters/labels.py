"""What a picture or an exported file calls the nodes of a network."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from nx_copine._adapters.network import PreparedNetwork, is_igraph
from nx_copine._support.errors import brief, counted, listing, warn
from nx_copine._support.extras import is_instance
from nx_copine._support.values import is_missing


def node_labels(network: PreparedNetwork, numbers: list[int], label: Any) -> dict[int, str]:
    """The text for each of the nodes `numbers`, from an attribute's name or a mapping."""
    graph, nodes = network.graph, [network.nodes[number] for number in numbers]
    if label is None and is_igraph(graph) and "name" in graph.vs.attributes():
        label = "name"
    if label is None:
        return dict(zip(numbers, map(str, nodes), strict=True))
    names = _names(network, label)
    if nameless := [node for node in nodes if is_missing(names.get(node))]:
        warn(
            f"label has no name for {counted(len(nameless), 'node')}, shown by id instead: "
            f"{listing(nameless, 5)}."
        )
    names |= {node: node for node in nameless}
    return {number: str(names[node]) for number, node in zip(numbers, nodes, strict=True)}


def _names(network: PreparedNetwork, label: Any) -> dict[Hashable, Any]:
    if isinstance(label, Mapping) or is_instance(label, "pandas", "Series"):
        names = dict(label.items())
        if len(names) < len(label):
            _refuse_two_names(label.items(), names)
        if network.nodes and names.keys().isdisjoint(network.nodes):
            raise ValueError(
                f"No key of label is a node of the graph: the keys are like {listing(names, 3)}, "
                f"and the nodes like {listing(network.nodes, 3)}."
            )
        return names
    if not isinstance(label, Hashable) or callable(label):
        raise TypeError(
            "label must be a node attribute's name or a mapping from node to name, "
            f"not {brief(label)}."
        )
    graph = network.graph
    if is_igraph(graph):
        present = graph.vs.attributes()
    else:
        present = list(dict.fromkeys(name for _, data in graph.nodes(data=True) for name in data))
    if label not in present:
        raise ValueError(
            f"No node has the attribute {brief(label)}. The nodes have: "
            f"{listing(present, 20) or 'none'}. Pass as label one of these, or a mapping."
        )
    if is_igraph(graph):
        return dict(enumerate(graph.vs[label]))
    return {node: data.get(label) for node, data in graph.nodes(data=True)}


def _refuse_two_names(pairs: Iterable[tuple[Hashable, Any]], last: dict[Hashable, Any]) -> None:
    for node, name in pairs:
        if str(name) != str(last.get(node, name)):
            raise ValueError(
                f"label gives {brief(node)} two names, {brief(name)} and {brief(last[node])}. "
                "Keep one, for example with label[~label.index.duplicated()]."
            )
