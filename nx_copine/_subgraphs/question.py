"""Which patterns a search is to report."""

from typing import NamedTuple

import numpy as np

from nx_copine._model.ragged import MAX_IDS, Array, Ragged

ALL, CLOSED, MAXIMAL = 0, 1, 2
PATTERN_KINDS = {"all": ALL, "closed": CLOSED, "maximal": MAXIMAL}


class Guide(NamedTuple):
    """What a search may prune by. It need not, since the sieve tests every result."""

    is_ring: Array = np.empty(0, np.bool_)  # by kind, where only whole rings are wanted
    kind: int = ALL  # among those, where the question itself has ALL
    cores: Ragged = Ragged.from_rows([], np.int64)  # by graph: `Core.node_sets`
    last_first_kind: int = MAX_IDS


class Question(NamedTuple):
    min_support: int
    min_edges: int
    max_edges: int  # MAX_IDS for no limit
    kind: int  # ALL, CLOSED or MAXIMAL
    guide: Guide = Guide()
