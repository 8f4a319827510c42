"""Opening and saving days, without ever dropping unsaved work unasked."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from gui.planning.planner import Planner
from gui.session import remembered
from gui.session.document import Document
from gui.session.preferences import last_folder, recent_files, set_recent_files
from gui.session.recovery import Autosave, Copy, abandoned_copies
from gui.shell.saving import Saving
from gui.widgets import messages
from gui.widgets.actions import commit_typing
from gui.widgets.file_choice import (
    SHEET_PATTERNS,
    as_file_name,
    ask_what_to_open,
    ask_where_to_save,
    local_files,
)
from resources.samples import FOLDER as SAMPLES_FOLDER
from tdvrp.display.holders import moment
from tdvrp.display.units import plural
from tdvrp.errors import PlannerError
from tdvrp.model import Project
from tdvrp.storage.open_file import OpenFile, fingerprint_of

if TYPE_CHECKING:
    from tdvrp.importing.loading import Loaded

_READABLE = f"Sheets and saved days ({SHEET_PATTERNS} *.tdvrp *.vrp *.json)"


def _is_sample(path: Path) -> bool:
    return path.resolve().parent == SAMPLES_FOLDER.resolve()


class Files(QObject):
    about_to_open = Signal()
    day_opened = Signal(tuple)  # sentences on what was assumed
    changed = Signal()  # the name, or the recent files
    message = Signal(str)

    def __init__(self, document: Document, planner: Planner, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._planner, self._window = document, planner, parent
        self.autosave = Autosave(document, self)
        self._memory = remembered.Memory(document, self)
        self._saving = Saving(document, parent)
        self._source: Path | None = None
        document.saved.connect(self._note_saved)

    @property
    def name(self) -> str:
        document = self._document
        return document.path.stem if document.path else document.problem.name or "New day"

    def new(self) -> None:
        if self.may_drop_work():
            problem, notes = remembered.empty_day()
            self.show_day(Project(problem=problem), notes)

    def ask_and_open(self, *, preview: bool = False) -> None:
        if chosen := ask_what_to_open(self._window, "Open a sheet or a day", last_folder(), _READABLE):
            self.open(Path(chosen), preview=preview)

    def open(self, path: Path, *, preview: bool = False) -> None:
        from gui.importing.flow import import_file

        if not preview and self._offers_update(path):
            return
        # Asked first, since saving may change the very file that is about to be read.
        if not self.may_drop_work():
            return
        path = path.absolute()
        is_sample = _is_sample(path)
        fingerprint, file = fingerprint_of(path), None
        if loaded := import_file(self._window, path, last_depot=remembered.last_depot(), preview=preview):
            if loaded.kind == "project" and not is_sample and not (file := self._saving.claim(path, fingerprint)):
                return
            self._adopt(loaded, None if is_sample else path, file, is_sample=is_sample)
        if not is_sample and (loaded or not path.exists()):
            self._note_recent(path, keep=loaded is not None)

    def paste(self) -> None:
        data = QApplication.clipboard().mimeData()
        if data and (files := local_files(data)):
            self.open(files[0])
        elif not data or len(data.text().strip().splitlines()) < 2:
            self.message.emit("There is no sheet to paste. In Excel, copy the rows together with their headings.")
        else:
            self._open_text(data.text())

    def show_day(
        self, project: Project, notes: Sequence[str] = (), file: OpenFile | None = None, *, is_sample: bool = False
    ) -> None:
        self._planner.stop_now()
        self.about_to_open.emit()
        self._document.open(project, file, is_sample=is_sample)
        self.day_opened.emit(tuple(notes))
        self.changed.emit()

    def begin_next_day(self, notes: tuple[str, ...]) -> None:
        """Makes the day on show a new document, with no file and no way back to the day before."""
        document = self._document
        self._source = document.path or self._source
        self.show_day(document.project, notes, is_sample=document.is_sample)
        document.undo_stack.resetClean()

    def save(self) -> bool:
        commit_typing()
        return self._saving.save(self._suggestion())

    def save_as(self) -> bool:
        commit_typing()
        return self._saving.save_as(self._suggestion())

    def close(self) -> None:
        """The work was saved, or the user chose to drop it."""
        self.autosave.close()
        self._document.set_file(None)

    def save_template(self) -> None:
        from tdvrp.formats.sheet.template import write_template

        suggestion = last_folder() / "Suppliers.xlsx"
        if path := ask_where_to_save(self._window, "Save a blank template", suggestion, "Excel workbook"):
            try:
                write_template(path)
            except PlannerError as error:
                messages.show_error(self._window, "Not saved", str(error))
            else:
                self.message.emit(f"Saved {path.name}. Fill it in, then drop it on this window.")

    def may_drop_work(self) -> bool:
        """Offers to save what is unsaved. False if the user would rather carry on with it."""
        commit_typing()
        self._planner.stop_now()
        if self._document.undo_stack.isClean():
            return True
        question = f"“{self.name}” has changes that are not saved."
        if self._document.unsaved_pins:
            question += " The positions that you confirmed or moved are remembered for other days only if you save."
        answer = messages.choose(self._window, "Save your changes?", question, "Save", "Don't save")
        return self.save() if answer == "Save" else answer is not None

    def offer_recovery(self) -> bool:
        """Whether a day was recovered."""
        return any(map(self._offer, abandoned_copies()))

    def forget_recent(self) -> None:
        set_recent_files([])
        self.changed.emit()

    def _offers_update(self, path: Path) -> bool:
        """Whether the file was a sheet for the open day's suppliers, and has been dealt with as such."""
        if not self._document.problem.suppliers or _is_sample(path):
            return False
        from gui.tomorrow.update import offer_update

        commit_typing()
        self._planner.stop_now()
        return offer_update(self._window, self._document, path)

    def _open_text(self, text: str) -> None:
        from gui.importing.flow import import_text

        if self.may_drop_work() and (loaded := import_text(self._window, text, last_depot=remembered.last_depot())):
            self._adopt(loaded)
            self._document.undo_stack.resetClean()

    def _offer(self, copy: Copy) -> bool:
        try:
            project, origin = copy.read()
        except PlannerError as error:
            text = f"Unsaved work was found, but cannot be read. It is kept as {copy.set_aside()}.\n\n{error}"
            messages.show_error(self._window, "Not recovered", text)
            return False
        name, size = origin.stem if origin else project.problem.name or "New day", len(project.problem.suppliers)
        text = (
            f"The planner closed before “{name}” was saved. "
            f"There is a copy from {moment(copy.written)}, with {plural(size, 'supplier')}."
        )
        answer = messages.choose(
            self._window, "Recover unsaved work?", text, "Recover", "Discard", cancel="Ask next time"
        )
        if answer == "Recover":
            self._source, source = origin, copy.source()
            file, warning = self._saving.reclaim(origin, source.fingerprint) if origin else (None, "")
            notes = filter(None, ["This day was recovered, and is not saved yet.", warning])
            self.show_day(project, list(notes), file, is_sample=source.is_sample)
            self._document.saved_date = source.date
            self._document.undo_stack.resetClean()
        if answer == "Discard" or (answer == "Recover" and self.autosave.flush()):
            copy.erase()
        return answer == "Recover"

    def _adopt(
        self, loaded: Loaded, source: Path | None = None, file: OpenFile | None = None, *, is_sample: bool = False
    ) -> None:
        project, notes = loaded.project, list(loaded.notes)
        if loaded.kind == "sheet" and project.problem.real_units and not is_sample:
            project, notes = remembered.complete_sheet(loaded)
        self._source = source
        self.show_day(project, notes, file, is_sample=is_sample)

    def _suggestion(self) -> Path:
        folder = self._source.parent if self._source else last_folder()
        return folder / f"{as_file_name(self.name) or 'Day'}.tdvrp"

    def _note_saved(self) -> None:
        if path := self._document.path:
            self._note_recent(path, keep=True)
            self.message.emit(f"Saved {path.name}.")

    def _note_recent(self, path: Path, *, keep: bool) -> None:
        set_recent_files([path] * keep + [other for other in recent_files() if other != path])
        self.changed.emit()
