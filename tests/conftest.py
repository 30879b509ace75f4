import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from tests.books import Ran, write

# Each program that a test starts would otherwise compile all its modules anew.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

# As the command does. The usual collections slow compiling and reading by a tenth.
gc.set_threshold(200_000, 50, 100)

# Seeded, so that a run never fails by luck. `HYPOTHESIS_PROFILE=thorough` searches far wider.
settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=64,
    suppress_health_check=list(HealthCheck),
)
settings.register_profile("thorough", settings.get_profile("quick"), derandomize=False, max_examples=1500)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture
def run(tmp_path):
    """Solves a path, the bytes of a CSV file, or sheets of rows, which `edit` may change before saving."""

    def run(book, *flags, edit=None):
        if isinstance(book, bytes):
            (tmp_path / "jobs.csv").write_bytes(book)
            book = tmp_path / "jobs.csv"
        elif not isinstance(book, Path):
            book = write(tmp_path / "book.xlsx", book, edit)
        return Ran(tmp_path, book, *flags)

    return run
