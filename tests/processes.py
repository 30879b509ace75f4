"""Starts and stops real processes, on any system."""

import ctypes
import os
import signal
import subprocess
import time

import pytest

IS_WINE = os.name == "nt" and hasattr(ctypes.windll.ntdll, "wine_get_version")
NEW_GROUP = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP} if os.name == "nt" and not IS_WINE else {}
"""On Windows only a whole group can be interrupted."""


def interrupt(*processes):
    """As Ctrl-C does. On Windows one process can send a group only Ctrl-Break, which xlsched takes alike."""
    if not IS_WINE:
        for process in processes:
            process.send_signal(signal.CTRL_BREAK_EVENT if os.name == "nt" else signal.SIGINT)
        return
    # Wine has no Ctrl-Break. So all on this console get Ctrl-C, as from the keyboard, and we let ours pass.
    ours = []
    before = signal.signal(signal.SIGINT, lambda *_: ours.append(True))
    os.kill(0, signal.CTRL_C_EVENT)
    until(lambda: ours)
    signal.signal(signal.SIGINT, before)


def until(condition):
    # Under Wine a program needs ten times as long to start.
    for _ in range(6000 if IS_WINE else 1200):
        if found := condition():
            return found
        time.sleep(0.05)
    pytest.fail("it never happened")
