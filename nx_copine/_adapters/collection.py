"""Many networkx or igraph graphs, as arrays."""

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

import networkx as nx
import numpy as np

from nx_copine._adapters.attributes import check_label_names, read_labels
from nx_copine._adapters.members import Member, MemberAttributes, from_igraph, from_networkx
from nx_copine._adapters.network import is_igraph
from nx_copine._model.collection import ArrayBacked, Collection, GraphTable, LabelNames
from nx_copine._model.ragged import Array, check_id_range, offsets_of
from nx_copine._support.errors import brief
from nx_copine._support.extras import is_instance


@dataclass(frozen=True, eq=False)
class GraphOriginals:
    """The caller's graphs, with their nodes as they were when read."""

    graphs: list[Any]
    node_lists: list[Sequence[Hashable]]
    ids: Sequence[Hashable]
    table: GraphTable

    def nodes(self, graph: int) -> Sequence[Hashable]:
        return self.node_lists[graph]

    def occurrence(self, graph: int, nodes: list[int], edges: list[int]) -> Any:
        original, names = self.graphs[graph], self.node_lists[graph]
        if is_igraph(original):
            return original.es.select(edges) if edges else original.vs.select(nodes)
        ends = [tuple(names[end] for end in self.table.ends(graph, edge)) for edge in edges]
        return view_of(original, self.ids[graph], [names[node] for node in nodes], ends)


def view_of(graph: nx.Graph, graph_id: Hashable, nodes: list[Hashable], edges: list[Any]) -> Any:
    """A frozen view of just these nodes and edges, which knows its graph's id."""
    if graph.is_multigraph():
        edges = [(u, v, key) for u, v in edges for key in graph[u][v]]
    view = graph.edge_subgraph(edges) if edges else graph.subgraph(nodes)
    view.graph = {**graph.graph, "graph_id": graph_id}  # else it is the parent's own dict
    return view


def read_collection(
    graphs: Any, node_label: LabelNames, edge_label: LabelNames, argument: str = "graphs"
) -> Collection:
    """Read `graphs`, which are not changed. Errors call them `argument`."""
    check_label_names("node_label", node_label)
    check_label_names("edge_label", edge_label)
    if isinstance(graphs, ArrayBacked):
        return graphs._collection(node_label, edge_label)
    ids, originals = with_ids(graphs, argument)
    members = [_member(*pair, argument) for pair in zip(ids, originals, strict=True)]
    table = _unlabelled_table(members, _is_directed(ids, originals, argument))
    of = "" if argument == "graphs" else f" of {argument}"

    def describe_node(node: int) -> str:
        graph, node = _locate(table.node_offsets, node)
        return f"node {brief(members[graph].nodes[node])} in graph {brief(ids[graph])}{of}"

    def describe_edge(edge: int) -> str:
        graph, edge = _locate(table.edge_offsets, edge)
        ends = tuple(members[graph].nodes[end] for end in table.ends(graph, edge))
        return f"edge {brief(ends)} in graph {brief(ids[graph])}{of}"

    for edge, fault in _first_fault(table):
        graph = originals[_locate(table.edge_offsets, edge)[0]]
        raise ValueError(f"The {describe_edge(edge)} {fault}. {_remedy(graph, fault)}")
    node_data = MemberAttributes([member.node_data for member in members])
    edge_data = MemberAttributes([member.edge_data for member in members])
    node_labels, node_numbers = read_labels(node_data, node_label, "node", describe_node)
    edge_labels, edge_numbers = read_labels(edge_data, edge_label, "edge", describe_edge)
    table = table._replace(node_labels=node_numbers, edge_labels=edge_numbers)
    way_back = GraphOriginals(originals, [member.nodes for member in members], ids, table)
    return Collection(table, ids, node_labels, edge_labels, way_back)


