"""Whether a person is watching."""

import sys


def in_notebook() -> bool:
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


def is_interactive() -> bool:
    """True in a terminal or a notebook; false in a pipe, a log or a test."""
    isatty = getattr(sys.stderr, "isatty", None)
    return in_notebook() or (isatty is not None and isatty())
