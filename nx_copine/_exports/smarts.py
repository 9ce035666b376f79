"""Fragments as SMARTS that match just the molecules whose graphs have them."""

from collections.abc import Hashable, Iterator
from itertools import count
from typing import Any

from nx_copine._adapters.smiles import chem
from nx_copine._model.codes import Shape
from nx_copine._model.collection import Labels

_BONDS = {"single": "-", "double": "=", "triple": "#", "quadruple": "$", "aromatic": ":"}
_BONDS["other"] = "&".join(f"!{symbol}" for symbol in _BONDS.values())

_HYDROGEN = "#1"


class SmartsWriter:
    """Writes shapes that are numbered by a depth-first walk, in the order of that walk."""

    def __init__(self, node_labels: Labels, edge_labels: Labels) -> None:
        self._atoms = [_atom(node_labels.attributes(n)) for n in range(len(node_labels.values))]
        self._bonds = [_bond(edge_labels.attributes(n)) for n in range(len(edge_labels.values))]

    def smarts(self, shape: Shape) -> str:
        atoms = [list(self._atoms[label]) for label in shape.node_labels]
        is_hydrogen = [tests[0] == _HYDROGEN for tests in atoms]
        if all(is_hydrogen):
            return f"[!{_HYDROGEN}&!H0]"
        # Hydrogens are written as counts, which match whether or not a molecule has them as atoms.
        hydrogens = [count() for _ in atoms]
        children: list[list[tuple[str, int]]] = [[] for _ in atoms]
        closures: list[list[tuple[str, int]]] = [[] for _ in atoms]
        for edge, (source, target, label) in enumerate(shape.edges):
            if is_hydrogen[source] or is_hydrogen[target]:
                heavy = target if is_hydrogen[source] else source
                atoms[heavy].append(f"!H{next(hydrogens[heavy])}")
            elif source < target:
                children[source].append((self._bonds[label], target))
            else:
                closures[source].append((self._bonds[label], edge))
                closures[target].append((self._bonds[label], edge))
        return "".join(_walk(is_hydrogen.index(False), atoms, children, closures))


def _walk(
    root: int,
    atoms: list[list[str]],
    children: list[list[tuple[str, int]]],
    closures: list[list[tuple[str, int]]],
) -> Iterator[str]:
    open_rings: dict[int, int] = {}
    stack: list[int | str] = [root]
    while stack:
        vertex = stack.pop()
        if isinstance(vertex, str):
            yield vertex
            continue
        yield f"[{'&'.join(atoms[vertex])}]"
        taken = set(open_rings.values())
        for bond, edge in closures[vertex]:
            if edge in open_rings:
                yield bond + _ring_number(open_rings.pop(edge))
            else:
                open_rings[edge] = next(number for number in count(1) if number not in taken)
                taken.add(open_rings[edge])
                yield _ring_number(open_rings[edge])
        for at, (bond, child) in enumerate(reversed(children[vertex])):
            stack += [")", child, f"({bond}"] if at else [child, bond]


def _ring_number(number: int) -> str:
    return str(number) if number < 10 else f"%{number}" if number < 100 else f"%({number})"


def atomic_number(symbol: str) -> int:
    return 0 if symbol == "*" else chem().GetPeriodicTable().GetAtomicNumber(symbol)


def _atom(label: dict[Hashable, Any]) -> list[str]:
    tests = [f"#{atomic_number(label['element'])}" if "element" in label else f"!{_HYDROGEN}"]
    if "charge" in label:
        tests.append(f"{label['charge']:+d}")
    if "aromatic" in label:
        tests.append("a" if label["aromatic"] else "A")
    if "ring" in label:
        tests.append("R" if label["ring"] else "!R")
    if "hydrogen_count" in label:
        tests.append(f"H{label['hydrogen_count']}")
    return tests


def _bond(label: dict[Hashable, Any]) -> str:
    return _BONDS[label["bond"]] + {None: "", True: "&@", False: "&!@"}[label.get("ring")]
