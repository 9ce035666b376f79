"""A hash set of fragments, each with its least code and the earliest history known for it.

Records are only ever added: an earlier history gets a new record, which hides the old one. So any
thread may read a set while one adds to it. While a set grows, a reader may miss a record, which
costs only time: every link leads to an older record, and a merge has the last word.
"""

from typing import Any, NamedTuple

import numpy as np

from nx_copine._compiled.atomics import acquire, poke, release
from nx_copine._compiled.kernel import helper, kernel
from nx_copine._compiled.spans import peek, spans, tail
from nx_copine._model.codes import NONE
from nx_copine._model.ragged import Array
from nx_copine._parallel.limits import MemoryBudget
from nx_copine._subgraphs.extending.worker import lengthened

# A record's words. Its code follows them, and then its history.
_NEXT, _DIGEST, _EDGES, _ROW, _CODE = range(5)

_WORDS_PER_BUCKET = 16

# How a set knows a fragment: not at all, by a later history than the one in hand, or an earlier.
UNKNOWN, LATER, EARLIER = range(3)


class Fragments(NamedTuple):
    buckets: Array  # the newest record in each, or NONE
    words: Array
    used: Array  # words, then records


class Fragment(NamedTuple):
    edges: int
    digest: int
    code: Any
    history: Any


def new_fragments(room: int) -> Fragments:
    buckets = np.full(room // _WORDS_PER_BUCKET + 1, NONE, np.int64)
    return Fragments(buckets, np.empty(room, np.int64), np.zeros(2, np.int64))


def with_room(fragments: Fragments, more: int, memory: MemoryBudget) -> Fragments:
    """The set, or a larger one if it cannot take `more` words. The old one can still be read."""
    used = int(fragments.used[0])
    if used + more <= len(fragments.words):
        return fragments
    words = lengthened(fragments.words, used + more, used, memory)
    buckets = memory.grown(fragments.buckets, len(words) // _WORDS_PER_BUCKET, 0)
    buckets.fill(NONE)
    larger = Fragments(buckets, words, fragments.used)
    relink(larger)
    return larger


@helper
def record_size(edges: int) -> int:
    return _CODE + 1 + 3 * edges


@helper
def digest_of(code: Any, edges: int) -> int:
    digest = 0
    for at in range(edges + 1):
        digest = (digest ^ code[at]) * 0x2545F4914F6CDD1D
        digest ^= digest >> 29  # which also clears the sign
    return digest


@helper
def look_up(fragments: Fragments, fragment: Fragment) -> int:
    at = acquire(fragments.buckets, fragment.digest % len(fragments.buckets))
    while at != NONE:
        known = _read(fragments, at)
        is_alike = (known.digest == fragment.digest) & (known.edges == fragment.edges)
        if is_alike and _compare(known.code, fragment.code, fragment.edges + 1) == 0:
            order = _compare(known.history, fragment.history, 2 * fragment.edges)
            return LATER if order > 0 else EARLIER
        at = peek(fragments.words, at + _NEXT)
    return UNKNOWN


@helper
def add(fragments: Fragments, fragment: Fragment, row: int) -> None:
    """`row` is where its worker's buffer has it as a result, or NONE."""
    at, edges = fragments.used[0], fragment.edges
    record = tail(fragments.words, at)
    record[_DIGEST], record[_EDGES], record[_ROW] = fragment.digest, edges, row
    for word in range(edges + 1):
        record[_CODE + word] = fragment.code[word]
    for word in range(2 * edges):
        record[_CODE + edges + 1 + word] = fragment.history[word]
    _link(fragments, at)
    fragments.used[0] += record_size(edges)
    fragments.used[1] += 1


@kernel
def merge(own: Fragments, common: Fragments, out: Array) -> None:
    """Empty one set into another that has room. `out` marks the rows of the results new to it."""
    local, shared, is_new = spans(own), spans(common), spans(out)
    at = 0
    while at < local.used[0]:
        fragment, row = _read(local, at), local.words[at + _ROW]
        standing = look_up(shared, fragment)
        if standing != EARLIER:
            add(shared, fragment, NONE)
        if row != NONE:
            is_new[row] = standing == UNKNOWN
        local.buckets[fragment.digest % len(local.buckets)] = NONE
        at += record_size(fragment.edges)
    local.used[0] = local.used[1] = 0


@kernel
def relink(arrays: Fragments) -> None:
    """Put all records in the buckets, which are empty."""
    fragments, at = spans(arrays), 0
    while at < fragments.used[0]:
        _link(fragments, at)
        at += record_size(fragments.words[at + _EDGES])


@helper
def _link(fragments: Fragments, at: int) -> None:
    bucket = fragments.words[at + _DIGEST] % len(fragments.buckets)
    poke(fragments.words, at + _NEXT, fragments.buckets[bucket])
    release(fragments.buckets, bucket, at)


@helper
def _read(fragments: Fragments, at: int) -> Fragment:
    record = tail(fragments.words, at)
    edges = record[_EDGES]
    return Fragment(edges, record[_DIGEST], tail(record, _CODE), tail(record, _CODE + edges + 1))


@helper
def _compare(left: Any, right: Any, length: int) -> int:
    for at in range(length):
        if left[at] != right[at]:
            return 1 if left[at] > right[at] else -1
    return 0
