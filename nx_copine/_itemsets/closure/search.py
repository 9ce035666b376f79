"""The closure engine as a search for the scheduler."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from nx_copine._itemsets.closure.closing import signatures_of
from nx_copine._itemsets.closure.state import WIDE_WORDS, new_state
from nx_copine._itemsets.closure.step import begin_task, step
from nx_copine._itemsets.closure.tasks import LONE_NODES, Branches, cut
from nx_copine._itemsets.transactions import reduce_network
from nx_copine._model.batch import Batch
from nx_copine._model.network import ItemNetwork
from nx_copine._model.ragged import Array, Ragged
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.search import DONE, NEEDS_ROOM, PACE, Context

_NOTHING = np.empty(0, np.int32)


class ClosureSearch:
    """With `keep` false it stores no groups, and its batches are tallies by itemset size."""

    def __init__(
        self,
        network: ItemNetwork,
        theta: int,
        min_size: int,
        n_jobs: int,
        memory: MemoryBudget,
        keep: bool = True,
    ) -> None:
        self.node_items, self.item_count = network.items, network.item_count
        self.signatures = signatures_of(network.items)
        self.theta, self.keep = theta, keep
        self.min_size = np.array([min_size], np.int64)  # may be raised while the search runs
        self.edges, self.lone_nodes = reduce_network(network, theta, n_jobs, memory)

    @property
    def branch_count(self) -> int:
        """How many first branches there are, for a static division. The likely largest is 0."""
        return self.item_count + 1

    def branches(self, chosen: Sequence[int]) -> list[Array]:
        """The chosen first branches as tasks."""
        items = self.item_count - 1 - np.asarray(chosen, np.int64)
        tasks = [Branches(_NOTHING, items[items >= 0], _NOTHING).packed()]
        return [*tasks, LONE_NODES] if (items < 0).any() else tasks

    def roots(self) -> list[Array]:
        return self.branches(range(self.branch_count))

    def worker(self, context: Context) -> "ClosureWorker":
        return ClosureWorker(self, context)


class ClosureWorker:
    def __init__(self, search: ClosureSearch, context: Context) -> None:
        self._search, self._memory = search, context.memory
        self._state = new_state(
            search.node_items,
            search.signatures,
            search.item_count,
            search.edges,
            search.min_size,
            context.signal,
            PACE.room,
        )
        self._state.scalars["theta"], self._state.scalars["keep"] = search.theta, search.keep
        self._root_nodes = _NOTHING
        self._lone: Batch | None = None
        if not step.signatures:  # type: ignore[attr-defined]
            begin_task(self._state, np.zeros(search.node_items.row_count, np.bool_), 0)
            step(self._state, 1)

    @property
    def visited(self) -> int:
        return int(self._state.scalars["visited"][0])

    def start(self, task: Array) -> None:
        if not len(task):
            return self._report_lone_nodes()
        state = self._state
        common, items, self._root_nodes = Branches.unpack(task)
        state.common[: len(common)] = common
        state.wanted[: self._search.item_count] = False
        state.wanted[items] = True
        inside = np.full(len(state.vertices), not len(self._root_nodes))
        inside[self._root_nodes] = True
        begin_task(state, inside, len(common))

    def _report_lone_nodes(self) -> None:
        nodes = self._search.lone_nodes if self._search.min_size[0] <= 1 else _NOTHING
        items, found = self._search.node_items.take(nodes), self._state.found
        self._state.scalars["visited"] += len(nodes)
        if self._search.keep:
            self._lone = Batch(nodes=Ragged.of_singles(nodes), items=items)
        else:
            counts = np.bincount(items.lengths, minlength=len(found.counts))
            found.counts[:] += counts
            np.maximum(found.largest, counts > 0, out=found.largest)

    def step(self, budget: int) -> bool:
        status = step(self._state, budget)
        if status == NEEDS_ROOM:
            self._grow()
        return status == DONE

    def _grow(self) -> None:
        state, grown = self._state, self._memory.grown
        if state.wide.depth[0] or state.narrow.depth[0]:
            # Both alike, so that whatever frame fits the wide block can move to the narrow one.
            length = 2 * len(state.wide.column_items) + 1
            wide, narrow = (
                block._replace(
                    columns=grown(block.columns, length * words),
                    column_items=grown(block.column_items, length),
                )
                for block, words in ((state.wide, WIDE_WORDS), (state.narrow, 1))
            )
            self._state = state._replace(wide=wide, narrow=narrow)
        else:
            names = ("parts", "members", "links", "heads", "wanted")
            longer: dict[str, Any] = {name: grown(getattr(state, name), 0) for name in names}
            self._state = state._replace(**longer)

    def collect(self, last: bool) -> Batch | None:
        found, scalars = self._state.found, self._state.scalars
        if not self._search.keep:
            return self._tally() if last else None
        if self._lone is not None:
            lone, self._lone = self._lone, None
            return lone
        rows, scalars["results"] = int(scalars["results"][0]), 0
        return Batch(nodes=found.nodes.head(rows), items=found.items.head(rows)) if rows else None

    def _tally(self) -> Batch:
        found = self._state.found
        return Batch(
            counts=Ragged.of_singles(found.counts), largest=Ragged.of_singles(found.largest)
        )

    def split(self, how: str) -> Array | None:
        return next(cut(self._state, self._root_nodes, how), None)

    def suspend(self) -> list[Array]:
        state = self._state
        tasks = list(cut(state, self._root_nodes, None))
        state.scalars["levels"] = state.wide.depth[0] = state.narrow.depth[0] = 0
        return tasks
