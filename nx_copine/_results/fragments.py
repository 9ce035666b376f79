"""The result of `frequent_fragments`."""

from collections.abc import Hashable
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple, cast

import numpy as np

from nx_copine._adapters.molecules import MoleculeOriginals
from nx_copine._model.batch import Batch
from nx_copine._model.chemistry import Labelling
from nx_copine._model.ragged import Array
from nx_copine._plots.molecules import Cell, Picture, fragment_molecule, grid
from nx_copine._results.base import LazyColumn
from nx_copine._results.catalogue import Catalogue
from nx_copine._results.pattern import Pattern
from nx_copine._results.patterns import Patterns
from nx_copine._results.stats import Stats
from nx_copine._storage.contents import Contents
from nx_copine._storage.values import decode, encode
from nx_copine._support.checks import check_integer
from nx_copine._support.errors import counted

_SHOWN = 12


class Reading(NamedTuple):
    """How the molecules were read, and why some rows could not be."""

    labelling: Labelling
    invalid: dict[Hashable, str]
    invalid_against: dict[Hashable, str]

    def as_json(self) -> dict[str, Any]:
        return {
            "labelling": self.labelling._asdict(),
            "invalid": encode(tuple(self.invalid.items())),
            "invalid_against": encode(tuple(self.invalid_against.items())),
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "Reading":
        labelling: Any = {name: decode(value) for name, value in data["labelling"].items()}
        invalid: Any = map(decode, (data["invalid"], data["invalid_against"]))
        return cls(Labelling(**labelling), *map(dict, invalid))


class Fragment(Pattern):
    """A part that many molecules share: an element of :class:`Fragments`.

    It is a :class:`~nx_copine.Pattern` whose mappings lead to atom indices, and whose occurrences
    are :class:`Occurrence` tuples. A notebook draws it.
    """

    @cached_property
    def smarts(self) -> str:
        """A SMARTS that RDKit finds in just the molecules of :attr:`graph_ids`.

        It is the same for the same fragment in every run and data set.
        """
        return self._catalogue.smarts_writer.smarts(self._shape)

    def draw(self) -> Picture:
        """The fragment and its support, as the text of an SVG image that a notebook shows."""
        return grid("", [self._cell("")])

    def highlight(self, limit: int | None = _SHOWN) -> Picture:
        """The molecules that have the fragment, each with one occurrence highlighted.

        Parameters
        ----------
        limit : int or None
            How many molecules to draw, from the first. ``None`` draws all.

        Returns
        -------
        str
            The text of an SVG image, which a notebook shows.

        Examples
        --------
        >>> from nx_copine.chem import frequent_fragments
        >>> fragments = frequent_fragments(["Oc1ccccc1", "COc1ccccc1"], 2, kind="maximal")
        >>> fragments[0].highlight()[:4]
        '<svg'
        """
        collection, cells = self._catalogue.collection, []
        for position in self._graphs[: _checked(limit)].tolist():
            graph_id, atoms, bonds = next(self.occurrences(collection.ids[position]))
            molecule = cast(MoleculeOriginals, collection.originals).molecule(position)
            cells.append(Cell(molecule, [str(graph_id)], atoms, bonds))
        heading = f"In {counted(self.support, 'molecule')}"
        return grid(heading + _showing(len(cells), self.support), cells)

    def _cell(self, prefix: str) -> Cell:
        collection, contrast = self._catalogue.collection, self._catalogue.contrast
        legend = [f"{prefix}support {self.support:,}"]
        if contrast is not None:
            legend[0] += f" ({_percent(self.support, contrast.graph_count)})"
            against = cast(int, self.against_support)
            legend.append(f"against {against:,} ({_percent(against, contrast.against_count)})")
        labels = collection.node_labels, collection.edge_labels
        return Cell(fragment_molecule(self._shape, *labels), legend)

    def _repr_svg_(self) -> str:
        return str(self.draw())

    def __repr__(self) -> str:
        return f"<Fragment {self.smarts}, support {self.support:,}>"


class Fragments(Patterns):
    """What :func:`frequent_fragments` returns: :class:`~nx_copine.Patterns` of :class:`Fragment`.

    A notebook draws the first few. Its table begins with ``smarts``.
    """

    _noun = "fragment"
    _element_type = Fragment

    def __init__(
        self,
        batch: Batch,
        rows: Array | None,
        complete: bool,
        stats: Stats,
        catalogue: Catalogue,
        reading: Reading,
    ) -> None:
        super().__init__(batch, rows, complete, stats, catalogue)
        self._reading = reading

    @property
    def smarts(self) -> LazyColumn[str]:
        """Each fragment's :attr:`Fragment.smarts`, written on access."""
        return LazyColumn(self, lambda row: cast(Fragment, self._element(row)).smarts)

    @property
    def invalid(self) -> dict[Hashable, str]:
        """The ids of the rows that could not be read, each with the reason."""
        return dict(self._reading.invalid)

    @property
    def invalid_against(self) -> dict[Hashable, str]:
        """The same for the rows of `against`."""
        return dict(self._reading.invalid_against)

    def draw(self, limit: int | None = _SHOWN) -> Picture:
        """The fragments with their positions and supports.

        Parameters
        ----------
        limit : int or None
            How many to draw, from the first. ``None`` draws all.

        Returns
        -------
        str
            The text of an SVG image, which a notebook shows.

        Examples
        --------
        >>> from nx_copine.chem import frequent_fragments
        >>> "6 fragments, showing the first 2" in frequent_fragments(["NC=CO"], 1).draw(2)
        True
        """
        shown = cast(list[Fragment], list(self[: _checked(limit)]))
        cells = [fragment._cell(f"{at}: ") for at, fragment in enumerate(shown)]
        return grid(self._heading(len(cells)), cells)

    def _smarts(self) -> list[str]:
        maker, writer = self._catalogue.key_maker, self._catalogue.smarts_writer
        pieces = map(maker.recoded, self._code_pieces())
        return [writer.smarts(shape) for codes in pieces for shape in maker.codebook.shapes(codes)]

    def _table(self) -> dict[str, Any]:
        return {"smarts": self._smarts()} | super()._table()

    def _contents(self) -> Contents:
        contents = super()._contents()
        molecules = {"molecules": self._reading.as_json()}
        return replace(contents, properties=contents.properties | molecules)

    def _repr_svg_(self) -> str:
        return str(self.draw())

    def _repr_html_(self) -> str:
        return f'<div style="overflow-x:auto">{self.draw()}</div>'


def _checked(limit: int | None) -> int | None:
    return None if limit is None else check_integer("limit", limit, 1)


def _showing(shown: int, count: int) -> str:
    return f", showing the first {shown:,}" if shown < count else ""


def _percent(part: int, whole: int) -> str:
    return np.format_float_positional(100 * part / whole, 3, fractional=False, trim="-") + "%"
