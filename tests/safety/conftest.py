import pytest

from tests.replanning.conftest import Desk


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)
