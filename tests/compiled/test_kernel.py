"""The cache of compiled code, tried on a copy of the tools with two small files added."""

import shutil
from pathlib import Path

import pytest

import nx_copine
from tests.support.processes import python

HELPER = """
from nx_copine._compiled.kernel import helper

@helper
def offset():
    return 1
"""
KERNEL = """
from nx_copine._compiled.kernel import kernel
from nx_copine._compiled.spans import spans
from nx_copine.middle import offset

@kernel
def read(values, index):
    return spans(values)[index] + offset()
"""
SCRIPT = """
import numpy as np
from nx_copine.outer import read
print(read(np.arange(9)[:3], {index}), "cached" if read.stats.cache_hits else "compiled")
"""


@pytest.fixture
def package(tmp_path):
    source, package = Path(nx_copine.__file__).parent, tmp_path / "nx_copine"
    for folder in ("_compiled", "_support"):
        shutil.copytree(source / folder, package / folder, ignore=lambda *_: ["__pycache__"])
    (package / "__init__.py").touch()
    (package / "inner.py").write_text(HELPER)
    (package / "middle.py").write_text("from nx_copine.inner import offset")
    (package / "outer.py").write_text(KERNEL)
    return package


def call(package, index=2, before="", **options):
    options = {"NUMBA_CACHE_DIR": "", "NUMBA_BOUNDSCHECK": "0"} | options
    return python("-B", "-c", before + SCRIPT.format(index=index), cwd=package.parent, **options)


def test_the_cache_lasts_until_any_helper_changes(package):
    assert call(package).stdout == "3 compiled\n"
    (package / "unrelated.py").write_text(HELPER)
    assert call(package).stdout == "3 cached\n"
    (package / "inner.py").write_text(HELPER.replace("1", "5"))
    assert call(package).stdout == "7 compiled\n"


def test_bounds_checks_never_get_unchecked_code_from_the_cache(package):
    assert call(package, 3).stdout == "4 compiled\n"
    for index in (3, -1):
        assert "IndexError" in call(package, index, check=False, NUMBA_BOUNDSCHECK="1").stderr


def test_with_nowhere_to_write_it_compiles_each_time(package):
    blocked = package / "__pycache__"
    blocked.touch()  # a file in a folder's place stops root too
    for _ in range(2):
        process = call(package, HOME=str(blocked), XDG_CACHE_HOME=str(blocked))
        assert (process.stdout, process.stderr) == ("3 compiled\n", "")


def test_only_a_wait_in_a_terminal_is_explained(package):
    terminal = "import nx_copine._support.terminal as t; t.is_interactive = lambda: True"
    assert call(package, before=terminal).stderr.count("compiling for this machine") == 1
    assert call(package, before=terminal).stderr == ""


def test_with_the_compiler_switched_off_it_says_what_to_do(package):
    assert "Unset NUMBA_DISABLE_JIT" in call(package, check=False, NUMBA_DISABLE_JIT="1").stderr
