"""What the labels of atoms and bonds hold."""

from typing import NamedTuple

from nx_copine._model.collection import LabelNames
from nx_copine._support.checks import check_choice
from nx_copine._support.errors import brief, listing

ATOM_PROPERTIES = ("element", "charge", "aromatic", "ring", "hydrogen_count")
BOND_PROPERTIES = ("bond", "ring")

# Dative bonds are "other", with all rarer types: SMARTS cannot name one without its direction.
BOND_TYPES = ("single", "double", "triple", "quadruple", "aromatic", "other")

LARGEST_RING = 8


class Labelling(NamedTuple):
    """How molecules become labelled graphs. Properties are in the order of the lists above."""

    atom: tuple[str, ...] = ("element",)
    bond: tuple[str, ...] = ("bond",)
    explicit_hydrogens: bool = False

    @classmethod
    def from_options(cls, atom_label: object, hydrogens: str, rings: bool) -> "Labelling":
        """From the arguments of `frequent_fragments`."""
        check_choice("hydrogens", hydrogens, ("implicit", "explicit"))
        check_choice("rings", rings, (False, True))
        atom = _properties("atom_label", atom_label, ATOM_PROPERTIES)
        if hydrogens == "explicit" and "element" not in atom:
            raise ValueError(
                "hydrogens='explicit' needs 'element' in atom_label, or a hydrogen would look like "
                "any other atom."
            )
        return cls(atom, BOND_PROPERTIES if rings else ("bond",), hydrogens == "explicit")

    @classmethod
    def from_names(cls, node_label: LabelNames, edge_label: LabelNames) -> "Labelling":
        """From the arguments of `frequent_subgraphs`, where "label" stands for the default."""
        atom = "element" if node_label == "label" else node_label
        bond = "bond" if edge_label == "label" else edge_label
        return cls(
            _properties("node_label", atom, ATOM_PROPERTIES),
            _properties("edge_label", bond, BOND_PROPERTIES),
        )


def _properties(argument: str, chosen: object, offered: tuple[str, ...]) -> tuple[str, ...]:
    if chosen is None:
        return ()
    names = list(chosen) if isinstance(chosen, list | tuple | set | frozenset) else [chosen]
    for name in names:
        if not isinstance(name, str) or name not in offered:
            raise ValueError(
                f"For molecules, {argument} must be one of {listing(offered)}, a list of them, or "
                f"None, not {brief(name)}."
            )
    return tuple(name for name in offered if name in names)
