import subprocess
import sys

import pytest

from tests.books import ROOT
from tests.processes import NEW_GROUP


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "drop").mkdir()
    return tmp_path / "drop"


@pytest.fixture
def start():
    started = []

    def start(*arguments, module="xlsched"):
        command = [sys.executable, "-m", module, *map(str, arguments)]
        started.append(
            subprocess.Popen(
                command, cwd=ROOT, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **NEW_GROUP
            )
        )
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()
