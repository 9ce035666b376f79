"""Where the results go. Files are opened before the search, so that a bad name fails at once."""

import os
import sys
from argparse import Namespace
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from nx_copine._model.ragged import Array
from nx_copine._parallel.progress import Progress
from nx_copine._support.atomic import replacing
from nx_copine._support.checks import check_choice
from nx_copine._writers.formats import TEXT_FORMATS, format_of
from nx_copine._writers.writer import Output, Writer, opened


@dataclass
class Outputs:
    streams: list[tuple[Output, str]] = field(default_factory=list)  # with the format of each
    files: list[tuple[Path, str]] = field(default_factory=list)  # for exports and pictures
    folder: Path | None = None

    def __post_init__(self) -> None:
        self._writers: list[Writer] = []

    def write(
        self, results: Any, extra: Mapping[str, Array] | None = None, progress: bool | None = False
    ) -> None:
        """Add `results` to each of the streams."""
        self._writers = self._writers or [Writer(*stream) for stream in self.streams]
        for writer in self._writers:
            with Progress(progress, "rows", len(results)) as bar:
                writer.add(results, extra, bar.show)


@contextmanager
def open_outputs(
    options: Namespace, formats: tuple[str, ...], inputs: Iterable[str | None]
) -> Iterator[Outputs]:
    """No file replaces an old one unless the block succeeds."""
    outputs, default = Outputs(), options.to or "tsv"
    check_choice("--to", default, [name for name in formats if name in TEXT_FORMATS])
    with ExitStack() as stack:
        for name in dict.fromkeys(options.output or ["-"]):
            path = Path(name).expanduser()
            if name == "-":
                outputs.streams.append((_to_standard_output, default))
            elif _is_folder(name, path, options):
                if outputs.folder is not None:
                    raise ValueError(f"Give one output folder, not {outputs.folder} and {path}.")
                outputs.folder = path
            else:
                _refuse_to_replace_input(path, inputs)
                format = _format(path, formats, options.to)
                if format in TEXT_FORMATS:
                    outputs.streams.append((stack.enter_context(opened(path)), format))
                else:
                    outputs.files.append((stack.enter_context(replacing(path)), format))
        yield outputs


def _to_standard_output(data: bytes) -> None:
    sys.stdout.buffer.write(data)
    sys.stdout.buffer.flush()


def _is_folder(name: str, path: Path, options: Namespace) -> bool:
    plain_name = not (path.suffix or path.exists() or options.to)
    return plain_name or path.is_dir() or name.endswith(("/", os.sep))


def _format(path: Path, formats: tuple[str, ...], fallback: str | None) -> str:
    try:
        return format_of(path, formats)
    except ValueError as error:
        if fallback is None and (path.is_file() or not path.exists()):
            raise ValueError(f"{error} Or name the format, as in --to tsv.") from None
        return fallback or "tsv"


def _refuse_to_replace_input(path: Path, inputs: Iterable[str | None]) -> None:
    for name in filter(None, inputs):
        if path.is_file() and os.path.exists(name) and path.samefile(name):
            raise ValueError(f"{path} is one of the inputs. Give the output another name.")
