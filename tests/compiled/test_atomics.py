from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
import pytest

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
from nx_copine._compiled.spans import peek, spans, tail

pytestmark = pytest.mark.kernels

compiled = numba.njit(nogil=True)

THREADS, ROUNDS = 4, 100_000


def in_threads(function):
    with ThreadPoolExecutor(THREADS) as pool:
        return list(pool.map(function, range(THREADS)))


def test_stores_reach_their_word_with_all_64_bits():
    @compiled
    def store_and_load(array):
        words = spans(array)
        release(words, 1, 2**62 + 1)
        poke(words, 2, -5)
        return acquire(words, 1), acquire(words, 2)

    array = np.zeros(4, np.int64)
    assert store_and_load(array) == (2**62 + 1, -5)
    assert array.tolist() == [0, 2**62 + 1, -5, 0]


def test_increment_hands_out_each_number_once():
    @compiled
    def draw(counter):
        drawn = np.empty(ROUNDS, np.int64)
        for at in range(ROUNDS):
            drawn[at] = increment(spans(counter), 0)
        return drawn

    counter = np.zeros(1, np.int64)
    drawn = np.concatenate(in_threads(lambda _: draw(counter)))
    assert np.array_equal(np.sort(drawn), np.arange(THREADS * ROUNDS))


def test_a_reader_notices_a_writer_that_is_or_was_inside():
    @compiled
    def play(array):
        versions = spans(array)
        before = acquire(versions, 0)
        untouched = is_unchanged(versions, 0, before)
        first, second = try_lock(versions, 0), try_lock(versions, 0)
        during = is_unchanged(versions, 0, acquire(versions, 0))
        unlock(versions, 0)
        after = is_unchanged(versions, 0, before)
        return untouched, first, second, during, after, try_lock(versions, 0)

    assert play(np.zeros(1, np.int64)) == (True, True, False, False, False, True)


def test_writers_exclude_each_other_and_readers_trust_no_torn_row():
    @compiled
    def write_and_read(array):
        words = spans(array)
        written = torn = 0
        while written < ROUNDS:
            if try_lock(words, 0):
                for at in range(1, len(words)):
                    poke(words, at, words[at] + 1)
                unlock(words, 0)
                written += 1
            version = acquire(words, 0)
            differ = peek(words, 1) != peek(words, len(words) - 1)
            torn += differ and is_unchanged(words, 0, version)
        return torn

    array = np.zeros(32, np.int64)
    assert in_threads(lambda _: write_and_read(array)) == [0] * THREADS
    assert (array[1:] == THREADS * ROUNDS).all()


def test_a_location_leads_back_to_its_span():
    @compiled
    def write_through(array):
        words = spans(array)
        inner = span_at(location(tail(words, 2)), 2, words)
        inner[1] = 7
        return location(words), len(inner)

    array = np.zeros(5, np.int64)
    assert write_through(array) == (array.ctypes.data, 2)
    assert array.tolist() == [0, 0, 0, 7, 0]
