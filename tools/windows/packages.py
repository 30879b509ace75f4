"""The Windows builds of xlsched's dependencies, without the parts that it never uses."""

import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from tools.windows.runtime import VERSION

ONLY_ON_WINDOWS = ("colorama", "tzdata")
"""pip judges what a package needs by the system that it runs on."""
UNUSED = (
    *(
        "bin",
        "**/__pycache__",
        "**/tests",
        "**/*.pyi",
        "**/*.lib",
        "**/*.a",
        "**/*.h",
        "**/*.pxd",
        "**/*.pyx",
    ),
    *("*.dist-info/RECORD", "*.dist-info/direct_url.json", "*.dist-info/sboms"),
    *(
        "numpy/f2py",
        "numpy/random/_examples",
        "numba/cuda/simulator",
        "PIL/_avif.*",
        "PIL/_webp.*",
        "PIL/_imagingft.*",
    ),
    *("ortools/constraint_solver", "ortools/routing", "ortools/set_cover", "ortools/scheduling"),
    *("bokeh/sampledata", "bokeh/sphinxext"),
)
BOKEHS_SCRIPT = "bokeh/server/static/js/bokeh.min.js"
"""Of all its scripts, the web page holds only this."""


def install(requirements: Sequence[str], site: Path) -> None:
    platform = ["--platform", "win_amd64", "--python-version", VERSION, "--only-binary", ":all:"]
    command = [sys.executable, "-m", "pip", "install", "--quiet", "--no-compile", "--no-warn-conflicts"]
    subprocess.run([*command, *platform, "--target", str(site), *requirements], check=True)


def prune(site: Path) -> None:
    script = (site / BOKEHS_SCRIPT).read_bytes()
    for pattern in (*UNUSED, "bokeh/server/static"):
        for path in list(site.glob(pattern)):
            if path.is_dir():
                shutil.rmtree(path)
            else:
                path.unlink(missing_ok=True)
    (site / BOKEHS_SCRIPT).parent.mkdir(parents=True)
    (site / BOKEHS_SCRIPT).write_bytes(script)
