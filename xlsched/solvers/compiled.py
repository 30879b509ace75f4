"""Kernels run as plain Python on small sheets and compiled by numba on large ones.

A kernel and its steps allocate nothing: all state comes in as arrays (lists, when interpreted).
That lets them be compiled without reference counting, which would cost more than the search.
They avoid `:=`, whose result numba often cannot give a type.
`index + 0` widens an array's small unsigned number to 64 bits, so that it can share a variable with others.
"""

import hashlib
import math
import threading
import time
import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

from xlsched.model.budget import Budget

Array = Any
"""A numpy array when compiled; a list or an array when interpreted."""

Function = TypeVar("Function", bound=Callable[..., Any])

_unregistered: dict[Callable[..., Any], bool] = {}
"""With whether each is to be inlined."""
_lock = threading.Lock()


def step(function: Function) -> Function:
    """Mark a function that kernels call. It stays a plain function."""
    _unregistered[function] = True
    return function


def routine(function: Function) -> Function:
    """Mark a long step. It is not copied into its callers, which would take long to compile."""
    _unregistered[function] = False
    return function


def compiled(kernel: Function, budget: Budget, *sample: object) -> Function:
    """The kernel in machine code, for arguments like `sample`.

    It is loaded from the user's cache, or compiled, which is announced and not charged to the budget.
    """
    numba = budget.load("numba")
    from numba.core import event

    class Announcer(event.Listener):  # type: ignore[misc]
        compiling = False

        def on_start(self, _: object) -> None:
            if not self.compiling:
                self.compiling = True
                budget.announce("Preparing a fast search for this computer. Each is prepared only once.")

        def on_end(self, _: object) -> None:
            pass

    began, announcer = time.perf_counter(), Announcer()
    with _lock, event.install_listener("numba:compile", announcer):
        dispatcher = _ready(kernel, tuple(map(numba.typeof, _shared(sample))))
    if announcer.compiling:
        budget.refund(time.perf_counter() - began)
    return cast(Function, lambda *arguments: dispatcher(*_shared(arguments)))


def _shared(arguments: tuple[object, ...]) -> list[object]:
    from xlsched.solvers.calling import Shared

    return [Shared(each) if isinstance(each, tuple) else each for each in arguments]


def _ready(kernel: Callable[..., Any], signature: tuple[object, ...]) -> Any:
    """A damaged cache or a full disk must not stop the solve."""
    with suppress(Exception):
        dispatcher = _dispatcher(kernel, _cache_folder())
        if signature not in dispatcher.signatures:
            with _guarded_cache(dispatcher.stats.cache_path, kernel):
                dispatcher.compile(signature)
        return dispatcher
    dispatcher = _dispatcher(kernel, None)
    dispatcher.compile(signature)
    return dispatcher


@contextmanager
def _guarded_cache(folder: str | None, kernel: Callable[..., Any]) -> Iterator[None]:
    """Deletes the kernel's files that differ from their checksums, and afterwards gives new ones theirs.

    numba has no check of its own, and would run damaged machine code.
    """

    def files() -> list[Path]:
        module = kernel.__module__.rpartition(".")[2]
        return list(Path(folder).glob(f"{module}.{kernel.__name__}-*.nb[ic]")) if folder else []

    whole = {}
    for path in files():
        checksum = _checksum_of(path)
        if checksum.exists():
            whole[path] = checksum
        else:
            path.unlink(missing_ok=True)
    yield
    for path in files():
        if (checksum := _checksum_of(path)) != whole.get(path):
            checksum.touch()


def _checksum_of(path: Path) -> Path:
    """An empty file, named after the content. Unlike a text, it cannot be half written."""
    return path.with_name(f"{hashlib.sha256(path.read_bytes()).hexdigest()[:32]}.whole")


@cache
def _dispatcher(kernel: Callable[..., Any], folder: Path | None) -> Any:
    import numba

    from xlsched.solvers.calling import OPTIONS, register_step

    while _unregistered:
        function, is_inlined = _unregistered.popitem()
        register_step(function, is_inlined=is_inlined)
    # numba reads this setting when a function is wrapped; the host program keeps its own.
    theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
    try:
        return numba.njit(nogil=True, cache=folder is not None, **OPTIONS)(kernel)
    finally:
        numba.config.CACHE_DIR = theirs


@cache
def _cache_folder() -> Path | None:
    """A writable folder outside the installation.

    Its name covers the source of all solvers, because numba notices changes in one file only.
    """
    import numba
    from platformdirs import user_cache_path

    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        digest.update(path.read_bytes())
    for root in filter(None, (numba.config.CACHE_DIR, user_cache_path("xlsched", appauthor=False))):
        folder = Path(root, f"kernels-{digest.hexdigest()[:12]}")
        try:
            folder.mkdir(parents=True, exist_ok=True)
            # Not tempfile, which on Windows retries for hours in a folder that denies writing.
            probe = folder / uuid.uuid4().hex
            probe.touch()
            probe.unlink()
        except OSError:
            continue
        return folder
    return None


@step
def draw(rng: Array, sides: int) -> int:
    """A random number below `sides`, from a generator that is the same compiled and interpreted."""
    state: int = (rng[0] * 1_664_525 + 1_013_904_223) & 0xFFFF_FFFF
    rng[0] = state
    return (state * sides) >> 32


@step
def uniform(rng: Array) -> float:
    """From 0 to just below 1."""
    return draw(rng, 1 << 24) / (1 << 24)


@step
def allowed_rise(rng: Array, temperature: float) -> float:
    """By how much annealing lets the next move raise the cost. Drawn beforehand, it lets a move be given up early."""
    return -temperature * math.log(1 - uniform(rng))


@step
def chance(rng: Array, share: float) -> bool:
    return uniform(rng) < share
