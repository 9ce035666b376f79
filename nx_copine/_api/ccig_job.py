"""A call of `ccig`, checked and converted."""

from dataclasses import replace
from functools import partial
from typing import Any

from nx_copine._adapters.network import PreparedNetwork, read_graph
from nx_copine._api.job import Job
from nx_copine._cluster.shift import Gate
from nx_copine._itemsets.closure.search import ClosureSearch
from nx_copine._itemsets.top import RisingBound
from nx_copine._model.batch import Batch, no_groups
from nx_copine._model.methods import ITEMSET_METHODS, Copine, resolve_method
from nx_copine._model.ragged import MAX_IDS, Array
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.search import Search, Sink
from nx_copine._parallel.settings import RunOptions
from nx_copine._results.groups import Groups
from nx_copine._results.order import order_of_groups
from nx_copine._results.stats import Stats
from nx_copine._support.checks import check_integer


class CcigJob(Job[Groups]):
    narrower = "ask for less with a higher theta, min_size or top"

    def __init__(
        self,
        function: str,
        graph: Any,
        items: Any,
        theta: int,
        min_size: int,
        top: int | None,
        sep: str | None,
        method: object,
        options: RunOptions,
    ) -> None:
        super().__init__(function, resolve_method(method, ITEMSET_METHODS, function), options)
        # No input has more ids than this, and a larger number would not fit a kernel's integers.
        self.theta = min(check_integer("theta", theta, 1), MAX_IDS)
        self.min_size = min(check_integer("min_size", min_size, 1), MAX_IDS)
        self.top = None if top is None else check_integer("top", top, 1)
        if self.top is not None and self.top <= (self.settings.max_results or 0):
            # It cannot be passed, and would count the groups that larger ones displace.
            self.settings = replace(self.settings, max_results=None)
        with self.stopwatch.phase("convert"):
            self.network = as_prepared(graph, items, sep)

    def search(self, memory: MemoryBudget) -> Search:
        question = self.network.arrays, self.theta, self.min_size
        if isinstance(self.method, Copine):
            from nx_copine._itemsets.copine.search import CopineSearch

            return CopineSearch(*question, self.method, memory)
        return ClosureSearch(*question, self.settings.n_jobs, memory)

    def gate(self) -> Gate | None:
        return None if self.top is None else partial(_keep_top, self.top)

    def no_results(self) -> Batch:
        return no_groups()

    def order(self, batch: Batch) -> Array:
        return order_of_groups(batch, self.settings.n_jobs)[: self.top]

    def result(self, batch: Batch, rows: Array | None, complete: bool, stats: Stats) -> Groups:
        return Groups(batch, rows, complete, stats, self.network, self.theta, self.min_size)


def _keep_top(top: int, search: Any, sink: Sink) -> Sink:
    return RisingBound(sink, top, search.min_size)


def as_prepared(graph: Any, items: Any, sep: str | None) -> PreparedNetwork:
    if not isinstance(graph, PreparedNetwork):
        return read_graph(graph, items, sep)
    if sep is not None or not (isinstance(items, str) and items == "items"):
        raise ValueError(
            "A prepared network already holds its items, so items and sep do not apply. "
            "Leave them out and pass theta by name, or call prepare() again with other items."
        )
    return graph
