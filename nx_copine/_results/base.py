"""What both kinds of result share: they are read-only sequences over flat arrays."""

import copy
import operator
import os
from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from functools import cached_property
from typing import Any, ClassVar, Self, TypeVar, cast, overload

import numpy as np

from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array, Ragged
from nx_copine._results.display import html_table, text_table
from nx_copine._results.stats import Stats
from nx_copine._storage.admission import as_folder
from nx_copine._storage.contents import Contents
from nx_copine._storage.saving import save
from nx_copine._storage.stored import StoredBatch
from nx_copine._support.errors import brief, counted
from nx_copine._support.extras import require

Element = TypeVar("Element")

_SHOWN_ROWS = 10


class Results(Sequence[Element]):
    """Rows `rows` of `batch`, in that order. Selections share the batch.

    The batch may be on disk. `_row`, `_column`, `_lengths` and `_held` then read just what they
    need, where indexing it reads a whole column.
    """

    _noun: ClassVar[str]

    def __init__(self, batch: Batch, rows: Array | None, complete: bool, stats: Stats) -> None:
        self._batch = batch
        self._chosen = rows  # None for all of a stored batch
        self.complete = complete
        self.stats = stats

    @abstractmethod
    def _element(self, row: int) -> Element: ...

    @abstractmethod
    def _table(self) -> dict[str, Any]:
        """The columns of `to_pandas`."""

    @abstractmethod
    def _contents(self) -> Contents:
        """What a folder of these results holds beside them."""

    def _facts(self) -> dict[str, Any]:
        """What a manifest says about their search."""
        return {"complete": self.complete, "stats": asdict(self.stats)}

    @property
    def _rows(self) -> Array:
        return cast(StoredBatch, self._batch).order if self._chosen is None else self._chosen

    def __len__(self) -> int:
        return len(self._batch if self._chosen is None else self._chosen)

    def __iter__(self) -> Iterator[Element]:
        return map(self._element, self._rows)

    @overload
    def __getitem__(self, index: int) -> Element: ...
    @overload
    def __getitem__(self, index: slice | Sequence[int] | Array) -> Self: ...
    def __getitem__(self, index: Any) -> Element | Self:
        rows = self._locate(index)
        return self._select(rows) if isinstance(rows, np.ndarray) else self._element(rows)

    def _locate(self, index: Any) -> int | Array:
        """The batch's row for a position, or its rows for a slice, a mask or positions."""
        if isinstance(index, slice):
            return self._rows[index]
        chosen = np.asarray(index)
        if chosen.ndim == 1 and not chosen.size:
            chosen = chosen.astype(np.int64)
        if chosen.ndim > 1 or chosen.dtype.kind not in ("iub" if chosen.ndim else "iu"):
            raise TypeError(
                f"Results are indexed by a position, a slice, a mask or a list of positions, "
                f"not {brief(index)}."
            )
        if chosen.ndim:
            return self._rows[chosen]
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"No position {index} among {counted(len(self), self._noun)}.")
        return int(self._rows[index])

    def _select(self, rows: Array) -> Self:
        selection = copy.copy(self)
        selection._chosen = rows
        return selection

    def _state(self) -> dict[str, Any]:
        cached = {
            n for n in vars(self) if isinstance(getattr(type(self), n, None), cached_property)
        }
        return {name: value for name, value in vars(self).items() if name not in cached}

    def __copy__(self) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(self._state())
        return twin

    def __getstate__(self) -> dict[str, Any]:
        if len(self) == len(self._batch) and not isinstance(self._batch, StoredBatch):
            return self._state()
        return self._state() | {"_batch": self._own_batch(), "_chosen": np.arange(len(self))}

    def _own_batch(self) -> Batch:
        """A copy of just these results, in order."""
        return self._batch.take(self._rows)

    def _detached(self) -> Self:
        """These results with a batch of their own, in memory."""
        twin = self._select(np.arange(len(self)))
        twin._batch = self._own_batch()
        return twin

    def _column(self, name: str) -> Ragged:
        """A copy of one column of just these results, in order."""
        if isinstance(self._batch, StoredBatch):
            return self._batch.take(self._rows, [name])[name]
        return self._batch[name].take(self._rows)

    def _held(self) -> tuple[Batch, Array]:
        """A batch in memory, and the rows of it that are these results."""
        if isinstance(self._batch, StoredBatch) and len(self) < len(self._batch) // 2:
            return self._own_batch(), np.arange(len(self))
        return self._batch, self._rows

    def _row(self, name: str, row: int) -> Array:
        if isinstance(self._batch, StoredBatch):
            return self._batch.row(name, row)
        return self._batch[name].row(row)

    def _lengths(self, name: str) -> Array:
        if isinstance(self._batch, StoredBatch):
            return read_only(self._batch.lengths(name)[self._rows].astype(np.int64))
        offsets = self._batch[name].offsets
        return read_only(offsets[self._rows + 1] - offsets[self._rows])

    def to_pandas(self) -> Any:
        """A ``pandas.DataFrame`` with one row for each result."""
        return require("pandas", "to_pandas()").DataFrame(self._table())

    def write(self, path: str | os.PathLike[str]) -> None:
        """Write a file in the format that its extension names, such as ``.tsv`` or ``.jsonl``."""
        from nx_copine._writers import write

        write(self, path)

    def save(self, folder: str | os.PathLike[str]) -> None:
        """Store these results, in this order, for :func:`load` to open.

        Parameters
        ----------
        folder : path
            A new or empty folder. It gets Parquet files and a manifest: see :doc:`/format`.

        Raises
        ------
        FileExistsError
            If the folder holds anything.
        TypeError
            If a node, item, id or label is of a type that only a pickle could hold.

        Examples
        --------
        >>> import tempfile
        >>> import networkx as nx
        >>> groups = nx.copine.ccig(nx.path_graph(3), {0: {"x"}, 1: {"x", "y"}, 2: {"y"}})
        >>> with tempfile.TemporaryDirectory() as folder:
        ...     groups[:2].save(folder)
        ...     nx.copine.load(folder).sizes
        array([2, 2])
        """
        path = as_folder(folder, "folder")
        save(path, self._contents(), self._batch, self._rows, **self._facts())

    def _heading(self, shown: int = _SHOWN_ROWS) -> str:
        heading = counted(len(self), self._noun)
        heading += "" if self.complete else " (incomplete: a limit cut the search short)"
        return heading + (f", showing the first {shown:,}" if len(self) > shown else "")

    def __repr__(self) -> str:
        return text_table(self._heading(), self[:_SHOWN_ROWS]._table())

    def _repr_html_(self) -> str:
        return html_table(self._heading(), self[:_SHOWN_ROWS]._table())


