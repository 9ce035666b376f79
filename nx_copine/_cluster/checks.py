"""Whether a cluster can run a search. Only the standard library is asked to run there."""

import math
import os
import time
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from nx_copine import __version__
from nx_copine._support.errors import brief, listing, warn
from nx_copine._support.extras import is_instance

_INSTALL = f'Install it there with: pip install "nx-copine[dask]=={__version__}"'
_PATIENCE_SECONDS = 10.0  # with no worker at all, before saying so
_POLL_SECONDS = 0.05


def check_client(client: Any) -> None:
    """Refuse anything but a running, blocking ``distributed.Client``."""
    if not is_instance(client, "distributed", "Client"):
        raise TypeError(
            f"client must be a dask.distributed.Client, not {brief(client)}. Make one with "
            "Client() for local processes, or with Client(address) for a running scheduler."
        )
    if client.asynchronous:
        raise TypeError("client must be a blocking Client. Make it without asynchronous=True.")
    if client.status != "running":
        raise ValueError(f"The client is {client.status}. Make a new one.")


def check_workers(client: Any, folder: Path | None = None) -> None:
    """Refuse a cluster that lacks this version of the package, or cannot write in `folder`."""
    check_client(client)
    if faults := worker_faults(client, client.nthreads(), folder):
        raise RuntimeError(describe(faults))
    try:  # the scheduler unpickles every task
        found = client.run_on_scheduler(resolve_name, "nx_copine:__version__")
    except ImportError as error:
        found = error
    if fault := _package_fault(found):
        raise RuntimeError(f"The Dask scheduler cannot take part: {fault}")


def wait_for_workers(is_over: Callable[[], object]) -> None:
    """Ask until the wait `is_over`. If that takes long, say once what is being waited for."""
    patience = time.monotonic() + _PATIENCE_SECONDS
    while not is_over():
        if time.monotonic() > patience:
            patience = math.inf
            warn("The Dask cluster has no workers. The search waits until one is started.")
        time.sleep(_POLL_SECONDS)


def worker_faults(client: Any, workers: Iterable[str], folder: Path | None) -> dict[str, str]:
    """What is wrong with each of `workers` that cannot take part."""
    addresses = list(workers)

    def ask(*call: Any) -> dict[str, Any]:
        answers = client.run(*call, workers=addresses, on_error="return") if addresses else {}
        # A worker that has just gone is no fault: the search does without it.
        return {name: said for name, said in answers.items() if not isinstance(said, OSError)}

    faults = {}
    if folder is not None:
        for worker, allowed in ask(os.access, str(folder), os.W_OK | os.X_OK).items():
            if allowed is not True:
                faults[worker] = (
                    f"it cannot write in {folder.parent}. Choose as output a folder that every "
                    "worker has under the same path, or leave output out and save() the result."
                )
        for worker, found in ask(resolve_name, "pyarrow:__version__").items():
            if isinstance(found, Exception):
                faults[worker] = f"it cannot import pyarrow ({found}). {_INSTALL}"
    for worker, found in ask(resolve_name, "nx_copine:__version__").items():
        if fault := _package_fault(found):
            faults[worker] = fault
    return faults


def describe(faults: Mapping[str, str]) -> str:
    """The first worker's fault, and which others share it."""
    (worker, fault), *others = sorted(faults.items())
    alike = [other for other, its_fault in others if its_fault == fault]
    more = f" (like {listing(alike, 3)})" if alike else ""
    return f"The Dask worker {worker}{more} cannot take part: {fault}"


def _package_fault(found: object) -> str | None:
    if isinstance(found, Exception):
        return f"it cannot import nx-copine ({found}). {_INSTALL}"
    if found != __version__:
        return f"it has nx-copine {found}, and this process has {__version__}. {_INSTALL}"
    return None
