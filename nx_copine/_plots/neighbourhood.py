"""Which nodes the picture of a group shows, and where."""

import heapq
from typing import NamedTuple

import networkx as nx
import numpy as np

from nx_copine._model.network import ItemNetwork
from nx_copine._model.ragged import Array, Ragged

RING_RADIUS = 1.3  # the group fills the unit disc

_MOST_NEIGHBOURS = 60
_MOST_FOR_STRESS = 120  # Kamada and Kawai's layout is the clearer, but slow beyond this


class Scene(NamedTuple):
    """The members come first, best connected first, and then the neighbours."""

    nodes: Array
    member_count: int
    neighbour_total: int  # those not shown too
    places: Array
    inner_edges: Array  # pairs of positions in `nodes`
    outer_edges: Array


def arrange(network: ItemNetwork, group: Array, max_nodes: int) -> Scene:
    adjacency = network.neighbours()
    links = np.bincount(adjacency.take(group).values, minlength=network.node_count)
    members = _core(adjacency, group, links, max_nodes)
    neighbour_total = np.count_nonzero(links) - np.count_nonzero(links[group])
    neighbours = _closest_neighbours(adjacency, members, group)
    nodes = np.concatenate([members, neighbours])

    positions = np.full(network.node_count, -1)
    positions[nodes] = np.arange(len(nodes))
    around = adjacency.take(members)
    edges = np.column_stack([around.owners(), positions[around.values]])
    edges = edges[edges[:, 0] < edges[:, 1]]
    inner, outer = edges[edges[:, 1] < len(members)], edges[edges[:, 1] >= len(members)]
    places = _in_disc(len(members), inner)
    places = np.concatenate([places, _on_ring(places, len(neighbours), outer)])
    return Scene(nodes, len(members), int(neighbour_total), places, inner, outer)


def _core(adjacency: Ragged, group: Array, links: Array, limit: int) -> Array:
    """Up to `limit` members, grown from the best connected one so that they stay connected."""
    unseen = set(group.tolist())
    frontier, core = [min((-links[node], node) for node in unseen)], list[int]()
    unseen.remove(frontier[0][1])
    while frontier and len(core) < limit:
        core.append(heapq.heappop(frontier)[1])
        for node in unseen.intersection(adjacency.row(core[-1]).tolist()):
            unseen.remove(node)
            heapq.heappush(frontier, (-links[node], node))
    return np.array(core)[np.argsort(-links[core], kind="stable")]


def _closest_neighbours(adjacency: Ragged, members: Array, group: Array) -> Array:
    """The nodes outside `group` with most edges to `members`, few enough not to crowd them."""
    links = np.bincount(adjacency.take(members).values, minlength=adjacency.row_count)
    links[group] = 0
    limit = min(_MOST_NEIGHBOURS, 12 + len(members), int(np.count_nonzero(links)))
    return np.argsort(-links, kind="stable")[:limit]


def _in_disc(count: int, edges: Array) -> Array:
    if count == 1:
        return np.zeros((1, 2))
    graph = nx.empty_graph(count)
    graph.add_edges_from(edges.tolist())
    if count <= _MOST_FOR_STRESS:
        layout = nx.kamada_kawai_layout(graph, pos=nx.spring_layout(graph, seed=0))
    else:
        layout = nx.spring_layout(graph, seed=0)
    places = np.array([layout[node] for node in graph])
    places -= places.mean(axis=0)
    radii = np.hypot(*places.T)
    if count > _MOST_FOR_STRESS:  # springs pack the hubs into a knot, so even out the density
        even = np.sqrt((np.argsort(np.argsort(radii)) + 0.5) / count)
        places *= (even / np.maximum(radii, 1e-9))[:, None]
    return _fitted(_pushed_apart(_fitted(places))) * min(1.05, 0.45 + 0.07 * count)


def _fitted(places: Array) -> Array:
    """Centred on their extent, so that a long tail does not squeeze the rest, and of radius 1."""
    places = places - (places.min(axis=0) + places.max(axis=0)) / 2
    return places / np.hypot(*places.T).max()


def _pushed_apart(places: Array) -> Array:
    """Layouts put nodes with the same neighbours on one spot. This gives each a little room."""
    from scipy.spatial import KDTree

    room = 1.3 / np.sqrt(len(places))
    places = places + np.random.default_rng(0).normal(0, room / 100, places.shape)
    for _ in range(60):
        first, second = KDTree(places).query_pairs(room, output_type="ndarray").T
        apart = places[first] - places[second]
        push = apart * (room / np.hypot(*apart.T) - 1)[:, None] / 4
        np.add.at(places, first, push)
        np.add.at(places, second, -push)
    return places


def _on_ring(members: Array, count: int, edges: Array) -> Array:
    """Each neighbour takes the free seat nearest to the members that it is joined to."""
    from scipy.optimize import linear_sum_assignment

    angles = np.linspace(0, 2 * np.pi, max(24, count * 5 // 4), endpoint=False)
    seats = RING_RADIUS * np.column_stack([np.cos(angles), np.sin(angles)])
    pulls = np.zeros((count, 2))
    np.add.at(pulls, edges[:, 1] - len(members), members[edges[:, 0]])
    return seats[linear_sum_assignment(pulls @ seats.T, maximize=True)[1]]
