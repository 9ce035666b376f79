"""A call of `frequent_subgraphs`, checked and converted."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from nx_copine._api.job import Job
from nx_copine._api.support import at_least, check_support
from nx_copine._model.batch import Batch, no_patterns
from nx_copine._model.codes import Codebook
from nx_copine._model.collection import Collection
from nx_copine._model.methods import SUBGRAPH_METHODS, resolve_method
from nx_copine._model.ragged import MAX_IDS, Array
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.search import Search
from nx_copine._parallel.settings import RunOptions
from nx_copine._results.catalogue import Catalogue
from nx_copine._results.order import order_of_patterns
from nx_copine._results.patterns import Patterns
from nx_copine._results.stats import Stats
from nx_copine._subgraphs.database import Database, build_database
from nx_copine._subgraphs.methods import search_by
from nx_copine._subgraphs.question import PATTERN_KINDS, Question
from nx_copine._support.checks import check_choice, check_integer
from nx_copine._support.errors import counted, warn


class FrequentJob(Job[Patterns]):
    """`read` gives the collection. It is called once the other arguments have passed."""

    narrower = "ask for less with max_edges or a higher min_support"

    def __init__(
        self,
        function: str,
        read: Callable[[], Collection],
        min_support: Any,
        min_edges: int,
        max_edges: int | None,
        kind: str,
        method: object,
        options: RunOptions,
    ) -> None:
        super().__init__(function, resolve_method(method, SUBGRAPH_METHODS, function), options)
        support = check_support("min_support", min_support)
        check_choice("kind", kind, PATTERN_KINDS)
        edge_bounds = _edge_bounds(min_edges, max_edges)
        with self.stopwatch.phase("convert"):
            self.collection = read()
        graph_count = self.graph_count()
        needed = at_least(support, graph_count)
        if needed > graph_count:
            warn(
                f"No pattern can have min_support={min_support}, since the collection has only "
                f"{counted(graph_count, 'graph')}. For a share, pass a float such as 0.05."
            )
        self.question = Question(min(needed, graph_count + 1), *edge_bounds, PATTERN_KINDS[kind])

    def graph_count(self) -> int:
        """How many graphs a share is taken of."""
        return self.collection.table.graph_count

    @cached_property
    def prepared(self) -> tuple[Database, Codebook]:
        return build_database(self.collection, self.question.min_support, self.settings.n_jobs)

    @cached_property
    def catalogue(self) -> Catalogue:
        return Catalogue(self.collection, self.prepared[1])

    def search(self, memory: MemoryBudget) -> Search:
        return search_by(self.method, self.prepared[0], self.question, memory)

    def arguments(self) -> dict[str, Any]:
        question = self.question
        return {
            "min_support": question.min_support,
            "min_edges": question.min_edges,
            "max_edges": None if question.max_edges == MAX_IDS else question.max_edges,
            "kind": list(PATTERN_KINDS)[question.kind],
        }

    def no_results(self) -> Batch:
        return no_patterns()

    def order(self, batch: Batch) -> Array:
        return order_of_patterns(batch, self.settings.n_jobs)

    def result(self, batch: Batch, rows: Array, complete: bool, stats: Stats) -> Patterns:
        return Patterns(batch, rows, complete, stats, self.catalogue)


def _edge_bounds(min_edges: object, max_edges: object) -> tuple[int, int]:
    least = check_integer("min_edges", min_edges, 0)
    most = max(least, MAX_IDS) if max_edges is None else check_integer("max_edges", max_edges, 0)
    if least > most:
        raise ValueError(
            f"min_edges={least} is above max_edges={most}, so no pattern could be reported. "
            "Lower min_edges or raise max_edges."
        )
    return min(least, MAX_IDS), min(most, MAX_IDS)
