import pytest

from benchmarks.plants import write_plant
from tests.books import Ran


@pytest.fixture(scope="session")
def plant(tmp_path_factory):
    """Sixty orders with every feature, in a first plan that has many of them late. With its web page."""
    folder = tmp_path_factory.mktemp("plant")
    book = write_plant(folder / "plant.xlsx", 60, 1, 1)
    ran = Ran(folder, book, "--time-limit", "0.01", "--set", "Web page=yes")
    assert ran.status == 0
    return ran
