"""Makes sure that every DLL which the folder needs is in it, or is part of Windows.

Wine has its own C++ runtime, so no test there would notice a missing one.
"""

import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path

import pefile

OF_WINDOWS = {
    *(
        "advapi32",
        "bcrypt",
        "bcryptprimitives",
        "crypt32",
        "dbghelp",
        "gdi32",
        "iphlpapi",
        "kernel32",
        "msvcrt",
        "ntdll",
        "ole32",
    ),
    *(
        "oleaut32",
        "pdh",
        "powrprof",
        "psapi",
        "rpcrt4",
        "shell32",
        "shlwapi",
        "user32",
        "userenv",
        "version",
        "ws2_32",
    ),
}
OPTIONAL = {"tbb12.dll"}
"""numba uses it for parallel loops if it is there, and xlsched has none."""
ALWAYS = ("ucrtbase.dll",)
"""Windows 10 has its own and ignores this one, but Wine's is not complete."""


def imports_of(path: Path) -> Iterator[str]:
    binary = pefile.PE(data=path.read_bytes(), fast_load=True)
    binary.parse_data_directories(
        [pefile.DIRECTORY_ENTRY["IMAGE_DIRECTORY_ENTRY_IMPORT"]], import_dllnames_only=True
    )
    return (entry.dll.decode().lower() for entry in getattr(binary, "DIRECTORY_ENTRY_IMPORT", ()))


def complete(program: Path, sources: Sequence[Path]) -> None:
    """Copies what is missing from the `sources` to beside python.exe, where Windows looks for every module's needs."""
    spare = {path.name.lower(): path for source in sources for path in source.glob("*.dll")}
    # Tk's. OR-Tools, which alone needs one, loads its own.
    spare.pop("zlib1.dll", None)
    binaries = [path for path in program.rglob("*") if path.suffix.lower() in (".exe", ".dll", ".pyd")]
    binaries += [Path(shutil.copy(spare[name], program)) for name in ALWAYS]
    # A wheel's DLLs serve that package alone, and only those that the sources lack.
    of_wheels = {path.name.lower() for path in binaries} - spare.keys()
    for binary in binaries:
        for name in imports_of(binary):
            if (
                name.startswith("api-ms-win-")
                or name.removesuffix(".dll") in OF_WINDOWS
                or name in of_wheels | OPTIONAL
            ):
                continue
            if name not in spare:
                raise SystemExit(
                    f"{binary.name} needs {name}, which is neither in the folder nor part of Windows."
                )
            if not (program / spare[name].name).exists():
                binaries.append(Path(shutil.copy(spare[name], program)))
