"""The arguments that both commands take."""

from argparse import ArgumentParser, ArgumentTypeError, BooleanOptionalAction, Namespace
from collections.abc import Callable
from dataclasses import fields
from fractions import Fraction
from typing import Any

from nx_copine._model.methods import Method, resolve_method

Adder = Callable[..., object]  # a group's add_argument
Methods = tuple[type[Method], ...]

_SETTINGS = {
    "balance": "who splits a stack: the idle thread or the busy one",
    "split": "which open branches are given away",
    "division": "how work is divided on a cluster",
    "sharing": "how threads share the itemset table",
    "abort": "give up a subtree once it proves redundant",
    "embeddings": "keep lists of embeddings (default: while they fit)",
    "merge_after": "fragments that a thread holds before it merges them",
}


def support(text: str) -> int | float | Fraction:
    """``"25"`` is a number of graphs; ``"2%"`` and ``"0.02"`` are shares."""
    try:
        if not text.endswith("%"):
            return int(text) if text.isdecimal() else float(text)
        share = Fraction(str(float(text[:-1]))) / 100
    except ValueError:
        share = Fraction(-1)
    if not 0 <= share <= 1:
        raise ArgumentTypeError(f"give a number of graphs, or a share such as 2%, not {text!r}")
    return share


def given(options: Namespace, *names: str) -> dict[str, Any]:
    """Those of the named options that the user gave, so that the library's defaults hold."""
    values = {name: getattr(options, name) for name in names}
    return {name: value for name, value in values.items() if value is not None}


def used(options: Namespace, *names: str) -> list[str]:
    """Those of the names that the user gave a value or a switch for."""
    return [name for name, value in given(options, *names).items() if value is not False]


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def add_output(parser: ArgumentParser, extensions: str) -> Adder:
    add = parser.add_argument_group("output").add_argument
    add(
        "-o",
        "--output",
        action="append",
        default=[],
        metavar="OUT",
        help=f"a file ending in {extensions}; or a folder, where the same command resumes. "
        "It may be given more than once (default: standard output)",
    )
    add("--to", metavar="FORMAT", help="the format of standard output or a pipe (default: tsv)")
    add(
        "--order",
        choices=("auto", "sorted", "found"),
        default="auto",
        help="sorted holds all results in memory, and found holds none (default: auto, which sorts "
        "unless there are very many)",
    )
    add("-q", "--quiet", action="store_true", help="print no summary")
    return add


def add_input(parser: ArgumentParser) -> Adder:
    about = "Needed only if a message asks. A COLUMN is a name, or a number from 1."
    add = parser.add_argument_group("reading", about).add_argument
    add("--encoding", metavar="NAME", help="such as cp1252")
    add("--delimiter", metavar="MARK", help="what separates cells: a character, tab or space")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    return add


def add_running(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("running").add_argument
    add("-j", "--n-jobs", type=int, metavar="N", help="threads (default: every core)")
    add("--max-results", type=int, metavar="N", help="stop at this many results")
    add("--timeout", type=float, metavar="SECONDS", help="stop the search after this long")
    add("--max-memory", metavar="SIZE", help="stop at this much memory, such as 2GB")
    add("--progress", action=BooleanOptionalAction, help="show a bar (default: in a terminal)")
    add("--scheduler", metavar="ADDRESS", help="search on this Dask scheduler's workers")


def add_method(parser: ArgumentParser, methods: Methods) -> None:
    add = parser.add_argument_group("method", "All give the same results.").add_argument
    names = ["auto", *(method.name for method in methods)]
    add("--method", choices=names, default="auto", help=f"(default: auto, which is {names[1]})")
    for setting, owners in _settings(methods).items():
        choices = list(dict.fromkeys(c for m in owners for c in m._choices.get(setting, ())))
        how: dict[str, Any] = {"choices": choices} if choices else {"type": int, "metavar": "N"}
        if True in choices:
            how = {"action": BooleanOptionalAction}
        only = f"{', '.join(method.name for method in owners)}: " * (len(owners) < len(methods))
        add(flag(setting), help=only + _SETTINGS[setting], **how)


def chosen_method(options: Namespace, methods: Methods) -> Any:
    method = type(resolve_method(options.method, methods, options.command))
    return method(**given(options, *_settings(methods)))


def _settings(methods: Methods) -> dict[str, list[type[Method]]]:
    """Each setting, and the methods that have it."""
    owners: dict[str, list[type[Method]]] = {}
    for method in methods:
        for field in fields(method):  # type: ignore[arg-type]
            owners.setdefault(field.name, []).append(method)
    return owners
