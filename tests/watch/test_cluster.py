"""The drop folder on a Dask cluster, which runs on the loopback interface only."""

import json
import socket
import subprocess
import sys

import pytest

from tests.books import ROOT
from tests.processes import until
from tests.watch.dropping import logged, once, slow, solving
from xlsched.watch import executors


@pytest.mark.slow
def test_a_cluster_with_two_workers_of_which_one_is_killed(folder, tmp_path, start):
    from distributed import Client

    local, file = (
        ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"],
        tmp_path / "scheduler.json",
    )
    start("scheduler", *local, "--port", 0, "--scheduler-file", file, module="dask")
    address = until(
        lambda: file.exists() and file.read_text().endswith("}") and json.loads(file.read_text())["address"]
    )
    workers = [
        start("worker", address, *local, "--nthreads", 1, "--no-nanny", module="dask") for _ in range(2)
    ]
    with Client(address) as client:
        client.wait_for_workers(2, timeout=60)
    for number in range(3):
        slow(folder / f"{number}.xlsx", 1.5)
    process = start("watch", folder, "--once", "--cluster", address)
    until(lambda: solving(workers[0]))
    workers[0].kill()
    assert (process.wait(90), logged(folder, "feasible"), solving(process)) == (0, 3, [])
    with Client(address) as client:
        client.run(exec, "import xlsched.watch.guard as guard; guard.__version__ = '0.0.1'", {})
    done = subprocess.run(
        [sys.executable, "-m", "xlsched", "watch", folder, "--cluster", address],
        capture_output=True,
        text=True,
        cwd=ROOT,
        timeout=60,
    )
    assert (done.returncode, "has xlsched 0.0.1" in done.stderr) == (2, True)


def test_an_unreachable_scheduler_and_a_missing_extra(folder, monkeypatch, capsys):
    monkeypatch.setattr(executors, "CONNECT_SECONDS", 0.3)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        assert (once(folder, "--cluster", address), "cannot be reached" in capsys.readouterr().err) == (
            2,
            True,
        )
        monkeypatch.setitem(sys.modules, "distributed", None)
        assert (once(folder, "--cluster", address), "[cluster]" in capsys.readouterr().err) == (2, True)
