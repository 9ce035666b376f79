"""The graphs that patterns are compared with."""

import hashlib
from fractions import Fraction
from typing import NamedTuple

from nx_copine._adapters.molecules import invalid_rows
from nx_copine._analysis.contrast import Contrast
from nx_copine._api.support import at_most, check_support
from nx_copine._model.codes import Codebook
from nx_copine._model.collection import Collection, GraphTable, Labels
from nx_copine._subgraphs.matcher.hosts import Hosts, build_hosts, relabelled
from nx_copine._support.errors import listing, warn


class Against(NamedTuple):
    table: GraphTable  # with the label numbers of the mined collection
    contrast: Contrast
    most: int  # graphs that a result may be in

    @classmethod
    def of(cls, mined: Collection, other: Collection, most: int | Fraction) -> "Against":
        count, against_count = (len(c.ids) - len(invalid_rows(c)) for c in (mined, other))
        if not against_count:
            raise ValueError(
                "against has nothing to compare with. Give it graphs, or leave it out."
            )
        if count:
            _check_alike(mined, other)
        table = relabelled(other, mined.node_labels, mined.edge_labels)
        digest = hashlib.sha256()
        for array in table[:-1]:
            digest.update(array.astype("<i8").data)
        contrast = Contrast(count, against_count, digest.hexdigest())
        return cls(table, contrast, at_most(most, against_count))

    def hosts(self, codebook: Codebook) -> Hosts:
        return build_hosts(self.table, codebook)


def check_against(is_given: bool, max_against_support: object) -> int | Fraction:
    """The bound as a count or a share. No bound is the share 1."""
    if max_against_support is None:
        return Fraction(1)
    if not is_given:
        raise ValueError("max_against_support needs against=, the graphs to count patterns in.")
    return check_support("max_against_support", max_against_support, least=0)


def _check_alike(mined: Collection, other: Collection) -> None:
    """Or no pattern could occur in `other`, and each would look like a finding."""
    if mined.table.directed != other.table.directed:
        which = "are not" if mined.table.directed else "are"
        raise ValueError(
            f"The graphs of against {which} directed, unlike those that are mined. "
            "Convert one side with to_undirected()."
        )
    for noun in ("node", "edge"):
        name = f"{noun}_labels"
        both_have_some = all(len(getattr(c.table, name)) for c in (mined, other))
        if both_have_some:
            _check_labels(noun, getattr(mined, name), getattr(other, name))


def _check_labels(noun: str, ours: Labels, theirs: Labels) -> None:
    if (ours.names is None) != (theirs.names is None):
        which = "no labels" if theirs.names is None else "labels"
        raise ValueError(
            f"The {noun}s of against have {which}, unlike those that are mined. "
            f"Label both, or pass {noun}_label=None."
        )
    ours_are_text, theirs_are_text = (
        {isinstance(value, str) for value in labels.values} for labels in (ours, theirs)
    )
    if ours_are_text.isdisjoint(theirs_are_text):
        warn(
            f"No {noun} label of against is in the graphs that are mined: it has "
            f"{listing(theirs.values, 3)}, and they have {listing(ours.values, 3)}. Write both "
            "in the same way, or every pattern will look rare."
        )
