"""Letting a program's other threads go before those of a search."""

from __future__ import annotations

import contextlib
import ctypes
import os
import sys
import threading

_BELOW_NORMAL = -1
_NICENESS = 10


def give_way() -> None:
    """Lowers the calling thread's priority for good, where the system has one for each thread and allows it."""
    if sys.platform == "win32":
        system = ctypes.WinDLL("kernel32")
        system.GetCurrentThread.restype = ctypes.c_void_p
        system.SetThreadPriority(ctypes.c_void_p(system.GetCurrentThread()), _BELOW_NORMAL)
    elif sys.platform == "linux":
        with contextlib.suppress(OSError):
            thread = threading.get_native_id()
            os.setpriority(os.PRIO_PROCESS, thread, os.getpriority(os.PRIO_PROCESS, thread) + _NICENESS)


def switch_threads_often() -> None:
    """Shortens a thread's wait for the interpreter's lock. Drawing waits for it dozens of times while a job is busy."""
    if sys.platform == "win32":
        # There Python rounds a shorter wait down to none, and spins; and a wait lasts 16 ms unless this is asked for.
        ctypes.WinDLL("winmm").timeBeginPeriod(1)
        sys.setswitchinterval(0.001)
    else:
        sys.setswitchinterval(0.0002)
