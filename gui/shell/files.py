"""Opening and saving days, without ever dropping unsaved work unasked."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QWidget

from gui.planning.planner import Planner
from gui.session import remembered
from gui.session.document import Document, State
from gui.session.preferences import last_folder, recent_files, set_recent_files
from gui.session.recovery import Autosave, Copy, abandoned_copies
from gui.shell.saving import Saving
from gui.widgets import messages
from gui.widgets.actions import commit_typing
from gui.widgets.file_choice import (
    SHEET_PATTERNS,
    SHEET_SUFFIXES,
    as_file_name,
    ask_what_to_open,
    ask_where_to_save,
    local_files,
)
from gui.widgets.waiting import waiting
from resources.samples import FOLDER as SAMPLES_FOLDER
from tdvrp.display.holders import moment
from tdvrp.display.units import plural
from tdvrp.errors import PlannerError
from tdvrp.model import Project
from tdvrp.planning.starting import workspace_of
from tdvrp.register import Workspace
from tdvrp.storage.open_file import OpenFile, fingerprint_of
from tdvrp.storage.workspace import UnusableWorkspaceError, looks_like_workspace, read_workspace

if TYPE_CHECKING:
    from tdvrp.importing.loading import Loaded

_READABLE = f"Sheets and saved days ({SHEET_PATTERNS} *.tdvrp *.tdvrpw *.vrp *.json *.geojson *.kml *.kmz *.gpx)"


def _is_sample(path: Path) -> bool:
    return path.resolve().parent == SAMPLES_FOLDER.resolve()


def _present_state(workspace: Workspace) -> State:
    return State.on(workspace, workspace.present_date)


def _describe(state: State) -> list[str]:
    from gui.week.wording import describe_day

    return describe_day(state.workspace, state.day) if state.workspace and state.day else []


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
        # Queued, so that "Saved" does not replace it.
        self._memory.message.connect(self.message, Qt.ConnectionType.QueuedConnection)

    @property
    def name(self) -> str:
        document = self._document
        if document.path:
            return document.path.stem
        if document.workspace:
            return document.workspace.register.base.problem.name or "New days"
        return document.problem.name or "New day"

    def new(self) -> None:
        if self.may_drop_work():
            problem, notes = remembered.empty_day()
            self.show_day(Project(problem=problem), notes)

    def ask_and_open(self, *, preview: bool = False) -> None:
        if chosen := ask_what_to_open(self._window, "Open a sheet or a day", last_folder(), _READABLE):
            self.open(Path(chosen), preview=preview)

    def open(self, path: Path, *, preview: bool = False, together: Sequence[Path] = ()) -> None:
        from gui.importing.flow import import_file

        is_workspace = looks_like_workspace(path)
        if not (preview or is_workspace or together) and (self._offers_update(path) or self._offers_addition(path)):
            return
        # Asked first, since saving may change the very file that is about to be read.
        if not self.may_drop_work():
            return
        path = path.absolute()
        is_sample = _is_sample(path)
        fingerprint, file = fingerprint_of(path), None
        if is_workspace:
            self._open_workspace(path, fingerprint)
            return
        if loaded := import_file(
            self._window, path, last_depot=remembered.last_depot(), preview=preview, together=together
        ):
            if loaded.kind == "project" and not is_sample and not (file := self._saving.claim(path, fingerprint)):
                return
            self._adopt(loaded, None if is_sample else path, file, is_sample=is_sample)
        if not is_sample and (loaded or not path.exists()):
            self._note_recent(path, keep=loaded is not None)

    def ask_and_add(self) -> None:
        from gui.week.adding import add_sheet

        if chosen := ask_what_to_open(self._window, "Add orders", last_folder(), f"Sheets ({SHEET_PATTERNS})"):
            self._planner.stop_now()
            add_sheet(self._window, self._document, Path(chosen))

    def paste(self) -> None:
        data = QApplication.clipboard().mimeData()
        if data and (files := local_files(data)):
            self.open(files[0])
        elif not data or len(data.text().strip().splitlines()) < 2:
            self.message.emit("There is no sheet to paste. In Excel, copy the rows together with their headings.")
        else:
            self._open_text(data.text())

    def show_day(
        self,
        opened: Project | State,
        notes: Sequence[str] = (),
        file: OpenFile | None = None,
        *,
        is_sample: bool = False,
    ) -> None:
        self._planner.stop_now()
        self.about_to_open.emit()
        self._document.open(opened, file, is_sample=is_sample)
        self.day_opened.emit(tuple(notes))
        self.changed.emit()

    def save(self) -> bool:
        commit_typing()
        return self._saving.save(self._suggestion())

    def save_as(self) -> bool:
        commit_typing()
        return self._saving.save_as(self._suggestion())

    def save_day(self) -> bool:
        commit_typing()
        return self._saving.save_day_alone(self._folder() / f"{as_file_name(self._document.problem.name)}.tdvrp")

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
        from gui.importing.update import offer_update

        commit_typing()
        self._planner.stop_now()
        return offer_update(self._window, self._document, path)

    def _offers_addition(self, path: Path) -> bool:
        """Whether the file was a sheet, and has been dealt with as more orders for the open days."""
        if self._document.workspace is None or path.suffix.lower() not in SHEET_SUFFIXES or _is_sample(path):
            return False
        from gui.week.adding import add_sheet

        text = f"Add the suppliers and orders of {path.name} to “{self.name}”, or start afresh with that sheet?"
        answer = messages.choose(self._window, "Add this sheet?", text, "Add them", "Start afresh")
        if answer == "Add them":
            add_sheet(self._window, self._document, path)
        return answer != "Start afresh"

    def _open_workspace(self, path: Path, fingerprint: str) -> None:
        try:
            with waiting():
                state = _present_state(read_workspace(path))
        except PlannerError as error:
            self._offer_backup(error, path)
            if not path.exists():
                self._note_recent(path, keep=False)
            return
        if file := self._saving.claim(path, fingerprint):
            self._source = path
            self.show_day(state, _describe(state), file)
            self._note_recent(path, keep=True)

    def _offer_backup(self, error: PlannerError, path: Path) -> None:
        """The backup opens with no file, so that saving replaces neither it nor the damaged one unasked."""
        backup = error.backup if isinstance(error, UnusableWorkspaceError) else None
        if backup is None:
            messages.show_error(self._window, "The file cannot be opened", str(error))
        elif messages.choose(self._window, "The file cannot be opened", str(error), "Open the backup"):
            try:
                state = _present_state(read_workspace(backup))
            except PlannerError as second:
                messages.show_error(self._window, "The backup cannot be opened", str(second))
                return
            self._source = path
            self.show_day(state, [f"This is the backup {backup.name}. Save it under a name of its own."])
            self._document.undo_stack.resetClean()

    def _open_text(self, text: str) -> None:
        from gui.importing.flow import import_text

        if self.may_drop_work() and (loaded := import_text(self._window, text, last_depot=remembered.last_depot())):
            self._adopt(loaded)
            self._document.undo_stack.resetClean()

    def _offer(self, copy: Copy) -> bool:
        try:
            state, origin = copy.read()
        except PlannerError as error:
            text = f"Unsaved work was found, but cannot be read. It is kept as {copy.set_aside()}.\n\n{error}"
            messages.show_error(self._window, "Not recovered", text)
            return False
        project = state.project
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
            self.show_day(state, list(notes), file, is_sample=source.is_sample)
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
        opened = State(project)
        if business := loaded.business:
            date = project.problem.date or business.first_date or datetime.date.today()
            try:
                opened = _present_state(workspace_of(project, date, business))
            except PlannerError as error:
                messages.show_error(self._window, "The file cannot be opened", str(error))
                return
        self._source = source
        self.show_day(opened, notes, file, is_sample=is_sample)

    def _folder(self) -> Path:
        return self._source.parent if self._source else last_folder()

    def _suggestion(self) -> Path:
        return self._folder() / f"{as_file_name(self.name) or 'Day'}.tdvrp"

    def _note_saved(self) -> None:
        if path := self._document.path:
            self._note_recent(path, keep=True)
            self.message.emit(f"Saved {path.name}.")

    def _note_recent(self, path: Path, *, keep: bool) -> None:
        set_recent_files([path] * keep + [other for other in recent_files() if other != path])
        self.changed.emit()
