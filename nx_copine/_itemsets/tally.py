"""A search that counts its results and stores none."""

from dataclasses import replace

import numpy as np

from nx_copine._itemsets.closure.search import ClosureSearch
from nx_copine._model.batch import Batch
from nx_copine._model.network import ItemNetwork
from nx_copine._parallel.limits import LimitReached, MemoryBudget
from nx_copine._parallel.running import run
from nx_copine._parallel.settings import Settings


class Tally:
    """For each number of items: how many results have exactly that many, and the largest one."""

    def __init__(self, network: ItemNetwork) -> None:
        length = int(network.items.lengths.max(initial=0)) + 1
        self.counts = np.zeros(length, np.int64)
        self.largest = np.zeros(length, np.int64)

    def add(self, batch: Batch) -> None:
        self.counts += batch["counts"].values
        np.maximum(self.largest, batch["largest"].values, out=self.largest)


def tally(network: ItemNetwork, theta: int, min_size: int, settings: Settings) -> Tally:
    """The whole search's tally. A part of one is of no use, so a limit raises `LimitReached`."""
    memory, sums = MemoryBudget(settings.max_memory), Tally(network)
    search = ClosureSearch(network, theta, min_size, settings.n_jobs, memory, keep=False)
    outcome = run(search, replace(settings, max_results=None), sums, memory)
    if outcome.limit is not None:
        raise LimitReached(outcome.limit)
    return sums
