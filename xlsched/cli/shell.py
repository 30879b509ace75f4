"""Windows' own dialogs, and its way to open a file. Tk would add megabytes to the portable folder for the same."""

import ctypes
import os
import sys
from ctypes.wintypes import DWORD, HWND, LPCWSTR, LPVOID, UINT, WORD
from pathlib import Path
from typing import Any

from xlsched.model.books import BOOK_SUFFIXES
from xlsched.model.messages import XlschedError

ROOM = 32_768
"""Characters, for the names that are chosen."""
# OFN_NOCHANGEDIR, OFN_HIDEREADONLY, OFN_ALLOWMULTISELECT, OFN_FILEMUSTEXIST and OFN_EXPLORER.
SEVERAL_FILES = 0x8 | 0x4 | 0x200 | 0x1000 | 0x80000
# BIF_RETURNONLYFSDIRS, BIF_EDITBOX and BIF_NEWDIALOGSTYLE.
ONE_FOLDER = 0x1 | 0x10 | 0x40


class OpenFileName(ctypes.Structure):
    """OPENFILENAMEW."""

    _fields_ = (
        *(
            ("size", DWORD),
            ("owner", HWND),
            ("instance", LPVOID),
            ("filter", LPVOID),
            ("custom_filter", LPVOID),
        ),
        *(("custom_filter_room", DWORD), ("filter_index", DWORD), ("files", LPVOID), ("files_room", DWORD)),
        *(
            ("file_title", LPVOID),
            ("file_title_room", DWORD),
            ("folder", LPCWSTR),
            ("title", LPCWSTR),
            ("flags", DWORD),
        ),
        *(
            ("file_offset", WORD),
            ("suffix_offset", WORD),
            ("suffix", LPCWSTR),
            ("data", LPVOID),
            ("hook", LPVOID),
        ),
        *(("template", LPCWSTR), ("reserved", LPVOID), ("also_reserved", DWORD), ("more_flags", DWORD)),
    )


class BrowseInfo(ctypes.Structure):
    """BROWSEINFOW."""

    _fields_ = (
        *(("owner", HWND), ("root", LPVOID), ("name", LPVOID), ("title", LPCWSTR), ("flags", UINT)),
        *(("callback", LPVOID), ("data", LPVOID), ("image", ctypes.c_int)),
    )


def _windows() -> Any:
    if sys.platform != "win32":
        raise XlschedError("Only Windows has this dialog.", "Name the book or the folder.")
    ctypes.windll.ole32.OleInitialize(None)
    ctypes.windll.kernel32.GetConsoleWindow.restype = HWND
    return ctypes.windll


def chosen_books() -> list[Path]:
    """None if the user cancels."""
    windows, patterns = _windows(), ";".join(f"*{suffix}" for suffix in BOOK_SUFFIXES)
    kinds, names = (
        ctypes.create_unicode_buffer(f"Workbooks\0{patterns}\0\0"),
        ctypes.create_unicode_buffer(ROOM),
    )
    dialog = OpenFileName(
        size=ctypes.sizeof(OpenFileName),
        owner=windows.kernel32.GetConsoleWindow(),
        filter=ctypes.addressof(kinds),
        files=ctypes.addressof(names),
        files_room=ROOM,
        title="Choose the books to plan",
        flags=SEVERAL_FILES,
    )
    if not windows.comdlg32.GetOpenFileNameW(ctypes.byref(dialog)):
        return []
    return paths_in(ctypes.wstring_at(names, ROOM))


def paths_in(answer: str) -> list[Path]:
    """One file comes with its path. Several come after their folder. Each ends in a NUL, and the last in two."""
    first, *names = answer.partition("\0\0")[0].split("\0")
    return [Path(first, name) for name in names] or [Path(first)]


def chosen_folder() -> Path | None:
    windows, path = _windows(), ctypes.create_unicode_buffer(ROOM)
    dialog = BrowseInfo(
        owner=windows.kernel32.GetConsoleWindow(),
        title="Choose the folder to watch. Every book that is saved there gets a result.",
        flags=ONE_FOLDER,
    )
    windows.shell32.SHBrowseForFolderW.restype = LPVOID
    item = windows.shell32.SHBrowseForFolderW(ctypes.byref(dialog))
    return Path(path.value) if item and windows.shell32.SHGetPathFromIDListW(LPVOID(item), path) else None


def open_file(path: Path) -> None:
    """In the user's program for such files. Raises OSError, with Windows' reason, if that fails."""
    if sys.platform != "win32":
        raise OSError("Only Windows can open it from here")
    os.startfile(path.absolute())
