"""One call's search, from its checked options to its results. Both kinds of mining use it."""

import json
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import fields, replace
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

from nx_copine._api.ending import Ending
from nx_copine._api.spread import Resumable, check_spread, into_folder, on_cluster
from nx_copine._cluster.shift import Assignment, Gate
from nx_copine._model.batch import Batch
from nx_copine._model.logbook import Logbook
from nx_copine._model.methods import ITEMSET_METHODS, SUBGRAPH_METHODS, Method
from nx_copine._model.ragged import Array
from nx_copine._parallel.limits import LimitReached, MemoryBudget
from nx_copine._parallel.running import run, stream
from nx_copine._parallel.scheduler import Outcome
from nx_copine._parallel.search import Search
from nx_copine._parallel.settings import RunOptions, Settings
from nx_copine._parallel.sinks import Collector
from nx_copine._plugin.dispatch import configured_n_jobs
from nx_copine._results.base import Results, contents_of
from nx_copine._results.stats import Stats, Stopwatch
from nx_copine._storage.contents import Contents
from nx_copine._support.errors import LimitWarning, counted, listing, warn

Result = TypeVar("Result", bound=Results[Any])

_METHODS: tuple[Any, ...] = ITEMSET_METHODS + SUBGRAPH_METHODS
_METHOD_SETTINGS = {setting.name for method in _METHODS for setting in fields(method)}


def check_options(function: str, options: RunOptions, method: Method) -> Settings:
    """The scheduler's settings from the ``**run`` keywords of `function`."""
    known = RunOptions.__annotations__
    for name in options:
        if name in _METHOD_SETTINGS:
            raise TypeError(
                f"{name!r} is not an argument of {function}() with the method {method.name!r}. "
                f"A method's settings go in its object, as in method={type(method).__name__}(...)."
            )
        if name not in known:
            raise TypeError(
                f"{function}() got an unexpected keyword argument {name!r}. "
                f"Beside its own arguments it takes {listing(known)}."
            )
    if options.get("n_jobs") is None:
        options = options | {"n_jobs": configured_n_jobs()}
    return Settings.from_options(options, method.balance, method.split)


