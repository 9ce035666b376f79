"""The itemset table (pruning 3), which any number of threads can share.

Each node has an entry: a block of rows, each a task id and then an itemset that a path had on
reaching the node. Such an itemset is part of the node's own, so it is stored as bits over those.

Writers lock the entry and readers check its version. An entry that outgrows its block moves to a
larger one. The old block stays allocated, so a reader that is still there comes to no harm.
"""

import threading
from typing import Any

import numpy as np

from nx_copine._compiled.atomics import (
    acquire,
    increment,
    is_unchanged,
    location,
    poke,
    release,
    span_at,
    try_lock,
    unlock,
)
from nx_copine._compiled.kernel import helper, kernel
from nx_copine._compiled.spans import peek, prefetch, spans, tail
from nx_copine._itemsets.copine.state import State
from nx_copine._model.ragged import Array
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._parallel.search import PACE

# The words of an entry. Length and capacity are in words too.
_VERSION, _START, _LENGTH, _CAPACITY, _ENTRY_WORDS = range(5)

# `alarms` is a ring of the nodes where a later task's row was displaced, and then their number.
ALARM_RING = 1024

# What became of an itemset.
REGISTERED, COVERED, LOCKED, NO_ROOM = range(4)


class Table:
    """Owns the memory that the entries point into."""

    def __init__(self, node_count: int, memory: MemoryBudget) -> None:
        self._node_count, self._memory = node_count, memory
        self._arrays: list[Array] = []
        self._words = 0
        self._open_stops: set[int] = set()  # where the id ranges of unfinished tasks end
        self._lock = threading.Lock()
        self.entries = self._allocate(_ENTRY_WORDS * node_count)
        self.alarms = self._allocate(ALARM_RING + 1)

    def _allocate(self, words: int) -> Array:
        self._memory.claim(8 * words)
        array = np.zeros(words, np.int64)
        with self._lock:
            self._arrays.append(array)
            self._words += words
        return array

    def note_split(self, kept: range, given: range) -> None:
        with self._lock:
            self._open_stops |= {kept.stop, given.stop}

    def note_done(self, ids: range) -> None:
        with self._lock:
            self._open_stops.discard(ids.stop)

    def settled_before(self, ids: range) -> int:
        """The id from which all tasks before `ids` are done, so that none needs its rows back."""
        with self._lock:
            return max((stop for stop in self._open_stops if stop <= ids.start), default=0)

    def new_space(self, words: int) -> Array:
        """At least `words` for one thread to cut blocks from."""
        return self._allocate(max(words, min(self._words // 4, PACE.room)))

    def copy(self) -> "Table":
        """A table with the same rows. No thread may be writing to this one."""
        twin = Table(self._node_count, self._memory)
        space = twin._allocate(int(self.entries[_LENGTH::_ENTRY_WORDS].sum()))
        copy_entries(self.entries, twin.entries, space)
        return twin

    def discard(self) -> None:
        """Give the memory back. No thread may use the table afterwards."""
        self._memory.release(sum(array.nbytes for array in self._arrays))
        self._arrays.clear()


@kernel
def copy_entries(old: Array, new: Array, space: Array) -> None:
    source, target, free = spans(old), spans(new), spans(space)
    for first in range(0, len(source), _ENTRY_WORDS):
        rows, entry = _rows(tail(source, first)), tail(target, first)
        _move(rows, entry, free, len(rows))
        entry[_LENGTH] = len(rows)
        free = tail(free, len(rows))


@helper
def prefetch_entry(state: State, node: int) -> None:
    prefetch(state.entries, _ENTRY_WORDS * node)


@helper
def is_covered(state: State, node: int, last_task: int) -> bool:
    """Whether a task up to `last_task` has registered `state.key`, or more, at `node`.

    While the entry is being written to, the answer is no, which is always safe.
    """
    entry = tail(state.entries, _ENTRY_WORDS * node)
    version = acquire(entry, _VERSION)
    found = _find_superset(state, _rows(entry), _row_words(state, node), last_task)
    return found and is_unchanged(entry, _VERSION, version)


@helper
def register(state: State, node: int) -> int:
    """Add `state.key` to the entry of `node`, in place of the rows that it makes useless."""
    scalars, entry = state.scalars[0], tail(state.entries, _ENTRY_WORDS * node)
    if not try_lock(entry, _VERSION):
        return LOCKED
    width = _row_words(state, node)
    is_new, overtook = _drop_subsets(state, entry, width)
    outcome = COVERED
    if is_new:
        outcome = REGISTERED if _make_room(state, entry, width) else NO_ROOM
    if outcome == REGISTERED:
        length = entry[_LENGTH]
        rows = span_at(entry[_START], length + width, entry)
        poke(rows, length, scalars.task)
        for word in range(1, width):
            poke(rows, length + word, state.key[word - 1])
        release(entry, _LENGTH, length + width)
    unlock(entry, _VERSION)
    if overtook and scalars.abort:  # only now can whoever hears it read the new row
        poke(state.alarms, increment(state.alarms, ALARM_RING) % ALARM_RING, node)
    return outcome


@helper
def _row_words(state: State, node: int) -> int:
    offsets = state.network.items.offsets
    return 1 + ((offsets[node + 1] - offsets[node] + 63) >> 6)


@helper
def _rows(entry: Any) -> Any:
    length = acquire(entry, _LENGTH)  # first: a later block is never too short for it
    return span_at(acquire(entry, _START), length, entry)


@helper
def _find_superset(state: State, rows: Any, width: int, last_task: int) -> bool:
    head, row = state.key[0], len(rows) - width
    while row >= 0:  # newest first, since a nearby path is the likeliest to have the same items
        if head & ~peek(rows, row + 1) == 0 and peek(rows, row) <= last_task:
            missing = 0
            for word in range(2, width):
                missing |= state.key[word - 1] & ~peek(rows, row + word)
            if not missing:
                break
        row -= width
    state.scalars[0].work += (len(rows) - row) >> 2
    return row >= 0


@helper
def _drop_subsets(state: State, entry: Any, width: int) -> tuple[bool, bool]:
    """Remove the rows that `state.key` covers, unless an unfinished earlier task may need them.

    Returns whether the key is still new, and whether a later task's row was among them.
    """
    scalars, rows = state.scalars[0], _rows(entry)
    head, task, length, row = state.key[0], scalars.task, len(rows), 0
    overtook = False
    scalars.work += length >> 2
    while row < length:
        if (rows[row + 1] & ~head == 0) | (head & ~rows[row + 1] == 0):
            missing = extra = 0
            for word in range(1, width):
                missing |= state.key[word - 1] & ~rows[row + word]
                extra |= rows[row + word] & ~state.key[word - 1]
            if not missing and rows[row] <= task:  # another thread has just put it there
                return False, overtook
            if not extra and rows[row] >= scalars.settled:
                overtook |= rows[row] > task
                length -= width
                for word in range(width):
                    poke(rows, row + word, rows[length + word])
                release(entry, _LENGTH, length)
                continue
        row += width
    return True, overtook


@helper
def _make_room(state: State, entry: Any, width: int) -> bool:
    """See that one more row fits. If this thread's space is too short, note what it needs."""
    scalars, rows = state.scalars[0], _rows(entry)
    if len(rows) + width <= entry[_CAPACITY]:
        return True
    capacity = 2 * (len(rows) + width)
    if scalars.used + capacity > len(state.space):
        scalars.wanted = capacity
        return False
    _move(rows, entry, tail(state.space, scalars.used), capacity)
    scalars.used += capacity
    return True


@helper
def _move(rows: Any, entry: Any, block: Any, capacity: int) -> None:
    for at in range(len(rows)):
        block[at] = rows[at]
    entry[_CAPACITY] = capacity
    release(entry, _START, location(block))
