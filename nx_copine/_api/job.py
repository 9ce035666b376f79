"""One call's search, from its checked options to its results. Both kinds of mining use it."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, ClassVar, Generic, TypeVar

import numpy as np

from nx_copine._api.spread import check_spread, into_folder, on_cluster
from nx_copine._cluster.shift import Sieve
from nx_copine._model.batch import Batch
from nx_copine._model.methods import Method
from nx_copine._model.ragged import Array
from nx_copine._parallel.limits import LimitReached, MemoryBudget
from nx_copine._parallel.running import run, stream
from nx_copine._parallel.scheduler import Outcome
from nx_copine._parallel.search import Search, Sink
from nx_copine._parallel.settings import RunOptions, Settings
from nx_copine._parallel.sinks import Collector
from nx_copine._plugin.dispatch import configured_n_jobs
from nx_copine._results.base import Results
from nx_copine._results.stats import Stats, Stopwatch
from nx_copine._storage.contents import Contents
from nx_copine._support.errors import LimitWarning, counted, listing, warn

Result = TypeVar("Result", bound=Results[Any])


def check_options(function: str, options: RunOptions, method: Method) -> Settings:
    """The scheduler's settings from the ``**run`` keywords of `function`."""
    known = RunOptions.__annotations__
    for name in options:
        if name in vars(method) or name in ("sharing", "abort", "embeddings", "merge_after"):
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
    """Subclasses check their arguments and convert their input when they are made."""

    narrower: ClassVar[str]  # how to ask for less, for the warning at a limit
    tested: int | None = None  # `Report.tested` of all shifts, if the search ran in shifts
    top: int | None = None  # only so many of the first results are wanted

    def __init__(self, function: str, method: Method, options: RunOptions) -> None:
        self.function, self.method, self.options = function, method, options
        self.settings = check_options(function, options, method)
        self.stopwatch = Stopwatch()
        self.threads = self.settings.n_jobs  # that searched; a cluster has its own number

    @abstractmethod
    def search(self, memory: MemoryBudget) -> Search:
        """The search, ready to run."""

    @abstractmethod
    def no_results(self) -> Batch:
        """An empty batch with the columns that the search gives."""

    @abstractmethod
    def order(self, batch: Batch) -> Array:
        """The rows of `batch` that are results, in result order."""

    @abstractmethod
    def result(self, batch: Batch, rows: Array, complete: bool, stats: Stats) -> Result:
        """The object that the caller gets."""

    def sieve(self) -> Sieve | None:
        """Makes what stands between the search and any sink. It pickles, for a cluster."""
        return None

    def sink(self, search: Search, collector: Sink) -> Sink:
        """What stands between the search and the collector."""
        sieve = self.sieve()
        return collector if sieve is None else sieve(search, collector)

    def arguments(self) -> dict[str, Any]:
        """As JSON data, the arguments that decide the results but that these do not know."""
        return {} if self.top is None else {"top": self.top}

    def contents(self) -> Contents:
        """What the output folder holds beside the results."""
        contents = self._nothing(Outcome())._contents()
        return replace(contents, settings=contents.settings | self.arguments())

    def collect(self) -> Result:
        """Run the search and keep its results."""
        check_spread(self.options, self.method)
        if self.options.get("output") is not None:
            return self._collect_on_disk()
        memory = MemoryBudget(self.settings.max_memory)
        collector = Collector(self.no_results(), memory)
        try:
            with self.stopwatch.phase("prepare"):
                search = self.search(memory)
            with self.stopwatch.phase("search"):
                sink = self.sink(search, collector)
                if self.options.get("client") is None:
                    outcome = run(search, self.settings, sink, memory)
                else:
                    outcome = on_cluster(self, search, sink)
        except LimitReached as reached:
            outcome = Outcome(reached.limit)
        with self.stopwatch.phase("order"):
            batch = collector.batch()
            rows = self.order(batch)
        self.warn_if_cut_short(outcome, len(rows))
        return self.result(batch, rows, outcome.limit is None, self.stats(outcome))

    def _collect_on_disk(self) -> Result:
        stored, outcome = into_folder(self)
        most, count = self.settings.max_results, min(len(stored), self.top or len(stored))
        if most is not None and count > most:
            outcome.limit, count = "max_results", most
        elif outcome.limit == "max_results" and not outcome.leftover:
            outcome.limit = None
        self.warn_if_cut_short(outcome, count)
        return self._nothing(outcome)._backed_by(stored, count)

    def _nothing(self, outcome: Outcome) -> Result:
        none = np.arange(0)
        return self.result(self.no_results(), none, outcome.limit is None, self.stats(outcome))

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
        self.warn_if_cut_short(outcome, outcome.results)
        yield self._nothing(outcome)

    def stats(self, outcome: Outcome) -> Stats:
        seconds = dict(self.stopwatch.seconds)
        return Stats(seconds, outcome.visited, outcome.splits, outcome.idle_seconds, self.threads)

    def what_is_whole(self) -> str:
        """For the warning at a limit: a sentence on which results are all there, if any are."""
        return ""

    def warn_if_cut_short(self, outcome: Outcome, results: int) -> None:
        if outcome.limit is not None:
            value = getattr(self.settings, outcome.limit)
            unit = {"timeout": " s", "max_memory": " bytes"}.get(outcome.limit, "")
            remedy = f"{self.what_is_whole()} Raise the limit, or {self.narrower}.".lstrip()
            if self.options.get("output") is not None:
                again = "The same call" if outcome.limit == "timeout" else "With a higher limit, it"
                remedy = f"{again} goes on from what is in the output folder."
            warn(
                f"The search stopped at {outcome.limit}={value:,}{unit} with "
                f"{counted(results, 'result')}, which are true but not all there are. {remedy}",
                LimitWarning,
            )
