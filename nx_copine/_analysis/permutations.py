"""Mines the permutations of a null model, on threads or on a Dask cluster."""

from collections.abc import Generator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from nx_copine._analysis.null_model import NullModel
from nx_copine._model.ragged import Array
from nx_copine._parallel.limits import LimitReached
from nx_copine._parallel.machine import available_memory
from nx_copine._parallel.settings import Settings
from nx_copine._support.extras import require

# Each is some permutations' rows of `NullModel.largest`. They come in any order.
Pieces = Generator[Array, None, None]

_TASKS_PER_THREAD = 8
_LONGEST_TASK = 32  # permutations; a cancelled task still runs to its end


def on_threads(model: NullModel, permutations: int, settings: Settings) -> Pieces:
    """One permutation to a thread: they are alike in cost, so no search needs splitting."""
    threads = min(settings.n_jobs, permutations)
    share = Settings(n_jobs=1, max_memory=settings.max_memory // threads)
    pool = ThreadPoolExecutor(threads, "nx-copine")
    try:
        singly = (range(number, number + 1) for number in range(permutations))
        yield from pool.map(partial(mine, model, settings=share), singly)
    finally:
        pool.shutdown(cancel_futures=True)


def on_cluster(model: NullModel, permutations: int, client: Any) -> Pieces:
    """Sends the model to each worker once, and then only the numbers of permutations."""
    distributed = require("distributed", "client=")
    client.wait_for_workers(1)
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
            "significance() has too little memory for its searches, of which each thread runs one. "
            "Use fewer threads, or groups found with a higher theta."
        ) from None
