"""A folder while it is being written.

A part is written in a staging folder, moved into place, and then listed by a new manifest that
replaces the old one whole. Whenever the process dies, the manifest's parts and tasks are together
exactly the search, and the next run removes all else. A method that cannot say what is left stores
no tasks, and then the next run starts afresh.
"""

import errno
import os
import secrets
import shutil
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array
from nx_copine._storage.admission import LOCK, PART, STAGING, admit
from nx_copine._storage.contents import INPUT, Contents
from nx_copine._storage.manifest import MANIFEST, Manifest, pack_tasks, read_manifest, unpack_tasks
from nx_copine._storage.parquet import File, write_durably, write_file
from nx_copine._storage.parts import PartWriter
from nx_copine._support.extras import require

# The next checkpoint waits this many times as long as the last one took.
_REST_FACTOR = 20


class Folder:
    """Made by `writing`. `method` is the search's, or None for saving."""

    def __init__(self, path: Path, contents: Contents, method: str | None) -> None:
        self.path, self._contents, self._method = path, contents, method
        self.manifest = admit(path, contents, method) or Manifest(
            id=secrets.token_hex(4),
            kind=contents.kind,
            origin="save" if method is None else "output",
            settings=contents.settings,
            input_digest=contents.digest,
            input_properties=contents.properties,
            input_tables=[],
            order="stored" if method is None else "keys",
        )
        self.staging = path / f"_staging-{self.manifest.id}-{secrets.token_hex(4)}"
        self.results, self.tests = self.manifest.results, self.manifest.tests
        self._staged: list[File] = []
        listed = filter(None, (PART.fullmatch(part.name) for part in self.manifest.parts))
        self._next_number = max((int(part[1]) + 1 for part in listed), default=0)
        self._due = 0.0
        self._is_behind = True  # whether a shift has ended since the last checkpoint

    def tasks(self) -> list[Array] | None:
        """What earlier runs left to do. None for the whole search."""
        if self.manifest.resume is None:
            return [] if self.manifest.complete else None
        return unpack_tasks(self.manifest.resume["tasks"])

    def writer(self, tiebreaks: Callable[[Batch], Array] | None = None) -> PartWriter:
        return PartWriter(self.staging, self._contents.layout, tiebreaks)

    def begin(self) -> None:
        """Clear away what cannot be gone on with, and store the input if this is the first run."""
        if self.manifest.parts and self.tasks() is None:
            self.start_over(self.manifest.order)
            self.commit([], complete_up_to=None)
        self.tidy(keep=self.staging.name)
        if not self.manifest.input_tables:
            (self.path / INPUT).mkdir()
            for name, table in self._contents.tables.items():
                file = write_file(self.path / INPUT / f"{name}.parquet", table)
                self.manifest.input_tables.append(file._replace(name=f"{INPUT}/{file.name}"))
            _sync(self.path / INPUT)

    def keep(self, found: Iterable[File], tests: int = 0) -> None:
        self.tests += tests
        self._is_behind = True
        for file in found:
            self._staged.append(file)
            self.results += file.rows

    def placed(self) -> Manifest:
        """Move the staged parts into place. The manifest lists them, but is not yet on disk."""
        for file in self._staged:
            name = f"part-{self._next_number:06}-{self.manifest.id}.parquet"
            (self.staging / file.name).rename(self.path / name)
            self.manifest.parts.append(file._replace(name=name))
            self._next_number += 1
        self._staged = []
        return self.manifest

    def start_over(self, order: str) -> None:
        """Leave the parts so far out of the next manifest."""
        self.manifest.parts, self.manifest.order, self.results = [], order, 0

    def checkpoint(self, tasks: Callable[[], list[Array]] | None = None) -> None:
        """Commit, unless that would take too large a share of the time, or the search is over."""
        began = time.monotonic()
        if not self._is_behind or began < self._due:
            return
        left = [] if tasks is None else tasks()
        if left or tasks is None:
            self.commit(left)
            self._is_behind = False
            self._due = began + _REST_FACTOR * (time.monotonic() - began)

    def commit(self, tasks: list[Array], **news: Any) -> None:
        """Make the staged parts count. `tasks` is the rest of the search; `news` sets fields."""
        manifest = self.placed()
        resume = {"method": self._method, "tests": self.tests, "tasks": pack_tasks(tasks)}
        manifest.resume = resume if tasks else None
        vars(manifest).update(news)
        write_durably(self.staging / MANIFEST, manifest.encoded())
        _sync(self.path)
        (self.staging / MANIFEST).replace(self.path / MANIFEST)

    def tidy(self, keep: str | None = None) -> None:
        """Remove whatever of ours the manifest on disk does not list, except `keep`."""
        on_disk = read_manifest(self.path) if (self.path / MANIFEST).exists() else None
        listed = {part.name for part in on_disk.parts} if on_disk else set()
        names = os.listdir(self.path)
        unlisted = [name for name in names if PART.fullmatch(name) and name not in listed]
        if unlisted:  # or a power cut could bring back a manifest that lists them
            _sync(self.path)
        for name in unlisted:
            (self.path / name).unlink()
        # The staging folders go last: without a manifest, they mark the rest as ours.
        for name in [*([] if on_disk else [INPUT]), *filter(STAGING.fullmatch, names)]:
            if name != keep:
                _remove(self.path / name)


@contextmanager
def writing(path: Path, contents: Contents, method: str | None) -> Iterator[Folder]:
    """Lock `path` and yield it. If nothing is committed, nothing is left behind."""
    filelock = require("filelock", "Storing results")
    require("pyarrow", "Storing results")
    admit(path, contents, method)  # before the lock, which is a file too
    is_new = not path.exists()
    path.mkdir(parents=True, exist_ok=True)
    lock = filelock.FileLock(path / LOCK)
    with _explaining_a_full_disk(path, method), ExitStack() as cleanup:
        try:
            cleanup.enter_context(lock.acquire(blocking=False))
        except filelock.Timeout:
            raise BlockingIOError(
                f"{path} is in use by another run. Wait for it to end, or choose another folder."
            ) from None
        folder = Folder(path, contents, method)
        try:
            folder.staging.mkdir()
            yield folder
        finally:
            folder.tidy()
            if not (path / MANIFEST).exists():
                cleanup.close()
                with suppress(OSError):
                    (path / LOCK).unlink(missing_ok=True)
                    if is_new:
                        path.rmdir()


@contextmanager
def _explaining_a_full_disk(path: Path, method: str | None) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise
        then = "save again" if method is None else "the same call goes on from what is there"
        reason = f"Cannot write in {path}: {error.strerror}. Make room, and {then}."
        raise OSError(error.errno, reason) from None


def _remove(folder: Path) -> None:
    for _ in range(3):  # a worker may be adding the file of an abandoned shift
        if folder.exists():
            shutil.rmtree(folder, ignore_errors=True)


def _sync(folder: Path) -> None:
    """Put the folder's entries on the disk, where the system has a way to ask for that."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
