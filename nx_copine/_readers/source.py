"""One input file: its bytes, unpacked within limits, and what there is to say about it."""

import gzip
import io
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from nx_copine._support.errors import brief, warn

PathLike = str | os.PathLike[str]

MAX_LINE_BYTES = 32 * 2**20
MAX_UNPACKED_BYTES = 8 * 2**30
# Beyond this size, a file that was packed more tightly than any real table is refused at once.
TRUSTED_UNPACKED_BYTES = 256 * 2**20
MAX_PACKING_RATIO = 200

ZIP_MARK = b"PK\x03\x04"
_GZIP_MARK = b"\x1f\x8b"
_CHUNK_BYTES = 2**20


class Source:
    """A file that is being read. Its `notes` become the summary of how."""

    def __init__(self, path: PathLike) -> None:
        if not isinstance(path, str | os.PathLike):
            raise TypeError(f"Expected the path of a file, not {brief(path)}.")
        self.path = Path(path).expanduser()
        self.notes: list[str] = []

    @property
    def extension(self) -> str:
        """In lower case, without the dot or ``.gz``."""
        return Path(self.path.name.lower().removesuffix(".gz")).suffix[1:]

    def summary(self) -> str:
        return f"{self.path}: {'; '.join(self.notes)}"

    def error(self, problem: str, line: int | None = None, text: str | None = None) -> ValueError:
        return ValueError(self._message(problem, line, text))

    def warn(self, doubt: str, line: int | None = None, text: str | None = None) -> None:
        warn(self._message(doubt, line, text))

    def _message(self, words: str, line: int | None, text: str | None) -> str:
        place = str(self.path) if line is None else f"{self.path}, line {line}"
        return f"{place}: {words}" if text is None else f"{place}, {brief(text)}: {words}"

    @contextmanager
    def parsing(self, kind: str) -> Iterator[None]:
        """Blame the file for whatever another library's parser raises, which may be anything."""
        try:
            yield
        except MemoryError:
            raise
        except Exception as error:
            cause = str(error)[:200] or type(error).__name__
            raise self.error(f"cannot read it as {kind} ({cause}). Export it again.") from error

    def read(self) -> bytes:
        """The content, unpacked if it is gzipped. A pipe will do, since this reads just once."""
        if self.path.is_dir():
            raise IsADirectoryError(f"{self.path} is a folder. Give the name of a file.")
        try:
            file = self.path.open("rb")
        except OSError as error:
            raise type(error)(f"Cannot read {self.path}: {error.strerror}.") from None
        with file:
            if not file.peek(2).startswith(_GZIP_MARK):
                return self._joined(_chunks(file))
            self.notes.append("gzip")
            return self._joined(self._unpacked(file.read()))

    def check_unpacked_size(self, packed: int, unpacked: int) -> None:
        limit = min(max(TRUSTED_UNPACKED_BYTES, MAX_PACKING_RATIO * packed), MAX_UNPACKED_BYTES)
        if unpacked > limit:
            raise self.error(
                f"it unpacks to more than {limit:,} bytes, the limit for a compressed file of its "
                "size. If you trust it, unpack it first."
            )

    def _unpacked(self, packed: bytes) -> Iterator[bytes]:
        size = 0
        try:
            for chunk in _chunks(gzip.open(io.BytesIO(packed))):  # noqa: SIM115
                size += len(chunk)
                self.check_unpacked_size(len(packed), size)
                yield chunk
        except (EOFError, gzip.BadGzipFile, zlib.error) as error:
            raise self.error(f"its gzip data is damaged ({error}). Get a fresh copy.") from None

    def _joined(self, chunks: Iterator[bytes]) -> bytes:
        content, line_start = io.BytesIO(), 0
        for chunk in chunks:
            if (last_end := max(chunk.rfind(b"\n"), chunk.rfind(b"\r"))) >= 0:
                line_start = content.tell() + last_end + 1
            content.write(chunk)
            if content.tell() - line_start > MAX_LINE_BYTES:
                line = content.getvalue().count(b"\n") + 1
                raise self.error(
                    f"the line is longer than the limit of {MAX_LINE_BYTES:,} bytes. Check that "
                    "this is the right file, and that it has line ends.",
                    line,
                )
        return content.getvalue()


def _chunks(file: IO[bytes] | gzip.GzipFile) -> Iterator[bytes]:
    while chunk := file.read(_CHUNK_BYTES):
        yield chunk
