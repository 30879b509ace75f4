"""Where books are solved: on this computer, or on a Dask cluster."""

import logging
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import NamedTuple

from xlsched.model.messages import XlschedError
from xlsched.version import __version__
from xlsched.watch import guard

CONNECT_SECONDS = 10
SAME_VERSION = f"Install xlsched {__version__} on the scheduler and on every worker."


class Engine(NamedTuple):
    """`cores` says how many there are now; `widest` how many one book may have."""

    executor: Executor
    cores: Callable[[], int]
    widest: int
    abandon: Callable[[str], None]


class ClusterLostError(XlschedError):
    """The scheduler does not answer."""


@contextmanager
def local(cores: int) -> Iterator[Engine]:
    try:
        with ThreadPoolExecutor(cores) as threads:
            yield Engine(threads, lambda: cores, cores, guard.abandon)
    finally:
        guard.end_idle_children()


def another_version(worker: str, version: object) -> XlschedError:
    theirs = f"xlsched {version}" if isinstance(version, str) else "no working xlsched"
    return XlschedError(f"{worker} has {theirs}, but this is version {__version__}.", SAME_VERSION)


@contextmanager
def cluster(address: str, most_cores: int | None) -> Iterator[Engine]:
    try:
        from distributed import Client
    except ImportError:
        remedy = 'In the folder that you installed xlsched from, run: pip install ".[cluster]"'
        raise XlschedError("--cluster needs Dask, which is the optional extra cluster.", remedy) from None
    lost = ClusterLostError(
        f"The Dask scheduler at {address} cannot be reached.",
        "Check the address, and that dask scheduler runs there.",
    )
    # Dask logs tracebacks for what is reported here in a sentence.
    for name in ("distributed", "distributed.client", "tornado", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    try:
        with warnings.catch_warnings(action="ignore"):
            client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception:
        raise lost from None
    threads, next_count = 0, 0.0

    def cores() -> int:
        """The scheduler is asked once a second at most."""
        nonlocal threads, next_count
        if time.monotonic() > next_count:
            try:
                threads, next_count = sum(client.nthreads().values()), time.monotonic() + 1
            except Exception:
                raise lost from None
        return min(threads, most_cores or threads)

    def abandon(token: str) -> None:
        with suppress(Exception):
            client.run(guard.abandon, token, on_error="ignore", callback_timeout=2)

    try:
        try:
            versions = client.run(guard.version, on_error="return")
        except Exception as error:
            raise another_version("The cluster", error) from None
        for worker, version in versions.items():
            if version != __version__:
                raise another_version(f"The worker at {worker}", version)
        yield Engine(client.get_executor(pure=False), cores, 1, abandon)
    finally:
        client.close(timeout=2)
