"""The two decorators of compiled code, and the key of its cache."""

import hashlib
import re
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
from numba.core import event

from nx_copine._support.terminal import is_interactive

Function = TypeVar("Function", bound=Callable[..., Any])

_ROOT = Path(__file__).parents[2]
_OWN_IMPORT = re.compile(rb"^from (nx_copine[\w.]*) import", re.MULTILINE)

if numba.config.DISABLE_JIT:
    raise ImportError("nx-copine's searches exist only compiled. Unset NUMBA_DISABLE_JIT.")


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the GIL and is cached on disk."""
    # numba names a cache file after its function, and notices changes to that function's file
    # alone. With the digest in the name, a change to any helper compiles afresh too.
    function.__qualname__ += "_" + source_digest(function.__module__)
    try:
        return numba.njit(function, nogil=True, cache=True, error_model="numpy")
    except RuntimeError:  # nowhere to write a cache
        return numba.njit(function, nogil=True, error_model="numpy")


def helper(function: Function) -> Function:
    """Compile a function that only kernels call. It is inlined, and cached as part of them."""
    return numba.njit(
        function,
        forceinline=True,
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        error_model="numpy",
    )


@cache
def source_digest(module: str) -> str:
    """A digest of `module` and of all that it imports from this package, however indirectly."""
    modules = [module]
    digest = hashlib.sha256(b"checked" if numba.config.BOUNDSCHECK else b"")
    for name in modules:
        source = _source(name)
        digest.update(source)
        imported = dict.fromkeys(map(bytes.decode, _OWN_IMPORT.findall(source)))
        modules += [other for other in imported if other not in modules]
    return digest.hexdigest()[:12]


@cache
def _source(module: str) -> bytes:
    path = _ROOT.joinpath(*module.split(".")).with_suffix(".py")
    return path.read_bytes() if path.is_file() else b""


class _CompileNotice(event.Listener):
    """Explains the first call's wait. numba fires this event only when its cache misses."""

    said = False

    def on_start(self, compiling: Any) -> None:
        ours = compiling.data["dispatcher"].py_func.__module__.startswith("nx_copine.")
        if ours and not self.said and is_interactive():
            self.said = True
            print("nx-copine: compiling for this machine; later runs skip this.", file=sys.stderr)

    def on_end(self, compiling: Any) -> None:
        pass


event.register("numba:compile", _CompileNotice())
