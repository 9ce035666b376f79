"""A call of `frequent_subgraphs`, checked and converted."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any

from nx_copine._adapters.molecules import invalid_rows, report_invalid
from nx_copine._api.against import Against, check_against
from nx_copine._api.ending import Ending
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
from nx_copine._storage.patterns import no_counted_patterns
from nx_copine._subgraphs.database import Database, build_database
from nx_copine._subgraphs.methods import search_by
from nx_copine._subgraphs.question import PATTERN_KINDS, Question
from nx_copine._subgraphs.sieve.search import Conditions
from nx_copine._support.checks import check_choice, check_integer
from nx_copine._support.errors import counted, warn


class FrequentJob(Job[Patterns]):
    """`read` and `against` give collections. They are called once other arguments have passed.

    A search for special patterns overrides `check_input`, `prepared`, `conditions` and
    `engine_question`.
    """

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
        against: Callable[[], Collection] | None = None,
        max_against_support: Any = None,
    ) -> None:
        super().__init__(function, resolve_method(method, SUBGRAPH_METHODS, function), options)
        support = check_support("min_support", min_support)
        check_choice("kind", kind, PATTERN_KINDS)
        edge_bounds = _edge_bounds(min_edges, max_edges)
        most = check_against(against is not None, max_against_support)
        with self.stopwatch.phase("convert"):
            self.collection, other = read(), against and against()
            self.check_input(other)
            self.against = None if other is None else Against.of(self.collection, other, most)
        graph_count = self.graph_count()
        needed = at_least(support, graph_count)
        if needed > graph_count:
            warn(
                f"No pattern can have min_support={min_support}, since the collection has only "
                f"{counted(graph_count, 'graph')}. For a share, pass a float such as 0.05."
            )
        self.question = Question(min(needed, graph_count + 1), *edge_bounds, PATTERN_KINDS[kind])

    def check_input(self, against: Collection | None) -> None:
        """Look at what was read, before anything is made of it."""
        read = {"graphs": self.collection, "against": against}
        report_invalid(read, "warn", "They are left out.")

    def graph_count(self) -> int:
        """How many graphs a share is taken of."""
        return self.collection.table.graph_count - len(invalid_rows(self.collection))

    @cached_property
    def prepared(self) -> tuple[Database, Codebook]:
        return build_database(self.collection, self.question.min_support, self.settings.n_jobs)

    @cached_property
    def catalogue(self) -> Catalogue:
        contrast = None if self.against is None else self.against.contrast
        return Catalogue(self.collection, self.prepared[1], contrast)

    def conditions(self) -> Conditions | None:
        """What a result must be beside frequent, apart from `against`."""
        return None

    def engine_question(self) -> Question:
        """What the method is asked, before any conditions are applied."""
        return self.question

    def search(self, memory: MemoryBudget) -> Search:
        (database, codebook), conditions = self.prepared, self.conditions()
        if self.against is not None:
            conditions = replace(
                conditions or Conditions(codebook, self.question),
                against=self.against.hosts(codebook),
                most_against=self.against.most,
            )
        return search_by(self.method, database, self.engine_question(), conditions, self.logbook)

    def collect(self) -> Patterns:
        patterns = super().collect()
        patterns.complete_up_to = None if patterns.complete else self.logbook.complete_up_to
        return patterns

    def stats(self, ending: Ending) -> Stats:
        has_family = self.against is not None and ending.complete
        return replace(super().stats(ending), tests=ending.tests if has_family else None)

    def arguments(self) -> dict[str, Any]:
        question = self.question
        return {
            "min_support": question.min_support,
            "min_edges": question.min_edges,
            "max_edges": None if question.max_edges == MAX_IDS else question.max_edges,
            "kind": list(PATTERN_KINDS)[question.kind],
        } | ({} if self.against is None else {"max_against_support": self.against.most})

    def no_results(self) -> Batch:
        return no_patterns() if self.against is None else no_counted_patterns()

    def order(self, batch: Batch) -> Array:
        return order_of_patterns(batch, self.settings.n_jobs)

    def result(self, batch: Batch, rows: Array | None, complete: bool, stats: Stats) -> Patterns:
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
