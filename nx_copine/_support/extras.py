"""Libraries that only some features need."""

import sys
from importlib import import_module
from typing import Any

_EXTRA_OF = {
    "dask": "dask",
    "distributed": "dask",
    "filelock": "parquet",
    "igraph": "igraph",
    "matplotlib": "plot",
    "openpyxl": "excel",
    "pandas": "pandas",
    "pyarrow": "parquet",
    "rdkit": "chem",
    "scipy": "scipy",
    "sklearn": "chem",
}


def require(module: str, purpose: str) -> Any:
    """Import `module`, or say how to install what `purpose` needs."""
    library = module.partition(".")[0]
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        if (error.name or library).partition(".")[0] != library:
            raise
        raise ModuleNotFoundError(
            f"{purpose} needs {library}. Install it with: "
            f'pip install "nx-copine[{_EXTRA_OF[library]}]"',
            name=library,
        ) from None


def is_instance(value: object, module: str, name: str) -> bool:
    """Whether `value` is a `module.name`, without importing a library that nobody has used."""
    kind = getattr(sys.modules.get(module), name, None)
    return kind is not None and isinstance(value, kind)
