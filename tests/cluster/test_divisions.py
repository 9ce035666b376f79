import pytest
from hypothesis import given
from hypothesis import strategies as st

from nx_copine._cluster.divisions import STATIC_DIVISIONS, circle, equality, increment, single
from nx_copine._model.methods import DIVISIONS


def test_every_division_on_offer_exists():
    assert {"dynamic", *STATIC_DIVISIONS} == set(DIVISIONS)


@pytest.mark.parametrize("name", STATIC_DIVISIONS)
@given(count=st.integers(0, 60), workers=st.integers(1, 12))
def test_each_branch_goes_to_one_worker(name, count, workers):
    shares = STATIC_DIVISIONS[name](count, workers)
    assert len(shares) == workers
    assert sorted(branch for share in shares for branch in share) == list(range(count))


def test_the_shares_are_those_that_the_paper_describes():
    assert list(map(len, equality(14, 4))) == [4, 4, 3, 3]
    assert list(map(len, single(14, 4))) == [1, 1, 1, 11]
    assert list(map(len, increment(14, 4))) == [1, 2, 3, 8]
    assert increment(2, 4) == [[0], [1], [], []]
    assert circle(10, 4) == [[0, 7, 8], [1, 6, 9], [2, 5], [3, 4]]
