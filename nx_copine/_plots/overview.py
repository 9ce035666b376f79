"""The first groups as a groups-by-items matrix, with their sizes."""

from collections import Counter
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from nx_copine._model.ragged import Array
from nx_copine._plots.canvas import (
    ACCENT,
    FAINT,
    INK,
    LITERAL,
    MUTED,
    axes,
    shortened,
    size_in_points,
)
from nx_copine._support.errors import counted
from nx_copine._support.values import in_fixed_order

_CELL_INCHES = 0.22
_NAME_LETTERS = 44


def draw_overview(
    itemsets: Sequence[frozenset[Hashable]], sizes: Array, total: int, max_items: int, ax: Any
) -> Any:
    if not total:
        raise ValueError("There are no groups to draw. Try a lower theta, or a looser filter.")
    itemsets = list(itemsets)
    items, item_total = _columns(itemsets, max_items)
    names = [shortened(item, _NAME_LETTERS) for item in items]
    rows, bar_room = len(sizes), max(6.0, len(items) / 3)  # in cells
    columns = len(items) + bar_room + 1
    name_inches = 0.07 * max(map(len, names))
    inches = max(5, 1 + columns * _CELL_INCHES), 1 + max(rows, 3) * _CELL_INCHES + name_inches
    ax = axes(ax, inches, "plot_overview()")
    width, height = size_in_points(ax)
    cell = min(width / columns, height / rows, 16)
    points = float(np.clip(0.8 * cell, 4, 9))

    has = np.array([[item in itemset for item in items] for itemset in itemsets])
    for chosen, colour, diameter in ((~has, FAINT, 0.3 * cell), (has, ACCENT, 0.75 * cell)):
        ax.scatter(*np.nonzero(chosen)[::-1], s=diameter**2, c=colour, linewidths=0)
    lengths = sizes / sizes.max() * bar_room * 0.68
    bars = ax.barh(range(rows), lengths, left=len(items), height=0.62, color=MUTED)
    ax.bar_label(bars, [f"{size:,}" for size in sizes], padding=3, fontsize=points, color=INK)

    ax.set_xticks(range(len(items)), names, rotation=90, **LITERAL)
    ax.set_yticks(range(rows), list(map(str, range(rows))))
    ax.tick_params(length=0, labelsize=points, labelcolor=INK)
    ax.text(len(items), rows - 0.3, "nodes", va="top", fontsize=points, color=MUTED)
    ax.set_ylabel("group", fontsize=points, color=MUTED)
    ax.set(xlim=(-0.7, columns - 0.7), ylim=(rows - 0.5, -0.5), frame_on=False)
    ax.set_title(_title(rows, total, len(items), item_total), fontsize=10, color=INK)
    return ax


def _columns(itemsets: list[frozenset[Hashable]], limit: int) -> tuple[list[Hashable], int]:
    """The commonest items, in the order that the groups bring them in, and how many there are."""
    counts = Counter(item for itemset in itemsets for item in in_fixed_order(itemset))
    chosen = {item for item, _ in counts.most_common(limit)}
    return [item for item in counts if item in chosen], len(counts)


def _title(groups: int, group_total: int, items: int, item_total: int) -> str:
    first = f"The first {groups:,} of " if groups < group_total else ""
    commonest = f"the commonest {items:,} of " if items < item_total else ""
    their = "its" if groups == 1 else "their"
    rows, columns = counted(group_total, "group"), counted(item_total, "item")
    return f"{first}{rows} and {commonest}{their} {columns}"
