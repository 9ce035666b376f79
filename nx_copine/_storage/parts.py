"""Writes results as parts. This is what runs on a worker."""

import secrets
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array
from nx_copine._parallel.running import in_threads
from nx_copine._storage.contents import Layout
from nx_copine._storage.parquet import File, write_file

TIEBREAK = "tiebreak"

# Sizes in memory. A row group is the least that can be read, and less than a thread's share is
# not worth a file of its own.
_GROUP_BYTES = 1 << 19
_SHARE_BYTES = 4 << 20


@dataclass(frozen=True)
class PartWriter:
    """With `tiebreaks`, it puts each part in result order; without, rows stay as they are."""

    staging: Path
    layout: Layout
    tiebreaks: Callable[[Batch], Array] | None = None

    def __call__(self, batch: Batch, n_jobs: int = 1) -> list[File]:
        """Write `batch` under names that no other attempt at the same work will use."""
        rows, ties = np.arange(len(batch)), None
        if self.tiebreaks is not None:
            ties = self.tiebreaks(batch)
            rows = key_order(*self.layout.key_values(batch), ties)
        group_rows = max(1, len(batch) * _GROUP_BYTES // batch.nbytes)

        def write(some: Array) -> File:
            columns = self.layout.encode(batch.take(some))
            columns |= {} if ties is None else {TIEBREAK: ties[some]}
            return write_file(self.staging / secrets.token_hex(8), columns, group_rows)

        count = max(1, min(n_jobs, len(batch), batch.nbytes // _SHARE_BYTES))
        return in_threads(write, np.array_split(rows, count), n_jobs)


def key_order(major: Array, minor: Array, ties: Array) -> Array:
    """Rows by two counts, highest first, and then by their tiebreaks."""
    by_tie = np.argsort(ties)
    counts = major.astype(np.int64) * (int(minor.max(initial=0)) + 1) + minor
    ranks = counts.max(initial=0) - counts
    # NumPy sorts narrow integers by radix, which is several times quicker.
    ranks = ranks.astype(np.min_scalar_type(ranks.max(initial=0)))
    return by_tie[np.argsort(ranks[by_tie], kind="stable")]
