"""Which graphs have which patterns."""

from collections.abc import Generator
from typing import Any, TypeVar

import numpy as np

from nx_copine._compiled.kernel import helper, kernel
from nx_copine._compiled.spans import Records, spans
from nx_copine._model.codes import NONE
from nx_copine._model.ragged import MAX_IDS, Array, Ragged
from nx_copine._parallel.search import PACE
from nx_copine._subgraphs.matcher.hosts import Hosts
from nx_copine._subgraphs.matcher.tree import NEVER_AGAIN, TOP
from nx_copine._subgraphs.matcher.walk import Matching, new_matching, next_match

Value = TypeVar("Value")

# Work that yields every few milliseconds, so that it can be put aside or given up.
Sliced = Generator[None, None, Value]

# Where the walk is, how many hits are in the buffer, and the graph to stop at.
_PLACE = np.dtype([(name, "i8") for name in ("graph", "step", "hits", "stop")])

# `nodes` are those of the embedding, as bits modulo 64.
HIT = np.dtype([("graph", "i4"), ("pattern", "i4"), ("nodes", "i8")])

_MATCH_COST = 8  # in the scheduler's units of work


def finished(work: Sliced[Value]) -> Value:
    """Do all of `work` now."""
    try:
        while True:
            next(work)
    except StopIteration as end:
        return end.value


def count_graphs(hosts: Hosts, steps: Array, most: int = MAX_IDS) -> Sliced[Array]:
    """In how many graphs each pattern is. Counting stops at one more than `most`."""
    counts = np.zeros(steps["pattern"].max() + 1, np.int32)
    for _ in _hits(hosts, steps, counts, range(hosts.graph_count), most, 1):
        yield
    return counts


def find_hits(hosts: Hosts, steps: Array, graphs: range, each: int = 1) -> Sliced[Array]:
    """The patterns in `graphs`, by graph. For a tree of one pattern, up to `each` embeddings."""
    counts, pieces = np.zeros(steps["pattern"].max() + 1, np.int32), [np.empty(0, HIT)]
    for hits in _hits(hosts, steps, counts, graphs, MAX_IDS, each):
        pieces.append(hits.copy())
        yield
    return np.concatenate(pieces)


def patterns_by_graph(hosts: Hosts, steps: Array, graphs: range) -> Ragged:
    """For each of `graphs`, its patterns in rising order."""
    hits = finished(find_hits(hosts, steps, graphs))
    return Ragged.from_pairs(hits["graph"] - graphs.start, hits["pattern"], len(graphs))


def _hits(
    hosts: Hosts, steps: Array, counts: Array, graphs: range, most: int, each: int
) -> Generator[Array, None, None]:
    matching, hits = new_matching(hosts, steps.copy()), np.empty(PACE.room // 16 + 1, HIT)
    place = np.array([(graphs.start, TOP, 0, graphs.stop)], _PLACE)
    while True:
        _find(matching, place, hits, counts, most, each, PACE.budget // _MATCH_COST + 1)
        yield hits[: place["hits"][0]]
        if place["graph"][0] == graphs.stop:
            return


@kernel
def _find(
    arrays: Matching, where: Array, hits: Array, counts: Array, most: int, each: int, budget: int
) -> None:
    """Go on until `budget` matches are made, `hits` is full, or the graphs end."""
    matching, place = spans(arrays), spans(where)[0]
    steps, graph, at, filled = matching.steps, place.graph, place.step, 0
    while graph < place.stop and budget > 0 and filled < len(hits):
        at, budget = next_match(matching, graph, at), budget - 1
        step = steps[at]
        if at == TOP:
            graph += 1
            continue
        if step.seen != graph:
            step.seen, step.left = graph, step.wanted + (each - 1) * (step.pattern != NONE)
        if step.pattern != NONE and (step.found < graph or each > 1):
            hit, filled = hits[filled], filled + 1
            hit.graph, hit.pattern = graph, step.pattern
            hit.nodes = _node_bits(matching, step) if each > 1 else 0
            counts[step.pattern] += step.found != graph
            step.found = graph
            _tick_off(steps, at, graph)
            if counts[step.pattern] > most:
                _retire(steps, at)
    place.graph, place.step, place.hits = graph, at, filled


@helper
def _node_bits(matching: Matching, step: Any) -> int:
    bits = 0
    for vertex in range(step.vertex + 1):
        bits |= 1 << (matching.images[vertex] & 63)
    return bits


@helper
def _tick_off(steps: Records, at: int, graph: int) -> None:
    """The pattern of this step is in `graph`. Close the branches that waited only for it."""
    while at != TOP:
        steps[at].left -= 1
        if steps[at].left:
            return
        steps[at].done, at = graph, steps[at].parent


@helper
def _retire(steps: Records, at: int) -> None:
    """Look for the pattern of this step no more."""
    steps[at].pattern = NONE
    while at != TOP:
        steps[at].wanted -= 1
        if steps[at].wanted:
            return
        steps[at].done, at = NEVER_AGAIN, steps[at].parent
