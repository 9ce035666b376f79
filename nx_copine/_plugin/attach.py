"""Makes this package ``nx.algorithms.copine`` and ``nx.copine``.

networkx has no way for a plugin to add a name, and calls plugins before ``networkx.algorithms``
exists. So a finder that finds nothing watches imports until it does, sets the names and leaves.
"""

import sys
from contextlib import suppress


class _Watcher:
    def find_spec(self, *request: object) -> None:
        if "networkx.algorithms" in sys.modules:
            # A new list, since the import that called us is still looping over the old one.
            sys.meta_path = [finder for finder in sys.meta_path if finder is not self]
            with suppress(Exception):
                _attach()


def attach_when_ready() -> None:
    if "networkx.algorithms" in sys.modules:
        _attach()
    else:
        sys.meta_path = [_Watcher(), *sys.meta_path]


def _attach() -> None:
    from importlib.machinery import PathFinder

    parents = [sys.modules["networkx"], sys.modules["networkx.algorithms"]]
    for parent in parents:
        if "copine" in vars(parent) or PathFinder.find_spec("copine", parent.__path__):
            return  # networkx has a `copine` of its own
    for parent in parents:
        vars(parent)["copine"] = sys.modules[f"{parent.__name__}.copine"] = sys.modules["nx_copine"]
