"""The search among many nodes, on lists of edges.

Each edge of a level waits in the bucket of its next item. Taking the buckets in order, and passing
each edge on, gives every item its edges in no more memory than the edges take.

The processor cannot foresee which edges are kept. So the loops here write each one, and count only
those to keep, rather than jump.
"""

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import Records
from nx_copine._itemsets.closure.components import list_ends, root_of, unite
from nx_copine._itemsets.closure.state import NONE, State, mark_common


@helper
def drop_spent_links(state: State, part: Records, have: int) -> None:
    """Keep the links of `part` that some child can use, and set where their useful items stop."""
    mark_common(state, have, True)
    # An item is of use to an edge only if it and those that follow it can reach θ.
    needed, kept = max(state.scalars[0].theta - have, 1), part.link_begin
    for index in range(part.link_begin, part.link_end):
        link = state.links[index]
        last, missing = link.end, needed
        while missing > 0 and last > link.cursor:
            last -= 1
            missing -= not state.marked[state.edges.shared.values[last]]
        state.links[kept] = link
        state.links[kept].stop = last + 1
        kept += missing == 0
    part.link_end = kept
    mark_common(state, have, False)


@helper
def push_level(
    state: State, part: int, first: int, have: int, buckets: int, node_top: int, link_top: int
) -> None:
    """Push a part, to branch on those items from `first` on that `wanted` marks."""
    scalars = state.scalars[0]
    level = state.levels[scalars.levels]
    scalars.levels += 1
    level.part, level.item, level.have, level.buckets = part, first - 1, have, buckets
    level.next_part = level.part_end = 0
    level.node_top, level.link_top = node_top, link_top
    for item in range(first, len(state.marked)):
        state.heads[buckets + item] = NONE
    for at in range(have):
        if state.common[at] >= first:
            state.wanted[buckets + state.common[at]] = False
    for index in range(state.parts[part].link_begin, state.parts[part].link_end):
        _file_link(state, buckets, index)


@helper
def _file_link(state: State, buckets: int, index: int) -> None:
    """Put a link in the bucket of its first wanted item from its cursor on."""
    link = state.links[index]
    for cursor in range(link.cursor, link.stop):
        bucket = buckets + state.edges.shared.values[cursor]
        if state.wanted[bucket]:
            link.cursor, link.next = cursor, state.heads[bucket]
            state.heads[bucket] = index
            return


@helper
def branch(state: State, level: Records, first_part: int, smallest: int) -> int:
    """Make parts of the components in the bucket of `level.item`. Returns the work done."""
    bucket = level.buckets + level.item
    links, nodes = _join_bucket(state, state.heads[bucket])
    state.heads[bucket] = NONE
    level.next_part = level.part_end = first_part
    _lay_out_parts(state, level, nodes, smallest if state.wanted[bucket] else nodes + 1)
    _deal_nodes(state, nodes)
    _deal_links(state, level, links)
    return 8 * (links + nodes)


@helper
def _join_bucket(state: State, index: int) -> tuple[int, int]:
    """Union-find over a bucket. Lists its nodes in `touched`, its unspent links in `bucket`."""
    vertices, parents = state.vertices, state.parents
    links = nodes = 0
    while index != NONE:
        link = state.links[index]
        state.bucket[links] = index
        link.cursor += 1
        links += link.cursor < link.end
        index = link.next
        nodes = list_ends(vertices, link, state.touched, nodes)
        unite(parents, link.source, link.target)
    for at in range(nodes):
        node = state.touched[at]
        root = parents[node] = root_of(parents, node)
        vertices[root].nodes += 1
        vertices[root].ends += vertices[node].degree
    return links, nodes


@helper
def _lay_out_parts(state: State, level: Records, nodes: int, smallest: int) -> None:
    """Reserve room for each component that is large enough, and give its root that `place`."""
    node_top, link_top = level.node_top, level.link_top
    for at in range(nodes):
        vertex = state.vertices[state.touched[at]]
        vertex.place = NONE
        if vertex.nodes >= smallest:
            vertex.place = level.part_end
            part = state.parts[level.part_end]
            level.part_end += 1
            part.node_begin = part.node_end = node_top
            part.link_begin = part.link_end = link_top
            node_top += vertex.nodes
            link_top += vertex.ends // 2


@helper
def _deal_nodes(state: State, nodes: int) -> None:
    """Put each touched node in its part, and take the union-find apart again."""
    for at in range(nodes):
        node = state.touched[at]
        vertex = state.vertices[node]
        vertex.place = state.vertices[state.parents[node]].place
        state.parents[node], vertex.degree, vertex.nodes, vertex.ends = node, 0, 0, 0
        if vertex.place != NONE:
            part = state.parts[vertex.place]
            state.members[part.node_end] = node
            part.node_end += 1


@helper
def _deal_links(state: State, level: Records, links: int) -> None:
    """Copy each link in `bucket` to its part, and pass it on to its next bucket."""
    for at in range(links):
        link = state.links[state.bucket[at]]
        place = state.vertices[link.source].place
        if place != NONE:
            part = state.parts[place]
            state.links[part.link_end] = link
            part.link_end += 1
        _file_link(state, level.buckets, state.bucket[at])
