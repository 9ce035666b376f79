"""The file that says what a folder holds. Only the parts that it lists count."""

import base64
import hashlib
import json
import zlib
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

import numpy as np

from nx_copine import __version__
from nx_copine._model.ragged import Array
from nx_copine._storage.parquet import File

MANIFEST = "_manifest.json"
FORMAT, FORMAT_VERSION = "nx-copine", 1


@dataclass
class Manifest:
    id: str
    kind: str
    origin: str  # "output" or "save"
    settings: dict[str, Any]
    input_digest: str
    input_properties: dict[str, Any]
    input_tables: list[File]
    order: str  # "keys" or "stored"
    complete: bool = False
    complete_up_to: int | None = None
    stats: dict[str, Any] = field(default_factory=dict)
    parts: list[File] = field(default_factory=list)
    resume: dict[str, Any] | None = None
    written_by: str = __version__

    @property
    def results(self) -> int:
        return sum(part.rows for part in self.parts)

    @property
    def tests(self) -> int:
        """How many patterns were compared with `against` on the way to these results."""
        return (self.resume or self.stats).get("tests") or 0

    def encoded(self) -> bytes:
        data = {"format": FORMAT, "format_version": FORMAT_VERSION, "results": self.results}
        data |= vars(self)
        for name in ("input_tables", "parts"):
            data[name] = [file._asdict() for file in getattr(self, name)]
        data["checksum"] = _checksum(data)
        lines = (f"  {json.dumps(name)}: {_spread(value)}" for name, value in data.items())
        return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def _spread(value: Any) -> str:
    """JSON with a line for each element of a list."""
    if not (isinstance(value, list) and value):
        return json.dumps(value)
    return "[\n    " + ",\n    ".join(map(json.dumps, value)) + "\n  ]"


def read_manifest(folder: Path) -> Manifest:
    path = folder / MANIFEST
    try:
        data = json.loads(path.read_bytes())
    except ValueError as error:
        raise _damaged(path, f"it is not JSON ({error})") from None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise ValueError(f"{path} is not a manifest of nx-copine. Name another folder.")
    version = data.get("format_version")
    if isinstance(version, int) and version > FORMAT_VERSION:
        raise ValueError(
            f"{folder} is in a newer format, version {version}, from nx-copine "
            f"{data.get('written_by')}. This is nx-copine {__version__}, which reads up to version "
            f"{FORMAT_VERSION}. Upgrade it with: pip install --upgrade nx-copine"
        )
    if data.pop("checksum", None) != _checksum(data):
        raise _damaged(path, "it was changed after it was written")
    for name in ("input_tables", "parts"):
        data[name] = [File(*map(entry.get, File._fields)) for entry in data[name]]
        if any(".." in Path(file.name).parts or Path(file.name).anchor for file in data[name]):
            raise _damaged(path, "it lists a file outside its folder")
    return Manifest(**{own.name: data[own.name] for own in fields(Manifest) if own.name in data})


def _checksum(data: dict[str, Any]) -> str:
    text = json.dumps(data, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def _damaged(path: Path, how: str) -> ValueError:
    return ValueError(
        f"{path} is damaged: {how}. Restore it from a copy, or search again with another folder "
        "as output."
    )


def pack_tasks(tasks: list[Array]) -> dict[str, Any]:
    """Tasks, which are 1-D integer arrays, as JSON data."""
    content = zlib.compress(b"".join(task.tobytes() for task in tasks), 1)
    return {
        "types": [task.dtype.str for task in tasks],
        "lengths": list(map(len, tasks)),
        "content": base64.b64encode(content).decode(),
    }


def unpack_tasks(packed: dict[str, Any]) -> list[Array]:
    content = zlib.decompress(base64.b64decode(packed["content"]))
    tasks, offset = [], 0
    for dtype, length in zip(packed["types"], packed["lengths"], strict=True):
        task = np.frombuffer(content, dtype, length, offset)
        tasks.append(task.astype(task.dtype.newbyteorder("=")))
        offset += task.nbytes
    return tasks
