"""Visits each embedding of each step of a tree in one graph, up to the order of twins."""

from typing import Any, NamedTuple

import numpy as np

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import Records
from nx_copine._model.codes import NONE
from nx_copine._model.ragged import Array
from nx_copine._subgraphs.matcher.hosts import Hosts, arc_kind, arc_target
from nx_copine._subgraphs.matcher.tree import CLOSURE, ROOT, TOP, TWIN


class Matching(NamedTuple):
    """A tree, the graphs, and the embedding in hand."""

    hosts: Hosts
    steps: Records
    images: Array  # by vertex, its node
    cursors: Array  # by depth, the arc that was taken, or the root's node
    vertices: Array  # by node of the graph, its vertex or NONE


def new_matching(hosts: Hosts, steps: Array) -> Matching:
    depths, most_nodes = steps["depth"].max() + 1, np.diff(hosts.node_offsets).max(initial=0)
    images, cursors = np.zeros((2, depths), np.int64)
    return Matching(hosts, steps, images, cursors, np.full(most_nodes, NONE, np.int32))


@helper
def next_match(matching: Matching, graph: int, last: int) -> int:
    """Go on from the step `last`, whose embedding is in hand, to the next step that matches.

    A walk begins and ends at TOP. It passes over the steps that are `done` with this graph.
    """
    steps, base = matching.steps, matching.hosts.node_offsets[graph]
    parent, at, tried = last, steps[last].first, NONE
    while True:
        if at == steps[parent].stop:
            if parent == TOP:
                return TOP
            at, parent = parent, steps[parent].parent
            tried = matching.cursors[steps[at].depth]
            if steps[at].adds != CLOSURE:
                matching.vertices[matching.images[steps[at].vertex] - base] = NONE
        step = steps[at]
        if step.done < graph:
            if step.adds == ROOT:
                cursor = node = _next_root(matching.hosts, graph, step.kind, tried)
            else:
                cursor, node = _next_arc(matching, base, step, tried)
            if cursor != NONE:
                matching.cursors[step.depth], matching.images[step.vertex] = cursor, node
                matching.vertices[node - base] = step.vertex
                return at
        at, tried = at + 1, NONE


@helper
def _next_root(hosts: Hosts, graph: int, label: int, tried: int) -> int:
    for node in range(max(tried + 1, hosts.node_offsets[graph]), hosts.node_offsets[graph + 1]):
        if hosts.nodes[node].label == label and hosts.nodes[node].twin == NONE:
            return node
    return NONE


@helper
def _next_arc(matching: Matching, base: int, step: Any, tried: int) -> tuple[int, int]:
    """The next arc that can be the step's edge, or NONE, and the newest vertex's node."""
    nodes, arcs = matching.hosts.nodes, matching.hosts.arcs
    if step.adds == CLOSURE:
        newest, wanted = matching.images[step.vertex], matching.images[step.anchor]
        for at in range(max(tried + 1, nodes[newest].first), nodes[newest].stop):
            if arc_target(arcs[at]) == wanted and arc_kind(arcs[at]) == step.kind:
                return at, newest
        return NONE, NONE
    anchor = nodes[matching.images[step.anchor]]
    if anchor.kinds >> (step.kind & 63) & 1:
        if step.adds == TWIN:
            tried = max(tried, matching.cursors[step.depth - 1])
        for at in range(max(tried + 1, anchor.first), anchor.stop):
            node = arc_target(arcs[at])
            if (arc_kind(arcs[at]) == step.kind) & (matching.vertices[node - base] == NONE):
                twin = nodes[node].twin
                if twin == NONE or matching.vertices[twin - base] != NONE:
                    return at, node
    return NONE, NONE
