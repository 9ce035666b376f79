"""The package's warnings, and the wording that its messages share."""

import os
import reprlib
import sys
import warnings
from collections.abc import Iterable
from itertools import islice
from types import FrameType

_PACKAGE = os.path.dirname(os.path.dirname(__file__)) + os.sep

_brief = reprlib.Repr()
_brief.maxstring = _brief.maxother = 60


class CopineWarning(UserWarning):
    """The input was usable, but may not be what you meant."""


class LimitWarning(CopineWarning):
    """``max_results``, ``timeout`` or ``max_memory`` cut a search short."""


def warn(message: str, category: type[Warning] = CopineWarning) -> None:
    """Warn at the line that called into this package, however deep we are."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and _is_ours(frame):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def _is_ours(frame: FrameType) -> bool:
    module = frame.f_globals.get("__name__", "")
    return frame.f_code.co_filename.startswith(_PACKAGE) or module.startswith("networkx.utils")


def brief(value: object) -> str:
    """A repr that is short enough for a message."""
    return _brief.repr(value)


def listing(values: Iterable[object], limit: int = 10) -> str:
    """The first few values for a message, and how many more there are."""
    rest = iter(values)
    shown = ", ".join(map(brief, islice(rest, limit)))
    more = sum(1 for _ in rest)
    return f"{shown} and {more:,} more" if more else shown


def counted(count: int, noun: str) -> str:
    """``"1 node"`` or ``"1,200 nodes"``."""
    return f"{count:,} {noun}" + ("" if count == 1 else "s")
