"""Results to a file, a piece at a time, so that their text is never all in memory."""

import gzip
import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from nx_copine._model.ragged import Array, offsets_of
from nx_copine._parallel.running import even_ranges
from nx_copine._storage.stored import StoredBatch
from nx_copine._support.atomic import replacing
from nx_copine._writers.columns import GroupColumns, PatternColumns, Writable
from nx_copine._writers.formats import TABLE_FORMATS, TEXT_FORMATS, format_of, is_packed
from nx_copine._writers.gspan import GspanText
from nx_copine._writers.tables import LINES

Output = Callable[[bytes], object]

_IDS_IN_A_PIECE = 2**18
_IDS_READ_AT_ONCE = 2**23
_COST_OF_A_ROW = 16  # in ids


def write(results: Writable, path: str | os.PathLike[str]) -> None:
    """Write `results` in the format that the extension of `path` names."""
    format = format_of(path, TABLE_FORMATS if results._noun == "group" else TEXT_FORMATS)
    with opened(path) as output:
        Writer(output, format).add(results)


@contextmanager
def opened(path: str | os.PathLike[str]) -> Iterator[Output]:
    """Where to send the bytes of a file that replaces `path` once it is whole."""
    with replacing(path) as temporary, temporary.open("wb") as file:
        if not is_packed(path):
            yield file.write
            return
        # With no name and no time in it, the same results give the same bytes.
        with gzip.GzipFile("", "wb", compresslevel=4, fileobj=file, mtime=0) as packed:
            yield packed.write


class Writer:
    """Writes the results of one search, which may come in any number of parts."""

    def __init__(self, output: Output, format: str) -> None:
        self._output, self._format = output, format
        self._text: _Table | GspanText | None = None

    def add(
        self,
        results: Writable,
        extra: Mapping[str, Array] | None = None,
        on_progress: Callable[[int], None] = lambda written: None,
    ) -> None:
        """`extra` are further columns, with a number for each result."""
        extra, written = extra or {}, 0
        if self._text is None:
            is_gspan = self._format == "gspan"
            self._text = GspanText(results) if is_gspan else _Table(results, self._format)
            no_extra = {name: column[:0] for name, column in extra.items()}
            self._output(self._text.heading(results[:0], no_extra))
        for piece in _pieces(results):
            first, written = written, written + len(piece)
            more = {name: column[first:written] for name, column in extra.items()}
            self._output(self._text.rows(piece, more))
            on_progress(written)


def _pieces(results: Writable) -> Iterator[Writable]:
    if not isinstance(results._batch, StoredBatch):
        yield from _runs(results, _IDS_IN_A_PIECE)
        return
    for window in _runs(results, _IDS_READ_AT_ONCE):  # a disk is slow to read in small pieces
        yield from _runs(window._detached(), _IDS_IN_A_PIECE)


def _runs(results: Writable, id_count: int) -> Iterator[Writable]:
    lengths = results._lengths("nodes" if results._noun == "group" else "graphs")
    for first, stop in even_ranges(offsets_of(lengths + _COST_OF_A_ROW), id_count):
        yield results[first:stop]


class _Table:
    def __init__(self, results: Writable, format: str) -> None:
        self._columns = (GroupColumns if results._noun == "group" else PatternColumns)(results)
        self._lines = LINES[format]()

    def heading(self, results: Writable, extra: Mapping[str, Array]) -> bytes:
        return self._lines.heading({**self._columns.of(results), **extra})

    def rows(self, results: Writable, extra: Mapping[str, Array]) -> bytes:
        return self._lines.rows({**self._columns.of(results), **extra})
