"""Everything that needs the dispatcher's attention, in one list."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication, QFrame, QHeaderView, QTableView

from gui.planning.wording import one_line
from gui.session.document import Document
from gui.widgets.icons import icon
from gui.widgets.indexes import NO_PARENT, Index
from gui.widgets.messages import tooltip
from gui.widgets.theme import tone

_HEADINGS = ("Where", "What is wrong, and what would help")
_REMEDIES = {
    "late": "Visit it earlier, move it to another van, or improve the plan.",
    "weight": "Move a stop to another van.",
    "volume": "Move a stop to another van.",
    "feature": "Move it to a van that has it.",
    "shift": "Move a stop to another van, or extend the shift.",
    "longest shift": "Move a stop to another van.",
    "break": "Move a stop, or widen the hours of the break.",
    "no road": "Check the supplier's position.",
    "fleet": "Raise the number under Fleet, or empty this route.",
}


class Entry(NamedTuple):
    where: str
    text: str
    supplier_id: str | None = None
    route: int | None = None
    is_note: bool = False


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
        text = entry.text if index.column() else entry.where
        if role == Qt.ItemDataRole.DecorationRole and index.column() == 0:
            palette = QApplication.palette()
            return icon("info", tone(palette, "accent")) if entry.is_note else icon("warning", tone(palette, "bad"))
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(text)
        return one_line(text) if role == Qt.ItemDataRole.DisplayRole else None


class ProblemsView(QTableView):
    counted = Signal(int)  # problems, not notes

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._notes: dict[str, tuple[str, ...]] = {}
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
        self.horizontalHeader().setStretchLastSection(True)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        self.setColumnWidth(0, 240)
        self.selectionModel().selectionChanged.connect(self._select)
        document.schedule_changed.connect(self._refresh)
        document.opened.connect(self._forget_notes)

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

    def _problems(self) -> Iterator[Entry]:
        if (schedule := self._document.schedule) is None:
            return
        for index, route in enumerate(schedule.routes):
            for broken in route.violations:
                text = f"{broken.message} {_REMEDIES.get(broken.rule, '')}"
                yield Entry(route.route.label, text, broken.supplier_id, index)
        for entry in schedule.unassigned:
            yield Entry(entry.supplier.label, f"Unassigned. {entry.reason} {entry.remedy}", entry.id)

    def _refresh(self) -> None:
        problems = tuple(self._problems())
        notes = (Entry(source, note, is_note=True) for source, notes in self._notes.items() for note in notes)
        if (entries := (*problems, *notes)) != self._model.entries:
            self._model.beginResetModel()
            self._model.entries = entries
            self._model.endResetModel()
            self.counted.emit(len(problems))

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
