"""A call of `frequent_fragments`, checked and converted."""

from dataclasses import replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from nx_copine._adapters.molecules import invalid_rows, read_molecules, report_invalid
from nx_copine._api.frequent_job import FrequentJob
from nx_copine._model.batch import Batch
from nx_copine._model.chemistry import Labelling
from nx_copine._model.codes import Codebook
from nx_copine._model.collection import Collection
from nx_copine._model.ragged import Array
from nx_copine._parallel.settings import RunOptions
from nx_copine._results.fragments import Fragments, Reading
from nx_copine._results.stats import Stats
from nx_copine._subgraphs.database import Database, build_database
from nx_copine._subgraphs.matcher.find import finished
from nx_copine._subgraphs.matcher.hosts import build_hosts
from nx_copine._subgraphs.question import ALL, Question
from nx_copine._subgraphs.sieve.core import with_only
from nx_copine._subgraphs.sieve.search import Conditions
from nx_copine._support.checks import check_choice
from nx_copine._support.errors import counted, warn
from nx_copine.chem._core import as_core, core_graph


class FragmentJob(FrequentJob):
    """Its arguments are those of `frequent_fragments`."""

    def __init__(
        self,
        molecules: Any,
        min_support: Any,
        run: RunOptions,
        *,
        kind: str = "all",
        min_edges: int = 1,
        max_edges: int | None = None,
        rings: bool = False,
        core: Any = None,
        against: Any = None,
        max_against_support: Any = None,
        atom_label: object = "element",
        hydrogens: str = "implicit",
        errors: str = "warn",
        method: object = "auto",
    ) -> None:
        check_choice("errors", errors, ("warn", "raise"))
        self._errors, self._rings = errors, rings
        self._labelling = labelling = Labelling.from_options(atom_label, hydrogens, rings)
        self._core_graph = None if core is None else core_graph(core, labelling)
        read = partial(read_molecules, molecules, labelling)
        others = None if against is None else partial(read_molecules, against, labelling, "against")
        question = min_support, min_edges, max_edges, kind
        super().__init__(
            "frequent_fragments", read, *question, method, run, others, max_against_support
        )
        self._core = None if core is None else as_core(self._core_graph, self.collection)

    def check_input(self, against: Collection | None) -> None:
        read = {"molecules": self.collection, "against": against}
        report_invalid(read, self._errors, "They are left out, and the result lists them.")
        self.reading = Reading(self._labelling, *map(invalid_rows, read.values()))

    @cached_property
    def _mined(self) -> Collection:
        """With a core, the molecules that lack it are emptied."""
        if self._core is None:
            return self.collection
        holders = finished(self._core.holders(self.collection.table))
        if len(holders) < self.question.min_support <= self.graph_count():
            warn(
                f"The core is in {counted(len(holders), 'molecule')}, and min_support asks for "
                f"{self.question.min_support:,}. Its elements and bond types must match, and "
                "aromatic is a type of its own."
            )
        return replace(self.collection, table=with_only(self.collection.table, holders))

    @cached_property
    def prepared(self) -> tuple[Database, Codebook]:
        return build_database(self._mined, self.question.min_support, self.settings.n_jobs)

    @cached_property
    def _is_ring(self) -> Array:
        """By kind of edge."""
        labels, codebook = self.collection.edge_labels, self.prepared[1]
        in_ring = [labels.attributes(label)["ring"] for label in codebook.edge_labels.tolist()]
        return np.array(in_ring, np.bool_)[codebook.kinds["label"]]

    def conditions(self) -> Conditions | None:
        codebook = self.prepared[1]
        if not self._rings:
            return self._core and Conditions(codebook, self.question, self._core)
        mined = None if self.question.kind == ALL else build_hosts(self._mined.table, codebook)
        return Conditions(codebook, self.question, self._core, self._is_ring, mined)

    def engine_question(self) -> Question:
        question, guide = self.question, self.question.guide
        if self._rings:  # the engine's own test would count half a ring as an extension
            guide = guide._replace(is_ring=self._is_ring, kind=question.kind)
            question = question._replace(kind=ALL)
        if self._core is not None:
            guide = guide._replace(
                cores=self._core.node_sets(self._mined.table),
                last_first_kind=self._core.last_first_kind(self.prepared[1]),
            )
        return question._replace(guide=guide)

    def arguments(self) -> dict[str, Any]:
        graph = self._core_graph
        core = graph and {
            "atoms": list(graph.nodes.values()),
            "bonds": list(map(list, graph.edges(data=True))),
        }
        return super().arguments() | {"core": core}

    def result(self, batch: Batch, rows: Array | None, complete: bool, stats: Stats) -> Fragments:
        return Fragments(batch, rows, complete, stats, self.catalogue, self.reading)
