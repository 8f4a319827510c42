"""The lock that says who has a file open.

It is a small file beside the real one, made by exclusive creation, which works on a shared drive too. The real file is
never opened, so it may be replaced, or be a database with locks of its own. A lock can be taken over, so its holder
calls `acquire` again before each write.
"""

from __future__ import annotations

import contextlib
import datetime
import getpass
import os
import secrets
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path

import msgspec

from tdvrp.storage.process import Process

REFRESH_SECONDS = 30.0
# Many refreshes long, since two computers' clocks differ.
STALE_SECONDS = 600.0
# A lock is empty for a moment as it is made. One that stays so was cut short.
_UNFINISHED_SECONDS = 10.0
_LARGEST_LOCK = 4096
_ATTEMPTS = 3


@dataclass(frozen=True)
class Holder:
    """Who has a file open. A lock that cannot be read has no `user` or `process`."""

    user: str
    process: Process | None
    since: datetime.datetime
    token: str = field(default="", repr=False)

    @property
    def computer(self) -> str | None:
        return self.process.computer if self.process else None


class Lock:
    def __init__(self, target: str | os.PathLike[str]) -> None:
        self.path = Path(f"{os.path.realpath(target)}.lock")
        self._token = secrets.token_hex(8)
        self._stop_refreshing: threading.Event | None = None

    def acquire(self, *, take_over: bool = False) -> Holder | None:
        """Takes or confirms the lock, or else says who has it. A stale lock counts as none.

        Where no lock can be made, as in a folder that cannot be written, nobody is in the way either.
        """
        holder = None
        for _ in range(_ATTEMPTS):
            holder, age = self._read()
            if holder and holder.token == self._token:
                self._keep_fresh()
                return None
            rival = holder if holder and not _is_stale(holder, age) else None
            if rival and not take_over:
                return rival
            try:
                if holder:
                    self.path.unlink(missing_ok=True)
                self._create()
            except FileExistsError:
                take_over = False
            except OSError:
                return rival
            else:
                self._keep_fresh()
                return None
        return holder

    def release(self) -> None:
        """A lock that someone has taken over stays theirs."""
        if self._stop_refreshing:
            self._stop_refreshing.set()
            self._stop_refreshing = None
            if self._is_mine():
                with contextlib.suppress(OSError):
                    self.path.unlink()

    def _create(self) -> None:
        holder = Holder(_user(), Process.current(), datetime.datetime.now(datetime.UTC), self._token)
        content = msgspec.json.encode(holder)
        with self.path.open("xb", buffering=0) as file, contextlib.suppress(OSError):
            if file.write(content) == len(content):
                return
        # On a full disk, half a lock would stand in its own maker's way.
        self.path.unlink()

    def _read(self) -> tuple[Holder | None, float]:
        """The holder, and the seconds since the lock was refreshed."""
        try:
            refreshed = self.path.stat().st_mtime
        except OSError:
            return None, 0.0
        try:
            with self.path.open("rb") as file:
                holder = msgspec.json.decode(file.read(_LARGEST_LOCK), type=Holder)
        except FileNotFoundError:
            return None, 0.0
        except (OSError, ValueError, RecursionError, msgspec.DecodeError):
            holder = Holder("", None, datetime.datetime.fromtimestamp(max(refreshed, 0), datetime.UTC))
        return holder, time.time() - refreshed

    def _is_mine(self) -> bool:
        holder, _ = self._read()
        return holder is not None and holder.token == self._token

    def _keep_fresh(self) -> None:
        """On a thread of its own, so that neither a long job nor a slow drive gets in the other's way."""

        def refresh(stop: threading.Event) -> None:
            while not stop.wait(REFRESH_SECONDS):
                if self._is_mine():
                    with contextlib.suppress(OSError):
                        os.utime(self.path)

        if self._stop_refreshing is None:
            self._stop_refreshing = threading.Event()
            threading.Thread(target=refresh, args=(self._stop_refreshing,), name="lock", daemon=True).start()


def _is_stale(holder: Holder, age: float) -> bool:
    if holder.process is None:
        return abs(age) > _UNFINISHED_SECONDS
    is_running = holder.process.is_running()
    return age > STALE_SECONDS if is_running is None else not is_running


def _user() -> str:
    try:
        return getpass.getuser().encode(errors="replace").decode()
    except (OSError, KeyError, ImportError):
        return ""
