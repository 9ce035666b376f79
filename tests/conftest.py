import pytest
from hypothesis import HealthCheck, settings

from tests.support.networks import paper_example

# Seeded, and with no deadline: an example may have to wait for the compiler.
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def paper():
    return paper_example()
