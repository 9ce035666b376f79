"""Union-find over the ends of links. A root is the lowest node of its component."""

from typing import Any

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import Records


@helper
def list_ends(vertices: Records, link: Records, listed: Any, length: int) -> int:
    """Count `link` in its ends' degrees, and list those that are new. Returns the new length."""
    source, target = link.source, link.target
    listed[length] = source
    length += vertices[source].degree == 0
    listed[length] = target
    length += vertices[target].degree == 0
    vertices[source].degree += 1
    vertices[target].degree += 1
    return length


@helper
def unite(parents: Any, one: int, other: int) -> None:
    a, b = root_of(parents, one), root_of(parents, other)
    parents[a] = parents[b] = parents[one] = parents[other] = min(a, b)


@helper
def root_of(parents: Any, node: int) -> int:
    # Two steps nearly always get there, so the loop's test is one that the processor foresees.
    root = parents[parents[node]]
    while parents[root] != root:
        above = parents[root] = parents[parents[root]]
        root = above
    return root
