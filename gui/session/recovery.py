"""A copy of unsaved work that outlasts a crash.

Each window has its own copy, and holds a lock beside it. A copy whose lock can be taken belongs to no running window.
"""

from __future__ import annotations

import contextlib
import datetime
import logging
import secrets
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import msgspec
from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from gui.session.collector import collect_only_here
from gui.session.document import Document, State
from tdvrp.errors import PlannerError
from tdvrp.folders import data_folder
from tdvrp.formats.text import read_bytes
from tdvrp.storage.atomic import write_atomically
from tdvrp.storage.project.file import decode_project, save_project
from tdvrp.storage.workspace import looks_like_workspace, read_workspace, save_workspace

_DELAY_MS = 800


@dataclass(frozen=True)
class Source:
    """What the work began from: the fingerprint of its file's content and the date there, if known, or a sample."""

    fingerprint: str = ""
    date: datetime.date | None = None
    is_sample: bool = False
    shown: datetime.date | None = None  # the day of a workspace that was on show


@dataclass(frozen=True)
class Copy:
    """Whoever holds one of these holds its lock."""

    path: Path
    lock: QLockFile

    @classmethod
    def claim(cls, path: Path) -> Copy | None:
        lock = QLockFile(str(path.with_suffix(".lock")))
        # Only the death of its process frees a lock, never its age.
        lock.setStaleLockTime(0)
        return cls(path, lock) if lock.tryLock(0) else None

    @property
    def written(self) -> datetime.datetime:
        return datetime.datetime.fromtimestamp(self.path.stat().st_mtime)

    def read(self) -> tuple[State, Path | None]:
        """The work, and the file that it was last saved to."""
        if looks_like_workspace(self.path):
            workspace = read_workspace(self.path)
            state = State.on(workspace, self.source().shown or workspace.present_date)
        else:
            state = State(decode_project(read_bytes(self.path), self.path))
        origin = ""
        with contextlib.suppress(OSError, ValueError):
            origin = self.path.with_suffix(".origin").read_text(encoding="utf-8")
        return state, Path(origin) if origin else None

    def source(self) -> Source:
        try:
            return msgspec.json.decode(self.path.with_suffix(".source").read_bytes(), type=Source)
        except (OSError, ValueError, msgspec.DecodeError):
            return Source()

    def write(self, state: State, origin: Path | None, source: Source) -> None:
        write_atomically(self.path.with_suffix(".source"), msgspec.json.encode(source))
        write_atomically(self.path.with_suffix(".origin"), str(origin or "").encode(errors="replace"))
        if state.workspace:
            save_workspace(self.path, state.workspace, backup=False)
        else:
            save_project(self.path, state.project)

    def erase(self) -> None:
        for path in (self.path, self.path.with_suffix(".origin"), self.path.with_suffix(".source")):
            with contextlib.suppress(OSError):
                path.unlink()

    def set_aside(self) -> Path:
        """For a copy that cannot be read: it is kept, but not offered again."""
        with contextlib.suppress(OSError):
            return self.path.rename(self.path.with_suffix(".unreadable"))
        return self.path


def abandoned_copies() -> Iterator[Copy]:
    """Newest first. Each is locked only until the next is asked for."""
    try:
        paths = sorted(_folder().glob("*.tdvrp"), key=lambda path: path.stat().st_mtime, reverse=True)
    except OSError:
        return
    for copy in filter(None, map(Copy.claim, paths)):
        try:
            if copy.path.exists():
                yield copy
        finally:
            copy.lock.unlock()


def _folder() -> Path:
    return data_folder() / "recovery"


class Autosave(QObject):
    """Writes on one thread of its own, so that a late write can never undo the erasing that followed it."""

    failed = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._copy: Copy | None = None
        self._has_failed = False
        collect_only_here()
        self._writer: ThreadPoolExecutor | None = ThreadPoolExecutor(1)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._catch_up)
        document.undo_stack.indexChanged.connect(self._note_change)
        document.undo_stack.cleanChanged.connect(self._note_change)

    def flush(self) -> bool:
        """Brings the copy up to date now, and says whether that worked."""
        self._catch_up()
        if self._writer:
            self._writer.submit(int).result()
        return not self._has_failed

    def close(self) -> None:
        """The work was saved, or the user chose to drop it."""
        if self._writer:
            self._writer.shutdown(cancel_futures=True)
            self._writer = None
        if self._copy:
            self._copy.erase()
            self._copy.lock.unlock()

    def _note_change(self) -> None:
        if self._document.undo_stack.isClean():
            self._catch_up()
        elif not self._timer.isActive():
            self._timer.start()

    def _catch_up(self) -> None:
        self._timer.stop()
        document = self._document
        if self._writer is None:
            return
        if not document.undo_stack.isClean():
            fingerprint = document.file.fingerprint if document.file else ""
            source = Source(fingerprint, document.saved_date, document.is_sample, document.problem.date)
            self._writer.submit(self._write, document.state, document.path, source)
        else:
            self._writer.submit(self._erase)

    def _erase(self) -> None:
        if self._copy:
            self._copy.erase()

    def _write(self, state: State, origin: Path | None, source: Source) -> None:
        try:
            if self._copy is None:
                _folder().mkdir(parents=True, exist_ok=True)
                self._copy = Copy.claim(_folder() / f"{secrets.token_hex(8)}.tdvrp")
            if self._copy is None:
                raise PlannerError(f"{_folder()} cannot be written to.")
            self._copy.write(state, origin, source)
        except Exception as error:
            logging.getLogger(__name__).exception("Autosave failed")
            if not self._has_failed:
                self.failed.emit(f"Autosave is not working, so save often. {error}")
            self._has_failed = True
        else:
            self._has_failed = False
