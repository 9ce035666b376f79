"""Exact, parallel graph mining for networkx and igraph.

networkx imports this file while it is itself being imported, so every name is loaded on first use.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

__version__ = "0.1.0"

_HOMES = {
    "ccig": "_api.ccig",
    "iter_ccig": "_api.ccig",
    "count_ccig": "_api.ccig",
    "prepare": "_api.ccig",
    "significance": "_api.significance",
    "frequent_subgraphs": "_api.frequent",
    "iter_frequent_subgraphs": "_api.frequent",
    "load": "_api.load",
    "read_network": "_readers.network",
    "read_graphs": "_readers.graphs",
    "Groups": "_results.groups",
    "Patterns": "_results.patterns",
    "Pattern": "_results.pattern",
    "Closure": "_model.methods",
    "Copine": "_model.methods",
    "GSpan": "_model.methods",
    "MoFa": "_model.methods",
    "CmFSM": "_model.methods",
    "CopineWarning": "_support.errors",
    "LimitWarning": "_support.errors",
}
_SUBMODULES = ("chem", "datasets", "igraph")

__all__ = list(_HOMES)

if _TYPE_CHECKING:
    import nx_copine.chem as chem  # noqa: F401
    import nx_copine.datasets as datasets  # noqa: F401
    import nx_copine.igraph as igraph  # noqa: F401
    from nx_copine._api.ccig import ccig as ccig
    from nx_copine._api.ccig import count_ccig as count_ccig
    from nx_copine._api.ccig import iter_ccig as iter_ccig
    from nx_copine._api.ccig import prepare as prepare
    from nx_copine._api.frequent import frequent_subgraphs as frequent_subgraphs
    from nx_copine._api.frequent import iter_frequent_subgraphs as iter_frequent_subgraphs
    from nx_copine._api.load import load as load
    from nx_copine._api.significance import significance as significance
    from nx_copine._model.methods import Closure as Closure
    from nx_copine._model.methods import CmFSM as CmFSM
    from nx_copine._model.methods import Copine as Copine
    from nx_copine._model.methods import GSpan as GSpan
    from nx_copine._model.methods import MoFa as MoFa
    from nx_copine._readers.graphs import read_graphs as read_graphs
    from nx_copine._readers.network import read_network as read_network
    from nx_copine._results.groups import Groups as Groups
    from nx_copine._results.pattern import Pattern as Pattern
    from nx_copine._results.patterns import Patterns as Patterns
    from nx_copine._support.errors import CopineWarning as CopineWarning
    from nx_copine._support.errors import LimitWarning as LimitWarning
else:

    def __getattr__(name: str) -> object:
        if name in _SUBMODULES:
            return _import_module(f"nx_copine.{name}")
        if name not in _HOMES:
            raise AttributeError(f"module 'nx_copine' has no attribute {name!r}")
        value = globals()[name] = getattr(_import_module(f"nx_copine.{_HOMES[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return sorted([*_HOMES, *_SUBMODULES, "__version__"])
