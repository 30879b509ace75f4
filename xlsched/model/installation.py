"""Tells a library that cannot be loaded from a fault in xlsched."""

import sysconfig

from xlsched.model.messages import Message

NATIVE = ("ortools", "numba", "llvmlite")
C_RUNTIME = (
    "Install Microsoft's Visual C++ Redistributable (x64), from https://aka.ms/vs/17/release/vc_redist.x64.exe. "
    "Or use xlsched's portable folder, which has its own."
)


def what_is_missing(error: BaseException) -> Message | None:
    """None unless the error is of that kind."""
    package = (getattr(error, "name", None) or "").partition(".")[0] if isinstance(error, ImportError) else ""
    if (
        isinstance(error, ModuleNotFoundError)
        and package in NATIVE
        and sysconfig.get_platform() == "win-arm64"
    ):
        text = "The solvers have no build for this Python, which is for Windows on ARM."
        return Message(
            "error", text, "Use the x64 build of Python, or xlsched's portable folder; Windows 11 runs both."
        )
    is_unloadable = isinstance(error, ImportError | OSError) and any(
        words in str(error).lower() for words in ("dll load failed", ".dll")
    )
    if is_unloadable:
        return Message(
            "error",
            f"A library could not be loaded, most likely for lack of MSVCP140.dll ({error}).",
            C_RUNTIME,
        )
    return None
