"""The Print and Export commands."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from gui.session.document import Document
from gui.session.preferences import last_folder, settings
from gui.widgets import messages
from gui.widgets.file_choice import (
    as_file_name,
    ask_where_to_save,
)
from gui.widgets.waiting import waiting
from tdvrp.display.region import region
from tdvrp.display.units import plural
from tdvrp.errors import PlannerError
from tdvrp.exports.pack.paper import PAPERS, local_paper
from tdvrp.exports.wording import clean
from tdvrp.formats.atomic import write_atomically


class _Export(NamedTuple):
    menu_text: str
    kind: str
    suffix: str
    subject: str = "plan"


_PDF = _Export("Dispatch pack as &PDF…", "PDF", ".pdf", "dispatch pack")
_GPX = _Export("&GPX for satnavs…", "GPX", ".gpx")
_ARRIVALS = _Export("&Arrival times for suppliers…", "Excel workbook", ".xlsx", "arrival times")
_EXPORTS = (
    _PDF,
    _Export("&Excel workbook…", "Excel workbook", ".xlsx"),
    _Export("All stops as &CSV…", "CSV", ".csv"),
    _ARRIVALS,
    _GPX,
    _Export("GeoJSON for &maps…", "GeoJSON", ".geojson"),
)


class OutputActions(QObject):
    """They are on while there is a plan that no search is still changing."""

    message = Signal(str)

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._window = document, parent
        self.print_action = QAction("&Print…", self)
        self.print_action.setShortcut(QKeySequence.StandardKey.Print)
        self.print_action.setToolTip("Preview and print the summary and the drivers' route sheets")
        self.print_action.triggered.connect(self._preview)
        self.export_menu = QMenu("&Export", parent)
        self._exports = {export: self.export_menu.addAction(export.menu_text) for export in _EXPORTS}
        for export, action in self._exports.items():
            action.triggered.connect(partial(self._ask_and_export, export))
        self.export_pdf_action = self._exports[_PDF]
        self.export_pdf_action.setShortcut("Ctrl+E")
        document.schedule_changed.connect(self._refresh)
        document.searching_changed.connect(self._refresh)
        self._refresh()

    def export_to(self, path: str | PathLike[str]) -> bool:
        """The extension picks the format. Shows its own errors, and says whether the file was written."""
        return self._write(Path(path), self._write_plan)

    def _refresh(self) -> None:
        ready = self._document.project.plan is not None and not self._document.searching
        self.print_action.setEnabled(ready)
        self.export_menu.setEnabled(ready)
        self.export_menu.menuAction().setEnabled(ready)
        for export, action in self._exports.items():
            action.setEnabled(ready and (export is not _GPX or self._document.problem.geographic))

    def _preview(self) -> None:
        from gui.output.preview import PrintPreview
        from tdvrp.exports.pack.layout import Pack
        from tdvrp.exports.pack.pdf import printout_bytes

        def save_pdf() -> None:
            if (path := self._ask_path(_PDF, dialog)) and self._write(
                path, lambda path: write_atomically(path, printout_bytes(dialog.printout, project)), dialog
            ):
                dialog.accept()

        project = self._document.project
        with waiting():
            dialog = PrintPreview(Pack(project, self._document.scenery), _paper(), self._window)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.pdf_wanted.connect(save_pdf)
        dialog.printed.connect(self._report_printed)
        dialog.open()

    def _report_printed(self, pages: int) -> None:
        self.message.emit(f"Sent {plural(pages, 'page')} to the printer.")

    def _ask_and_export(self, export: _Export, _checked: bool = False) -> None:
        if path := self._ask_path(export, self._window):
            self._write(path, self._write_arrivals if export is _ARRIVALS else self._write_plan)

    def _ask_path(self, export: _Export, parent: QWidget) -> Path | None:
        problem = self._document.problem
        # The subject keeps the name apart from that of the sheet which the day came from.
        name = " ".join(f"{as_file_name(clean(problem.name))} {problem.date or ''} {export.subject}".split())
        suggestion = Path(str(settings().value("output/folder") or last_folder()), name + export.suffix)
        if path := ask_where_to_save(parent, f"Export the {export.subject}", suggestion, export.kind):
            settings().setValue("output/folder", str(path.parent))
        return path

    def _write(self, path: Path, write: Callable[[Path], None], parent: QWidget | None = None) -> bool:
        try:
            with waiting():
                write(path)
        except PlannerError as error:
            messages.show_error(parent or self._window, "Not exported", str(error))
            return False
        stale = " The plan is out of date." * self._document.project.plan_is_stale
        self.message.emit(f"Exported {path.name}.{stale}")
        return True

    def _write_plan(self, path: Path) -> None:
        from tdvrp.exports.csv_plan import csv_bytes
        from tdvrp.exports.pack.pdf import pdf_bytes
        from tdvrp.exports.writing import write_output

        document, suffix = self._document, path.suffix.lower()
        if document.schedule and suffix == ".pdf":
            write_atomically(path, pdf_bytes(document.project, scenery=document.scenery, paper=_paper()))
        elif document.schedule and suffix == ".csv":
            comma = region().decimal_mark == ","
            write_atomically(path, csv_bytes(document.problem, document.schedule, decimal_comma=comma))
        else:
            write_output(path, document.project, scenery=document.scenery)

    def _write_arrivals(self, path: Path) -> None:
        from tdvrp.exports.arrivals import arrivals_bytes

        if schedule := self._document.schedule:
            write_atomically(path, arrivals_bytes(self._document.problem, schedule))


def _paper() -> str:
    chosen = settings().value("output/paper")
    return str(chosen) if chosen in PAPERS else local_paper()
