"""python -m tools.windows [FOLDER]: builds xlsched-VERSION-windows.zip. Needs micromamba, and the extra `windows`."""

import argparse
import shutil
import tempfile
import zipfile
from pathlib import Path

from tools.regenerate import ROOT
from tools.windows import launchers, libraries, licences, packages, runtime
from xlsched import __version__


def build(folder: Path, scratch: Path) -> None:
    """Everything but the launchers and what a user opens lies in `program`."""
    program, environment = folder / "program", runtime.fetch(scratch / "python")
    site = program / "Lib" / "site-packages"
    runtime.copy(environment, program)
    packages.install([str(ROOT), *packages.ONLY_ON_WINDOWS], site)
    packages.prune(site)
    libraries.complete(program, [environment, environment / "Library" / "bin"])
    licences.gather(environment, program, folder / "Licences")
    launchers.write_all(folder)
    for name in ("templates", "samples"):
        ignored = shutil.ignore_patterns("*.result*", "~$*")
        shutil.copytree(ROOT / name, folder / name.capitalize(), ignore=ignored)
    shutil.copy(Path(__file__).with_name("guide.html"), folder / "Read me.html")


def pack(folder: Path, target: Path) -> None:
    """With Deflate, which is all that Explorer can open."""
    with zipfile.ZipFile(
        target, "w", zipfile.ZIP_DEFLATED, compresslevel=9, strict_timestamps=False
    ) as archive:
        for path in sorted(path for path in folder.rglob("*") if path.is_file()):
            archive.write(path, path.relative_to(folder.parent))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "dist", help="where the zip goes")
    target = parser.parse_args().folder / f"xlsched-{__version__}-windows.zip"
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name, "xlsched")
        build(folder, Path(name))
        pack(folder, target)
        unpacked = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
    print(f"Wrote {target}: {target.stat().st_size / 1e6:.0f} MB, and {unpacked / 1e6:.0f} MB unpacked")
