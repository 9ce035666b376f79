from pathlib import Path

import nbformat
import pytest

from tests.support.processes import python

NOTEBOOKS = sorted((Path(__file__).parents[2] / "examples").glob("*.ipynb"))

EXECUTE = """
import sys, nbclient, nbformat
notebook = nbformat.read(sys.argv[1], 4)
nbclient.execute(notebook, timeout=900)
nbformat.write(notebook, "executed.ipynb")
"""


def outputs(path):
    return [output for cell in nbformat.read(path, 4).cells for output in cell.get("outputs", ())]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)
def test_a_notebook_is_stored_bare_and_draws_when_run(path, tmp_path):
    assert not outputs(path)
    python("-c", EXECUTE, path, cwd=tmp_path)
    shown = outputs(tmp_path / "executed.ipynb")
    assert any("image/svg+xml" in output.get("data", ()) for output in shown)
    assert not any("Warning" in output.get("text", "") for output in shown)
