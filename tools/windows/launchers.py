"""The programs that a user starts. Each is distlib's launcher, as pip makes them, with a script appended.

A batch file would not do: Windows hands it a dropped name with & in it as two commands.
"""

import io
import zipfile
from importlib.resources import files
from pathlib import Path

FIRST_LINE = b"#!<launcher_dir>\\program\\python.exe\r\n"
LAUNCHERS = {
    "Plan.exe": ("xlsched.cli.desktop", "plan"),
    "Watch folder.exe": ("xlsched.cli.desktop", "watch"),
    "xlsched.exe": ("xlsched.cli", "main"),
}


def write_all(folder: Path) -> None:
    launcher = files("distlib").joinpath("t64.exe").read_bytes()
    for name, (module, function) in LAUNCHERS.items():
        script = io.BytesIO()
        with zipfile.ZipFile(script, "w") as archive:
            archive.writestr("__main__.py", f"from {module} import {function}\n\n{function}()\n")
        (folder / name).write_bytes(launcher + FIRST_LINE + script.getvalue())
