"""Draws docs/images/speed.png from the tables in docs/performance.md."""

import re
from pathlib import Path

import matplotlib.pyplot as plt

DOCS = Path(__file__).parents[1] / "docs"
OURS = "nx-copine"
COLOURS = {
    OURS: "#1b7f9e",
    "closure.cpp": "#8a939b",
    "legs.cpp": "#8a939b",
    "copine.cpp": "#c9ced3",
    "fast-gspan": "#c9ced3",
}
_ROW = re.compile(r"^\| (.+?): (.+?) / (.+?) \|.*\| ([\d.]+) s / ([\d.]+) s \|$", re.MULTILINE)


def seconds_by_work(page: str) -> dict[str, dict[str, float]]:
    """The one-thread times in those rows that compare the default engines with another program."""
    works: dict[str, dict[str, float]] = {}
    for work, above, below, *times in _ROW.findall(page):
        names = [name if name in COLOURS else OURS for name in (above, below)]
        if set(names) != {OURS} and "2 threads" not in below and re.search(r" at [θ\d]", work):
            for name, seconds in zip(names, times, strict=True):
                works.setdefault(work, {}).setdefault(name, float(seconds))
    return works


def main() -> None:
    page = (DOCS / "performance.md").read_text(encoding="utf-8")
    works = seconds_by_work(page.partition("## The published methods")[0])
    plt.rcParams["font.size"] = 9
    figure, ax = plt.subplots(figsize=(7.5, 5), layout="constrained")
    top, middles = 0.0, []
    for times in works.values():
        middles.append(top + (len(times) - 1) / 2)
        for name in filter(times.__contains__, COLOURS):
            ax.plot(times[name], top, "o", color=COLOURS[name], markersize=8)
            label = f"{name}, {times[name]:g} s"
            ax.annotate(label, (times[name], top), (8, 0), textcoords="offset points", va="center")
            top += 1
        ax.axhline(top - 0.15, color="#e4e7ea", linewidth=0.8)
        top += 0.7
    ax.set(xscale="log", ylim=(top - 0.9, -0.8), xlim=(0.02, 1000))
    ax.set_xlabel("Seconds on one thread (log scale; left is faster)")
    ax.set_yticks(middles, list(works))
    ax.tick_params(left=False)
    ax.spines[["top", "right", "left"]].set_visible(False)
    figure.savefig(DOCS / "images" / "speed.png", dpi=110)


if __name__ == "__main__":
    main()
