"""How a pattern's support in the mined graphs compares with its support in others."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nx_copine._model.ragged import Array

# Tables whose chances differ by less than this factor are equally likely, but for rounding.
_TIE = 1e-7


@dataclass(frozen=True)
class Contrast:
    """The sizes of the two collections. Its methods take each pattern's support in both."""

    graph_count: int
    against_count: int
    digest: str  # tells one `against` from another

    def odds_ratios(self, supports: Array, against: Array) -> Array:
        above = supports * (self.against_count - against).astype(np.float64)
        with np.errstate(divide="ignore", invalid="ignore"):
            return above / (against * (self.graph_count - supports).astype(np.float64))

    def p_values(self, supports: Array, against: Array) -> Array:
        """Fisher's exact test, two-sided: the chance of all tables that are no more likely."""
        totals, p_values = supports + against, np.empty(len(supports))
        order = np.argsort(totals)
        distinct, firsts = np.unique(totals[order], return_index=True)
        for total, rows in zip(distinct.tolist(), np.split(order, firsts)[1:], strict=True):
            least = max(0, total - self.against_count)
            chances = self._log_chances(np.arange(least, min(total, self.graph_count) + 1), total)
            rising = np.sort(chances)
            tails = np.cumsum(np.exp(rising))
            reach = np.searchsorted(rising, chances[supports[rows] - least] + _TIE, side="right")
            p_values[rows] = tails[reach - 1] / tails[-1]
        return p_values

    def _log_chances(self, supports: Array, total: int) -> Array:
        """The logarithms of the hypergeometric chances, relative to the highest."""
        against = total - supports
        cells = supports, against, self.graph_count - supports, self.against_count - against
        chances = -self._log_factorials[np.array(cells)].sum(axis=0)
        return chances - chances.max()

    @cached_property
    def _log_factorials(self) -> Array:
        count = max(self.graph_count, self.against_count) + 1
        return np.fromiter(map(math.lgamma, range(1, count + 1)), np.float64, count)


@dataclass(frozen=True, eq=False)
class Family:
    """All the tests of one search, which a selection of its results must not forget.

    Those that were not reported count as p = 1, which can only raise a q.
    """

    tests: int
    supports: Array  # the distinct pairs of supports that were reported
    against: Array
    counts: Array  # how many patterns have each

    @classmethod
    def of(cls, tests: int, supports: Array, against: Array) -> "Family":
        pairs, counts = np.unique(supports << 32 | against, return_counts=True)
        return cls(tests, pairs >> 32, pairs & (1 << 32) - 1, counts)

    def q_values(self, contrast: Contrast, supports: Array, against: Array) -> Array:
        """Benjamini and Hochberg's adjusted p-values, for some of the reported patterns."""
        p_values = contrast.p_values(self.supports, self.against)
        falling = np.argsort(-p_values)
        ranks = np.cumsum(self.counts[falling][::-1])[::-1]
        q_values = np.empty_like(p_values)
        q_values[falling] = np.minimum.accumulate(p_values[falling] * self.tests / ranks)
        at = np.searchsorted(self.supports << 32 | self.against, supports << 32 | against)
        return np.minimum(q_values[at], 1)

    def as_json(self) -> list[object]:
        return [self.tests, self.supports.tolist(), self.against.tolist(), self.counts.tolist()]

    @classmethod
    def from_json(cls, tests: int, *columns: list[int]) -> "Family":
        return cls(tests, *(np.array(column, np.int64) for column in columns))
