"""The workers of a Dask cluster, as they come and go. The only file that submits to Dask."""

import pickle
import queue
import secrets
import threading
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from nx_copine._cluster.checks import describe, worker_faults
from nx_copine._cluster.shift import Assignment, Report, Shift, work
from nx_copine._parallel.machine import available_memory
from nx_copine._support.errors import warn
from nx_copine._support.extras import is_instance, require

_RETRY_SECONDS = (0.1, 1.0, 5.0)  # before each new attempt to fetch a report


@dataclass(eq=False)
class Member:
    """One worker. If it comes back under the same address, it is a new member."""

    address: str
    threads: int
    assignment: Any  # the future of its own copy
    shift: Any = None  # the future of its report


class Crew:
    """A context manager. Each member does one shift at a time, on all of its threads.

    `n_jobs` and `max_memory` are for each worker; None leaves them to the worker's own settings.
    """

    def __init__(
        self,
        client: Any,
        assignment: Assignment,
        folder: Path | None,
        n_jobs: int | None,
        max_memory: int | None,
    ) -> None:
        self.members: list[Member] = []
        self._client, self._folder = client, folder
        self._n_jobs, self._max_memory = n_jobs, max_memory
        self._pickled = pickle.dumps(assignment, pickle.HIGHEST_PROTOCOL)
        self._source: Any = None
        self._unfit: set[str] = set()
        self._ended: queue.SimpleQueue[tuple[Member, Report | BaseException]] = queue.SimpleQueue()

    def __enter__(self) -> "Crew":
        return self

    def __exit__(self, *raised: object) -> None:
        for member in list(self.members):
            self._dismiss(member)
        self._source = None

    def roll_call(self) -> list[Member]:
        """Take on the workers that have come, and return the members that have gone."""
        if self._client.status != "running":
            raise ConnectionError("The client has lost its Dask scheduler, or was closed.")
        present = self._client.nthreads()
        gone = [member for member in self.members if member.address not in present]
        for member in gone:
            self._dismiss(member)
        known = self._unfit | {member.address for member in self.members}
        new = [address for address in sorted(present) if address not in known]
        if faults := worker_faults(self._client, new, self._folder):
            self._unfit |= faults.keys()
            warn(f"{describe(faults)} The search goes on without it.")
        for address in new:
            if address not in faults:
                with suppress(OSError):  # a worker died just now; the next roll call tries again
                    self._enlist(address, present[address])
        return gone

    def _enlist(self, address: str, threads: int) -> None:
        if self._source is None or self._source.status != "finished":
            self._source = self._client.scatter(self._pickled, hash=False)
        if self._n_jobs is not None:
            threads = self._n_jobs if self._n_jobs > 0 else max(1, threads + 1 + self._n_jobs)
        # A key for each worker, since Dask drops the spare copies of a key that they share.
        copy = self._submit(address, "input", _unpack, self._source, threads, self._max_memory)
        self.members.append(Member(address, threads, copy))

    def _submit(self, address: str, name: str, *call: Any) -> Any:
        key = f"copine_{name}-{secrets.token_hex(16)}"
        return self._client.submit(*call, key=key, workers=[address])

    def _dismiss(self, member: Member) -> None:
        self.members.remove(member)
        for future in (member.shift, member.assignment):
            if future is not None:
                future.release()

    def send(self, member: Member, shift: Shift) -> None:
        # As bytes, or Dask would search every task for futures.
        pickled = pickle.dumps(shift)
        member.shift = self._submit(member.address, "shift", _work, member.assignment, pickled)
        # Not in this thread: if the worker dies, Dask waits for it until the future is released.
        threading.Thread(target=self._await, args=(member, member.shift), daemon=True).start()

    def _await(self, member: Member, future: Any) -> None:
        try:
            self._ended.put((member, _fetched(future)))
        except BaseException as error:
            self._ended.put((member, error))

    def reports(self, seconds: float) -> Iterator[tuple[Member, Report | BaseException]]:
        """The shifts that have ended, after up to `seconds`. An error says why one is lost.

        No shift is given up for being slow: only Dask can tell that a worker has gone.
        """
        ended = []
        with suppress(queue.Empty):
            ended.append(self._ended.get(timeout=seconds))
            while True:
                ended.append(self._ended.get_nowait())
        for member, report in ended:
            if member not in self.members:
                continue
            if isinstance(report, Report):
                yield member, report
            elif _is_a_loss(report):
                self._dismiss(member)
                yield member, report
            else:
                report.add_note(f"This happened to a shift on the Dask worker {member.address}.")
                raise report


def _fetched(future: Any) -> Report:
    """The result. If it is there but a connection fails, the other end may just be busy."""
    for seconds in _RETRY_SECONDS:
        try:
            return future.result()
        except OSError:
            if future.status == "error":
                raise
            time.sleep(seconds)
    return future.result()


def _is_a_loss(error: BaseException) -> bool:
    """Whether a worker died: the one that had the shift, or one that it needed the input from."""
    return isinstance(error, CancelledError) or is_instance(error, "distributed", "KilledWorker")


def _unpack(pickled: bytes, threads: int, max_memory: int | None) -> Assignment:
    assignment = pickle.loads(pickled)
    if max_memory is None:
        limit = require("distributed", "client=").get_worker().memory_manager.memory_limit
        max_memory = max(1, min(available_memory(), limit or available_memory()) // 2)
    settings = replace(assignment.settings, n_jobs=threads, max_memory=max_memory)
    return replace(assignment, settings=settings)


def _work(assignment: Assignment, shift: bytes) -> Report:
    return work(assignment, pickle.loads(shift))
