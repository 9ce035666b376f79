"""What a kind of result tells the storage about itself."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from json import dumps
from pathlib import Path
from typing import Any, Protocol

import numpy as np

from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array, Ragged
from nx_copine._storage.manifest import Manifest
from nx_copine._storage.parquet import Column, check_content, reading

INPUT = "_input"

Table = Mapping[str, Column]
# Gives the stored column of that name.
Read = Callable[[str], Any]


class Layout(Protocol):
    """The way between the columns of a batch and those of a part. It pickles."""

    @property
    def keys(self) -> tuple[str, str]:
        """The stored columns that results are sorted by, highest first."""

    def key_values(self, batch: Batch) -> tuple[Array, Array]:
        """What those two columns hold for `batch`."""

    def empty(self) -> Batch:
        """A batch of no results."""

    def encode(self, batch: Batch) -> dict[str, Column]:
        """The columns of a part."""

    def decode(self, name: str, read: Read) -> Ragged:
        """One column of the batch."""

    def lengths(self, name: str, read: Read) -> Array:
        """The lengths of the rows of one column of the batch, from as little as will do."""


@dataclass(frozen=True)
class Contents:
    """All that a folder holds beside its results."""

    kind: str
    layout: Layout
    settings: dict[str, Any]  # JSON data: what was asked
    properties: dict[str, Any]  # JSON data: what the tables do not say about the input
    tables: Mapping[str, Table]

    @cached_property
    def digest(self) -> str:
        """Tells one input from another."""
        digest = hashlib.sha256(dumps(self.properties, sort_keys=True).encode())
        for table in self.tables.values():
            for name, column in table.items():
                if isinstance(column, np.ndarray | Ragged):
                    for array in column if isinstance(column, Ragged) else [column]:
                        digest.update(np.append(array, len(array)).astype("<i8").data)
                elif name != "name":  # `json` says the same, and under every hash seed
                    digest.update(dumps(column).encode())
        return digest.hexdigest()


def numbered(count: int, table: Table) -> Table:
    return {"number": np.arange(count, dtype=np.int32), **table}


def read_table(folder: Path, manifest: Manifest, table: str, *names: str) -> list[Any]:
    """Columns of one of the input's tables."""
    (file,) = (f for f in manifest.input_tables if f.name == f"{INPUT}/{table}.parquet")
    check_content(folder, file)
    with reading(folder, file) as reader:
        return [reader.column(name) for name in names]
