"""Users' nodes, items, ids and labels as JSON, which keeps 1, "1" and (1,) apart."""

import datetime
import json
import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from decimal import Decimal
from typing import Any
from uuid import UUID

from nx_copine._support.errors import brief
from nx_copine._support.values import plain

# For the types that JSON lacks: the tag of each, and the ways to and from text.
_TAGGED: dict[str, tuple[type, Callable[[Any], str], Callable[[str], Hashable]]] = {
    "float": (float, float.__repr__, float),
    "bytes": (bytes, bytes.hex, bytes.fromhex),
    "datetime": (datetime.datetime, datetime.datetime.isoformat, datetime.datetime.fromisoformat),
    "date": (datetime.date, datetime.date.isoformat, datetime.date.fromisoformat),
    "decimal": (Decimal, str, Decimal),
    "uuid": (UUID, str, UUID),
}


def encode(value: Any) -> Any:
    """`value` as JSON data, from which `decode` makes an equal value."""
    value = plain(value)
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float) and math.isfinite(value):
        return value
    if isinstance(value, tuple):
        return list(map(encode, value))
    if isinstance(value, frozenset):
        return {"frozenset": sorted(map(encode, value), key=json.dumps)}
    for tag, (kind, to_text, from_text) in _TAGGED.items():
        if isinstance(value, kind) and (tag == "float" or from_text(to_text(value)) == value):
            return {tag: to_text(value)}
    raise TypeError(f"a {type(value).__name__} could be stored only as a pickle")


def decode(data: Any) -> Hashable:
    if isinstance(data, list):
        return tuple(map(decode, data))
    if not isinstance(data, dict):
        return data
    ((tag, inner),) = data.items()
    return frozenset(map(decode, inner)) if tag == "frozenset" else _TAGGED[tag][2](inner)


def value_columns(values: Sequence[Hashable], noun: str) -> dict[str, list[str]]:
    """The columns `name`, for people and for joins, and `json`, which is exact."""
    texts = []
    for value in values:
        try:
            texts.append(json.dumps(encode(value)))
        except TypeError as error:
            raise TypeError(
                f"Cannot store the {noun} {brief(value)}: {error}. Use strings, numbers, bytes, "
                f"dates, or tuples or frozensets of these, as {noun}s."
            ) from None
    names = [str(plain(value)).encode(errors="backslashreplace").decode() for value in values]
    return {"name": names, "json": texts}


def values_of(texts: Iterable[str]) -> list[Hashable]:
    """The values in a `json` column."""
    return list(map(decode, json.loads(f"[{','.join(texts)}]")))