class LazyColumn(Sequence[Element]):
    """One value for each result, built on access."""

    def __init__(self, results: Results[Any], build: Callable[[int], Element]) -> None:
        self._results, self._build = results, build

    def __len__(self) -> int:
        return len(self._results)

    def __iter__(self) -> Iterator[Element]:
        return map(self._build, self._results._rows)

    def __getitem__(self, index: Any) -> Any:
        rows = self._results._locate(index)
        if isinstance(rows, np.ndarray):
            return LazyColumn(self._results._select(rows), self._build)
        return self._build(rows)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Sequence):
            return NotImplemented
        return len(self) == len(other) and all(map(operator.eq, self, other))

    def __reduce__(self) -> tuple[Any, ...]:
        """As a list, since pickling a selection renumbers the rows that `build` takes."""
        return list, (list(self),)

    def __repr__(self) -> str:
        more = [f"... {len(self) - _SHOWN_ROWS:,} more"] if len(self) > _SHOWN_ROWS else []
        return "[" + ", ".join([*map(brief, self[:_SHOWN_ROWS]), *more]) + "]"


def contents_of(results: Results[Any]) -> Contents:
    """What an output folder needs before its search starts. Empty results will do."""
    return results._contents()


def read_only(array: Array) -> Array:
    array.flags.writeable = False
    return array
