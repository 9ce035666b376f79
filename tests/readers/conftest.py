from functools import partial

import pytest

from tests.support.files import put


@pytest.fixture
def file(tmp_path):
    return partial(put, tmp_path)
