"""SDF. Records and their fields are found here, and RDKit parses the structures."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from nx_copine._adapters.smiles import chem, quietly
from nx_copine._readers.header import Column
from nx_copine._readers.molecules import MoleculeColumns, Molecules
from nx_copine._readers.text import Text
from nx_copine._support.errors import brief, listing

STRUCTURE_END = re.compile(rb"\nM  END\b")

_RECORD_END = re.compile(rb"\n\$\$\$\$[^\n]*")
_COUNTS_LINE = re.compile(r"^[ \d]{6}.*V[23]000 *$", re.MULTILINE | re.IGNORECASE)
_FIELD = re.compile(r"^>[^<\n]*<(.*)>.*((?:\n(?!>.*<).*\S.*)*)", re.MULTILINE)


def read_sdf(text: Text, columns: MoleculeColumns) -> Molecules:
    text.source.notes.append("SDF")
    if not STRUCTURE_END.search(text.data):
        raise text.source.error("this is not SDF: it has no line 'M  END'. Pass another format.")
    blocks: list[str] = []
    lines = []
    fields: dict[str, dict[int, str]] = defaultdict(dict)
    for line, record in _records(text):
        structure, *rest = STRUCTURE_END.split(record)
        if len(rest) > 1:
            raise text.error(
                "a second structure ends here, with no line '$$$$' after the first. Add one.",
                line + structure.count(b"\n") + rest[0].count(b"\n") + 2,
            )
        block = _with_three_heading_lines(structure.decode())
        if title := block.partition("\n")[0].strip():
            fields["_Name"][len(blocks)] = title
        for name, value in _FIELD.findall(b"".join(rest).decode()):
            if value:
                fields[name][len(blocks)] = value.strip()
        blocks.append(f"{block}\nM  END\n" if rest else "")
        lines.append(line)
    properties = {name: list(map(of.get, range(len(blocks)))) for name, of in fields.items()}
    name = _field(text, columns.name, properties) or ("_Name" if "_Name" in fields else None)
    kind = _field(text, columns.kind, properties)
    return Molecules(text.source, _Structures(blocks), lines, properties, name, kind)


def _records(text: Text) -> Iterator[tuple[int, bytes]]:
    """Each record, with the number of its first line."""
    data, start, line = text.data, 0, 1
    bounds = (end.span() for end in _RECORD_END.finditer(data))
    for stop, after in [*bounds, (len(data), len(data))]:
        record = data[start:stop]
        if record.strip():
            yield line, record
        start, line = after + 1, line + data.count(b"\n", start, after + 1)


def _with_three_heading_lines(block: str) -> str:
    """A blank title is easily lost, and a blank line between records easily added."""
    counts = _COUNTS_LINE.search(block)
    if counts is None:
        return block
    heading = ["", "", "", *block[: counts.start()].split("\n")[:-1]][-3:]
    return "\n".join([*heading, block[counts.start() :]])


def _field(text: Text, wanted: Column | None, properties: dict[str, Any]) -> str | None:
    if wanted is None or wanted in properties:
        return None if wanted is None else str(wanted)
    raise text.source.error(
        f"no record has the field {brief(wanted)}. They have {listing(properties, 20)}."
    )


@dataclass(frozen=True, eq=False)
class _Structures(Sequence[Any]):
    blocks: list[str]

    def __len__(self) -> int:
        return len(self.blocks)

    def __getitem__(self, index: Any) -> Any:
        with quietly():
            try:
                return chem().MolFromMolBlock(self.blocks[index])
            except (RuntimeError, ValueError):  # for most faults RDKit gives None itself
                return None
