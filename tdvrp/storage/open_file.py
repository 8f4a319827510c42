"""A file that was read and will be written back, without destroying what anyone has saved meanwhile."""

from __future__ import annotations

import contextlib
import hashlib
import os
from pathlib import Path

from tdvrp.storage.database import NotWholeError, has_our_header, read_seal
from tdvrp.storage.lock import Lock

new_digest = hashlib.sha256


def fingerprint_of(path: str | os.PathLike[str]) -> str:
    """A digest of the content, since times prove nothing on a shared drive. Empty if there is none to read.

    A workspace carries its own, so that years of records are not read again before each save.
    """
    if has_our_header(path):
        with contextlib.suppress(NotWholeError, OSError):
            return read_seal(Path(path))
    try:
        if not os.path.isfile(path):
            return ""
        with open(path, "rb") as file:
            return hashlib.file_digest(file, new_digest).hexdigest()
    except OSError:
        return ""


class OpenFile:
    """`fingerprint` is that of the content last read or written, and empty if that is unknown.

    Take it before reading: a change between the two then raises a false alarm, and is not missed.
    """

    def __init__(self, path: Path, fingerprint: str) -> None:
        self.path, self.fingerprint = path, fingerprint
        self.lock = Lock(path)
        self.is_read_only = False

    def is_at(self, path: Path) -> bool:
        return Lock(path).path == self.lock.path

    def has_changed(self) -> bool:
        """Whether writing could destroy content that was never read. A file that is gone has none."""
        return os.path.isfile(self.path) and not (self.fingerprint and self.fingerprint == fingerprint_of(self.path))
