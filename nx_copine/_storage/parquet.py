"""Columns to and from Parquet files. The only file that uses pyarrow."""

import hashlib
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from nx_copine._model.ragged import Array, Ragged, offsets_of
from nx_copine._support.extras import require

Column = Array | Ragged | list[str]

_PURPOSE = "Storing results"


class File(NamedTuple):
    """A Parquet file, as the manifest lists it."""

    name: str  # relative to the folder
    rows: int
    bytes: int
    sha256: str


def write_file(path: Path, columns: Mapping[str, Column], group_rows: int | None = None) -> File:
    """Write a new file, all the way to the disk."""
    arrow, parquet = require("pyarrow", _PURPOSE), require("pyarrow.parquet", _PURPOSE)
    table = arrow.table({name: _to_arrow(arrow, column) for name, column in columns.items()})
    buffer = arrow.BufferOutputStream()
    parquet.write_table(
        table,
        buffer,
        row_group_size=group_rows,
        compression="zstd",
        use_dictionary=False,
        write_statistics=[name for name, c in columns.items() if isinstance(c, np.ndarray)],
        write_page_checksum=True,
    )
    content = memoryview(buffer.getvalue())
    write_durably(path, content)
    return File(path.name, table.num_rows, content.nbytes, hashlib.sha256(content).hexdigest())


def write_durably(path: Path, content: bytes | memoryview) -> None:
    with path.open("xb") as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())


def _to_arrow(arrow: Any, column: Column) -> Any:
    if isinstance(column, list):
        return arrow.array(column, arrow.string())
    if not isinstance(column, Ragged):
        return _wrapped(arrow, column)
    values = _wrapped(arrow, column.values)
    kind = arrow.list_(arrow.field("element", values.type, nullable=False))
    offsets = _wrapped(arrow, column.offsets).cast(arrow.int32())
    return arrow.ListArray.from_arrays(offsets, values, type=kind)


def _wrapped(arrow: Any, array: Array) -> Any:
    """Unlike ``pyarrow.array``, this does not import pandas."""
    buffer = arrow.py_buffer(np.ascontiguousarray(array))
    return arrow.Array.from_buffers(arrow.from_numpy_dtype(array.dtype), len(array), [None, buffer])


class Reader:
    """One open file. Each page that is read is checked against its checksum."""

    def __init__(self, parquet_file: Any) -> None:
        self._file = parquet_file

    def group_offsets(self) -> Array:
        """The first row of each row group, and the number of rows."""
        groups = map(self._file.metadata.row_group, range(self._file.num_row_groups))
        return offsets_of(np.array([group.num_rows for group in groups], np.int64))

    def column(self, name: str, groups: Sequence[int] | None = None) -> Any:
        """A `Column`, of the given row groups or of all."""
        groups = range(self._file.num_row_groups) if groups is None else groups
        column = self._file.read_row_groups(groups, [name], use_threads=False)[name]
        array = column.chunk(0) if column.num_chunks == 1 else column.combine_chunks()
        if array.type == "string":
            return array.to_pylist()
        if not hasattr(array, "offsets"):
            return _unwrapped(array)
        offsets = _unwrapped(array.offsets).astype(np.int64)
        return Ragged(offsets - offsets[0], _unwrapped(array.flatten()))


def _unwrapped(array: Any) -> Array:
    """A copy, since kernels are compiled for arrays that can be written."""
    dtype = np.dtype(str(array.type))
    if not len(array):
        return np.empty(0, dtype)
    return np.frombuffer(
        array.buffers()[1], dtype, len(array), array.offset * dtype.itemsize
    ).copy()


@contextmanager
def reading(folder: Path, file: File) -> Iterator[Reader]:
    arrow, parquet = require("pyarrow", _PURPOSE), require("pyarrow.parquet", _PURPOSE)
    check_size(folder, file)
    with (folder / file.name).open("rb") as source:
        try:
            opened = parquet.ParquetFile(source, page_checksum_verification=True, pre_buffer=False)
            if opened.metadata.num_rows != file.rows:
                raise _damaged(folder, file, f"it does not have {file.rows:,} rows")
            yield Reader(opened)
        except MemoryError:
            raise
        except (arrow.ArrowException, OSError, KeyError, UnicodeError) as error:
            raise _damaged(folder, file, str(error).strip().rstrip(".")) from None


def check_size(folder: Path, file: File) -> None:
    try:
        size = (folder / file.name).stat().st_size
    except FileNotFoundError:
        raise _damaged(folder, file, "it is missing") from None
    if size != file.bytes:
        raise _damaged(folder, file, f"it has {size:,} bytes, not {file.bytes:,}")


def check_content(folder: Path, file: File) -> None:
    check_size(folder, file)
    with (folder / file.name).open("rb") as source:
        if hashlib.file_digest(source, "sha256").hexdigest() != file.sha256:
            raise _damaged(folder, file, "its checksum is not the one in the manifest")


def _damaged(folder: Path, file: File, how: str) -> ValueError:
    return ValueError(
        f"{folder / file.name} is damaged: {how}. Restore it from a copy, or search again with "
        "another folder as output."
    )
