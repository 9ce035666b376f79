"""The ``networkx.backend_info`` entry point. It runs in the middle of ``import networkx``."""

from contextlib import suppress
from typing import Any

from nx_copine._plugin.attach import attach_when_ready


def get_info() -> dict[str, Any]:
    from nx_copine._plugin.config import CopineConfig

    with suppress(Exception):  # nothing here is worth breaking `import networkx` for
        attach_when_ready()
    dispatched = ("ccig", "iter_ccig", "frequent_subgraphs", "iter_frequent_subgraphs")
    return {
        "backend_name": "copine",
        "project": "nx-copine",
        "package": "nx_copine",
        "short_summary": "Exact, parallel graph mining with numba.",
        "default_config": CopineConfig(),
        "functions": {f"copine_{name}": {} for name in dispatched},
    }
