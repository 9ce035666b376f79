"""Results on their way from a search: named columns with one row for each result."""

from collections.abc import Sequence

import numpy as np

from nx_copine._model.ragged import Array, Ragged


class Batch:
    """Columns of equal length. A column of single numbers has rows of length one.

    Groups have ``nodes`` and ``items`` (int32, in no order within a row). Patterns have ``codes``
    (int64), ``graphs`` (int32, ascending) and, when contrasted, ``against`` (int32, one count).
    """

    __slots__ = ("columns",)

    def __init__(self, **columns: Ragged) -> None:
        self.columns = columns

    @classmethod
    def concatenate(cls, batches: Sequence["Batch"]) -> "Batch":
        names = batches[0].columns
        return cls(**{name: Ragged.concatenate([b[name] for b in batches]) for name in names})

    def __len__(self) -> int:
        return next(iter(self.columns.values())).row_count

    def __getitem__(self, name: str) -> Ragged:
        return self.columns[name]

    @property
    def nbytes(self) -> int:
        return sum(column.nbytes for column in self.columns.values())

    def take(self, rows: Array) -> "Batch":
        """A copy of the given rows, in the given order."""
        return Batch(**{name: column.take(rows) for name, column in self.columns.items()})

    def copy(self) -> "Batch":
        columns = self.columns.items()
        return Batch(**{name: Ragged(c.offsets.copy(), c.values.copy()) for name, c in columns})

    def head(self, count: int) -> "Batch":
        """A view of the first rows."""
        if count >= len(self):
            return self
        return Batch(**{name: column.head(count) for name, column in self.columns.items()})


def no_groups() -> Batch:
    return Batch(nodes=Ragged.from_rows([]), items=Ragged.from_rows([]))


def no_patterns() -> Batch:
    return Batch(codes=Ragged.from_rows([], np.int64), graphs=Ragged.from_rows([]))
