"""Lists as Python, NumPy, pandas, R and JSON print them."""

import ast
import json
import re
import warnings
from typing import Any

from nx_copine._readers.header import is_number

CUT = "..."  # what NumPy and pandas print for the middle of a long array

_QUOTED = r"""(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_MEMBER = re.compile(rf"""{_QUOTED}|[^\s,'"]+""")
_QUOTED_MEMBERS = re.compile(rf"{_QUOTED}(?:[\s,]+(?:{_MEMBER.pattern}))*,?")
_NUMPY_SCALAR = re.compile(rf"\bnp\.\w+\(({_QUOTED}|[^()]*)\)")
_WRAPPED = re.compile(r"<\w+>\n(\[.*\])\nLength: [^\n]*|frozenset\((\{.*\})\)|c(\(.*\))", re.DOTALL)
_EMPTY = ("()", "set()", "frozenset()", "character(0)")


def members(cell: str) -> list[str] | None:
    """The members of the list in `cell`, or None if it holds no list."""
    if cell in _EMPTY:
        return []
    if wrapped := _WRAPPED.fullmatch(cell):
        cell = wrapped[wrapped.lastindex or 0]
    if cell[:1] + cell[-1:] not in ("[]", "{}", "()"):
        return None
    inside = _NUMPY_SCALAR.sub(r"\1", cell[1:-1]).strip()
    if _QUOTED_MEMBERS.fullmatch(inside):
        return [_unquoted(member) for member in _MEMBER.findall(inside)]
    if cell[0] == "(":  # many names are in parentheses
        return None
    if ":" in inside and isinstance(mapping := _evaluated(f"{{{inside}}}"), dict):
        return [str(key) for key, has in mapping.items() if has]
    if inside[:1] == inside[-1:] == "'":  # pandas does not escape a quote within
        return re.split(r"',\s+'", inside[1:-1])
    is_array = all(is_number(part) or part == CUT for part in inside.split())
    return inside.split(None if is_array and "," not in inside else ",")


def _unquoted(member: str) -> str:
    if member[0] not in "'\"":
        return member
    text = _evaluated(member) if "\\" in member else None
    return text if isinstance(text, str) else member[1:-1]


def _evaluated(text: str) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of a backslash that escapes nothing
        for evaluate in json.loads, ast.literal_eval:
            try:
                return evaluate(text)
            except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
                continue
    return None
