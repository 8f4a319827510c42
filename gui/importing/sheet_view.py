"""A sheet as it stands in the file, with what each column was taken for and its bad cells marked."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from gui.widgets.indexes import NO_PARENT, Index
from gui.widgets.messages import tooltip
from tdvrp.formats.table.findings import CellFault
from tdvrp.formats.table.table import MOST_COLUMNS, Table

Role = Qt.ItemDataRole
IGNORED = "Ignored"
# Translucent, so that it suits light and dark.
_BAD = QColor(225, 60, 50, 85)


class SheetModel(QAbstractTableModel):
    mended = Signal(str, int, int, str)  # sheet, grid row, place, text

    def __init__(self, table: Table) -> None:
        super().__init__()
        self.show(table)

    def show(self, table: Table) -> None:
        self.beginResetModel()
        self.table = table
        self.rows = [row for row in table.cells if row > table.header.last]
        self.names = {place: name for name, place in reversed(table.places.items())}
        self._read = set(table.rows)
        faults = (fault for fault in table.findings.faults if isinstance(fault, CellFault))
        self._faults = {(fault.line, fault.place): fault for fault in faults}
        self.endResetModel()

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else min(self.table.width, MOST_COLUMNS)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, place = self.rows[index.row()], index.column()
        fault = self._faults.get((row, place))
        if role in (Role.DisplayRole, Role.EditRole):
            return self.table.cell(row, place)
        if role == Role.BackgroundRole and fault:
            return _BAD
        if role == Role.ToolTipRole and fault:
            return tooltip(f"{fault.cause} {fault.remedy}")
        if role == Role.ForegroundRole and not fault and (place not in self.names or row not in self._read):
            return QApplication.palette().color(QPalette.ColorRole.PlaceholderText)
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role == Role.EditRole and value != self.data(index):
            self.mended.emit(*self.table.grid.source_of(self.rows[index.row()], index.column()), str(value))
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            return str(self.table.grid.source_of(self.rows[section], 0)[1] + 1) if role == Role.DisplayRole else None
        name = self.names.get(section)
        if role == Role.DisplayRole:
            meaning = self.table.columns[name].title.split(" (")[0] if name else IGNORED
            number = f" {name[-1]}" if name and name[:-1] in ("open", "close", "hours") else ""
            return f"{self.table.title_at(section)[:30]}\n{meaning}{number} ▾"
        if role == Role.ForegroundRole:
            return QApplication.palette().color(QPalette.ColorRole.Link if name else QPalette.ColorRole.PlaceholderText)
        return None
