"""The static divisions of cmFSM (Yang et al., 2018).

Each deals the first branches ``0..count-1``, the likely largest first, to `workers` workers.
"""

from collections.abc import Callable, Iterable
from itertools import accumulate, pairwise

Shares = list[list[int]]


def equality(count: int, workers: int) -> Shares:
    """Unbroken runs whose lengths differ by at most one.

    >>> equality(7, 3)
    [[0, 1, 2], [3, 4], [5, 6]]
    """
    each, spare = divmod(count, workers)
    return _runs(count, (each + (worker < spare) for worker in range(workers - 1)))


def single(count: int, workers: int) -> Shares:
    """One branch each, and the rest to the last worker.

    >>> single(7, 3)
    [[0], [1], [2, 3, 4, 5, 6]]
    """
    return _runs(count, [1] * (workers - 1))


def increment(count: int, workers: int) -> Shares:
    """One branch, then two, then three, and the rest to the last worker.

    >>> increment(7, 3)
    [[0], [1, 2], [3, 4, 5, 6]]
    """
    return _runs(count, range(1, workers))


def circle(count: int, workers: int) -> Shares:
    """One branch at a time, along the workers and back again.

    >>> circle(7, 3)
    [[0, 5, 6], [1, 4], [2, 3]]
    """
    lap = 2 * workers
    return [
        sorted([*range(worker, count, lap), *range(lap - 1 - worker, count, lap)])
        for worker in range(workers)
    ]


def _runs(count: int, lengths: Iterable[int]) -> Shares:
    """Runs of these lengths for as long as branches last, and one more run of the rest."""
    cuts = [0, *accumulate(lengths), count]
    return [list(range(count)[first:stop]) for first, stop in pairwise(cuts)]


STATIC_DIVISIONS: dict[str, Callable[[int, int], Shares]] = {
    division.__name__: division for division in (equality, single, increment, circle)
}
