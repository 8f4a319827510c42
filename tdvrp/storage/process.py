"""A running program, described so that another can later tell whether it has ended."""

from __future__ import annotations

import os
import socket
from dataclasses import dataclass

# The system's figure for when a process began wavers a little as the clock is corrected.
_START_TOLERANCE_SECONDS = 5


@dataclass(frozen=True)
class Process:
    """`started` tells it from a later process that was given the same `pid`."""

    computer: str
    pid: int
    started: float

    @classmethod
    def current(cls) -> Process:
        return cls(socket.gethostname(), os.getpid(), _start_of(os.getpid()) or 0.0)

    def is_running(self) -> bool | None:
        """None if that cannot be known, as for a process on another computer."""
        if self.computer != socket.gethostname() or not self.started or (start := _start_of(self.pid)) is None:
            return None
        return abs(start - self.started) <= _START_TOLERANCE_SECONDS


def _start_of(pid: int) -> float | None:
    """0 if there is no such process, and None if the system will not say."""
    import psutil

    try:
        process = psutil.Process(pid)
        return 0.0 if process.status() == psutil.STATUS_ZOMBIE else float(process.create_time())
    except psutil.NoSuchProcess:
        return 0.0
    except (psutil.Error, OSError, ValueError, OverflowError):
        return None
