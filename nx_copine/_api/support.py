"""Supports as callers give them: a number of graphs, or a share."""

import math
from fractions import Fraction
from numbers import Integral, Real

from nx_copine._support.errors import brief


def check_support(name: str, value: object, least: int = 1) -> int | Fraction:
    """A count of at least `least`, or a share, as the exact number that was typed."""
    shares = "(0, 1]" if least else "[0, 1]"
    wanted = f"{name} must be a number of graphs from {least} up, or a share in {shares}"
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{wanted} such as 0.05, not {brief(value)}.")
    if isinstance(value, Integral):
        if int(value) >= least:
            return int(value)
    elif 0 < float(value) <= 1 or float(value) == least == 0:
        if isinstance(value, Fraction):
            return value
        # The float 0.07 is a little over 7/100, and 5 / 7 a little over five sevenths.
        typed = Fraction(str(value))
        simple = typed.limit_denominator(10**7)
        return simple if math.isclose(simple, typed, rel_tol=1e-15) else typed
    raise ValueError(f"{wanted}, not {value}. A number of graphs is an int.")


def at_most(support: int | Fraction, graph_count: int) -> int:
    """The most graphs that meet an upper bound."""
    return min(graph_count, support if isinstance(support, int) else int(support * graph_count))


def at_least(support: int | Fraction, graph_count: int) -> int:
    """The fewest graphs that meet a lower bound."""
    return support if isinstance(support, int) else max(1, math.ceil(support * graph_count))
