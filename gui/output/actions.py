"""The Print and Export commands."""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from gui.output.progress import run_with_progress
from gui.session.document import Document
from gui.session.preferences import last_folder, settings
from gui.widgets import messages
from gui.widgets.file_choice import as_file_name, ask_where_to_save
from tdvrp.display.units import plural
from tdvrp.errors import CancelledError, PlannerError
from tdvrp.exports.pack.paper import PAPERS, local_paper
from tdvrp.exports.pack.pdf import printout_bytes
from tdvrp.exports.remarks import NO_REMARKS, Remarks, remarks_of
from tdvrp.exports.visits import driven_routes
from tdvrp.exports.wording import clean
from tdvrp.exports.writing import FORMATS, PACK, Format, format_of, write_output
from tdvrp.model import Project
from tdvrp.replanning.sheets import with_sheets_issued
from tdvrp.roads.progress import ProgressToken
from tdvrp.storage.atomic import write_atomically

if TYPE_CHECKING:
    from gui.output.preview import PrintPreview
    from tdvrp.exports.pack.layout import Pack


class OutputActions(QObject):
    """The Print and Export commands, which are on while there is a plan that no search is still changing.

    `sheets_issued` carries the places in the plan of the routes whose sheets were just printed or saved as a PDF.
    """

    message = Signal(str)
    sheets_issued = Signal(list)

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._window = document, parent
        self.print_action = QAction("&Print…", self)
        self.print_action.setShortcut(QKeySequence.StandardKey.Print)
        self.print_action.setToolTip("Preview and print the summary and the drivers' route sheets")
        self.print_action.triggered.connect(self._print_all)
        self.export_menu = QMenu("&Export", parent)
        self._exports = {one: self.export_menu.addAction(one.menu_text) for one in FORMATS if one.menu_text}
        for chosen, action in self._exports.items():
            action.triggered.connect(partial(self._ask_and_export, chosen))
        self.export_pdf_action = self._exports[PACK]
        self.export_pdf_action.setShortcut("Ctrl+E")
        document.schedule_changed.connect(self._refresh)
        document.searching_changed.connect(self._refresh)
        self._refresh()

    def export_to(self, path: str | PathLike[str], chosen: Format | None = None) -> bool:
        """Writes the `chosen` format, or the one that the name ends in. Shows its own errors, and says if it wrote."""
        chosen, map_geometry, paper = chosen or format_of(path), self._document.map_geometry, _paper()
        project = self._as_printed() if chosen is PACK else self._document.project
        remarks = self._remarks()

        def write(progress: ProgressToken) -> None:
            write_output(
                path, project, map_geometry=map_geometry, chosen=chosen, paper=paper, progress=progress, remarks=remarks
            )

        is_written = self._write(Path(path), write, self._window)
        if is_written and chosen is PACK and self._document.schedule:
            self.sheets_issued.emit(list(driven_routes(self._document.schedule)))
        return is_written

    def print_revised(self, routes: Collection[int], revised_at: float) -> None:
        """Opens the preview with only these routes' sheets ticked, each marked with the time of revision."""
        self._preview(routes, revised_at)

    def _as_printed(self) -> Project:
        """The day once its drivers hold the new sheets, so that these get the numbers that the window then shows."""
        project, schedule = self._document.project, self._document.schedule
        return with_sheets_issued(project, schedule.routes) if project.problem.under_way and schedule else project

    def _remarks(self) -> Remarks:
        return remarks_of(self._document.day) if self._document.day else NO_REMARKS

    def _print_all(self) -> None:
        self._preview(None, None)

    def _refresh(self) -> None:
        ready = self._document.project.plan is not None and not self._document.searching
        self.print_action.setEnabled(ready)
        self.export_menu.setEnabled(ready)
        self.export_menu.menuAction().setEnabled(ready)
        for chosen, action in self._exports.items():
            action.setEnabled(ready and chosen.suits(self._document.problem))

    def _preview(self, routes: Collection[int] | None, revised: float | None) -> None:
        from gui.output.preview import PrintPreview
        from tdvrp.exports.pack.layout import Pack

        project, map_geometry, paper = self._as_printed(), self._document.map_geometry, _paper()
        remarks = self._remarks()

        def lay_out(progress: ProgressToken) -> Pack:
            pack = Pack(project, map_geometry, revised=revised, remarks=remarks)
            pack.printout(paper, progress=progress)
            return pack

        try:
            pack = run_with_progress(self._window, "Preparing the dispatch pack", lay_out)
        except CancelledError:
            return
        except PlannerError as error:
            messages.show_error(self._window, "Not printed", str(error))
            return
        dialog = PrintPreview(pack, paper, self._window, routes)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.pdf_wanted.connect(partial(self._save_pages, dialog, pack))
        dialog.printed.connect(self._report_printed)
        dialog.accepted.connect(lambda: self.sheets_issued.emit(sorted(dialog.ticked_routes())))
        dialog.open()

    def _save_pages(self, dialog: PrintPreview, pack: Pack) -> None:
        printout = dialog.printout
        if path := self._ask_path(PACK, dialog):

            def write(progress: ProgressToken) -> None:
                write_atomically(path, printout_bytes(printout, pack.project, progress))

            if self._write(path, write, dialog):
                dialog.accept()

    def _report_printed(self, pages: int) -> None:
        self.message.emit(f"Sent {plural(pages, 'page')} to the printer.")

    def _ask_and_export(self, chosen: Format, _checked: bool = False) -> None:
        if path := self._ask_path(chosen, self._window):
            self.export_to(path, chosen)

    def _ask_path(self, chosen: Format, parent: QWidget) -> Path | None:
        problem = self._document.problem
        date = problem.date.isoformat() if problem.date else ""
        # The subject keeps the name apart from that of the sheet which the day came from.
        name = " ".join(f"{as_file_name(clean(problem.name)).removesuffix(date)} {date} {chosen.subject}".split())
        suggestion = Path(str(settings().value("output/folder") or last_folder()), name + chosen.extension)
        if path := ask_where_to_save(parent, f"Export the {chosen.subject}", suggestion, chosen.kind):
            settings().setValue("output/folder", str(path.parent))
        return path

    def _write(self, path: Path, write: Callable[[ProgressToken], None], parent: QWidget) -> bool:
        try:
            run_with_progress(parent, f"Writing {path.name}", write)
        except CancelledError:
            self.message.emit(f"Cancelled. {path.name} was not written.")
            return False
        except PlannerError as error:
            messages.show_error(parent, "Not exported", str(error))
            return False
        stale = " The plan is out of date." * self._document.project.plan_is_stale
        self.message.emit(f"Exported {path.name}.{stale}")
        return True


def _paper() -> str:
    chosen = settings().value("output/paper")
    return str(chosen) if chosen in PAPERS else local_paper()
