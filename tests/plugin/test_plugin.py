import pickle
import sys
from types import ModuleType

import networkx as nx
import pytest

import nx_copine as copine
from nx_copine._plugin import attach, dispatch
from tests.support.processes import python


@pytest.mark.parametrize(
    "first",
    [
        "import networkx",
        "import nx_copine",
        "import networkx.algorithms.copine",
        "from networkx import copine",
    ],
)
def test_any_first_import_is_silent_light_and_attaches(first, tmp_path):
    script = f"""
import sys
finders = list(sys.meta_path)
{first}
import networkx as nx
assert nx.copine is nx.algorithms.copine is sys.modules["nx_copine"]
assert not {{"numpy", "numba", "tqdm"}} & set(sys.modules)
assert not [f for f in sys.meta_path if f not in finders]
"""
    process = python("-W", "error", "-c", script, cwd=tmp_path)
    assert process.stdout + process.stderr == ""


def test_a_function_may_be_imported_before_networkx(tmp_path):
    script = """
from nx_copine import ccig
import networkx as nx
print(len(ccig(nx.path_graph(2), {0: [1], 1: [1]}, backend="copine")), nx.copine.ccig is ccig)
"""
    assert python("-W", "error", "-c", script, cwd=tmp_path).stdout.split() == ["1", "True"]


def test_a_failure_to_attach_does_not_break_networkx(tmp_path):
    script = """
from nx_copine._plugin import attach
attach._attach = lambda: 1 / 0
import networkx as nx
print(hasattr(nx, "copine"), len(nx.path_graph(3)))
"""
    assert python("-W", "error", "-c", script, cwd=tmp_path).stdout.split() == ["False", "3"]


def test_it_yields_to_a_copine_of_networkxs_own(tmp_path, monkeypatch):
    (tmp_path / "copine.py").touch()
    for name in ("networkx", "networkx.algorithms"):
        module = ModuleType(name)
        module.__path__ = [str(tmp_path)] if "." in name else []
        monkeypatch.setitem(sys.modules, name, module)
    attach.attach_when_ready()
    assert not hasattr(sys.modules["networkx"], "copine")
    assert not hasattr(sys.modules["networkx.algorithms"], "copine")


def test_names_are_listed_and_unknown_ones_refused():
    assert set(copine.__all__) < set(dir(copine))
    with pytest.raises(AttributeError, match="no attribute 'cig'"):
        copine.cig  # noqa: B018


@pytest.mark.parametrize("backend", [None, "networkx", "copine"])
def test_dispatch_sees_edits_and_leaves_nothing_on_the_graph(paper, backend):
    assert len(nx.algorithms.copine.ccig(paper, "items", theta=2, backend=backend)) == 9
    paper.nodes["v2"]["items"].add("i2")
    groups = nx.algorithms.copine.ccig(paper, "items", theta=2, backend=backend)
    assert {"v1", "v2", "v3", "v4"} in groups.nodesets
    assert len(list(copine.iter_ccig(paper, theta=2, backend=backend))) == len(groups)
    assert paper.graph == paper.__networkx_cache__ == {}


def test_the_backend_serves_the_call(paper, monkeypatch):
    monkeypatch.setitem(dispatch.implementations, "copine_ccig", lambda *_, **__: "served")
    assert copine.ccig(paper, backend="copine") == "served"
    with pytest.raises(ImportError, match="'absent'"):
        copine.ccig(paper, backend="absent")


def test_as_the_preferred_backend_it_leaves_other_algorithms_alone(tmp_path):
    script = """
import networkx as nx
G = nx.path_graph(3)
print(nx.is_connected(G), len(nx.copine.ccig(G, {0: [1], 1: [1]})))
"""
    process = python("-W", "error", "-c", script, cwd=tmp_path, NETWORKX_BACKEND_PRIORITY="copine")
    assert process.stdout.split() == ["True", "1"]


def test_without_the_private_decorator_a_function_stays_plain(monkeypatch):
    monkeypatch.delattr(nx, "_dispatchable")
    monkeypatch.setattr(dispatch, "implementations", {})
    assert dispatch.dispatchable(len) is len


def test_a_dispatched_function_can_be_sent_to_a_new_process(tmp_path):
    script = f"import pickle; print(pickle.loads({pickle.dumps(copine.ccig)}).__name__)"
    assert python("-c", script, cwd=tmp_path).stdout == "ccig\n"


def test_the_config_gives_the_default_threads(paper):
    config = nx.config.backends.copine
    with config(n_jobs=5):
        assert copine.ccig(paper).stats.n_jobs == 5
        assert copine.ccig(paper, n_jobs=1).stats.n_jobs == 1
    assert config.n_jobs == -1


@pytest.mark.parametrize(("value", "error"), [(0, ValueError), ("2", TypeError), (None, TypeError)])
def test_the_config_refuses_a_bad_value(value, error):
    with pytest.raises(error, match="n_jobs must be"):
        nx.config.backends.copine.n_jobs = value
    assert nx.config.backends.copine.n_jobs == -1
