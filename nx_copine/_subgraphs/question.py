"""Which patterns a search is to report."""

from typing import NamedTuple

ALL, CLOSED, MAXIMAL = 0, 1, 2
PATTERN_KINDS = {"all": ALL, "closed": CLOSED, "maximal": MAXIMAL}


class Question(NamedTuple):
    min_support: int
    min_edges: int
    max_edges: int  # MAX_IDS for no limit
    kind: int  # ALL, CLOSED or MAXIMAL
