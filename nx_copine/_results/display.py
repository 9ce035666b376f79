"""Short tables of results, as text and as HTML."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from nx_copine._support.values import in_fixed_order

_CELL_WIDTH = 44


def text_table(heading: str, columns: Mapping[str, Sequence[Any]]) -> str:
    rows = _rows(columns)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return "\n".join([heading, *lines]) if len(rows) > 1 else heading


def html_table(heading: str, columns: Mapping[str, Sequence[Any]]) -> str:
    head, *body = _rows(columns)
    # The classes keep MathJax from reading a user's $...$ as a formula.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p>{escape(heading)}</p><table><thead>'
        f"{_html_row('th', head)}</thead><tbody>{''.join(_html_row('td', row) for row in body)}"
        "</tbody></table></div>"
    )


def _html_row(tag: str, cells: Sequence[str]) -> str:
    inner = "".join(f'<{tag} style="text-align:left">{escape(cell)}</{tag}>' for cell in cells)
    return f"<tr>{inner}</tr>"


def _rows(columns: Mapping[str, Sequence[Any]]) -> list[list[str]]:
    body = enumerate(zip(*columns.values(), strict=True))
    return [["", *columns], *([str(number), *map(_cell, row)] for number, row in body)]


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.3g}"
    if not isinstance(value, frozenset | list):
        return _clipped(value)
    members = in_fixed_order(value) if isinstance(value, frozenset) else value
    shown: list[str] = []
    for member in members:
        if shown and len(", ".join([*shown, _clipped(member)])) > _CELL_WIDTH:
            return ", ".join(shown) + f" +{len(members) - len(shown):,} more"
        shown.append(_clipped(member))
    return ", ".join(shown)


def _clipped(value: object) -> str:
    text = str(value)
    text = text if text.isprintable() else repr(text)
    return text if len(text) <= _CELL_WIDTH else text[: _CELL_WIDTH - 3] + "..."
