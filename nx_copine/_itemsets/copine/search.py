"""COPINE as a search for the scheduler."""

import numpy as np

from nx_copine._itemsets.copine.itemsets import signatures_of
from nx_copine._itemsets.copine.state import NONE, Network, new_state
from nx_copine._itemsets.copine.step import step
from nx_copine._itemsets.copine.table import Table, copy_entries
from nx_copine._itemsets.copine.tasks import ALL_IDS, Task, begin_task, divide_ids, open_next_loop
from nx_copine._itemsets.transactions import reduce_network
from nx_copine._model.batch import Batch
from nx_copine._model.methods import Copine
from nx_copine._model.network import ItemNetwork, simple_edges
from nx_copine._model.ragged import Array, Ragged
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.search import DONE, NEEDS_ROOM, PACE, Context, divide

_NO_NODES, _NO_WORDS = np.empty(0, np.int32), np.empty(0, np.int64)


class CopineSearch:
    def __init__(
        self, network: ItemNetwork, theta: int, min_size: int, method: Copine, memory: MemoryBudget
    ) -> None:
        self.theta, self.method, self.item_count = theta, method, network.item_count
        self.min_size = np.array([min_size], np.int64)  # may be raised while the search runs
        neighbours = _useful_neighbours(network, theta, memory)
        self.network = Network(neighbours, network.items, signatures_of(network.items))

    def roots(self) -> list[Task]:
        nodes = np.flatnonzero(self.network.items.lengths >= self.theta).astype(np.int32)
        return [Task(_NO_NODES, _NO_WORDS, nodes, ALL_IDS, None)]

    def worker(self, context: Context) -> "CopineWorker":
        return CopineWorker(self, context)


def _useful_neighbours(network: ItemNetwork, theta: int, memory: MemoryBudget) -> Ragged:
    """No result holds, or can grow along, an edge whose ends share fewer than θ items."""
    used = memory.used
    edges, _ = reduce_network(network, theta, 1, memory)
    memory.release(memory.used - used)
    useful = simple_edges(edges.sources, edges.targets, network.node_count)
    return network._replace(edges=useful).neighbours()


class CopineWorker:
    def __init__(self, search: CopineSearch, context: Context) -> None:
        self._sharing, self._memory = search.method.sharing, context.memory
        self._state = new_state(
            search.network, search.item_count, search.min_size, context.signal, PACE.room
        )
        self._scalars = self._state.scalars[0]
        self._listing = np.empty_like(self._state.taken)
        self._ids = ALL_IDS
        self._table: Table | None = None
        self._compile()
        self._scalars["theta"], self._scalars["abort"] = search.theta, search.method.abort
        self._scalars["has_table"] = self._sharing != "none"

    def _compile(self) -> None:
        begin_task(self._state, _NO_NODES, _NO_WORDS)
        step(self._state, 1)
        open_next_loop(self._state, self._listing)
        if self._sharing == "replicated":
            copy_entries(_NO_WORDS, _NO_WORDS, _NO_WORDS)

    @property
    def visited(self) -> int:
        return int(self._scalars["visited"])

    def start(self, task: Task) -> None:
        if self._sharing != "none" and (task.table is None or task.table is not self._table):
            self._use(task.table or Table(len(self._listing), self._memory))
        self._ids, self._scalars["task"] = task.ids, task.ids.start
        begin_task(self._state, task.path, task.path_ids)
        self._set_branches(task.branches)

    def _use(self, table: Table) -> None:
        self._table, self._scalars["used"] = table, 0
        self._state = self._state._replace(
            entries=table.entries, alarms=table.alarms, space=_NO_WORDS
        )

    def _set_branches(self, branches: Array) -> None:
        self._state = self._state._replace(branches=np.ascontiguousarray(branches))
        self._scalars["next_branch"] = 0

    def step(self, budget: int) -> bool:
        table = self._table
        if table is None:
            return step(self._state, budget) == DONE
        self._scalars["settled"] = table.settled_before(self._ids)
        status = step(self._state, budget)
        if status == NEEDS_ROOM:
            self._state = self._state._replace(space=table.new_space(int(self._scalars["wanted"])))
            self._scalars["used"] = 0
        elif status == DONE and self._sharing == "shared":
            table.note_done(self._ids)
        elif status == DONE:
            table.discard()
            self._table = None
        return status == DONE

    def collect(self, last: bool) -> Batch | None:
        nodes, items = self._state.found_nodes, self._state.found_items
        rows, self._scalars["results"] = int(self._scalars["results"]), 0
        return Batch(nodes=nodes.head(rows), items=items.head(rows)) if rows else None

    def split(self, how: str) -> Task | None:
        if len(self._ids) < 2:
            return None
        branches = self._oldest_iterations()
        oldest, depth, pending = self._scalars[["oldest", "depth", "pending"]].item()
        busy = oldest < depth or pending != NONE
        kept, given = divide(branches, how, busy)
        if not len(given):
            return None
        self._set_branches(kept)
        ids = self._ids
        if self._table is not None and self._sharing == "shared":
            # Halving would use the ids up after 63 of the roots, so those get equal shares.
            shares = (1, 1) if oldest else (len(kept) + busy, len(given))
            self._ids, ids = divide_ids(ids, *shares)
            self._table.note_split(self._ids, ids)
        path = self._state.frames[1 : oldest + 1]
        nodes, path_ids = path["node"].astype(np.int32), path["task"].copy()
        return Task(nodes, path_ids, given, ids, self._table_to_give())

    def _oldest_iterations(self) -> Array:
        """Those not yet begun, of the oldest loop that has any."""
        branches = self._state.branches[self._scalars["next_branch"] :]
        if not len(branches) or self._state.frames["finished"][self._scalars["oldest"]]:
            branches = self._listing[: open_next_loop(self._state, self._listing)].copy()
            self._set_branches(branches)
        return branches

    def _table_to_give(self) -> Table | None:
        if self._table is None or self._sharing == "private":
            return None
        return self._table.copy() if self._sharing == "replicated" else self._table

    def suspend(self) -> list[Task]:
        raise NotImplementedError("COPINE's tasks depend on its table, so they cannot be stored.")
