"""The ``nx-copine`` command. It loads NumPy and numba only once its arguments have parsed."""

from nx_copine._cli.entry import main

__all__ = ["main"]
