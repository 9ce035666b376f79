"""What both pictures share: axes, colours and the treatment of users' text."""

from typing import Any

from nx_copine._support.errors import brief
from nx_copine._support.extras import require

ACCENT, INK, MUTED, FAINT = "#1b7f9e", "#1d2a33", "#66737d", "#dde2e6"

# A name such as "$5 to $10" is not a formula.
LITERAL = {"parse_math": False, "usetex": False}


def axes(ax: Any, inches: tuple[float, float], purpose: str) -> Any:
    """The caller's axes, or those of a new figure."""
    if ax is None:
        pyplot = require("matplotlib.pyplot", purpose)
        return pyplot.subplots(figsize=inches, layout="compressed")[1]
    if not isinstance(ax, require("matplotlib.axes", purpose).Axes):
        raise TypeError(f"ax must be one matplotlib Axes, not {brief(ax)}.")
    return ax


def size_in_points(ax: Any) -> tuple[float, float]:
    return ax.bbox.width * 72 / ax.figure.dpi, ax.bbox.height * 72 / ax.figure.dpi


def shortened(value: object, width: int) -> str:
    """One line of text. The middle is cut, since long names tend to differ at their ends."""
    text = str(value)
    text = text if text.isprintable() else repr(text)
    half = (width - 1) // 2
    return text if len(text) <= width else f"{text[:half]}…{text[-half:]}"
