"""Follows a Markdown page as a reader would: ``python pages.py PAGE``."""

import doctest
import re
import subprocess
import sys
import textwrap
from pathlib import Path

_FENCE = re.compile(r"^( *)(`{3,})([^`\n]*)\n(.*?)^\1\2 *$", re.MULTILINE | re.DOTALL)
_COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)", re.MULTILINE)


def blocks(text):
    """Each fenced block as its language, the number of lines before it, and its content."""
    for fence in _FENCE.finditer(text):
        yield fence[3].strip(), text.count("\n", 0, fence.start(4)), textwrap.dedent(fence[4])


def follow(page, namespace):
    """Run the page's Python blocks in `namespace`, and its ``$`` lines in a shell, in order."""
    for language, line, content in blocks(page.read_text(encoding="utf-8")):
        if language == "console":
            for command in _COMMAND.findall(content):
                subprocess.run(["bash", "-o", "pipefail", "-c", command], check=True)
        elif language in ("python", "pycon") and content.startswith(">>>"):
            test = doctest.DocTest([], {}, page.name, str(page), line, content)
            test.examples, test.globs = doctest.DocTestParser().get_examples(content), namespace
            runner = doctest.DocTestRunner(False, False, doctest.ELLIPSIS)
            if runner.run(test, clear_globs=False).failed:
                sys.exit(f"{page}:{line}: the page shows other output")
        elif language == "python":
            exec(compile("\n" * line + content, str(page), "exec"), namespace)


if __name__ == "__main__":
    follow(Path(sys.argv[1]), {"__name__": "__main__"})
