"""From many groups to a few: `top`, the filters and the permutation test, each beside a search."""

from collections.abc import Iterator
from functools import partial

import nx_copine as copine
from benchmarks.harness import Figure, best_times, versus
from tests.support.real_data import network

_PERMUTATIONS = 19


def run() -> Iterator[Figure]:
    yield _top()
    yield from _filters()
    yield from _permutations("symatlas", 5)
    yield from _permutations("human_gtex", 1)


def _top() -> Figure:
    search = partial(copine.ccig, copine.prepare(network("lastfm")), theta=3, n_jobs=1)
    times = best_times({"top": partial(search, top=100), "all": search})
    return versus(times, "all", "top", "lastfm at θ = 3: all results / top=100", at_least=5)


def _filters() -> Iterator[Figure]:
    search = partial(copine.ccig, copine.prepare(network("symatlas")), theta=5, n_jobs=1)
    groups = search()
    filters = {"maximal()": groups.maximal}
    filters |= {f"distinct({share})": partial(groups.distinct, share) for share in (0.2, 0.5, 0.8)}
    times = best_times({"search": search} | filters, 5)
    for name in filters:
        yield versus(times, name, "search", f"symatlas at θ = 5: {name} / search", at_most=5)


def _permutations(name: str, theta: int) -> Iterator[Figure]:
    search = partial(copine.ccig, copine.prepare(network(name)), theta=theta, n_jobs=1)
    test = partial(copine.significance, search(), permutations=_PERMUTATIONS, seed=0)
    calls = {"search": search, "one": partial(test, n_jobs=1), "two": partial(test, n_jobs=2)}
    times = best_times(calls)
    times["each"] = times["one"] / _PERMUTATIONS  # with its share of all that the call does once
    what = f"{name} at θ = {theta}: "
    yield versus(times, "each", "search", what + "one permutation / search", at_most=1)
    yield versus(times, "one", "two", what + "significance, 1 thread / 2 threads")