class Job(ABC, Generic[Result]):
    """Subclasses check their arguments and convert their input when they are made.

    They say what to search for and what to make of it. Where it runs is decided here: `collect`
    goes to memory or a folder, on threads or a cluster, and `stream` to the caller.
    """

    narrower: ClassVar[str]  # how to ask for less, for the warning at a limit
    top: int | None = None  # only so many of the first results are wanted

    def __init__(self, function: str, method: Method, options: RunOptions) -> None:
        self.function, self.method, self.options = function, method, options
        self.settings = check_options(function, options, method)
        self.stopwatch = Stopwatch()
        self.logbook = Logbook()

    @abstractmethod
    def search(self, memory: MemoryBudget) -> Search:
        """The search, ready to run. It writes in `logbook`."""

    @abstractmethod
    def no_results(self) -> Batch:
        """An empty batch with the columns that the search gives."""

    @abstractmethod
    def order(self, batch: Batch) -> Array:
        """The rows of `batch` that are results, in result order."""

    @abstractmethod
    def result(self, batch: Batch, rows: Array | None, complete: bool, stats: Stats) -> Result:
        """The object that the caller gets."""

    def gate(self) -> Gate | None:
        """Makes what stands between the search and any sink. It pickles, for a cluster."""
        return None

    def arguments(self) -> dict[str, Any]:
        """As JSON data, the arguments that decide the results but that these do not know."""
        return {} if self.top is None else {"top": self.top}

    def stats(self, ending: Ending) -> Stats:
        seconds, outcome = dict(self.stopwatch.seconds), ending.outcome
        return Stats(seconds, outcome.visited, outcome.splits, outcome.idle_seconds, ending.threads)

    def contents(self) -> Contents:
        """What the output folder holds beside the results."""
        contents = contents_of(self.result(self.no_results(), np.arange(0), True, Stats()))
        # As a manifest gives them back, to be compared with: a tuple as a list, for one.
        settings = json.loads(json.dumps(contents.settings | self.arguments()))
        return replace(contents, settings=settings)

    def assignment(self, memory: MemoryBudget) -> Assignment:
        with self.stopwatch.phase("prepare"):
            return Assignment(self.search(memory), self.settings, self.logbook, self.gate())

    def ended_here(self, outcome: Outcome) -> Ending:
        """For a search that ran in this process, and in one go."""
        return Ending(outcome, self.settings.n_jobs, self.logbook.tests)

    def collect(self) -> Result:
        """Run the search and keep its results."""
        check_spread(self.options, self.method)
        on_disk = self.options.get("output") is not None
        batch, rows, ending = self._into_folder() if on_disk else self._into_memory()
        self._warn_if_cut_short(ending, len(batch if rows is None else rows))
        return self.result(batch, rows, ending.complete, self.stats(ending))

    def _into_memory(self) -> tuple[Batch, Array | None, Ending]:
        memory = MemoryBudget(self.settings.max_memory)
        collector = Collector(self.no_results(), memory)
        try:
            assignment = self.assignment(memory)
            with self.stopwatch.phase("search"):
                sink = assignment.sink_before(collector)
                if self.options.get("client") is None:
                    ending = self.ended_here(run(assignment.search, self.settings, sink, memory))
                else:
                    ending = on_cluster(self, assignment, sink)
        except LimitReached as reached:
            ending = self.ended_here(Outcome(reached.limit))
        with self.stopwatch.phase("order"):
            batch = collector.batch()
            return batch, self.order(batch), ending

    def _into_folder(self) -> tuple[Batch, Array | None, Ending]:
        stored, ending = into_folder(self)
        most, count = self.settings.max_results, min(len(stored), self.top or len(stored))
        if most is not None and count > most:
            ending.outcome.limit, count = "max_results", most
        return *stored.as_results(count), ending

    def stream(self) -> Iterator[Result]:
        """The results in small pieces, as they are found. A last, empty one has the stats."""
        for option in ("client", "output"):
            if self.options.get(option) is not None:
                raise TypeError(
                    f"{option} does not apply to {self.function}(), which streams from this "
                    f"process. Use {self.function.removeprefix('iter_')}() with output=folder."
                )
        return self._pieces()

    def _pieces(self) -> Iterator[Result]:
        try:
            batches = stream(self.search(MemoryBudget(self.settings.max_memory)), self.settings)
            try:
                while True:
                    batch = next(batches)
                    yield self.result(batch, np.arange(len(batch)), True, Stats())
            finally:
                batches.close()
        except StopIteration as end:
            outcome = end.value
        except LimitReached as reached:
            outcome = Outcome(reached.limit)
        ending = self.ended_here(outcome)
        self._warn_if_cut_short(ending, outcome.results)
        yield self.result(self.no_results(), np.arange(0), ending.complete, self.stats(ending))

    def _warn_if_cut_short(self, ending: Ending, results: int) -> None:
        if (limit := ending.outcome.limit) is None:
            return
        unit = {"timeout": " s", "max_memory": " bytes"}.get(limit, "")
        size = self.logbook.complete_up_to
        whole = "" if size is None else f"They are complete up to {counted(size, 'edge')}. "
        warn(
            f"The search stopped at {limit}={getattr(self.settings, limit):,}{unit} with "
            f"{counted(results, 'result')}, which are true but not all there are. "
            f"{whole}{self._remedy(limit)}",
            LimitWarning,
        )

    def _remedy(self, limit: str) -> str:
        remedy = f"Raise the limit, or {self.narrower}."
        if self.options.get("output") is None:
            return remedy
        if not isinstance(self.method, Resumable):
            return f"{remedy} The method {self.method.name!r} cannot resume, so it starts afresh."
        again = "The same call" if limit == "timeout" else "With a higher limit, it"
        return f"{again} goes on from what is in the output folder."
