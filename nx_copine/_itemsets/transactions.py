"""The part of a network that matters at one θ."""

from typing import NamedTuple

import numpy as np

from nx_copine._compiled.kernel import kernel
from nx_copine._compiled.spans import spans
from nx_copine._model.network import ItemNetwork
from nx_copine._model.ragged import Array, Ragged, check_id_range, offsets_of
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.running import even_ranges, in_threads
from nx_copine._parallel.search import PACE


class Transactions(NamedTuple):
    """The edges whose ends share at least θ items."""

    sources: Array
    targets: Array
    shared: Ragged  # each edge's items, ascending


def reduce_network(
    network: ItemNetwork, theta: int, n_jobs: int, memory: MemoryBudget
) -> tuple[Transactions, Array]:
    """The transactions, and the nodes that are results on their own."""
    item_counts = network.items.lengths
    absorbed = np.zeros(network.node_count, np.bool_)  # a neighbour has all of its items
    most_shared = np.where(item_counts >= theta, item_counts, 0) * network.edges.lengths
    room = offsets_of(most_shared)

    def reduce_range(nodes: tuple[int, int]) -> Transactions:
        first, stop = nodes
        edges = network.edges.offsets[stop] - network.edges.offsets[first]
        values = np.empty(room[stop] - room[first] + 1, np.int32)
        ends = np.empty(edges, np.int32), np.empty(edges, np.int32)
        part = Transactions(*ends, Ragged(np.zeros(edges + 1, np.int64), values))
        marks = np.full(network.item_count, -1, np.int32)
        kept = _intersect_ends(network, theta, first, stop, marks, absorbed, part)
        offsets = part.shared.offsets[: kept + 1]
        memory.claim(4 * int(offsets[-1]))
        return Transactions(ends[0][:kept], ends[1][:kept], Ragged(offsets, values[: offsets[-1]]))

    ranges = even_ranges(room, max(4 * PACE.room, network.item_count)) or [(0, 0)]
    parts = [reduce_range(ranges[0]), *in_threads(reduce_range, ranges[1:], n_jobs)]
    shared = Ragged.concatenate([part.shared for part in parts])
    check_id_range(len(shared.values), "pairs of an edge and an item that both its ends have")
    sources = np.concatenate([part.sources for part in parts])
    targets = np.concatenate([part.targets for part in parts])
    lone = np.flatnonzero((item_counts >= theta) & ~absorbed).astype(np.int32)
    return Transactions(sources, targets, shared), lone


@kernel
def _intersect_ends(
    network: ItemNetwork,
    theta: int,
    first: int,
    stop: int,
    marks: Array,
    absorbed: Array,
    out: Transactions,
) -> int:
    """Write the transactions among the edges of the nodes first..stop-1, and count them."""
    edges, items, _ = spans(network)
    holder, is_absorbed, (sources, targets, shared) = spans(marks), spans(absorbed), spans(out)
    kept = top = 0
    for node in range(first, stop):
        own = items.offsets[node + 1] - items.offsets[node]
        if own < theta:
            continue
        for at in range(items.offsets[node], items.offsets[node + 1]):
            holder[items.values[at]] = node
        for edge in range(edges.offsets[node], edges.offsets[node + 1]):
            other = edges.values[edge]
            begin, end = items.offsets[other], items.offsets[other + 1]
            if end - begin < theta:
                continue
            filled = top
            for at in range(begin, end):
                item = shared.values[filled] = items.values[at]
                filled += holder[item] == node
            if filled - top < theta:
                continue
            if filled - top == own:
                is_absorbed[node] = True
            if filled - top == end - begin:
                is_absorbed[other] = True
            sources[kept], targets[kept] = node, other
            kept += 1
            top = shared.offsets[kept] = filled
    return kept
