"""The open day's own file: who else has it open, and saving without destroying another's work or another day."""

from __future__ import annotations

import datetime
import itertools
import os
from pathlib import Path

from PySide6.QtWidgets import QWidget

from gui.session.document import Document
from gui.widgets import messages
from gui.widgets.file_choice import as_file_name, ask_where_to_save
from tdvrp.display.holders import describe_holder
from tdvrp.display.region import region
from tdvrp.errors import PlannerError
from tdvrp.storage.atomic import delete_abandoned_drafts
from tdvrp.storage.open_file import OpenFile, fingerprint_of
from tdvrp.storage.project.file import save_project
from tdvrp.storage.workspace import SUFFIX, save_workspace

_READ_ONLY, _TAKE_OVER = "Open read-only", "Take it over"
_SAVE_A_COPY, _SAVE_AS, _REPLACE = "Save a copy…", "Save as…", "Replace"


class Saving:
    def __init__(self, document: Document, window: QWidget) -> None:
        self._document, self._window = document, window

    def claim(self, path: Path, fingerprint: str) -> OpenFile | None:
        """Locks a file that has just been read, or asks what to do if someone has it. None if the user gives up."""
        file, own = OpenFile(path, fingerprint), self._document.file
        if own and own.is_at(path):
            own.lock.release()
        delete_abandoned_drafts(file.lock.path.parent)
        file.is_read_only = not os.access(path, os.W_OK)
        holder = None if file.is_read_only else file.lock.acquire()
        while holder:
            text = (
                f"{path.name} is in use. {describe_holder(holder)}\n\n"
                "Read-only, you can plan and print, and save under another name. "
                "If you take it over, they can only save a copy."
            )
            answer = messages.choose(self._window, "File in use", text, _READ_ONLY, _TAKE_OVER)
            if answer is None:
                return None
            file.is_read_only = answer == _READ_ONLY
            holder = None if file.is_read_only else file.lock.acquire(take_over=True)
        return file

    def reclaim(self, path: Path, fingerprint: str) -> tuple[OpenFile, str]:
        """The file of a recovered day. It is read-only, with the reason, if it is in use or may hold later work."""
        file = OpenFile(path, fingerprint)
        if obstacle := _obstacle(file):
            file.lock.release()
            file.is_read_only = True
        return file, obstacle and f"{obstacle} Save this day under another name."

    def save(self, suggestion: Path) -> bool:
        """`suggestion` is offered for a day that has no file yet."""
        file = self._document.file
        if file is None or file.is_read_only or self._has_outgrown(file):
            return self.save_as(suggestion)
        held, date = self._document.saved_date, self._document.problem.date
        if held is None or held == date or self._document.workspace:
            return self._write(file)
        text = f"{file.path.name} holds the day of {region().date(held)}, and this day has {_dated(date)}."
        answer = messages.choose(self._window, "Save as another day?", text, _SAVE_AS, _REPLACE)
        if answer == _SAVE_AS:
            return self._ask_and_write(_unused(file.path, date.isoformat() if date else "copy"))
        return answer == _REPLACE and self._write(file)

    def save_as(self, suggestion: Path) -> bool:
        if file := self._document.file:
            suggestion = _unused(file.path, "copy") if file.is_read_only else file.path
        if self._document.workspace and (file is None or self._has_outgrown(file)):
            suggestion = suggestion.with_suffix(SUFFIX)
            suggestion = _unused(suggestion, "new") if os.path.exists(suggestion) else suggestion
        return self._ask_and_write(suggestion)

    def save_day_alone(self, suggestion: Path) -> bool:
        """A copy of the day on show. The open file stays the one that Save writes to."""
        if (path := ask_where_to_save(self._window, "Save this day on its own", suggestion, "Planner day")) is None:
            return False
        file = OpenFile(path, fingerprint_of(path))
        try:
            if obstacle := _obstacle(file):
                raise PlannerError(obstacle)
            save_project(path, self._document.project)
        except PlannerError as error:
            messages.show_error(self._window, "Not saved", str(error))
            return False
        finally:
            file.lock.release()
        return True

    def _has_outgrown(self, file: OpenFile) -> bool:
        """Whether there are now several days, and the file holds one."""
        return self._document.workspace is not None and file.path.suffix.lower() != SUFFIX

    def _ask_and_write(self, suggestion: Path) -> bool:
        title, kind = (
            ("Save all days", "Planner workspace") if self._document.workspace else ("Save the day", "Planner day")
        )
        if (path := ask_where_to_save(self._window, title, suggestion, kind)) is None:
            return False
        own = self._document.file
        # The dialog has asked about replacing whatever another file holds now.
        return self._write(own if own and own.is_at(path) else OpenFile(path, fingerprint_of(path)))

    def _write(self, file: OpenFile) -> bool:
        document, obstacle = self._document, _obstacle(file)
        try:
            if not obstacle:
                workspace, path = document.workspace, file.path
                file.fingerprint = (
                    save_workspace(path, workspace) if workspace else save_project(path, document.project)
                )
                document.mark_saved(file)
                return True
        except PlannerError as error:
            messages.show_error(self._window, "Not saved", str(error))
            return False
        finally:
            if file is not document.file or file.is_read_only:
                file.lock.release()
        text = f"{obstacle}\n\nIt has been left as it is. Save your day under another name, and both are kept."
        answer = messages.choose(self._window, "Not saved", text, _SAVE_A_COPY)
        return answer is not None and self._ask_and_write(_unused(file.path, "copy"))


def _obstacle(file: OpenFile) -> str:
    """Why the file must not be written now. If nothing stands in the way, it is locked."""
    name = file.path.name
    if holder := file.lock.acquire():
        return f"{name} is in use. {describe_holder(holder)}"
    if not file.has_changed():
        return ""
    return f"{name} has been changed since it was opened." if file.fingerprint else f"{name} may hold later work."


def _dated(date: datetime.date | None) -> str:
    return f"the date {region().date(date)}" if date else "no date"


def _unused(path: Path, remark: str) -> Path:
    """A name beside `path` that no file has."""
    suffix = SUFFIX if path.suffix.lower() == SUFFIX else ".tdvrp"
    remarks = (remark if number == 1 else f"{remark} {number}" for number in itertools.count(1))
    names = (path.with_name(f"{as_file_name(path.stem)} ({text}){suffix}") for text in remarks)
    return next(name for name in names if not os.path.exists(name))
