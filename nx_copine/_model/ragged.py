"""Rows of different lengths, as one flat array and offsets."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# Ids are 32-bit, which halves the memory that searches stream through.
MAX_IDS = 2**31 - 1


class Ragged(NamedTuple):
    """Row `i` is ``values[offsets[i]:offsets[i + 1]]``. Kernels take it as it is."""

    offsets: Array  # int64, from 0
    values: Array

    @classmethod
    def from_lengths(cls, lengths: Array, values: Array) -> "Ragged":
        return cls(offsets_of(lengths), values)

    @classmethod
    def from_rows(cls, rows: Sequence[Sequence[int] | Array], dtype: Any = np.int32) -> "Ragged":
        values = np.concatenate([np.empty(0, dtype), *(np.asarray(row, dtype) for row in rows)])
        return cls.from_lengths(np.fromiter(map(len, rows), np.int64, len(rows)), values)

    @classmethod
    def of_singles(cls, values: Array) -> "Ragged":
        return cls(np.arange(len(values) + 1, dtype=np.int64), values)

    @classmethod
    def from_pairs(cls, rows: Array, values: Array, row_count: int) -> "Ragged":
        """Rows of sorted, distinct int32 values, from (row, value) pairs in any order."""
        pairs = rows.astype(np.int64) << 32
        pairs |= values
        pairs.sort()
        repeats = pairs[1:] == pairs[:-1]
        if repeats.any():
            pairs = pairs[np.append(True, ~repeats)]
        offsets = np.searchsorted(pairs, np.arange(row_count + 1, dtype=np.int64) << 32)
        return cls(offsets.astype(np.int64, copy=False), pairs.astype(np.int32))

    @classmethod
    def concatenate(cls, parts: Sequence["Ragged"]) -> "Ragged":
        lengths = np.concatenate([part.lengths for part in parts])
        return cls.from_lengths(lengths, np.concatenate([part.values for part in parts]))

    @property
    def row_count(self) -> int:
        return len(self.offsets) - 1

    @property
    def lengths(self) -> Array:
        return np.diff(self.offsets)

    @property
    def nbytes(self) -> int:
        return self.offsets.nbytes + self.values.nbytes

    def row(self, index: int) -> Array:
        return self.values[self.offsets[index] : self.offsets[index + 1]]

    def head(self, rows: int) -> "Ragged":
        """A view of the first rows."""
        return Ragged(self.offsets[: rows + 1], self.values[: self.offsets[rows]])

    def owners(self) -> Array:
        """The row that each value is in."""
        return np.repeat(np.arange(self.row_count, dtype=np.int32), self.lengths)

    def take(self, rows: Array) -> "Ragged":
        """A copy of the given rows, in the given order."""
        offsets, positions = gather(self.offsets, rows)
        return Ragged(offsets, self.values[positions])


def offsets_of(lengths: Array) -> Array:
    offsets = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=offsets[1:])
    return offsets


def gather(offsets: Array, rows: Array) -> tuple[Array, Array]:
    """The offsets of a selection of rows, and the old position of each of its values."""
    starts = offsets[rows]
    lengths = offsets[rows + 1] - starts
    taken = offsets_of(lengths)
    positions = np.repeat(starts - taken[:-1], lengths)
    positions += np.arange(taken[-1])
    return taken, positions


def check_id_range(count: int, what: str) -> None:
    if count > MAX_IDS:
        raise ValueError(f"The input has {count:,} {what}; the limit is {MAX_IDS:,}. Split it up.")
