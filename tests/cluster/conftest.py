import pytest

from tests.support.clusters import running_cluster


@pytest.fixture(scope="session")
def cluster(tmp_path_factory):
    """Two worker processes, of one thread and of two. A test leaves two such behind."""
    with running_cluster(tmp_path_factory.mktemp("cluster"), 1, 2) as cluster:
        yield cluster


@pytest.fixture
def client(cluster):
    return cluster.client
