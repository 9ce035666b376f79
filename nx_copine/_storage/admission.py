"""Whether a folder may be written. Nothing here changes it."""

import os
import re
from pathlib import Path

from nx_copine import __version__
from nx_copine._storage.contents import INPUT, Contents
from nx_copine._storage.manifest import MANIFEST, Manifest, read_manifest
from nx_copine._storage.parquet import check_content
from nx_copine._support.errors import brief, listing

LOCK = "_nx-copine.lock"
STAGING = re.compile(r"_staging-([0-9a-f]{8})-[0-9a-f]{8}")  # the folder's id, and the run's
PART = re.compile(r"part-(\d+)-([0-9a-f]{8})\.parquet")  # its number, and the folder's id

# What file managers and network file systems leave in any folder.
_LITTER = re.compile(r"\.DS_Store|\._.*|\.nfs.*|Thumbs\.db|desktop\.ini|\.ipynb_checkpoints")
_ELSEWHERE = "Choose another folder, or delete this one."


def as_folder(folder: object, argument: str) -> Path:
    """An absolute path, since workers have working directories of their own."""
    if not isinstance(folder, str | os.PathLike):
        raise TypeError(f"{argument} must be the path of a folder, not {brief(folder)}.")
    if not os.fspath(folder) or "://" in os.fspath(folder):
        raise ValueError(
            f"{argument} must be the path of a local or mounted folder, not {brief(folder)}."
        )
    path = Path(folder).expanduser().absolute()
    if path.exists() and not path.is_dir():
        raise NotADirectoryError(f"{path} is a file, and {argument} must be a folder.")
    return path


def admit(folder: Path, contents: Contents, method: str | None) -> Manifest | None:
    """The manifest of an earlier run of this search, or None for an unused folder.

    `method` is None for saving, which needs an unused folder.
    """
    names = sorted(os.listdir(folder)) if folder.exists() else []
    manifest = read_manifest(folder) if MANIFEST in names else None
    if foreign := _foreign(names, manifest):
        raise FileExistsError(
            f"{folder} holds files that are not part of a result: {listing(foreign, 5)}. "
            "Move them, or choose a new or empty folder."
        )
    if manifest is not None:
        if method is None or manifest.origin != "output":
            held = "results" if method is None else "results that were saved, not a search"
            raise FileExistsError(f"{folder} already holds {held}. {_ELSEWHERE}")
        _check_same_search(folder, manifest, contents)
        _check_resumable(folder, manifest, method)
    return manifest


def check_files(folder: Path, manifest: Manifest) -> None:
    for file in (*manifest.input_tables, *manifest.parts):
        check_content(folder, file)


def _foreign(names: list[str], manifest: Manifest | None) -> list[str]:
    # A run that was killed before its first manifest is known by its staging folder.
    ids = {staging[1] for staging in map(STAGING.fullmatch, names) if staging}
    ids = ids if manifest is None else {manifest.id}

    def is_ours(name: str) -> bool:
        if part := PART.fullmatch(name):
            return part[2] in ids
        if name == INPUT:
            return bool(ids)
        return name in (MANIFEST, LOCK) or bool(STAGING.fullmatch(name) or _LITTER.fullmatch(name))

    return [name for name in names if not is_ours(name)]


def _check_same_search(folder: Path, manifest: Manifest, contents: Contents) -> None:
    if manifest.kind != contents.kind:
        raise ValueError(f"{folder} holds {manifest.kind}, not {contents.kind}. {_ELSEWHERE}")
    if manifest.input_digest != contents.digest:
        raise ValueError(
            f"{folder} holds results for other input: the graphs, or their ids, items or labels, "
            f"are not the same. {_ELSEWHERE}"
        )
    there, here = manifest.settings, contents.settings
    if changed := [name for name in there | here if there.get(name) != here.get(name)]:
        then, now = (", ".join(f"{n}={brief(s.get(n))}" for n in changed) for s in (there, here))
        raise ValueError(
            f"{folder} holds results for other settings: {then}, and this call has {now}. "
            f"{_ELSEWHERE}"
        )


def _check_resumable(folder: Path, manifest: Manifest, method: str) -> None:
    """What is left of a search is in one engine's own terms."""
    if manifest.resume and (manifest.written_by, manifest.resume["method"]) != (
        __version__,
        method,
    ):
        raise ValueError(
            f"{folder} holds an unfinished search by the method {manifest.resume['method']!r} of "
            f"nx-copine {manifest.written_by}, which {method!r} of {__version__} cannot go on "
            f"with. load() still opens it. {_ELSEWHERE}"
        )
