"""The text that both formats share."""

import re
from collections import Counter
from collections.abc import Iterable

import numpy as np

from nx_copine._adapters.network import PreparedNetwork
from nx_copine._model.ragged import Array, Ragged
from nx_copine._support.errors import brief
from nx_copine._support.values import in_fixed_order


def group_name(position: int) -> str:
    return f"group_{position}"


def members(nodes: Ragged, rows: Array, node_count: int) -> list[int]:
    """The nodes that are in any of the `rows`, ascending."""
    is_member = np.zeros(node_count, np.bool_)
    for row in rows:
        is_member[nodes.row(row)] = True
    return np.flatnonzero(is_member).tolist()


def item_texts(network: PreparedNetwork, numbers: Array) -> list[str]:
    return list(map(str, in_fixed_order(map(network.items.__getitem__, numbers.tolist()))))


def repeats(texts: Iterable[str]) -> list[str]:
    return [text for text, count in Counter(texts).items() if count > 1]


def refuse(pattern: re.Pattern[str], texts: Iterable[str], what: str, why: str) -> None:
    """Raise for the first of `texts` in which `pattern` is found."""
    for text in filter(pattern.search, texts):
        raise ValueError(f"Cannot write the {what} {brief(text)}: {why}")
