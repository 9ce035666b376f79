"""Union-find over `VERTEX` records. A root is the lowest node of its component."""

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
def unite(vertices: Records, one: int, other: int) -> None:
    a, b = root_of(vertices, one), root_of(vertices, other)
    vertices[a].parent = vertices[b].parent = min(a, b)
    vertices[one].parent = vertices[other].parent = min(a, b)


@helper
def root_of(vertices: Records, node: int) -> int:
    # Two steps nearly always get there, so the loop's test is one that the processor foresees.
    root = vertices[vertices[node].parent].parent
    while vertices[root].parent != root:
        above = vertices[root].parent = vertices[vertices[root].parent].parent
        root = above
    return root
