"""The search among many nodes, on lists of edges.

Each edge of a level waits in the bucket of its next item. Taking the buckets in order, and passing
each edge on, gives every item its edges in no more memory than the edges take.
"""

from nx_copine._compiled.kernel import helper
from nx_copine._compiled.spans import Records
from nx_copine._itemsets.closure.state import NONE, State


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
    for item in range(first, len(state.slots)):
        state.heads[buckets + item] = NONE
    for at in range(have):
        state.slots[state.common[at]] = 0
        if state.common[at] >= first:
            state.wanted[buckets + state.common[at]] = False

    shared = state.edges.shared
    for index in range(state.parts[part].link_begin, state.parts[part].link_end):
        link = state.links[index]
        # An item is of use to an edge only if enough others follow it to reach θ.
        stop, missing = shared.offsets[link.edge + 1], scalars.theta - have - 1
        while missing > 0 and stop > link.cursor:
            stop -= 1
            missing -= state.slots[shared.values[stop]] == NONE
        link.stop = stop
        _file_link(state, buckets, index, link.cursor)
    for at in range(have):
        state.slots[state.common[at]] = NONE


@helper
def _file_link(state: State, buckets: int, index: int, start: int) -> None:
    """Put a link in the bucket of its first wanted item from position `start` on."""
    link = state.links[index]
    for cursor in range(start, link.stop):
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

    for at in range(nodes):
        vertex = state.vertices[state.touched[at]]
        vertex.place = state.vertices[_root(state, state.touched[at])].place
        if vertex.place != NONE:
            part = state.parts[first_part + vertex.place]
            state.members[part.node_end] = state.touched[at]
            part.node_end += 1
    for at in range(links):
        link = state.links[state.bucket[at]]
        place = state.vertices[link.source].place
        if place != NONE:
            part = state.parts[first_part + place]
            copy = state.links[part.link_end]
            copy.source, copy.target = link.source, link.target
            copy.edge, copy.cursor = link.edge, link.cursor + 1
            part.link_end += 1
        _file_link(state, level.buckets, state.bucket[at], link.cursor + 1)
    for at in range(nodes):
        state.vertices[state.touched[at]].parent = NONE
    return 8 * links


@helper
def _join_bucket(state: State, index: int) -> tuple[int, int]:
    """Union-find over a bucket. Lists its links in `bucket` and its nodes in `touched`."""
    links = nodes = 0
    while index != NONE:
        link = state.links[index]
        state.bucket[links] = index
        links += 1
        index = link.next
        nodes = _touch(state, link.target, _touch(state, link.source, nodes))
        larger, smaller = _root(state, link.source), _root(state, link.target)
        if larger != smaller:
            if state.vertices[larger].nodes < state.vertices[smaller].nodes:
                larger, smaller = smaller, larger
            state.vertices[smaller].parent = larger
            state.vertices[larger].nodes += state.vertices[smaller].nodes
            state.vertices[larger].links += state.vertices[smaller].links
        state.vertices[larger].links += 1
    return links, nodes


@helper
def _touch(state: State, node: int, nodes: int) -> int:
    vertex = state.vertices[node]
    if vertex.parent != NONE:
        return nodes
    vertex.parent, vertex.nodes, vertex.links = node, 1, 0
    state.touched[nodes] = node
    return nodes + 1


@helper
def _root(state: State, node: int) -> int:
    vertices = state.vertices
    root = vertices[node].parent
    while vertices[root].parent != root:
        root = vertices[root].parent
    vertices[node].parent = root
    return root


@helper
def _lay_out_parts(state: State, level: Records, nodes: int, smallest: int) -> None:
    """Reserve room for each component that is large enough, and number its root's `place`."""
    node_top, link_top = level.node_top, level.link_top
    for at in range(nodes):
        vertex = state.vertices[state.touched[at]]
        vertex.place = NONE
        if vertex.parent == state.touched[at] and vertex.nodes >= smallest:
            vertex.place = level.part_end - level.next_part
            part = state.parts[level.part_end]
            level.part_end += 1
            part.node_begin = part.node_end = node_top
            part.link_begin = part.link_end = link_top
            node_top += vertex.nodes
            link_top += vertex.links


@helper
def close_part(state: State, level: Records, part: Records) -> int:
    """Extend `common` to the part's itemset and return its size, or NONE for a repeat."""
    shared, items, closure = state.edges.shared, state.node_items, state.closure
    edge = state.links[part.link_begin].edge
    for at in range(level.have):
        state.slots[state.common[at]] = 0
    extra = 0
    for at in range(shared.offsets[edge], shared.offsets[edge + 1]):
        closure[extra] = shared.values[at]
        extra += state.slots[shared.values[at]] == NONE
    for at in range(level.have):
        state.slots[state.common[at]] = NONE

    for member in range(part.node_begin + 2, part.node_end):  # the first two are the edge's ends
        if extra == 1:  # `level.item` is on every node
            break
        node = state.members[member]
        at, end = items.offsets[node], items.offsets[node + 1]
        read = kept = 0
        while read < extra and at < end:
            ours, theirs = closure[read], items.values[at]
            closure[kept] = ours
            kept += ours == theirs
            read += ours <= theirs
            at += theirs <= ours
        extra = kept
    if closure[0] < level.item:
        return NONE
    for at in range(extra):
        state.common[level.have + at] = closure[at]
    return level.have + extra
