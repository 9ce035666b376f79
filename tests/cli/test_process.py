"""What only a process of its own can show."""

import os
import re
import shlex
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

from nx_copine._cli.parser import build_parser
from tests.support.clusters import wait_until
from tests.support.files import EDGES, ITEMS, put
from tests.support.processes import python

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and /dev/stdin")


@contextmanager
def started(*arguments, **environment):
    command = [sys.executable, "-m", "nx_copine", *map(str, arguments)]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, env=os.environ | environment, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.fixture
def endless(tmp_path):
    """Arguments for 2**40 groups: a complete graph in which each node lacks one item."""
    pairs = [(u, v) for u in range(40) for v in range(40) if u != v]
    path = put(tmp_path, "pairs.tsv", "".join(f"{u}\t{v}\n" for u, v in pairs))
    return "ccig", path, path, "--quiet", "--n-jobs", 1


@pytest.mark.parametrize("command", [[], ["ccig"], ["fsm"]])
def test_help_shows_examples_and_loads_nothing_heavy(command):
    ended = python("-X", "importtime", "-m", "nx_copine", *command, "--help")
    assert not re.search(r"\| +(numba|numpy|networkx)$", ended.stderr, re.MULTILINE)
    examples = re.findall(r"^  nx-copine (.*)", ended.stdout, re.MULTILINE)
    assert len([build_parser().parse_args(shlex.split(line)) for line in examples]) >= 4


@posix
def test_a_closed_pipe_ends_an_endless_search_quietly(endless):
    with started(*endless) as process:
        assert process.stdout.readline().startswith(b"size\t")
        process.stdout.close()
        assert (process.wait(120), process.stderr.read()) == (0, b"")


@posix
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_leaves_the_old_file_and_no_other(number, endless, tmp_path):
    old = put(tmp_path, "old.tsv", "old")
    with started(*endless, "--order", "found", "-o", old) as process:
        wait_until(lambda: any(file.stat().st_size for file in tmp_path.glob(".partial*")))
        process.send_signal(number)
        assert (process.wait(60), process.stderr.read()) == (128 + number, b"")
    assert sorted(file.name for file in tmp_path.iterdir()) == ["old.tsv", "pairs.tsv"]
    assert old.read_text() == "old"


@posix
def test_standard_input_is_read_and_output_is_utf8_in_any_locale():
    ascii_locale = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    with started("ccig", EDGES, "-", "--top", 1, **ascii_locale) as process:
        out, _ = process.communicate(ITEMS.read_text().replace("i1", "é").encode(), timeout=120)
    assert out.decode().splitlines()[1] == "6\t1\tv1|v2|v3|v4|v5|v6\té"
