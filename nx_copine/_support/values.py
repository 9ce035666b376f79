"""Users' nodes, items and labels: any hashables, handled alike under every hash seed."""

import sys
from collections.abc import Hashable, Iterable
from numbers import Integral, Real
from typing import Any


def is_missing(value: object) -> bool:
    """True for None, NaN and pandas' NA."""
    if value is None:
        return True
    if isinstance(value, Real):
        return value != value
    pandas = sys.modules.get("pandas")
    return pandas is not None and (value is pandas.NA or value is pandas.NaT)


def plain(value: Any) -> Any:
    """A NumPy scalar as the Python value that it equals; anything else as it is."""
    numpy = sys.modules.get("numpy")
    return value.item() if numpy is not None and isinstance(value, numpy.generic) else value


def canonical_text(value: Hashable) -> str:
    """Text that is the same for equal values, such as 1, 1.0 and True, in every process."""
    value = plain(value)
    if isinstance(value, str):
        return str.__repr__(value)
    if isinstance(value, Integral):
        return str(int(value))
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else repr(value)
    if isinstance(value, tuple):
        return "(" + ",".join(map(canonical_text, value)) + ")"
    if isinstance(value, frozenset):
        return "{" + ",".join(sorted(map(canonical_text, value))) + "}"
    return repr(value)


def in_fixed_order(values: Iterable[Any]) -> list[Any]:
    """Distinct `values` in an order that does not depend on the order they came in.

    Objects that have neither an order nor a repr of their own stay as they came.
    """
    values = list(values)
    kinds = set(map(type, values))
    if kinds <= {str} or kinds <= {int, float}:
        return sorted(values)
    return sorted(values, key=_sort_key)


def _sort_key(value: Any) -> tuple[Any, ...]:
    value = plain(value)
    if isinstance(value, Real):
        return 0, value
    if isinstance(value, str):
        return 1, value
    if isinstance(value, tuple):
        return 2, [_sort_key(part) for part in value]
    kind: Any = type(value)
    return 3, "" if kind.__repr__ is object.__repr__ else canonical_text(value)
