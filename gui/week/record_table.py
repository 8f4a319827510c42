"""A small table whose rows are immutable records, edited as text."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QStandardItem, QStandardItemModel

from gui.editors.cell_table import FAULT_ROLE, CellDelegate, CellTable
from gui.editors.typed import cause_of
from gui.widgets.indexes import Index
from gui.widgets.messages import tooltip
from tdvrp.errors import InputError, bad_input

Row = TypeVar("Row")


@dataclass(frozen=True)
class RecordColumn(Generic[Row]):
    """`read` gives the record with the typed text in it, or raises `InputError`. `width` is in letters."""

    title: str
    show: Callable[[Row], str]
    read: Callable[[Row, str], Row] | None = None
    hint: str = ""
    width: int = 12


class RecordTable(CellTable, Generic[Row]):
    """A cell that cannot be read keeps its text, marked, and `on_checked` gets the first such fault or none."""

    def __init__(
        self, name: str, columns: Sequence[RecordColumn[Row]], rows: Sequence[Row], on_checked: Callable[[str], None]
    ) -> None:
        self._cells = QStandardItemModel(0, len(columns))
        super().__init__(name, self._cells)
        self._cells.setParent(self)
        self._columns, self._on_checked = columns, on_checked
        self.rows: list[Row] = []
        self.setItemDelegate(CellDelegate(self, self._take))
        self.setTabKeyNavigation(False)
        self.bind("Delete", lambda: self._take(self.currentIndex(), ""))
        self.horizontalHeader().setStretchLastSection(True)
        for place, column in enumerate(columns):
            self._cells.setHorizontalHeaderItem(place, title := QStandardItem(column.title))
            title.setToolTip(tooltip(column.hint))
            title.setTextAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)
            self.setColumnWidth(place, column.width * self.fontMetrics().horizontalAdvance("0") + 12)
        for row in rows:
            self.append(row)

    def append(self, row: Row) -> None:
        self.rows.append(row)
        self._cells.appendRow([QStandardItem() for _ in self._columns])
        self._show(len(self.rows) - 1)

    def remove_current(self) -> None:
        if (place := self.currentIndex().row()) >= 0:
            del self.rows[place]
            self._cells.removeRow(place)
            self._on_checked(self._first_fault())

    def type_into(self, row: int, title: str, text: str) -> None:
        self._take(self._cells.index(row, [column.title for column in self._columns].index(title)), text)

    def require_readable(self) -> None:
        if fault := self._first_fault():
            raise bad_input(fault)

    def _take(self, index: Index, text: str) -> None:
        if not index.isValid() or (read := self._columns[index.column()].read) is None:
            return
        cell = self._cells.item(index.row(), index.column())
        try:
            self.rows[index.row()] = read(self.rows[index.row()], text)
        except InputError as error:
            cell.setText(text)
            cell.setData(cause_of(error), FAULT_ROLE)
        else:
            cell.setData("", FAULT_ROLE)
        self._show(index.row())
        self._on_checked(self._first_fault())

    def _show(self, row: int) -> None:
        for place, column in enumerate(self._columns):
            cell = self._cells.item(row, place)
            cell.setEditable(column.read is not None)
            if not cell.data(FAULT_ROLE):
                cell.setText(column.show(self.rows[row]))
            cell.setToolTip(tooltip(cell.data(FAULT_ROLE) or cell.text() or column.hint))

    def _first_fault(self) -> str:
        for row in range(len(self.rows)):
            for place, column in enumerate(self._columns):
                if fault := self._cells.item(row, place).data(FAULT_ROLE):
                    return f"Row {row + 1}, {column.title}: {fault}"
        return ""
