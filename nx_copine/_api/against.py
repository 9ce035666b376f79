"""The graphs that patterns are compared with."""

import hashlib
from fractions import Fraction
from typing import NamedTuple

from nx_copine._adapters.molecules import invalid_rows
from nx_copine._analysis.contrast import Contrast
from nx_copine._api.support import at_most, check_support
from nx_copine._model.codes import Codebook
from nx_copine._model.collection import Collection, GraphTable
from nx_copine._subgraphs.matcher.hosts import Hosts, build_hosts, relabelled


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
        ours, theirs = (getattr(c, name).names is not None for c in (mined, other))
        if both_have_some and ours != theirs:
            raise ValueError(
                f"The {noun}s of against have {'labels' if theirs else 'no labels'}, unlike those "
                f"that are mined. Label both, or pass {noun}_label=None."
            )
