"""The licence of everything in the folder, with a list of it all."""

import json
import re
import shutil
from collections.abc import Iterator, Sequence
from importlib.metadata import Distribution, distributions
from pathlib import Path
from typing import NamedTuple

LIKE_A_LICENCE = re.compile("licen[cs]e|copying|notice|authors", re.IGNORECASE)
WITHIN_OTHERS = """
OR-Tools has these solvers and libraries built in. Their sources, with their licences, are at the addresses given.

Abseil: Apache-2.0, https://github.com/abseil/abseil-cpp
Boost: BSL-1.0, https://www.boost.org
bzip2: bzip2-1.0.6, https://sourceware.org/bzip2
COIN-OR Cbc, Cgl, Clp, CoinUtils and Osi: EPL-2.0, https://github.com/coin-or
Eigen: MPL-2.0, https://eigen.tuxfamily.org
HiGHS, with cuPDLP-C and pdqsort: MIT and Zlib, https://github.com/ERGO-Code/HiGHS
Protocol Buffers, with utf8_range: BSD-3-Clause and MIT, https://github.com/protocolbuffers/protobuf
pybind11, pybind11_abseil and pybind11_protobuf: BSD-3-Clause, https://github.com/pybind
RE2: BSD-3-Clause, https://github.com/google/re2
SCIP and SoPlex, with {fmt}, zstr and TinyCThread: Apache-2.0, MIT and Zlib, https://github.com/scipopt
zlib: Zlib, https://zlib.net

The three launchers are distlib's.
"""


class Part(NamedTuple):
    name: str
    version: str
    licence: str
    root: Path
    texts: Sequence[Path]


def gather(environment: Path, program: Path, folder: Path) -> None:
    wheels = [*distributions(path=[str(program / "Lib" / "site-packages")]), *distributions(name="distlib")]
    parts = sorted(
        [*_of_conda(environment, program), *map(_of_wheel, wheels)], key=lambda part: part.name.lower()
    )
    for part in parts:
        if not part.texts:
            raise SystemExit(f"{part.name} comes without the text of its licence.")
        (folder / part.name).mkdir(parents=True, exist_ok=True)
        for text in part.texts:
            # Flat, because Explorer cannot unpack long paths.
            steps = [step for step in text.relative_to(part.root).parts if step != "licenses"]
            shutil.copy(text, folder / part.name / ("-".join(steps[-3:]).removesuffix(".txt") + ".txt"))
    lines = (f"{part.name} {part.version}: {part.licence}" for part in parts)
    (folder / "Contents.txt").write_text(
        "\n".join(lines) + "\n" + WITHIN_OTHERS, encoding="utf-8", newline="\r\n"
    )


def _of_wheel(wheel: Distribution) -> Part:
    about, root = wheel.metadata, Path(str(wheel._path))  # The folder has no public name.
    texts = [
        path
        for path in root.rglob("*")
        if path.is_file() and LIKE_A_LICENCE.search(str(path.relative_to(root)))
    ]
    named = about.get("License-Expression") or about.get("License") or ""
    return Part(about["Name"], wheel.version, named if 0 < len(named) < 80 else "see its folder", root, texts)


def _of_conda(environment: Path, program: Path) -> Iterator[Part]:
    """The packages of which a program or a DLL was taken."""
    taken = {path.name.lower() for path in program.iterdir() if path.is_file()}
    for record in (environment / "conda-meta").glob("*.json"):
        about = json.loads(record.read_text(encoding="utf-8"))
        if taken & {Path(name).name.lower() for name in about["files"]}:
            root = Path(about["extracted_package_dir"], "info", "licenses")
            texts = [
                path
                for path in root.rglob("*")
                if path.is_file() and path.suffix.lower() not in (".rtf", ".docx")
            ]
            yield Part(about["name"], about["version"], about["license"], root, texts)
