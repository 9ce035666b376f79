"""One group in its neighbourhood."""

from typing import Any

import numpy as np

from nx_copine._adapters.labels import node_labels
from nx_copine._adapters.network import PreparedNetwork
from nx_copine._model.ragged import Array
from nx_copine._plots.canvas import ACCENT, INK, LITERAL, MUTED, axes, shortened, size_in_points
from nx_copine._plots.neighbourhood import RING_RADIUS, Scene, arrange
from nx_copine._support.errors import counted
from nx_copine._support.extras import require
from nx_copine._support.values import in_fixed_order

_PURPOSE = "plot_group()"
_REACH = RING_RADIUS + 0.1
_TITLE_POINTS, _TITLE_LINES = 11, 3
_LETTER_WIDTH = 0.62  # as a share of the font's size
_ALL_LABELLED, _MOST_LABELS = 60, 20
_SIDES = np.array([(0, 1), (0, -1), (1, 0), (-1, 0)])


def draw_group(
    network: PreparedNetwork, nodes: Array, items: Array, label: Any, max_nodes: int, ax: Any
) -> Any:
    for library in ("matplotlib", "scipy"):
        require(library, _PURPOSE)
    scene = arrange(network.arrays, nodes, max_nodes)
    labelled = scene.member_count if scene.member_count <= _ALL_LABELLED else _MOST_LABELS
    labels = node_labels(network, scene.nodes[:labelled].tolist(), label)
    held = network.arrays.items.take(scene.nodes[scene.member_count :])
    shares = np.bincount(held.owners(), np.isin(held.values, items), held.row_count) / len(items)

    ax = axes(ax, (6.4, 6.8), _PURPOSE)
    width, height = size_in_points(ax)
    unit = min(width, height) / (2 * _REACH)  # points to one unit of the scene
    _draw_edges(ax, scene)
    diameters = _draw_nodes(ax, scene, shares, unit)
    named = _draw_labels(ax, scene, list(labels.values()), diameters, unit)
    names = in_fixed_order(network.items[item] for item in items.tolist())
    ax.set_title(_title(names, width), fontsize=_TITLE_POINTS, color=INK, **LITERAL)
    caption = _caption(scene, len(nodes))
    if named < scene.member_count:
        caption += f"\n{counted(named, 'name')} shown, for lack of room"
    ax.set_xlabel(caption, fontsize=min(9, width / 34), color=MUTED)
    ax.set(xlim=(-_REACH, _REACH), ylim=(-_REACH, _REACH), xticks=[], yticks=[], aspect="equal")
    ax.set_frame_on(False)
    return ax


def _draw_edges(ax: Any, scene: Scene) -> None:
    lines = require("matplotlib.collections", _PURPOSE).LineCollection
    for edges, colour, ink in ((scene.outer_edges, MUTED, 1.6), (scene.inner_edges, ACCENT, 6.5)):
        strength = ink / np.sqrt(len(edges) + 40)  # the more lines, the fainter each
        style = {"linewidths": 0.35 + 1.3 * strength, "alpha": min(0.8, strength)}
        ax.add_collection(lines(scene.places[edges], colors=colour, zorder=1, **style))


def _draw_nodes(ax: Any, scene: Scene, shares: Array, unit: float) -> Array:
    """Members grow with their degree in the group. Returns their diameters, in points."""
    members, neighbours = np.split(scene.places, [scene.member_count])
    degrees = np.bincount(scene.inner_edges.ravel(), minlength=len(members)) + 1
    diameters = unit * min(0.16, 0.85 / np.sqrt(len(members)))
    diameters *= 0.45 + 0.55 * np.sqrt(degrees / degrees.max())
    ax.scatter(*members.T, s=diameters**2, c=ACCENT, edgecolors="white", linewidths=0.7, zorder=3)
    greys = np.repeat(1 - 0.6 * shares[:, None], 3, axis=1)
    area = (0.06 * unit) ** 2
    ax.scatter(*neighbours.T, s=area, facecolors=greys, edgecolors=MUTED, linewidths=0.6, zorder=2)
    return diameters


def _draw_labels(ax: Any, scene: Scene, labels: list[str], diameters: Array, unit: float) -> int:
    """Put each label on the first free side of its node. Returns how many found one."""
    points = float(np.clip(unit / 16 if len(labels) < 20 else unit / 19, 6, 10))
    halo = require("matplotlib.patheffects", _PURPOSE).withStroke(linewidth=2.5, foreground="white")
    style = {"fontsize": points, "color": INK, "path_effects": [halo], "zorder": 4, **LITERAL}
    count, places = len(labels), scene.places
    centres, halves = places[:count] * unit, np.repeat(diameters[:count, None] / 2.5, 2, axis=1)
    for node, (place, label, diameter) in enumerate(zip(places, labels, diameters, strict=False)):
        text = shortened(label, 22)
        half = np.array([_LETTER_WIDTH * len(text), 1.1]) * points / 2
        for side in _sides(scene, node):
            shift = side * (half + diameter / 2 + 1)
            centre = place * unit + shift
            if not (np.abs(centres - centre) < halves + half).all(axis=1).any():
                centres, halves = np.vstack([centres, centre]), np.vstack([halves, half])
                offset = {"xytext": shift, "textcoords": "offset points"}
                ax.annotate(text, place, ha="center", va="center", **offset, **style)
                if count < scene.member_count:  # among so many, show which node is meant
                    ax.scatter(*place, s=diameter**2, c=INK, linewidths=0, zorder=3)
                break
    return len(centres) - count


def _sides(scene: Scene, node: int) -> Array:
    """The sides of a member, those that none of its edges leaves by first."""
    ends = scene.inner_edges[(scene.inner_edges == node).any(axis=1)]
    rays = scene.places[ends[ends != node]] - scene.places[node]
    nearness = (rays / np.hypot(*rays.T)[:, None]) @ _SIDES.T
    return _SIDES[np.argsort(nearness.max(axis=0, initial=0.6), kind="stable")]


def _title(items: list[Any], width: float) -> str:
    """The items on a few lines, none broken in two, and how many did not fit."""
    letters = max(24, int(width / (_TITLE_POINTS * _LETTER_WIDTH)))
    lines: list[list[str]] = [[]]
    for shown, item in enumerate(items):
        text = shortened(item, letters - 2)
        if lines[-1] and len(", ".join([*lines[-1], text])) > letters:
            if len(lines) == _TITLE_LINES:
                lines.append([f"and {counted(len(items) - shown, 'more item')}"])
                break
            lines.append([])
        lines[-1].append(text)
    return ",\n".join(map(", ".join, lines))


def _caption(scene: Scene, size: int) -> str:
    members = counted(size, "node")
    if scene.member_count < size:
        members = f"The best-connected {scene.member_count:,} of {members}"
    if not scene.neighbour_total:
        return f"{members}, with no neighbours"
    shown = len(scene.nodes) - scene.member_count
    neighbours = counted(scene.neighbour_total, "neighbour")
    if shown < scene.neighbour_total:
        neighbours = f"{shown} of {neighbours}"
    return f"{members}, ringed by {neighbours}\nDarker neighbours have more of the items"
