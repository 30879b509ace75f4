"""run.py PACKAGES REPORT [ARGUMENT...]: runs pytest in the portable folder's Python, on that folder's own xlsched."""

import os
import sys
from pathlib import Path

import xlsched

if __name__ == "__main__":
    packages, report, *arguments = sys.argv[1:]
    assert Path(sys.prefix) in Path(xlsched.__file__).parents
    sys.path.append(packages)
    with Path(report).open("w", encoding="utf-8") as file:
        for stream in (sys.stdout, sys.stderr):
            os.dup2(file.fileno(), stream.fileno())
        sys.stdout = sys.stderr = file
        import pytest

        sys.exit(
            pytest.main(
                [
                    "-o",
                    "addopts=",
                    "-q",
                    "-rs",
                    "--tb=short",
                    "--color=no",
                    "-p",
                    "no:cacheprovider",
                    *arguments,
                ]
            )
        )
