"""What the command says on standard error."""

import re
import sys
from argparse import Namespace

_QUOTED = r"""(?<![\w'])'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_VALUE = rf"{_QUOTED}|\([^)]*\)|\w+(?:[.,]\d+)*"
# An option's name, with or without a value. Quoted text and paths are matched, to pass over them.
_MENTION = re.compile(
    rf"{_QUOTED}|\S*[/\\]\S*|(?<![\w.-])(?P<name>[a-z_]+)(?:=(?P<value>{_VALUE}))?(?![\w(-]|\.\w)"
)
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")
_ADVICE_ENDS = ("pass ", " or ", "higher ")


class Console:
    def __init__(self, options: Namespace) -> None:
        self._quiet = options.quiet
        self._options = set(vars(options)) - {"edges", "items", "file", "command"}

    def say(self, summary: str) -> None:
        if not self._quiet:
            _print(summary)

    def problem(self, kind: str, message: str) -> None:
        _print(f"nx-copine: {kind}: {_MENTION.sub(self._as_option, message)}")

    def _as_option(self, mention: re.Match[str]) -> str:
        """The library's ``edge_columns=(1, 2)`` is the command's ``--edge-columns 1 2``."""
        name, value = mention["name"], mention["value"]
        if name not in self._options:
            return mention[0]
        flag = name.replace("_", "-")
        if value is None:  # a plain word such as "format" may be just a word
            before, after = mention.string[: mention.start()], mention.string[mention.end() :]
            is_option = "_" in name or before.lower().endswith(_ADVICE_ENDS)
            return f"--{flag}" if is_option or after.startswith(" must") else name
        if value in ("True", "False", "None"):
            return f"--{flag}" if value == "True" else f"--no-{flag}"
        if value[0] == "(":
            return f"--{flag} {value[1:-1].replace(',', '')}"
        return f"--{flag} {value.replace(',', '') if value[0].isdigit() else value}"


def _print(text: str) -> None:
    """A file's control characters are shown, since a terminal would obey them."""
    print(_CONTROL.sub(lambda found: repr(found[0])[1:-1], text), file=sys.stderr, flush=True)