def with_ids(graphs: Any, argument: str) -> tuple[Sequence[Hashable], list[Any]]:
    if isinstance(graphs, nx.Graph) or is_igraph(graphs):
        raise TypeError(
            f"{argument} must be a collection of graphs, not one graph: support counts graphs. "
            "Pass [G] to list the subgraphs of this one."
        )
    if isinstance(graphs, str | bytes | os.PathLike) or not isinstance(graphs, Iterable):
        raise TypeError(
            f"{argument} must be an iterable or a mapping of graphs, not {brief(graphs)}. "
            "For a file, pass read_graphs(path)."
        )
    if is_instance(graphs, "pandas", "Series"):
        series: Any = graphs
        if not series.index.is_unique:
            repeated = series.index[series.index.duplicated()].tolist()[0]
            raise ValueError(
                f"The index of {argument} gives the graphs' ids, but has {brief(repeated)} twice. "
                "Use .reset_index(drop=True)."
            )
        return series.index.tolist(), series.tolist()
    if isinstance(graphs, Mapping):
        return list(graphs), list(graphs.values())
    originals = list(graphs)
    return range(len(originals)), originals


def _member(graph_id: Hashable, graph: Any, argument: str) -> Member:
    if isinstance(graph, nx.Graph):
        return from_networkx(graph)
    if is_igraph(graph):
        return from_igraph(graph)
    is_molecule = isinstance(graph, str) or is_instance(graph, "rdkit.Chem", "Mol")
    raise TypeError(
        f"{argument}[{brief(graph_id)}] is {brief(graph)}, not a networkx or igraph graph."
        + (" For molecules, use nx_copine.chem.frequent_fragments()." if is_molecule else "")
    )


def _is_directed(ids: Sequence[Hashable], graphs: list[Any], argument: str) -> bool:
    directed = [graph.is_directed() for graph in graphs]
    if any(directed) and not all(directed):
        raise ValueError(
            f"{argument} must be all directed or all undirected, but graph "
            f"{brief(ids[directed.index(True)])} is directed and graph "
            f"{brief(ids[directed.index(False)])} is not. Convert with to_undirected()."
        )
    return any(directed)


def _unlabelled_table(members: list[Member], directed: bool) -> GraphTable:
    node_offsets = offsets_of(np.array([len(member.nodes) for member in members], np.int64))
    edge_counts = np.array([len(member.ends) // 2 for member in members], np.int64)
    check_id_range(node_offsets[-1], "nodes")
    ends = np.fromiter(chain.from_iterable(member.ends for member in members), np.int32)
    shift = np.repeat(node_offsets[:-1].astype(np.int32), edge_counts)
    none, sources, targets = np.empty(0, np.int32), ends[::2] + shift, ends[1::2] + shift
    return GraphTable(node_offsets, offsets_of(edge_counts), none, none, sources, targets, directed)


def _locate(offsets: Array, index: int) -> tuple[int, int]:
    graph = int(np.searchsorted(offsets, index, side="right")) - 1
    return graph, index - int(offsets[graph])


_LOOP, _PARALLEL = "is a self-loop", "has a parallel edge"


def _first_fault(table: GraphTable) -> Iterable[tuple[int, str]]:
    sources, targets = table.sources, table.targets
    for edge in np.flatnonzero(sources == targets)[:1]:
        yield int(edge), _LOOP
    if not table.directed:
        sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
    pairs = sources.astype(np.int64) << 32 | targets
    ordered = np.sort(pairs)
    for pair in ordered[1:][ordered[1:] == ordered[:-1]][:1]:
        yield int(np.argmax(pairs == pair)), _PARALLEL


def _remedy(graph: Any, fault: str) -> str:
    if is_igraph(graph):
        call = "g.simplify(combine_edges='first')"
    elif fault == _LOOP:
        call = "G.remove_edges_from(list(nx.selfloop_edges(G)))"
    else:
        call = "nx.DiGraph(G)" if graph.is_directed() else "nx.Graph(G)"
    return f"Patterns are simple graphs; make this one simple with {call}."
