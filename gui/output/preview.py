"""The print preview: choose the routes, the paper and the printer, and see the pages."""

from __future__ import annotations

from collections.abc import Collection
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QFormLayout,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from gui.output import printers
from gui.output.pages_view import PagesView
from gui.output.progress import run_with_progress
from gui.session.preferences import settings
from gui.widgets import messages
from tdvrp.display.units import plural
from tdvrp.errors import CancelledError, PlannerError
from tdvrp.exports import wording
from tdvrp.exports.pack.layout import Pack, Printout
from tdvrp.exports.pack.paper import PAPERS
from tdvrp.exports.visits import count_calls, driven_routes

_ROUTE = Qt.ItemDataRole.UserRole
_PANEL_WIDTH = 270


class PrintPreview(QDialog):
    """The preview, with the `routes` given ticked, or else everything.

    Print goes straight to the printer shown. `printed` carries the number of pages.
    """

    pdf_wanted = Signal()
    printed = Signal(int)

    def __init__(
        self, pack: Pack, paper: str, parent: QWidget | None = None, routes: Collection[int] | None = None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Print the dispatch pack")
        self._pack, self._paper = pack, paper
        self.summary_box = QCheckBox("Dispatcher's &summary")
        self.summary_box.setChecked(routes is None)
        self.all_box = QCheckBox("&All route sheets")
        self.route_list = self._list_routes(routes)
        self.paper_box = QComboBox()
        self.paper_box.addItems(PAPERS)
        self.paper_box.setCurrentText(paper)
        self.printer_box = self._list_printers()
        self.copies_box = QSpinBox(minimum=1, maximum=20)
        self.whole_page_box = QCheckBox("Show the &whole page")
        self.count_label = messages.plain_label()
        self.print_button = QPushButton("&Print")
        self.options_button = QPushButton("Print with m&ore options…")
        self.options_button.setToolTip("Choose the tray and other settings in the system's print dialog")
        self.pdf_button = QPushButton("Save as P&DF…")
        self.printout = self._chosen()
        self.view = PagesView(self.printout)
        self._lay_out()
        self._connect()
        self._refresh()
        default = self.print_button if self.printer_box.isEnabled() else self.pdf_button
        default.setDefault(True)
        default.setFocus()
        room = self.screen().availableSize()
        self.resize(min(1120, room.width() - 40), min(900, room.height() - 70))

    def _list_routes(self, ticked: Collection[int] | None) -> QListWidget:
        routes = QListWidget()
        routes.setAccessibleName("Route sheets to print")
        routes.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for index, route in driven_routes(self._pack.schedule).items():
            stops = plural(count_calls(self._pack.project.problem, route), "stop")
            text = wording.joined(wording.vehicle_and_driver(route), stops)
            item = QListWidgetItem(wording.clean(text), routes)
            item.setToolTip(messages.tooltip(item.text()))
            item.setData(_ROUTE, index)
            item.setCheckState(Qt.CheckState.Checked if ticked is None or index in ticked else Qt.CheckState.Unchecked)
        return routes

    def _list_printers(self) -> QComboBox:
        box, names = QComboBox(), printers.printer_names()
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.addItems(names or ["No printer found"])
        box.setEnabled(bool(names))
        box.setCurrentText(str(settings().value("output/printer", "")))
        return box

    def _lay_out(self) -> None:
        form = QFormLayout()
        form.addRow("Pape&r", self.paper_box)
        form.addRow("Pri&nter", self.printer_box)
        form.addRow("&Copies", self.copies_box)
        close = QPushButton("Close")
        close.clicked.connect(self.reject)
        buttons = QHBoxLayout()
        buttons.addWidget(self.pdf_button)
        buttons.addWidget(close)
        self.count_label.setWordWrap(True)
        self.print_button.setMinimumHeight(34)
        panel = QWidget()
        panel.setFixedWidth(_PANEL_WIDTH)
        column = QVBoxLayout(panel)
        column.setContentsMargins(0, 0, 0, 0)
        for widget in (self.summary_box, self.all_box, self.route_list):
            column.addWidget(widget)
        column.addLayout(form)
        for other in (self.whole_page_box, self.count_label, self.print_button, self.options_button):
            column.addWidget(other)
        column.addLayout(buttons)
        row = QHBoxLayout(self)
        row.addWidget(panel)
        row.addWidget(self.view, 1)

    def _connect(self) -> None:
        self.summary_box.toggled.connect(self._refresh)
        self.all_box.clicked.connect(self._tick_all)
        self.route_list.itemChanged.connect(self._refresh)
        self.paper_box.currentTextChanged.connect(self._change_paper)
        self.whole_page_box.toggled.connect(self.view.show_whole_page)
        self.print_button.clicked.connect(lambda: self._print(asks=False))
        self.options_button.clicked.connect(lambda: self._print(asks=True))
        self.pdf_button.clicked.connect(self.pdf_wanted)

    def _items(self) -> list[QListWidgetItem]:
        return [self.route_list.item(row) for row in range(self.route_list.count())]

    def ticked_routes(self) -> set[int]:
        """The chosen routes' places in the plan."""
        return {item.data(_ROUTE) for item in self._items() if item.checkState() == Qt.CheckState.Checked}

    def _chosen(self) -> Printout:
        return self._pack.printout(self._paper, routes=self.ticked_routes(), summary=self.summary_box.isChecked())

    def _tick_all(self, ticked: bool) -> None:
        with QSignalBlocker(self.route_list):
            for item in self._items():
                item.setCheckState(Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked)
        self._refresh()

    def _change_paper(self, paper: str) -> None:
        try:
            run_with_progress(
                self, "Changing the paper", lambda progress: self._pack.printout(paper, progress=progress)
            )
        except CancelledError:
            with QSignalBlocker(self.paper_box):
                self.paper_box.setCurrentText(self._paper)
            return
        self._paper = paper
        settings().setValue("output/paper", paper)
        self._refresh()

    def _refresh(self) -> None:
        self.printout = self._chosen()
        self.view.show_printout(self.printout)
        pages = len(self.printout.pages)
        self.all_box.setChecked(len(self.ticked_routes()) == self.route_list.count())
        stale = " The plan is out of date, and the pages say so." * self._pack.project.plan_is_stale
        self.count_label.setText(f"{plural(pages, 'page')}.{stale}")
        for button in (self.print_button, self.options_button):
            button.setEnabled(pages > 0 and self.printer_box.isEnabled())
        self.pdf_button.setEnabled(pages > 0)

    def _print(self, *, asks: bool) -> None:
        name, copies = self.printer_box.currentText(), self.copies_box.value()
        try:
            printer = printers.set_up(printers.open_printer(name), self.printout)
            if asks and not (copies := printers.ask_for_options(self, printer, copies)):
                return
            run_with_progress(self, "Printing", partial(printers.send, self.printout, printer, copies))
        except CancelledError:
            return
        except PlannerError as error:
            messages.show_error(self, "Not printed", str(error))
            return
        settings().setValue("output/printer", name)
        self.printed.emit(len(self.printout.pages) * copies)
        self.accept()
