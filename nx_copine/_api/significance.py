"""Whether groups are larger than chance would make them."""

import random
from contextlib import closing
from typing import Any

import numpy as np

from nx_copine._analysis.null_model import NullModel, degree_bins
from nx_copine._analysis.permutations import mine, on_cluster, on_threads
from nx_copine._analysis.westfall_young import adjusted_p_values
from nx_copine._api.job import check_options
from nx_copine._cluster.checks import check_client
from nx_copine._model.methods import Closure
from nx_copine._model.ragged import Array
from nx_copine._parallel.progress import Progress
from nx_copine._parallel.settings import RunOptions, Settings
from nx_copine._results.groups import Groups, question_of
from nx_copine._support.checks import check_integer

Seed = int | np.random.Generator | np.random.RandomState | random.Random | None


def significance(
    groups: Groups,
    *,
    permutations: int = 999,
    seed: Seed = None,
    bin_size: int = 20,
    n_jobs: int | None = None,
    progress: bool | None = None,
    client: Any = None,
) -> Array:
    """Test whether each group is larger than chance would make a group with as many items.

    Each permutation shuffles whole itemsets among nodes of like degree, and mines again with the
    same `theta` and `min_size`. A group is compared with the largest shuffled group that has at
    least as many items, and the p-values are corrected across itemset sizes.

    Parameters
    ----------
    groups : Groups
        What :func:`ccig` returned, or any selection of it. The correction is always for the whole
        search, so a group has the same p-value after `top`, a slice or a filter.
    permutations : int
        Each costs about one search. The least p-value is ``1 / (permutations + 1)``.
    seed : int or random generator, optional
        The same integer gives the same values at any `n_jobs`, and on a cluster.
    bin_size : int
        The fewest nodes among which itemsets are shuffled. Neighbouring degrees are pooled until
        there are as many. 1 shuffles within each exact degree; ``len(G)`` ignores degree.
    n_jobs, progress
        See :doc:`/running`.
    client : distributed.Client, optional
        A Dask cluster to run the permutations on.

    Returns
    -------
    numpy.ndarray
        A family-wise p-value for each group. If items lie at random among nodes of like degree,
        the chance that any group at all has ``p <= alpha`` is at most ``alpha``.

    Raises
    ------
    ValueError
        If a limit cut the search for `groups` short.

    Examples
    --------
    >>> import networkx as nx
    >>> items = {node: {"x"} if node < 12 else {"y", node} for node in range(0, 100)}
    >>> groups = nx.copine.ccig(nx.cycle_graph(100), items, min_size=2)
    >>> groups.sizes, nx.copine.significance(groups, permutations=99, seed=1)
    (array([88, 12]), array([0.01, 1.  ]))

    Notes
    -----
    A low p-value says that so large a group is unlikely without some tie between edges and items.
    It does not say that these very nodes or items are the cause: see :doc:`/findings`. The
    correction is the single-step min-p method of P. H. Westfall and S. S. Young,
    *Resampling-Based Multiple Testing*, 1993.
    """
    _check_groups(groups)
    if client is not None:
        check_client(client)
    permutations = check_integer("permutations", permutations, 1)
    bin_size, entropy = check_integer("bin_size", bin_size, 1), _entropy(seed)
    options = RunOptions(n_jobs=n_jobs, progress=progress)
    settings = check_options("significance", options, Closure())
    if not len(groups):
        return np.empty(0)
    network, theta, min_size = question_of(groups)
    bins = degree_bins(network.degrees(), bin_size)
    model = NullModel(network, theta, min_size, bins, entropy)
    largest = _largest_groups(model, permutations, settings, client)
    return adjusted_p_values(largest, groups.sizes, groups.itemset_sizes - theta)


def _largest_groups(model: NullModel, permutations: int, settings: Settings, client: Any) -> Array:
    with Progress(settings.progress, "permutations", permutations) as progress:
        # The real network is mined anew, since the caller's selection may lack its largest groups.
        rows = list(mine(model, [None], settings))
        if client is None:
            pieces = on_threads(model, permutations, settings)
        else:
            pieces = on_cluster(model, permutations, client)
        with closing(pieces):
            for piece in pieces:
                rows.extend(piece)
                progress.show(len(rows) - 1)
    return np.array(rows)


def _check_groups(groups: object) -> None:
    if not isinstance(groups, Groups):
        raise TypeError(
            f"significance() takes what ccig() returned, not a {type(groups).__name__}. "
            "For a single group, pass groups[[i]]."
        )
    if not groups.complete:
        raise ValueError(
            "These groups are incomplete: max_results, timeout or max_memory cut their search "
            "short. significance() repeats the whole search for each permutation, so it needs one "
            "that can finish. Search again without the limit, or with a higher theta or min_size."
        )


def _entropy(seed: Seed) -> int:
    if isinstance(seed, random.Random):
        return seed.getrandbits(128)
    if isinstance(seed, np.random.Generator | np.random.RandomState):
        return int.from_bytes(seed.bytes(16))
    return _entropy(np.random.default_rng()) if seed is None else check_integer("seed", seed, 0)
