"""The results in a folder, read only as far as they are asked for."""

from collections.abc import Callable, Iterable
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np

from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array, Ragged, offsets_of
from nx_copine._storage.contents import Layout
from nx_copine._storage.manifest import Manifest
from nx_copine._storage.parquet import File, check_content, check_size, reading
from nx_copine._storage.parts import TIEBREAK, key_order

# The most that is read ahead for a caller who goes through the results in turn.
_WINDOW_BYTES = 64 << 20
# A folder this small is checked and read at once, so that its results outlive it.
SMALL_BYTES = 4 << 20


class StoredBatch(Batch):
    """A batch whose rows are those of the parts, end to end.

    `row`, `lengths` and `take` read little. Indexing reads a whole column, and keeps it.
    """

    def __init__(self, folder: Path, manifest: Manifest, layout: Layout) -> None:
        self._folder, self._parts, self._layout = folder, list(manifest.parts), layout
        self._by_keys = manifest.order == "keys"
        self._starts = offsets_of(np.array([part.rows for part in self._parts], np.int64))
        self._whole: dict[str, Ragged] = {}
        self._lengths: dict[str, Array] = {}
        self._window = 0, layout.empty()  # the place in `order` of its first row, and its rows
        for part in self._parts:
            check_size(folder, part)

    def as_results(self, limit: int | None = None) -> tuple[Batch, Array | None]:
        """A batch, and its first `limit` rows in result order: None stands for `order`.

        The batch is in memory unless the parts are large.
        """
        if sum(part.bytes for part in self._parts) > SMALL_BYTES:
            return self, None if limit is None or limit >= len(self) else self.order[:limit]
        for part in self._parts:
            check_content(self._folder, part)
        batch = self.take(self.order[:limit])
        return batch, np.arange(len(batch))

    def __len__(self) -> int:
        return int(self._starts[-1])

    def __getitem__(self, name: str) -> Ragged:
        if name not in self._whole:
            pieces = self._each_part(partial(self._layout.decode, name))
            self._whole[name] = Ragged.concatenate([self._layout.empty()[name], *pieces])
        return self._whole[name]

    def __reduce__(self) -> tuple[Any, ...]:
        return partial(Batch, **self.columns), ()

    @property
    def columns(self) -> dict[str, Ragged]:  # type: ignore[override]
        return {name: self[name] for name in self._layout.empty().columns}

    @cached_property
    def order(self) -> Array:
        """The rows in result order."""
        if not (self._by_keys and len(self)):
            return np.arange(len(self))
        names = (*self._layout.keys, TIEBREAK)
        pieces = self._each_part(lambda read: list(map(read, names)))
        return key_order(*map(np.concatenate, zip(*pieces, strict=True)))

    @cached_property
    def _places(self) -> Array:
        places = np.empty_like(self.order)
        places[self.order] = np.arange(len(self))
        return places

    def lengths(self, name: str) -> Array:
        if name not in self._lengths:
            pieces = self._each_part(partial(self._layout.lengths, name))
            self._lengths[name] = np.concatenate([np.empty(0, np.int64), *pieces])
        return self._lengths[name]

    def row(self, name: str, row: int) -> Array:
        if name in self._whole:
            return self._whole[name].row(row)
        place, (first, window) = int(self._places[row]), self._window
        if not first <= place < first + len(window):
            # Neighbours in result order lie in different parts, so they are best read together.
            size = len(window)
            if not first - size <= place < first + 2 * size:
                size = 1
            elif window.nbytes < _WINDOW_BYTES // 2:
                size *= 2
            elif window.nbytes > _WINDOW_BYTES:
                size = max(1, size // 2)
            first = place if place > first else max(0, place - size + 1)
            window = self.take(self.order[first : first + size])
            self._window = first, window
        return window[name].row(place - first)

    def take(self, rows: Array, names: Iterable[str] | None = None) -> Batch:
        """A copy of the given rows, in the given order, with all columns or just `names`."""
        empty = self._layout.empty()
        names = list(empty.columns if names is None else names)
        wanted, back = np.unique(rows, return_inverse=True)
        cuts = np.searchsorted(wanted, self._starts)
        pieces = [Batch(**{name: empty[name] for name in names})]
        for part in np.flatnonzero(np.diff(cuts)):
            local = wanted[cuts[part] : cuts[part + 1]] - self._starts[part]
            pieces.append(self._take_from(self._parts[part], local, names))
        return Batch.concatenate(pieces).take(back)

    def _take_from(self, part: File, rows: Array, names: list[str]) -> Batch:
        with reading(self._folder, part) as reader:
            starts = reader.group_offsets()
            group_of_row = np.searchsorted(starts, rows, "right") - 1
            groups, among_read = np.unique(group_of_row, return_inverse=True)
            read = cache(partial(reader.column, groups=groups.tolist()))
            batch = Batch(**{name: self._layout.decode(name, read) for name in names})
        starts_as_read = offsets_of(np.diff(starts)[groups])
        return batch.take(rows - starts[group_of_row] + starts_as_read[among_read])

    def _each_part(self, function: Callable[[Any], Any]) -> list[Any]:
        pieces = []
        for part in self._parts:
            if part.rows:
                with reading(self._folder, part) as reader:
                    pieces.append(function(cache(reader.column)))
        return pieces
