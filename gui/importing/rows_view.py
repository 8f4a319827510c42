"""A sheet as it stands in the file, with what is left out in grey and its bad cells marked."""

from __future__ import annotations

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from gui.importing.draft import Draft
from gui.widgets.indexes import NO_PARENT, Index
from gui.widgets.messages import tooltip
from tdvrp.formats.grids.grid import cell_text, column_letter
from tdvrp.importing.findings import CellFault
from tdvrp.importing.wording import meaning_of

Role = Qt.ItemDataRole
# Translucent, so that it suits light and dark.
BAD = QColor(225, 60, 50, 85)


class RowsModel(QAbstractTableModel):
    mended = Signal(int, int, str)  # the grid's row, the column and the text

    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self.show(draft, 0)

    def show(self, draft: Draft, index: int) -> None:
        self.beginResetModel()
        self._grid, self._sheet = draft.grids[index], draft.mapping.sheets[index]
        header = self._sheet.header_rows
        self.rows = [row for row in self._grid.filled if header is None or row >= header.stop]
        faults = (fault for fault in draft.reading.faults if isinstance(fault, CellFault) and fault.index == index)
        self._faults = {((fault.row or 0) - 1, fault.place): fault for fault in faults}
        self.endResetModel()

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self._sheet.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, place = self.rows[index.row()], index.column()
        if role in (Role.DisplayRole, Role.EditRole):
            return cell_text(self._grid.cell(row, place))
        if fault := self._faults.get((row, place)):
            return {Role.BackgroundRole: BAD, Role.ToolTipRole: tooltip(f"{fault.cause} {fault.remedy}")}.get(
                Role(role)
            )
        if role == Role.ForegroundRole and (
            not self._sheet.columns[place].field or row in (self._sheet.left_out or ())
        ):
            return QApplication.palette().color(QPalette.ColorRole.PlaceholderText)
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if role == Role.EditRole and value != self.data(index):
            self.mended.emit(self.rows[index.row()], index.column(), str(value))
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(self.rows[section] + 1)
        column = self._sheet.columns[section]
        return f"{column.header[:30] or column_letter(section)}\n{meaning_of(self._sheet.role or '', column)}"
