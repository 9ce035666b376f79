"""The null model: whole itemsets, shuffled among nodes of like degree."""

from dataclasses import dataclass

import numpy as np

from nx_copine._itemsets.tally import tally
from nx_copine._model.network import ItemNetwork
from nx_copine._model.ragged import Array
from nx_copine._parallel.settings import Settings


@dataclass(frozen=True, eq=False)
class NullModel:
    """All that a thread or a cluster's worker needs to make and mine any one permutation."""

    network: ItemNetwork
    theta: int
    min_size: int
    bins: Array  # each node's
    entropy: int

    def shuffled(self, permutation: int) -> ItemNetwork:
        """Each permutation has a random stream of its own, so it is the same wherever it runs."""
        rng = np.random.default_rng(np.random.SeedSequence(self.entropy, spawn_key=[permutation]))
        mixed = rng.permutation(len(self.bins))
        donors = np.empty_like(mixed)
        donors[_by_bin(self.bins)] = mixed[_by_bin(self.bins[mixed])]
        return self.network._replace(items=self.network.items.take(donors))

    def largest(self, permutation: int | None, settings: Settings) -> Array:
        """The size of the largest group with at least θ, θ + 1, ... items. None is no shuffle."""
        network = self.network if permutation is None else self.shuffled(permutation)
        exactly = tally(network, self.theta, self.min_size, settings).largest
        return np.maximum.accumulate(exactly[::-1])[::-1][self.theta :]


def degree_bins(degrees: Array, bin_size: int) -> Array:
    """Each node's bin. From the hubs down, a bin takes whole degrees until it has `bin_size` nodes.

    The few nodes left over join the last bin.
    """
    _, ranks, counts = np.unique(-degrees, return_inverse=True, return_counts=True)
    bins, full, held = [], 0, 0
    for count in counts.tolist():
        bins.append(full)
        held += count
        if held >= bin_size:
            full, held = full + 1, 0
    # NumPy sorts 8 and 16 bits by radix, in linear time.
    return np.minimum(bins, max(full - 1, 0)).astype(np.min_scalar_type(full))[ranks]


def _by_bin(bins: Array) -> Array:
    return np.argsort(bins, kind="stable")
