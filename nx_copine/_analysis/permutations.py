"""Mines the permutations of a null model, on threads or on a Dask cluster."""

import time
from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from nx_copine._analysis.null_model import NullModel
from nx_copine._cluster.checks import check_workers, wait_for_workers
from nx_copine._model.ragged import Array
from nx_copine._parallel.limits import LimitReached
from nx_copine._parallel.machine import available_memory
from nx_copine._parallel.settings import Settings
from nx_copine._support.extras import require

# Each is some permutations' rows of `NullModel.largest`. They come in any order.
Pieces = Generator[Array, None, None]

_LONG_SEARCH_SECONDS = 2.0  # on one thread
_TASKS_PER_THREAD = 8
_LONGEST_TASK = 32  # permutations; a cancelled task still runs to its end


def on_threads(model: NullModel, permutations: int, settings: Settings) -> Pieces:
    """Short searches run side by side, one to a thread. Long ones take turns on all the threads.

    A long search splits well, and in the calling thread Ctrl-C need not wait for it to end.
    """
    began = time.perf_counter()
    yield mine(model, range(1), settings)
    is_long = (time.perf_counter() - began) * settings.n_jobs > _LONG_SEARCH_SECONDS
    rest = (range(number, number + 1) for number in range(1, permutations))
    if is_long or settings.n_jobs == 1:
        yield from map(partial(mine, model, settings=settings), rest)
        return
    share = Settings(n_jobs=1, max_memory=settings.max_memory // settings.n_jobs)
    pool = ThreadPoolExecutor(settings.n_jobs, "nx-copine")
    try:
        yield from pool.map(partial(mine, model, settings=share), rest)
    finally:
        pool.shutdown(cancel_futures=True)


def on_cluster(model: NullModel, permutations: int, client: Any) -> Pieces:
    """Sends the model to each worker once, and then only the numbers of permutations."""
    distributed = require("distributed", "client=")
    wait_for_workers(client.nthreads)
    check_workers(client)
    threads = client.nthreads().values()
    step = min(_LONGEST_TASK, permutations // (_TASKS_PER_THREAD * sum(threads)) + 1)
    batches = [range(permutations)[first : first + step] for first in range(0, permutations, step)]
    futures = [client.scatter(model, broadcast=True, hash=False)]
    try:
        futures += client.map(
            _mine_on_worker, batches, model=futures[0], threads=max(threads), pure=False
        )
        for future in distributed.as_completed(futures[1:], loop=client.loop):
            yield future.result()
    finally:
        client.cancel(futures)


def _mine_on_worker(numbers: range, model: NullModel, threads: int) -> Array:
    return mine(model, numbers, Settings(n_jobs=1, max_memory=available_memory() // 2 // threads))


def mine(model: NullModel, numbers: range | list[None], settings: Settings) -> Array:
    """A row of `NullModel.largest` for each of the permutations."""
    try:
        return np.array([model.largest(n, replace(settings, progress=False)) for n in numbers])
    except LimitReached:
        raise MemoryError(
            "significance() has too little memory for its searches. "
            "Use fewer threads, or groups found with a higher theta."
        ) from None
