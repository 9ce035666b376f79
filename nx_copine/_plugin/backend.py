"""The ``networkx.backends`` entry point, which serves ``backend="copine"``."""

from collections.abc import Callable
from typing import Any

from nx_copine._plugin.dispatch import implementations


class _Backend:
    """Works on the caller's graphs as they are: each call reads them into arrays afresh."""

    @staticmethod
    def convert_from_nx(graph: Any, **options: Any) -> Any:
        return graph

    @staticmethod
    def convert_to_nx(result: Any, **options: Any) -> Any:
        return result

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name not in implementations:
            raise AttributeError(name)
        return implementations[name]


backend = _Backend()
