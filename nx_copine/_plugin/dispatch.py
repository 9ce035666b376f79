"""The one place that uses networkx's private dispatch decorator."""

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

import networkx as nx

Function = TypeVar("Function", bound=Callable[..., Any])

implementations: dict[str, Callable[..., Any]] = {}


def dispatchable(function: Function) -> Function:
    """Register `function` with networkx as ``copine_<name>``, and give it ``backend=``."""
    name = f"copine_{function.__name__}"
    implementations[name] = function
    try:
        # With no declared graph argument, networkx converts and caches nothing. Its cache would
        # go stale when a node's items are edited in place, and is stored on the caller's graph.
        dispatched = nx._dispatchable(function, name=name, graphs=None)
    except (AttributeError, KeyError, TypeError):  # a later networkx, or a reloaded module
        return function
    dispatched.__doc__ = inspect.getdoc(function)
    return dispatched


def configured_n_jobs() -> int:
    """``nx.config.backends.copine.n_jobs``. A source tree that is not installed has no config."""
    return getattr(getattr(nx.config.backends, "copine", None), "n_jobs", -1)
