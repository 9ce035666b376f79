"""A collection as the searches read it: adjacency lists of the frequent kinds of edge."""

from typing import Any, NamedTuple

import numpy as np

from nx_copine._compiled.kernel import helper, kernel
from nx_copine._compiled.sorting import sort_prefix
from nx_copine._compiled.spans import Records, spans
from nx_copine._model.codes import FIELD, NONE, Codebook
from nx_copine._model.collection import Collection, GraphTable
from nx_copine._model.ragged import Array, Ragged, check_id_range, offsets_of
from nx_copine._parallel.running import even_ranges, in_threads
from nx_copine._subgraphs.kinds import number_kinds

# Twins are leaves on the same node by the same kind of edge. They are interchangeable, so a search
# need only try the first that is unused.
NODE = np.dtype(
    [
        ("first", "i4"),  # its arcs are first..ends[node] - 1
        ("stop", "i4"),  # those from here on lead to twins other than the first
        ("twin", "i4"),  # its next twin, which has a higher number, or NONE
        ("graph", "i4"),
    ]
)

ARC = np.dtype([("to", "i4"), ("kind", "i4")])


class Database(NamedTuple):
    nodes: Records
    ends: Array
    arcs: Records
    kinds: Records
    node_offsets: Array  # by graph
    starts: Ragged  # for each frequent label, its nodes in rising order, without later twins
    most_nodes: int  # in one graph
    most_edges: int


def build_database(
    collection: Collection, min_support: int, n_jobs: int
) -> tuple[Database, Codebook]:
    """The part of `collection` that patterns with this support can use."""
    table = collection.table
    check_id_range(2 * len(table.sources), "edge ends")
    codebook, labels, edge_kinds = number_kinds(collection, min_support)
    database = Database(
        np.empty(len(labels), NODE),
        np.zeros(len(labels), np.int32),
        np.empty(2 * len(edge_kinds), ARC),
        codebook.kinds,
        table.node_offsets,
        Ragged.from_rows([]),
        int(np.diff(table.node_offsets).max(initial=0)),
        int(np.diff(table.edge_offsets).max(initial=0)),
    )
    ranked = table._replace(node_labels=labels, edge_labels=edge_kinds)

    def link(graphs: tuple[int, int]) -> None:
        _link_graphs(ranked, database, np.empty(database.most_edges + 1, np.int64), *graphs)

    link((0, 0))  # compiles in the calling thread
    in_threads(link, even_ranges(table.node_offsets), n_jobs)
    starts = _starts(labels, table.node_offsets, len(codebook.node_labels), min_support)
    return database._replace(starts=starts), codebook


@kernel
def _link_graphs(ranked: GraphTable, out: Database, scratch: Array, first: int, stop: int) -> None:
    """Fill in the nodes and arcs of some graphs. A later twin's label becomes `NONE`."""
    table, database, keys = spans(ranked), spans(out), spans(scratch)
    nodes, ends = database.nodes, database.ends
    for graph in range(first, stop):
        edges = range(table.edge_offsets[graph], table.edge_offsets[graph + 1])
        members = range(table.node_offsets[graph], table.node_offsets[graph + 1])
        for edge in edges:
            ends[table.sources[edge]] += table.edge_labels[edge] != NONE
            ends[table.targets[edge]] += table.edge_labels[edge] != NONE
        top = 2 * edges.start
        for node in members:
            record, degree = nodes[node], ends[node]
            record.first, record.stop, record.twin, record.graph = top, top + degree, NONE, graph
            ends[node] = top
            top += degree
        for edge in edges:
            if table.edge_labels[edge] != NONE:
                _add_arcs(table, database, edge)
        for node in members:
            _chain_twins(table, database, keys, node)


@helper
def _add_arcs(table: GraphTable, database: Database, edge: int) -> None:
    source, target, kind = table.sources[edge], table.targets[edge], table.edge_labels[edge]
    if table.node_labels[source] != database.kinds[kind].source:
        source, target = target, source
    there, back = database.arcs[database.ends[source]], database.arcs[database.ends[target]]
    there.to, there.kind = target, kind
    back.to, back.kind = source, database.kinds[kind].reverse
    database.ends[source] += 1
    database.ends[target] += 1


@helper
def _chain_twins(table: GraphTable, database: Database, keys: Any, node: int) -> None:
    """Link each twin on `node` to the next, and move the arcs to later twins to the list's end."""
    nodes, arcs, ends = database.nodes, database.arcs, database.ends
    hub, leaves = nodes[node], 0
    for at in range(hub.first, hub.stop):
        keys[leaves] = arcs[at].kind << 32 | arcs[at].to
        leaves += ends[arcs[at].to] - nodes[arcs[at].to].first == 1
    if leaves < 2:
        return
    top = hub.first
    for at in range(hub.first, hub.stop):
        arcs[top].to, arcs[top].kind = arcs[at].to, arcs[at].kind
        top += ends[arcs[at].to] - nodes[arcs[at].to].first > 1
    sort_prefix(keys, leaves)
    for at in range(leaves):
        leaf, kind = keys[at] & FIELD, keys[at] >> 32
        if at and keys[at - 1] >> 32 == kind:
            nodes[keys[at - 1] & FIELD].twin, table.node_labels[leaf] = leaf, NONE
            hub.stop -= 1
            place = hub.stop
        else:
            place, top = top, top + 1
        arcs[place].to, arcs[place].kind = leaf, kind


def _starts(labels: Array, node_offsets: Array, label_count: int, min_support: int) -> Ragged:
    counts, supports, last_graph = np.zeros((3, label_count), np.int64)
    _count_labels(labels, node_offsets, counts, supports, last_graph)
    counts[supports < min_support] = 0
    starts = Ragged(offsets_of(counts), np.empty(counts.sum(), np.int32))
    _deal_nodes(labels, starts, starts.offsets.copy())
    return starts


@kernel
def _count_labels(
    labels: Array, node_offsets: Array, counts: Array, supports: Array, last_graph: Array
) -> None:
    for graph in range(1, len(node_offsets)):
        for node in range(node_offsets[graph - 1], node_offsets[graph]):
            label = labels[node]
            if label != NONE:
                counts[label] += 1
                supports[label] += last_graph[label] != graph
                last_graph[label] = graph


@kernel
def _deal_nodes(labels: Array, starts: Ragged, filled: Array) -> None:
    for node in range(len(labels)):
        label = labels[node]
        if label != NONE and filled[label] < starts.offsets[label + 1]:
            starts.values[filled[label]] = node
            filled[label] += 1
