"""Python for Windows, from conda-forge, whose build comes with the C and C++ runtimes."""

import os
import shutil
import subprocess
from pathlib import Path

VERSION = "3.12"
UNUSED = (
    *(
        "site-packages",
        "test",
        "idlelib",
        "tkinter",
        "turtledemo",
        "turtle.py",
        "ensurepip",
        "venv",
        "lib2to3",
    ),
    *("pydoc_data", "msilib", "curses", "sqlite3", "__pycache__"),
    *(
        "_test*",
        "_ctypes_test.pyd",
        "xxlimited*",
        "_tkinter.pyd",
        "_msi.pyd",
        "_sqlite3.pyd",
        "winsound.pyd",
        "*.ico",
    ),
    # Python asks it only for the version of Windows, and has another way. It can hang for seconds.
    "_wmi.pyd",
)
SEARCH_PATH = "Lib\nDLLs\nLib/site-packages\n"
"""With this beside it, Python heeds neither the environment, nor the registry, nor the user's own packages.

The usual line `import site` would let those packages in again.
"""


def fetch(folder: Path) -> Path:
    tool = os.environ.get("MAMBA_EXE") or shutil.which("micromamba")
    if not tool:
        raise SystemExit(
            "micromamba is needed to fetch Python for Windows. Install it, and put it on the PATH."
        )
    where = [
        "--prefix",
        str(folder),
        "--platform",
        "win-64",
        "--override-channels",
        "--channel",
        "conda-forge",
    ]
    subprocess.run([tool, "create", "--yes", "--quiet", *where, f"python={VERSION}"], check=True)
    return folder


def copy(environment: Path, program: Path) -> None:
    """`libraries.complete` adds the DLLs that these need."""
    for name in ("Lib", "DLLs"):
        shutil.copytree(environment / name, program / name, ignore=shutil.ignore_patterns(*UNUSED))
    shutil.copy(environment / "python.exe", program)
    (program / f"python{VERSION.replace('.', '')}._pth").write_text(SEARCH_PATH, encoding="ascii")
