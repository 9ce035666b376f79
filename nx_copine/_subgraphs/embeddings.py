"""Finds one pattern in one graph, lazily, for the caller who asks where it is."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from nx_copine._model.codes import Shape
from nx_copine._model.collection import GraphTable

# A neighbour's label, the edge's label, and whether the edge leaves the node.
Way = tuple[int, int, bool]


class Host:
    """One graph of a table, with its nodes and edges counted from 0."""

    def __init__(self, table: GraphTable, graph: int) -> None:
        first, stop = table.node_offsets[graph : graph + 2]
        edges = slice(*table.edge_offsets[graph : graph + 2])
        self.directed = table.directed
        self.labels: list[int] = table.node_labels[first:stop].tolist()
        columns = table.sources[edges] - first, table.targets[edges] - first
        rows = zip(*(c.tolist() for c in (*columns, table.edge_labels[edges])), strict=True)
        # For each node and way, the neighbours in the order of their edges, and those edges.
        self.ways: list[dict[Way, dict[int, int]]] = [defaultdict(dict) for _ in self.labels]
        for edge, (source, target, label) in enumerate(rows):
            self.ways[source][self.labels[target], label, True][target] = edge
            self.ways[target][self.labels[source], label, not self.directed][source] = edge

    def embeddings(self, shape: Shape, all_twins: bool = True) -> Iterator[list[int]]:
        """The node for each vertex. Each vertex after the first has an edge to an earlier one.

        Without `all_twins`, equal leaves that follow each other are matched in one order only.
        """
        earlier, needs = self._constraints(shape)
        is_leaf = [need.total() == 1 for need in needs]
        twins_after = [0] * len(needs)
        for vertex in range(len(needs) - 2, 0, -1):
            alike = earlier[vertex] == earlier[vertex + 1]
            if not all_twins and alike and is_leaf[vertex] and is_leaf[vertex + 1]:
                twins_after[vertex] = twins_after[vertex + 1] + 1
        nodes: list[int] = []

        def choices(vertex: int) -> Iterator[int]:
            (anchor, way), *others = earlier[vertex]
            used, least = set(nodes), nodes[-1] if twins_after[vertex - 1] else -1
            free = [
                node
                for node in sorted(self.ways[nodes[anchor]][way])
                if node > least
                and node not in used
                and all(node in self.ways[nodes[other]][how] for other, how in others)
                and self._has_room(node, needs[vertex])
            ]
            return iter(free[: max(len(free) - twins_after[vertex], 0)])

        roots = (node for node, label in enumerate(self.labels) if label == shape.node_labels[0])
        stack: list[Iterator[int]] = [(n for n in roots if self._has_room(n, needs[0]))]
        while stack:
            del nodes[len(stack) - 1 :]
            node = next(stack[-1], None)
            if node is None:
                stack.pop()
            elif len(stack) == len(needs):
                yield [*nodes, node]
            else:
                nodes.append(node)
                stack.append(choices(len(nodes)))

    def occurrences(self, shape: Shape) -> Iterator[tuple[list[int], list[int]]]:
        """The nodes and edges of one embedding for each distinct edge set."""
        seen = set()
        for nodes in self.embeddings(shape, all_twins=False):
            edges = [
                self.ways[nodes[source]][shape.node_labels[target], label, True][nodes[target]]
                for source, target, label in shape.edges
            ]
            if (key := frozenset(edges or nodes)) not in seen:
                seen.add(key)
                yield nodes, edges

    def _constraints(self, shape: Shape) -> tuple[list[list[tuple[int, Way]]], list[Counter[Way]]]:
        """For each vertex, the ways to it from earlier ones, and how many of each way it has."""
        earlier: list[list[tuple[int, Way]]] = [[] for _ in shape.node_labels]
        needs: list[Counter[Way]] = [Counter() for _ in shape.node_labels]
        for source, target, label in shape.edges:
            for here, there, leaves in (source, target, True), (target, source, not self.directed):
                way = shape.node_labels[there], label, leaves
                needs[here][way] += 1
                if here < there:
                    earlier[there].append((here, way))
        return earlier, needs

    def _has_room(self, node: int, needs: Counter[Way]) -> bool:
        return all(len(self.ways[node][way]) >= count for way, count in needs.items())
