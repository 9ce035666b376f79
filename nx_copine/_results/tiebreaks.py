"""What orders results whose counts are equal. A folder stores it, to sort without reading them."""

import numpy as np

from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array
from nx_copine._results.order import digest_rows


def tiebreaks(batch: Batch) -> Array:
    are_patterns = "codes" in batch.columns
    digests = np.empty(len(batch), np.uint64)
    digest_rows(batch["codes" if are_patterns else "nodes"], are_patterns, 0, len(batch), digests)
    return digests
