"""Writes results that are already there, in the order that they have."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array
from nx_copine._storage.contents import Contents
from nx_copine._storage.folder import Folder, writing

_PART_BYTES = 32 << 20
_SAMPLE_ROWS = 1 << 10


def save(path: Path, contents: Contents, batch: Batch, rows: Array, **facts: Any) -> None:
    """`facts` are fields of the manifest."""
    with writing(path, contents, None) as folder:
        folder.begin()
        write_rows(folder, batch, rows)
        folder.commit([], **facts)


def write_rows(folder: Folder, batch: Batch, rows: Array) -> None:
    for piece in _pieces(batch, rows):
        folder.keep(folder.writer()(piece))


def _pieces(batch: Batch, rows: Array) -> Iterator[Batch]:
    """At least one, so that other programs find the columns even where there are no rows."""
    sample = batch.take(rows[:: len(rows) // _SAMPLE_ROWS + 1])
    step = max(1, len(sample) * _PART_BYTES // sample.nbytes)
    for first in range(0, max(1, len(rows)), step):
        yield batch.take(rows[first : first + step])
