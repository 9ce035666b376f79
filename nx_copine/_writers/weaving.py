"""Many lines of text from a few distinct pieces, with no Python object for each line."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from nx_copine._compiled.kernel import helper, kernel
from nx_copine._compiled.spans import spans
from nx_copine._model.ragged import Array, Ragged, offsets_of

# A row of UTF-8 bytes for each text.
Texts = Ragged


class Strand(NamedTuple):
    """What each line gets at one place: the `texts` that its row of `chosen` names."""

    texts: Texts
    chosen: Ragged
    between: str = ""


def encoded(texts: Iterable[str]) -> Texts:
    parts = [text.encode(errors="backslashreplace") for text in texts]
    lengths = np.fromiter(map(len, parts), np.int64, len(parts))
    return Ragged.from_lengths(lengths, np.frombuffer(bytearray().join(parts), np.uint8))


def one_of(texts: Texts, chosen: Array) -> Strand:
    return Strand(texts, Ragged.of_singles(chosen))


def in_turn(texts: Texts) -> Strand:
    return one_of(texts, np.arange(texts.row_count))


def numbers(values: Array, spell: Callable[[Any], str] = str) -> Strand:
    distinct, chosen = np.unique(values, return_inverse=True)
    return one_of(encoded(map(spell, distinct.tolist())), chosen)


def woven(parts: Sequence[Strand | str]) -> Texts:
    """Each line's text: its share of every part, in order. A string is the same in all lines."""
    count = next(part.chosen.row_count for part in parts if isinstance(part, Strand))
    strands = [_as_arrays(part, count) for part in parts]
    lengths = np.zeros(count, np.int64)
    for strand in strands:
        _measure(*strand, lengths)
    offsets = offsets_of(lengths)
    lines, ends = np.empty(offsets[-1], np.uint8), offsets[:-1].copy()
    for strand in strands:
        _append(*strand, lines, ends)
    return Ragged(offsets, lines)


def _as_arrays(part: Strand | str, count: int) -> tuple[Texts, Ragged, Array]:
    """Always of the same types, so that the kernels compile once."""
    if isinstance(part, str):
        part = one_of(encoded([part]), np.zeros(count, np.int32))
    offsets, values = part.chosen
    chosen = Ragged(np.array(offsets, np.int64), np.array(values, np.int32))
    return part.texts, chosen, encoded([part.between]).values


@kernel
def _measure(all_texts: Texts, all_chosen: Ragged, between: Array, lengths: Array) -> None:
    texts, chosen = spans(all_texts), spans(all_chosen)
    for line in range(len(lengths)):
        first, stop = chosen.offsets[line], chosen.offsets[line + 1]
        length = max(stop - first - 1, 0) * len(between)
        for at in range(first, stop):
            text = chosen.values[at]
            length += texts.offsets[text + 1] - texts.offsets[text]
        lengths[line] += length


@kernel
def _append(
    all_texts: Texts, all_chosen: Ragged, between: Array, lines: Array, ends: Array
) -> None:
    texts, chosen, gap, output = spans(all_texts), spans(all_chosen), spans(between), spans(lines)
    for line in range(len(ends)):
        first, end = chosen.offsets[line], ends[line]
        for at in range(first, chosen.offsets[line + 1]):
            if at > first:
                end = _copy(gap, np.int64(0), len(gap), output, end)
            text = chosen.values[at]
            end = _copy(texts.values, texts.offsets[text], texts.offsets[text + 1], output, end)
        ends[line] = end


@helper
def _copy(source: Any, first: Any, stop: int, target: Any, end: int) -> int:
    for at in range(first, stop):
        target[end] = source[at]
        end += 1
    return end
