"""One line of gSpan text, in any of its dialects."""

import json
import re
from collections import defaultdict
from collections.abc import Hashable
from itertools import count
from typing import NamedTuple

from nx_copine._readers.assembly import as_value

OTHER, GRAPH, NODE, EDGE, ARC, BROKEN = range(6)
NO_LABEL = -1

# "u" is FSG's and SUBDUE's undirected edge, "d" their directed one, and "xp" and "xn" begin
# SUBDUE's positive and negative examples.
_KINDS = {"t": GRAPH, "xp": GRAPH, "xn": GRAPH, "v": NODE, "e": EDGE, "u": EDGE, "d": ARC}
# Comments, and what miners print between their patterns.
_REMARK = re.compile(r"[#%]|//|[-=]{3,}$|x\b|(support|where|parent)\s*:", re.IGNORECASE)
_END_COMMENT = re.compile(r"\s+(#|%|//).*")


class Heading(NamedTuple):
    name: str | None = None
    kind: str | None = None  # the graph's class
    support: int | None = None


class Vocabulary:
    """Turns lines into numbers, and keeps what the numbers stand for."""

    def __init__(self) -> None:
        self.headings: list[Heading] = []
        self.ids: dict[str, int] = defaultdict(count().__next__)
        self.node_labels: dict[Hashable, int] = defaultdict(count().__next__)
        self.edge_labels: dict[Hashable, int] = defaultdict(count().__next__)
        self.several_words: str | None = None  # the first line with a label of several words

    def parse(self, line: str) -> tuple[int, int, int, int]:
        """The kind of `line`, its two node ids and its label. A heading's number is its label."""
        words = line.split()
        kind = _KINDS.get(words[0].lower()) if words else OTHER
        if kind is None and words[0].startswith("t#"):
            kind, words = GRAPH, line.replace("#", " # ", 1).split()
        if kind is None:
            return OTHER if _REMARK.match(line.strip()) else BROKEN, 0, 0, 0
        if kind == OTHER:
            return OTHER, 0, 0, 0
        if kind == GRAPH:
            self.headings.append(_heading(words))
            return GRAPH, 0, 0, len(self.headings) - 1
        id_count, labels = (1, self.node_labels) if kind == NODE else (2, self.edge_labels)
        if len(words) <= id_count:
            return BROKEN, 0, 0, 0
        label = NO_LABEL
        if len(words) > id_count + 1:
            label = labels[self._label(line, line.split(None, id_count + 1)[-1].rstrip())]
        return kind, self.ids[words[1]], self.ids[words[id_count]], label

    def _label(self, line: str, text: str) -> Hashable:
        if text[0] == text[-1] == '"':
            try:
                return json.loads(text)
            except ValueError:
                pass
        words = _END_COMMENT.sub("", text).split()
        if len(words) > 1:
            self.several_words = self.several_words or line
        return as_value(" ".join(words))


def _heading(words: list[str]) -> Heading:
    """Of ``t # 7``, ``t 7``, ``t # 7 active`` or ``t # 7 * 25``."""
    if words[0].lower() != "t":
        return Heading(kind=words[0].upper())
    rest = words[1:]
    if rest and rest[0].startswith("#"):
        rest = " ".join(rest)[1:].split()
    support = as_value(rest[2]) if rest[1:2] == ["*"] and len(rest) > 2 else None
    if isinstance(support, int):
        return Heading(rest[0], " ".join(rest[3:]) or None, support)
    return Heading(rest[0] if rest else None, " ".join(rest[1:]) or None)
