"""What the README, the manual and the examples tell a reader to run, runs."""

from pathlib import Path

import pytest

from tests.support import pages
from tests.support.processes import python

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = sorted((ROOT / "examples").glob("*.py"))


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_a_page_can_be_followed(page, tmp_path):
    assert "Traceback" not in python("-P", pages.__file__, page, cwd=tmp_path).stderr


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.name)
def test_an_example_prints_or_writes_something(example, tmp_path):
    assert python(example, cwd=tmp_path).stdout or any(tmp_path.iterdir())


def test_blocks_run_in_order_and_share_their_names_and_folder(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "```python\nword = 'one'\n```\n"
        "```console\n$ echo two \\\n  > file\nnot a command\n```\n"
        "```sh\nfalse\n```\n"
        "- In a list:\n  ```python\n  print(word, open('file').read())\n  ```\n"
        "```python\n>>> word\n'one'\n```\n"
    )
    assert python("-P", pages.__file__, page, cwd=tmp_path).stdout.split() == ["one", "two"]


@pytest.mark.parametrize("block", ["python\n1 / 0", "console\n$ false | cat", "python\n>>> 1\n2"])
def test_a_broken_block_fails_its_page(block, tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"```{block}\n```\n")
    assert python("-P", pages.__file__, page, cwd=tmp_path, check=False).returncode
