"""Family-wise p-values by the single-step min-p method of Westfall and Young (1993).

The real network is ranked as one of the permutations, and every step treats all of them alike.
That makes the test exact for any number of permutations.
"""

import numpy as np

from nx_copine._model.ragged import Array


def adjusted_p_values(largest: Array, sizes: Array, columns: Array) -> Array:
    """The p-value of a group of each of `sizes`, compared with its one of `columns`.

    `largest` has a row for the real network and one for each permutation, in any order, and a
    column for each number of items. It holds the size of the largest group with at least as many.
    """
    ordered = np.sort(largest, axis=0)
    best = np.min(list(map(_scores, largest.T, ordered.T)), axis=0)
    scores = np.empty(len(sizes))
    for column in np.unique(columns):
        chosen = columns == column
        scores[chosen] = _scores(sizes[chosen], ordered[:, column])
    return np.searchsorted(np.sort(best), scores, side="right") / len(largest)


def _scores(sizes: Array, null: Array) -> Array:
    """How many of the ascending `null` reach each size, and a fraction to break ties. Low is rare.

    Every column has a record, so by counts alone as many permutations as there are columns could
    tie with the most extreme group. The fraction is lower the further a size lies above the mean.
    """
    reaching = len(null) - np.searchsorted(null, sizes)
    # The added node keeps a column that hardly varies from making one more node look extreme.
    excess = np.maximum(sizes - null.mean(), 0) / (null.std() + 1)
    return reaching + 1 / (2 + excess)
