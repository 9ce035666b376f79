"""Sorting inside kernels, with no allocation and no recursion."""

from typing import Any

from nx_copine._compiled.kernel import helper


@helper
def sort_prefix(values: Any, length: int) -> None:
    """Sort ``values[:length]`` in place (Shell's method)."""
    gap = 1
    while gap * 9 < length:
        gap = gap * 3 + 1
    while gap > 0:
        for start in range(gap, length):
            value, at = values[start], start
            while at >= gap and values[at - gap] > value:
                values[at] = values[at - gap]
                at -= gap
            values[at] = value
        gap //= 3
