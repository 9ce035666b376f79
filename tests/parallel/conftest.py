import threading

import pytest

import nx_copine as copine
from tests.support.networks import random_network


@pytest.fixture(scope="package")
def endless():
    """A network with far more results than any test could list. Its kernels are compiled."""
    network = copine.prepare(random_network(1, 200, 4000, 150, 0.8))
    copine.ccig(network, theta=110)
    return network


@pytest.fixture(autouse=True)
def no_thread_outlives_its_search():
    yield
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("nx-copine")]
