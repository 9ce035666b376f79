"""The formats of output by name. The command reads this before it loads anything heavy."""

import os
from pathlib import Path

TABLE_FORMATS = ("tsv", "csv", "jsonl")
TEXT_FORMATS = (*TABLE_FORMATS, "gspan")

_OTHER_EXTENSIONS = {"tab": "tsv", "ndjson": "jsonl", "lg": "gspan"}


def is_packed(path: str | os.PathLike[str]) -> bool:
    return Path(path).suffix.lower() == ".gz"


def format_of(path: str | os.PathLike[str], offered: tuple[str, ...]) -> str:
    """The one of the `offered` formats that the extension of `path` names."""
    extension = Path(Path(path).name.lower().removesuffix(".gz")).suffix[1:]
    name = _OTHER_EXTENSIONS.get(extension, extension)
    if name not in offered or (is_packed(path) and name not in TEXT_FORMATS):
        raise ValueError(
            f"Cannot write {path}: its extension is not one that these results are written as. "
            f"End it in {', '.join(f'.{name}' for name in offered)}. Text may end in .gz too."
        )
    return name
