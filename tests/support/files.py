"""Input files for the readers and the command, and the ways in which people save them."""

import codecs
import gzip
from pathlib import Path

CASES = Path(__file__).parents[1] / "cases"
EDGES, ITEMS = CASES / "network" / "edges.tsv", CASES / "network" / "items.tsv"


def _lines(change):
    return lambda text: "".join(map(change, text.splitlines())).encode()


# Each turns clean text into the bytes of a file that means the same.
SAVES = {
    "clean": str.encode,
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf16-be": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "utf16-no-mark": lambda text: text.encode("utf-16-le"),
    "utf32": lambda text: text.encode("utf-32"),
    "gzip": lambda text: gzip.compress(text.encode("utf-8-sig")),
    "crlf": _lines(lambda line: line + "\r\n"),
    "cr": _lines(lambda line: line + "\r"),
    "crcrlf": _lines(lambda line: line + "\r\r\n"),
    "trailing-spaces": _lines(lambda line: line + " \n"),
    "blank-lines": _lines(lambda line: line + "\n \n"),
    "no-last-line-end": lambda text: text.rstrip("\n").encode(),
    "dos-end-mark": lambda text: text.encode() + b"\x1a",
    "code-fence": lambda text: f"```text\n{text}```\n".encode(),
}


def put(folder, name, content):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def workbook(path, **sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def content(graph):
    """A network's edges and items, to compare."""
    items = {node: held or set() for node, held in graph.nodes(data="items")}
    return set(map(frozenset, graph.edges)), items
