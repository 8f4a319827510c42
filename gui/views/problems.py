"""Everything that needs the dispatcher's attention, in one list."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QAbstractTableModel, QPoint, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QFrame, QHeaderView, QMenu, QPushButton, QTableView

from gui.planning.verdict import risk_advice, routes_at_risk, stranded
from gui.planning.wording import one_line, why_unassigned
from gui.session.document import Document
from gui.widgets.actions import action
from gui.widgets.icons import icon
from gui.widgets.indexes import NO_PARENT, Index
from gui.widgets.messages import menu_text, tooltip
from gui.widgets.theme import Tone, tone
from tdvrp.display.message import Message
from tdvrp.replanning.late_calls import with_late_call

_HEADINGS = ("Where", "What is wrong, and what would help", "Offer")
_OFFER_COLUMN = 2
_WIDEST_OFFER = 320
_REMEDIES = {
    "late": "mend:late", "weight": "mend:load", "volume": "mend:load", "count": "mend:load", "feature": "mend:feature",
    "shift": "mend:shift", "longest shift": "mend:long_route", "stops": "mend:long_route",
    "distance": "mend:long_route", "break": "mend:break", "no road": "mend:no_road", "fleet": "mend:fleet",
    "trips": "mend:trips", "vehicle": "mend:vehicle", "depot": "mend:depot", "depot hours": "mend:depot_hours",
    "cut-off": "mend:cut_off", "release": "mend:release", "delivery": "mend:delivery",
    "out of service": "mend:out_of_service",
}  # fmt: skip


class Entry(NamedTuple):
    where: str
    text: str
    supplier_id: str | None = None
    route: int | None = None
    tone: Tone = "bad"
    offer: str = ""  # such as "12 minutes late on Van 2"


def _problems(document: Document) -> Iterator[Entry]:
    for supplier in document.problem.suppliers:
        if supplier.fault:
            text = str(Message("reason:faulty_row", fault=supplier.fault, remedy=Message("remedy:fault").in_window()))
            yield Entry(supplier.label, text, supplier.id)
    if (schedule := document.schedule) is None:
        return
    if schedule.shortfall:
        yield Entry("The whole day", schedule.shortfall)
    for index, route in enumerate(schedule.routes):
        for broken in route.violations:
            remedy = Message(_REMEDIES[broken.rule]).in_window() if broken.rule in _REMEDIES else ""
            yield Entry(route.label, f"{broken.message} {remedy}", broken.supplier_id, index)
    for entry in schedule.unassigned:
        if not entry.supplier.fault:
            offer = str(entry.offer.summary(document.problem)) if entry.offer else ""
            yield Entry(entry.supplier.label, f"Unassigned. {why_unassigned(entry, schedule)}", entry.id, offer=offer)


def _doubts(document: Document) -> Iterator[Entry]:
    """What breaks no rule, but is worth a look."""
    for load in stranded(document):
        yield Entry(load.vehicle, f"{load.supplier}. {load.goods}. The van is out of service.", tone="warning")
    at_risk = set(routes_at_risk(document))
    for index, route in enumerate(document.schedule.routes if document.schedule else ()):
        if index in at_risk and not route.violations:
            yield Entry(route.label, risk_advice(document, index), None, index, "warning")
        for warning in route.warnings:
            yield Entry(route.label, warning.message, warning.supplier_id, index, "warning")


class _Entries(QAbstractTableModel):
    entries: tuple[Entry, ...] = ()

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.entries)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return len(_HEADINGS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        is_heading = orientation == Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole
        return _HEADINGS[section] if is_heading else None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        entry = self.entries[index.row()]
        text = (entry.where, entry.text, "")[index.column()]
        if role == Qt.ItemDataRole.DecorationRole and index.column() == 0:
            palette = QApplication.palette()
            return icon("info" if entry.tone == "accent" else "warning", tone(palette, entry.tone))
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(text)
        return one_line(text) if role == Qt.ItemDataRole.DisplayRole else None


class ProblemsView(QTableView):
    counted = Signal(int)  # problems, not notes
    menu_requested = Signal(QPoint)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._notes: dict[str, tuple[str, ...]] = {}
        self.offer_buttons: dict[str, QPushButton] = {}  # by supplier id
        self._model = _Entries(self)
        self.setModel(self._model)
        self.setAccessibleName("Problems")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setShowGrid(False)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setAlternatingRowColors(True)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        self.hideColumn(_OFFER_COLUMN)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.setColumnWidth(0, 240)
        self.selectionModel().selectionChanged.connect(self._select)
        document.schedule_changed.connect(self._refresh)
        document.risk_changed.connect(self._refresh)
        document.searching_changed.connect(self._enable_offers)
        for signal in (document.opened, document.date_changed):
            signal.connect(self._forget_notes)

    @property
    def entries(self) -> tuple[Entry, ...]:
        return self._model.entries

    def set_notes(self, source: str, notes: Iterable[str]) -> None:
        """They are listed after the problems, and replace earlier notes from the same source."""
        self._notes[source] = tuple(notes)
        self._refresh()

    def _forget_notes(self) -> None:
        self._notes.clear()
        self._refresh()

    def _refresh(self) -> None:
        problems, doubts = tuple(_problems(self._document)), tuple(_doubts(self._document))
        notes = (Entry(source, note, tone="accent") for source, notes in self._notes.items() for note in notes)
        if (entries := (*problems, *doubts, *notes)) != self._model.entries:
            self._model.beginResetModel()
            self._model.entries = entries
            self._model.endResetModel()
            self._show_offers()
            self.counted.emit(len(problems) + len(doubts))

    def _show_offers(self) -> None:
        self.offer_buttons = {}
        for row, entry in enumerate(self.entries):
            if entry.offer and entry.supplier_id:
                button = self.offer_buttons[entry.supplier_id] = QPushButton(menu_text(f"Serve {entry.offer}"))
                button.setToolTip(tooltip(f"Ring {entry.where} first. The late call is agreed for today only."))
                button.clicked.connect(partial(self._serve_late, entry.supplier_id))
                self.setIndexWidget(self._model.index(row, _OFFER_COLUMN), button)
        width = max((button.sizeHint().width() for button in self.offer_buttons.values()), default=0)
        self.setColumnHidden(_OFFER_COLUMN, not width)
        self.setColumnWidth(_OFFER_COLUMN, min(width + 12, _WIDEST_OFFER))
        self._enable_offers()

    def _enable_offers(self) -> None:
        for button in self.offer_buttons.values():
            button.setEnabled(self._document.can_change)

    def _serve_late(self, supplier_id: str, _checked: bool = False) -> None:
        document = self._document
        for entry in document.schedule.unassigned if document.schedule else ():
            if entry.id == supplier_id and entry.offer:
                self.setFocus()  # the button is about to go
                document.edit("serve a supplier late", with_late_call(document.project, entry.offer))
                document.select([supplier_id])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        rows = self.selectionModel().selectedRows()
        entry = self.entries[rows[0].row()] if rows else None
        if entry and entry.offer and entry.supplier_id and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.offer_buttons[entry.supplier_id].click()
        else:
            super().keyPressEvent(event)

    def dismiss_fault(self, supplier_id: str) -> None:
        """The row stays skipped, and is no longer a problem."""
        problem = self._document.problem
        suppliers = tuple(replace(one, fault="") if one.id == supplier_id else one for one in problem.suppliers)
        self._document.edit_problem("dismiss a faulty row", replace(problem, suppliers=suppliers), stale=False)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        document, rows = self._document, self.selectionModel().selectedRows()
        supplier_id = self.entries[rows[0].row()].supplier_id if rows else None
        if supplier_id and document.problem.supplier(supplier_id).fault and not document.searching:
            menu = QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addAction(action(menu, "&Dismiss, and leave this row out", partial(self.dismiss_fault, supplier_id)))
            menu.popup(event.globalPos())
        elif rows:
            self.menu_requested.emit(event.globalPos())

    def _select(self) -> None:
        for index in self.selectionModel().selectedRows():
            entry = self.entries[index.row()]
            self._document.select(filter(None, [entry.supplier_id]), entry.route)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.entries:
            planned = self._document.plan is not None
            text = "Every supplier is served, and no rule is broken." if planned else "There is no plan to check yet."
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().placeholderText().color())
                painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, text)
