"""Tasks of the searches that follow DFS codes."""

from typing import NamedTuple

import numpy as np

from nx_copine._model.codes import FIELD, FORWARD
from nx_copine._model.ragged import Array
from nx_copine._subgraphs.database import Database

_NO_EDGES = np.empty(0, np.int64)


class Branches(NamedTuple):
    """Some children of the pattern `path`, with all that is below them."""

    path: Array  # a code
    edges: Array  # in rising order, each making a least code
    reports_path: bool = False  # only for a single vertex, which is no other pattern's child

    def packed(self) -> Array:
        return np.concatenate([[self.reports_path, len(self.path)], self.path, self.edges])

    @classmethod
    def unpack(cls, task: Array) -> "Branches":
        task = np.asarray(task, np.int64)
        return cls(task[2 : 2 + task[1]], task[2 + task[1] :], bool(task[0]))


def first_kinds(database: Database) -> Array:
    """The kinds that can begin a code, the likely largest branch first."""
    kinds = database.kinds
    return np.flatnonzero(kinds["reverse"] >= np.arange(len(kinds)))[::-1]


def first_branches(database: Database, kinds: Array) -> list[Array]:
    """A task for each of `kinds`, in their order: all the patterns whose first edge is of it."""
    labels, edges = database.kinds["source"][kinds], FORWARD | FIELD << 31 | kinds
    return [Branches(labels[at : at + 1], edges[at : at + 1]).packed() for at in range(len(kinds))]


def single_vertices(database: Database) -> list[Array]:
    """Tasks for the patterns with no edge."""
    labels = np.flatnonzero(database.starts.lengths)
    return [Branches(np.array([label]), _NO_EDGES, True).packed() for label in labels]
