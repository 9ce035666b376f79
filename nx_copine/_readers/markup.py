"""GraphML and GML, through networkx's parsers."""

import re
import warnings
from collections.abc import Collection
from itertools import chain
from typing import Any

import networkx as nx

from nx_copine._readers.item_lists import split_cells
from nx_copine._readers.items import Held
from nx_copine._readers.outline import Outline, OutlineMaker
from nx_copine._readers.source import Source
from nx_copine._readers.text import Text
from nx_copine._support.errors import brief, listing
from nx_copine._support.values import is_missing

_XML_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*\?>")
_GML_START = re.compile(r"^\s*graph\s*\[", re.MULTILINE)
_NAME_ATTRIBUTES = ("name", "shared name", "label")


def read_markup(text: Text) -> Outline:
    """Ids become text, and nodes keep their attributes."""
    kind, parse = ("GML", _gml) if text.source.extension == "gml" else ("GraphML", _graphml)
    with text.source.parsing(kind):
        parsed = parse(text.data.decode())
    text.source.notes.append(kind)
    edges = OutlineMaker(text.source)
    numbers = {node: edges.number(str(node)) for node in parsed}
    if len(set(numbers.values())) < len(parsed):
        raise text.source.error("two nodes have ids that are the same as text. Rename one.")
    edges.ends.extend(map(numbers.__getitem__, chain.from_iterable(parsed.edges())))
    outline = edges.finish()
    outline.nodes.add_nodes_from((str(node), data) for node, data in parsed.nodes(data=True))
    return outline


def _graphml(document: str) -> Any:
    if "<!ENTITY" in document:
        raise ValueError("it declares XML entities, which GraphML has no use for")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of ports and untyped keys, which do not concern items
        graph = nx.parse_graphml(_XML_DECLARATION.sub("", document), force_multigraph=True)
    for _, data in graph.nodes(data=True):
        data.update(graph.graph.get("node_default", {}) | data)
    return graph


def _gml(document: str) -> Any:
    # networkx refuses a repeated edge unless the file says that it may have some.
    if not re.search(r"\bmultigraph\s+\d", document):
        document = _GML_START.sub(r"\g<0> multigraph 1 ", document, count=1)
    graph = nx.parse_gml(document.split("\n"), label=None)
    return _renamed(graph, "label") or graph


def _renamed(graph: Any, attribute: str) -> Any:
    """`graph` with an attribute's values for ids, or None if they would not do."""
    names = {node: str(data[attribute]) for node, data in graph.nodes.items() if attribute in data}
    return nx.relabel_nodes(graph, names) if len(set(names.values())) == len(graph) else None


def aliases(graph: nx.Graph) -> set[str]:
    """All that a file of items might call the nodes."""
    names = (data.get(name) for data in graph.nodes.values() for name in _NAME_ATTRIBUTES)
    return {*graph, *(str(name) for name in names if name is not None)}


def named_like(source: Source, graph: nx.Graph, ids: Collection[str]) -> nx.Graph:
    """Cytoscape and igraph number their nodes, and keep in an attribute what others call them."""
    if any(node in ids for node in graph):
        return graph
    for attribute in _NAME_ATTRIBUTES:
        renamed = _renamed(graph, attribute)
        if renamed and any(node in ids for node in renamed):
            source.notes.append(f"nodes named by the attribute {attribute!r}")
            return renamed
    return graph


def items_in_attribute(
    source: Source, graph: nx.Graph, attribute: str, sep: str | None, may_be_lists: bool
) -> Held:
    present = dict.fromkeys(chain.from_iterable(graph.nodes.values()))
    if attribute not in present:
        raise source.error(
            f"no node has the attribute {brief(attribute)}. They have: "
            f"{listing(present, 20) or 'none'}. Pass the one with the items as item_attribute, or "
            "give a file of items."
        )
    source.notes.append(f"items from the attribute {brief(attribute)}")
    values = dict(graph.nodes(data=attribute))
    held = {node: set(filter(None, map(_as_cell, _as_list(v)))) for node, v in values.items()}
    are_split = any(isinstance(value, list) for value in values.values())
    if sep is None and (are_split or not may_be_lists):
        return {node: own - {"[]"} for node, own in held.items()}  # networkx's empty list in GML
    return split_cells(source, held, sep, are_lists=False)


def _as_list(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _as_cell(value: Any) -> str:
    return "" if is_missing(value) else str(value).strip()
