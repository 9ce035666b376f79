"""From bytes in any encoding and with any line ends to numbered lines."""

import codecs
import re
import unicodedata
from collections.abc import Iterator
from itertools import chain

from nx_copine._readers.source import ZIP_MARK, Source
from nx_copine._support.errors import brief

# UTF-32 comes before UTF-16, whose mark begins its own.
_MARKS = {
    codecs.BOM_UTF8: "UTF-8",
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
}
_NOT_TEXT = {
    ZIP_MARK: "a zip archive or a workbook. Unpack it, or save it as CSV",
    b"\xd0\xcf\x11\xe0": "an old Excel workbook. Save it as .xlsx or CSV",
    b"BZh91AY": "packed with bzip2. Unpack it, or use gzip",
    b"\xfd7zXZ": "packed with xz. Unpack it, or use gzip",
    b"\x28\xb5\x2f\xfd": "packed with zstd. Unpack it, or use gzip",
    b"PAR1\x15": "Parquet. Save it as CSV",
    b"%PDF-": "a PDF. Get the table as CSV",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["']([\w.-]+)""")
_FENCE = re.compile(rb"^```\w* *$", re.MULTILINE)
_BLOCK_BYTES = 2**18


class Text:
    """A text file. It is held as UTF-8 with Unix line ends, and decoded a block at a time."""

    def __init__(self, source: Source, encoding: str | None, content: bytes | None = None) -> None:
        self.source = source
        content = source.read() if content is None else content
        for mark, what in _NOT_TEXT.items():
            if content.startswith(mark):
                raise source.error(f"this is not text but {what}.")
        self.data = _unfenced(_unix_lines(_as_utf8(source, content, encoding)))
        if (at := self.data.find(b"\0")) >= 0:
            raise source.error(
                "this is not text, or is damaged: it holds a zero byte. If it is UTF-16 without a "
                "byte-order mark, pass encoding='utf-16-le'.",
                self.data.count(b"\n", 0, at) + 1,
            )

    def blocks(self) -> Iterator[list[str]]:
        """All the lines, some thousands at a time."""
        data, start = self.data, 0
        while start < len(data):
            stop = data.find(b"\n", start + _BLOCK_BYTES) + 1 or len(data)
            yield data[start:stop].decode().removesuffix("\n").split("\n")
            start = stop

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number, from 1."""
        return enumerate(chain.from_iterable(self.blocks()), 1)

    def line(self, number: int) -> str:
        return next((line for at, line in self.lines() if at == number), "")

    def error(self, problem: str, line: int) -> ValueError:
        return self.source.error(problem, line, self.line(line))


def _unix_lines(data: bytes) -> bytes:
    if b"\r" in data:
        # A CRLF that was written in text mode on Windows has two carriage returns.
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not data.isascii():  # files that were joined have a mark at the start of each
        data = data.removeprefix(codecs.BOM_UTF8).replace(b"\n" + codecs.BOM_UTF8, b"\n")
    return data.removesuffix(b"\x1a")  # the end-of-file mark of DOS


def _unfenced(data: bytes) -> bytes:
    """Text that was copied from a README or a chat may bring its code fence along."""
    return _FENCE.sub(b"", data) if data.startswith(b"```") else data


def _as_utf8(source: Source, content: bytes, given: str | None) -> bytes:
    encoding = _evident_encoding(content) or given or _declared_encoding(content)
    if encoding is None and content.isascii():
        return content
    try:
        # An accent may be stored with its letter or after it, and nobody can see which.
        data = unicodedata.normalize("NFC", content.decode(encoding or "UTF-8")).encode()
    except UnicodeDecodeError as error:
        if encoding is None:
            return _from_code_page(source, content, error.start)
        raise source.error(
            f"this is not {encoding} text ({error.reason}). Pass the right one, as in "
            "encoding='cp1252', or save the file as UTF-8.",
            _line_at(content, error.start),
        ) from None
    except (LookupError, TypeError, UnicodeError):
        raise source.error(
            f"cannot decode it as {brief(encoding)}. Pass a name such as encoding='cp1252'."
        ) from None
    source.notes.append(encoding or "UTF-8")
    return data


def _evident_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    start = content[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) // 4, 10 * min(even, odd)):
        return "UTF-16-LE" if odd > even else "UTF-16-BE"
    return None


def _declared_encoding(content: bytes) -> str | None:
    return match[1].decode() if (match := _DECLARED.match(content)) else None


def _from_code_page(source: Source, content: bytes, first_bad: int) -> bytes:
    """Nothing in a file says which code page it is in, so the commonest is taken, aloud."""
    line = _line_at(content, first_bad)
    remedy = "as in encoding='cp1251' or encoding='cp932'"
    try:
        data = content.decode("cp1252").encode()
    except UnicodeDecodeError:
        raise source.error(
            f"this is neither UTF-8 nor Windows-1252 text. Name its encoding, {remedy}.", line
        ) from None
    if _is_mostly_utf8(content):
        raise source.error(
            "much of the text is UTF-8, but this line is not. Save the file as UTF-8, or name its "
            f"encoding, {remedy}.",
            line,
        )
    source.notes.append("Windows-1252")
    source.warn(
        f"this is not UTF-8, so it was read as Windows-1252. If that is right, pass "
        f"encoding='cp1252'; if not, name another, {remedy}.",
        line,
        _unix_lines(data).split(b"\n", line)[line - 1].decode(),
    )
    return data


def _is_mostly_utf8(content: bytes) -> bool:
    text = content.decode(errors="replace")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    return beyond_ascii >= 2 * text.count("\N{REPLACEMENT CHARACTER}")


def _line_at(content: bytes, position: int) -> int:
    return _unix_lines(content[:position]).count(b"\n") + 1
