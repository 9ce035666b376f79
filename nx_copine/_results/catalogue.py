"""What the patterns of one search share."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property

from nx_copine._analysis.contrast import Contrast, Family
from nx_copine._exports.smarts import SmartsWriter
from nx_copine._model.codes import Codebook
from nx_copine._model.collection import Collection
from nx_copine._subgraphs.keys import KeyMaker
from nx_copine._support.errors import brief, listing


@dataclass(frozen=True, eq=False)
class Catalogue:
    """The collection that was mined, and what the search's codes stand for."""

    collection: Collection
    codebook: Codebook
    contrast: Contrast | None = None  # where the patterns were counted in other graphs too
    family: Family | None = None  # where they are a saved selection of such a search

    @cached_property
    def key_maker(self) -> KeyMaker:
        return KeyMaker(self.codebook, self.collection.node_labels, self.collection.edge_labels)

    @cached_property
    def smarts_writer(self) -> SmartsWriter:
        """Only for molecules."""
        return SmartsWriter(self.collection.node_labels, self.collection.edge_labels)

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        return {graph_id: position for position, graph_id in enumerate(self.collection.ids)}

    def position(self, graph_id: Hashable) -> int:
        if graph_id not in self._positions:
            raise KeyError(
                f"No graph has the id {brief(graph_id)}. The ids are the positions or keys of the "
                f"collection: {listing(self.collection.ids, 5)}."
            )
        return self._positions[graph_id]
