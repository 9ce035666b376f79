"""The labels of a collection's nodes or edges, from their attributes."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, Protocol

import numpy as np

from nx_copine._model.collection import LabelNames, Labels
from nx_copine._model.ragged import Array
from nx_copine._support.errors import brief, listing, warn
from nx_copine._support.values import is_missing, plain

DEFAULT = "label"


class Attributes(Protocol):
    """The attributes of all nodes, or of all edges, in table order."""

    def __len__(self) -> int: ...

    def names(self) -> Iterable[Hashable]:
        """The attributes that any of them has."""

    def column(self, name: Hashable) -> list[Any]:
        """Each one's value, or None."""


def check_label_names(argument: str, names: object) -> None:
    parts = names if isinstance(names, list) else [names]
    if not parts or not all(isinstance(part, Hashable) and not callable(part) for part in parts):
        raise TypeError(
            f"{argument} must be an attribute's name, a list of names, or None to ignore labels, "
            f"not {brief(names)}."
        )


def read_labels(
    attributes: Attributes, names: LabelNames, noun: str, describe: Callable[[int], str]
) -> tuple[Labels, Array]:
    """The distinct labels, and each one's number. `describe` names a node or edge for an error."""
    ignored = Labels(None, [None]), np.zeros(len(attributes), np.int32)
    if names is None or not len(attributes):
        return ignored
    columns = []
    for name in names if isinstance(names, list) else [names]:
        column = attributes.column(name)
        if all(map(is_missing, column)):
            _explain_absence(name, names, attributes, noun)
            return ignored
        columns.append(column)
    values = list(zip(*columns, strict=True)) if isinstance(names, list) else columns[0]

    try:
        numbers = {value: number for number, value in enumerate(dict.fromkeys(values))}
    except TypeError:
        at = next(at for at, value in enumerate(values) if not _is_hashable(value))
        raise TypeError(
            f"The label {brief(values[at])} of {describe(at)} is not hashable. "
            "Use a tuple or a frozenset in place of a list or a set."
        ) from None
    labels = np.fromiter(map(numbers.__getitem__, values), np.int32, len(values))
    if isinstance(names, list):
        distinct = Labels(list(names), [tuple(map(plain, value)) for value in numbers])
    else:
        distinct = Labels(names, [plain(value) for value in numbers])
    _refuse_missing(distinct, labels, noun, describe)
    return distinct, labels


def _is_hashable(value: object) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def _explain_absence(name: Hashable, names: LabelNames, attributes: Attributes, noun: str) -> None:
    others = listing((other for other in attributes.names() if other != name), 20)
    if names != DEFAULT:
        there = f"The {noun}s have: {others}" if others else "They have none"
        raise ValueError(
            f"No {noun} has the attribute {brief(name)} that {noun}_label names. {there}. "
            f"{noun}_label=None ignores labels."
        )
    if others:
        warn(
            f"No {noun} has the attribute {DEFAULT!r}, so {noun} labels are ignored. The {noun}s "
            f"have: {others}. Pass one of these as {noun}_label, or None to silence this."
        )


def _refuse_missing(
    distinct: Labels, labels: Array, noun: str, describe: Callable[[int], str]
) -> None:
    for number in range(len(distinct.values)):
        for name, value in distinct.attributes(number).items():
            if is_missing(value):
                raise ValueError(
                    f"The attribute {brief(name)} is missing from "
                    f"{describe(int(np.argmax(labels == number)))}, though other {noun}s have it. "
                    f"Give every {noun} a label, or pass {noun}_label=None to ignore labels."
                )
