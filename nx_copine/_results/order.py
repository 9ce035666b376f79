"""The one order of results, whatever order the threads found them in.

Results are sorted by two counts, and ties by a digest of their content. The digest is arbitrary
but fixed, and far quicker than comparing rows.
"""

import numpy as np

from nx_copine._compiled.kernel import helper, kernel
from nx_copine._compiled.spans import spans
from nx_copine._model.batch import Batch
from nx_copine._model.ragged import Array, Ragged
from nx_copine._parallel.running import even_ranges, in_threads

_DIGIT_BITS = 11


def order_of_groups(batch: Batch, n_jobs: int = 1) -> Array:
    """Largest node set first, then most items."""
    return _order(batch["nodes"], batch["items"], batch["nodes"], False, n_jobs)


def order_of_patterns(batch: Batch, n_jobs: int = 1) -> Array:
    """Highest support first, then most edges."""
    return _order(batch["graphs"], batch["codes"], batch["codes"], True, n_jobs)


def _order(major: Ragged, minor: Ragged, content: Ragged, sequences: bool, n_jobs: int) -> Array:
    """Rows by the lengths of `major` and `minor`, longest first, then by `content`."""
    rows = content.row_count
    if rows < 2:
        return np.arange(rows)
    ranges = even_ranges(content.offsets, 1 << 20)
    longest = np.max(in_threads(lambda r: _longest(major, minor, *r), ranges, n_jobs), axis=0)
    major_bits, minor_bits = (int(length).bit_length() for length in longest)
    row_bits = rows.bit_length()
    digests, keys = np.empty(rows, np.uint64), np.empty(rows, np.uint64)

    def fill(span: tuple[int, int]) -> None:
        digest_rows(content, sequences, *span, digests)
        _pack_keys(major, minor, digests, major_bits, minor_bits, row_bits, *span, keys)

    fill(ranges[0])  # compiles in the calling thread
    in_threads(fill, ranges[1:], n_jobs)
    # A radix sort takes linear time. NumPy's is several times slower on some processors.
    spare = np.empty_like(keys)
    for low_bit in range(row_bits, 64, _DIGIT_BITS):
        _sort_by_digit(keys, low_bit, np.zeros(1 << _DIGIT_BITS, np.int64), spare)
        keys, spare = spare, keys
    order, tied = spare.view(np.int64), np.empty(rows, np.bool_)
    _unpack_keys(keys, row_bits, order, tied)

    # The keys had room for only the start of each digest.
    places = np.flatnonzero(tied)
    some = order[places]
    lengths = [column.offsets[some] - column.offsets[some + 1] for column in (minor, major)]
    order[places] = some = some[np.lexsort([digests[some], *lengths])]
    if (digests[some[1:]] == digests[some[:-1]]).any():
        order[places] = sorted(some, key=lambda row: _full_key(major, minor, content, digests, row))
    return order


def _full_key(major: Ragged, minor: Ragged, content: Ragged, digests: Array, row: int) -> tuple:
    values = content.row(row).tolist()
    return -len(major.row(row)), -len(minor.row(row)), digests[row], sorted(values), values


def _longest(major: Ragged, minor: Ragged, first: int, stop: int) -> list[int]:
    return [np.diff(column.offsets[first : stop + 1]).max() for column in (major, minor)]


@helper
def _scramble(value: np.uint64) -> np.uint64:
    value = (value + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    value ^= value >> np.uint64(29)
    return value * value + value


@kernel
def digest_rows(content: Ragged, sequences: bool, first: int, stop: int, out: Array) -> None:
    """Digest each row as a set, or as a sequence."""
    (offsets, values), digests = spans(content), spans(out)
    multiplier = np.uint64(0xD1342543DE82EF95)
    for row in range(first, stop):
        digest = np.uint64(0)
        if sequences:
            for at in range(offsets[row], offsets[row + 1]):
                digest = (digest ^ digest >> np.uint64(32)) * multiplier + np.uint64(values[at])
        else:
            for at in range(offsets[row], offsets[row + 1]):
                digest += _scramble(np.uint64(values[at]))
        digests[row] = (digest ^ digest >> np.uint64(32)) * multiplier


def _pack_keys(
    major: Ragged,
    minor: Ragged,
    digests: Array,
    major_bits: int,
    minor_bits: int,
    row_bits: int,
    first: int,
    stop: int,
    keys: Array,
) -> None:
    """From the high bits down: both lengths inverted, the start of the digest, and the row."""
    key = keys[first:stop]
    key[:] = digests[first:stop]
    for column, bits in ((minor, minor_bits), (major, major_bits)):
        key >>= bits
        key |= ~np.diff(column.offsets[first : stop + 1]).view(np.uint64) << (64 - bits)
    key >>= row_bits
    key <<= row_bits
    key |= np.arange(first, stop, dtype=np.uint64)


@kernel
def _sort_by_digit(keys: Array, low_bit: int, zeros: Array, out: Array) -> None:
    """One pass of a radix sort. Keys with the same digit keep their order."""
    key, place, ordered = spans(keys), spans(zeros), spans(out)
    shift, mask = np.uint64(low_bit), np.uint64(len(place) - 1)
    for at in range(len(key)):
        place[key[at] >> shift & mask] += 1
    start = 0
    for digit in range(len(place)):
        place[digit], start = start, start + place[digit]
    for at in range(len(key)):
        own = key[at] >> shift & mask
        ordered[place[own]] = key[at]
        place[own] += 1


@kernel
def _unpack_keys(keys: Array, row_bits: int, order: Array, tied: Array) -> None:
    key, row, is_tied, shift = spans(keys), spans(order), spans(tied), np.uint64(row_bits)
    for at in range(len(key)):
        row[at] = key[at] ^ (key[at] >> shift << shift)
        is_tied[at] = False
        if at and key[at] >> shift == key[at - 1] >> shift:
            is_tied[at] = is_tied[at - 1] = True
