"""The route list's rows, as Qt wants them."""

from __future__ import annotations

from PySide6.QtCore import QAbstractListModel, Qt

from gui.views.routes.rows import Row
from gui.widgets.indexes import NO_PARENT, Index

_SELECTABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_DRAGGABLE = _SELECTABLE | Qt.ItemFlag.ItemIsDragEnabled


class RowsModel(QAbstractListModel):
    """A flat list: a closed route simply has no rows under it."""

    rows: tuple[Row, ...] = ()

    def show_rows(self, rows: tuple[Row, ...]) -> None:
        self.beginResetModel()
        self.rows = rows
        self.endResetModel()

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _DRAGGABLE if index.isValid() and self.rows[index.row()].is_movable else _SELECTABLE

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        return self.rows[index.row()].spoken if role == Qt.ItemDataRole.DisplayRole else None
