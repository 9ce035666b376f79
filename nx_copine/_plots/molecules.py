"""Fragments and molecules as SVG, drawn by RDKit."""

import textwrap
from collections.abc import Hashable, Sequence
from html import escape
from typing import Any, NamedTuple

from nx_copine._adapters.smiles import chem, quietly
from nx_copine._exports.smarts import atomic_number
from nx_copine._model.codes import Shape
from nx_copine._model.collection import Labels
from nx_copine._support.extras import require

_WIDTH, _HEIGHT, _LINE = 230, 170, 17  # of a drawing, and of a line of text
_COLUMNS = 4
_LETTERS = 32  # that fit under a drawing
_BOND_LENGTH = 26
_HIGHLIGHT = 1.0, 0.78, 0.35


class Picture(str):
    """The text of an SVG image. A notebook shows the image."""

    __slots__ = ()

    def _repr_svg_(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return f"<SVG picture of {len(self):,} characters>"


class Cell(NamedTuple):
    molecule: Any
    legend: Sequence[str]
    atoms: Sequence[int] = ()  # to highlight
    bonds: Sequence[int] = ()


def fragment_molecule(shape: Shape, node_labels: Labels, edge_labels: Labels) -> Any:
    """A Mol that shows what a fragment's labels say and no more. It is fit only for drawing."""
    molecule, types = chem().RWMol(), chem().BondType.names
    labels = list(map(node_labels.attributes, shape.node_labels))
    for label in labels:
        molecule.AddAtom(_atom(label))
    for source, target, number in shape.edges:
        name = edge_labels.attributes(number)["bond"]
        molecule.AddBond(source, target, types["ZERO" if name == "other" else name.upper()])
    molecule.UpdatePropertyCache(strict=False)
    chem().GetSymmSSSR(molecule)
    for atom, label in zip(molecule.GetAtoms(), labels, strict=True):
        # Only where no bond shows it.
        if label.get("aromatic") and not atom.GetIsAromatic():
            atom.SetProp("atomNote", "a")
        elif label.get("ring") and not (atom.IsInRing() or atom.GetIsAromatic()):
            atom.SetProp("atomNote", "R")
    return molecule


def _atom(label: dict[Hashable, Any]) -> Any:
    atom = chem().Atom(atomic_number(label.get("element", "*")))
    atom.SetFormalCharge(label.get("charge", 0))
    atom.SetNoImplicit(True)
    atom.SetNumExplicitHs(label.get("hydrogen_count", 0))
    return atom


def grid(heading: str, cells: Sequence[Cell]) -> Picture:
    """Drawings in rows, each above its legend."""
    columns = min(max(len(cells), 2 if heading else 1), _COLUMNS)
    titles = textwrap.wrap(heading, columns * _LETTERS)
    top = _LINE * len(titles) + 6 * bool(titles)
    tall = _HEIGHT + _LINE * max((len(cell.legend) for cell in cells), default=0) + 10
    parts = [_text(title, 6, _LINE * (line + 1), "start") for line, title in enumerate(titles)]
    for at, cell in enumerate(cells):
        left, upper = at % columns * _WIDTH, top + at // columns * tall
        parts.append(f'<g transform="translate({left},{upper})">{_drawing(cell)}</g>')
        for line, words in enumerate(cell.legend, 1):
            words = words if len(words) <= _LETTERS else words[: _LETTERS - 3] + "..."
            parts.append(_text(words, left + _WIDTH // 2, upper + _HEIGHT + _LINE * line, "middle"))
    width, height = columns * _WIDTH, top + -(-len(cells) // columns) * tall
    return Picture(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" class="tex2jax_ignore mathjax_ignore">'
        f'<rect width="{width}" height="{height}" fill="white"/>{"".join(parts)}</svg>'
    )


def _text(words: str, x: int, y: int, anchor: str) -> str:
    printable = words if words.isprintable() else repr(words)
    # As ASCII, the picture is right in whatever encoding it is saved.
    content = escape(printable).encode("ascii", "xmlcharrefreplace").decode()
    return (
        f'<text x="{x}" y="{y}" text-anchor="{anchor}" font-family="sans-serif" font-size="13" '
        f'fill="#222">{content}</text>'
    )


def _drawing(cell: Cell) -> str:
    """The elements of one drawing. Its letters are paths, so it holds no text of the user's."""
    draw = require("rdkit.Chem.Draw.rdMolDraw2D", "Drawing molecules")
    canvas, molecule = draw.MolDraw2DSVG(_WIDTH, _HEIGHT), chem().Mol(cell.molecule)
    molecule.RemoveAllConformers()  # they may be in three dimensions
    with quietly():
        try:
            molecule = draw.PrepareMolForDrawing(molecule, bool(cell.atoms), addChiralHs=False)
        except chem().KekulizeException:
            molecule = draw.PrepareMolForDrawing(molecule, False, addChiralHs=False)
        options = canvas.drawOptions()
        options.prepareMolsBeforeDrawing = options.clearBackground = False
        options.includeMetadata, options.fixedBondLength = False, _BOND_LENGTH
        options.setHighlightColour(_HIGHLIGHT)
        canvas.DrawMolecule(molecule, highlightAtoms=cell.atoms, highlightBonds=cell.bonds)
    canvas.FinishDrawing()
    text = canvas.GetDrawingText()
    return text[text.index(">", text.index("<svg")) + 1 : text.rindex("</svg>")]
