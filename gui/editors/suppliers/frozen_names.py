"""The table's first column, kept in view while the rest scrolls sideways."""

from __future__ import annotations

from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtWidgets import QHeaderView, QTableView


class FrozenNames(QTableView):
    """Lies over the left edge of `table`, and shares its model and selection."""

    def __init__(self, table: QTableView) -> None:
        super().__init__(table)
        self._table = table
        self.setModel(table.model())
        self.setSelectionModel(table.selectionModel())
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setSelectionModel(QItemSelectionModel(table.model(), header))
            header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(table.verticalHeader().defaultSectionSize())
        self.setIconSize(table.iconSize())
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setEditTriggers(QTableView.EditTrigger.NoEditTriggers)
        self.setFrameShape(QTableView.Shape.NoFrame)
        self.setAutoScroll(False)
        self.setWordWrap(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalScrollBar().valueChanged.connect(self.follow)
        self.verticalScrollBar().valueChanged.connect(self._scroll_table)
        for bar in (table.horizontalScrollBar(), table.verticalScrollBar()):
            bar.valueChanged.connect(self.follow)
        self.hide()

    @property
    def room(self) -> int:
        """Its width, which leaves most of the pane to the other columns."""
        return min(self._table.columnWidth(0), self._table.viewport().width() * 2 // 5)

    def follow(self) -> None:
        table, top = self._table, self._table.horizontalHeader()
        self.setColumnWidth(0, self.room)
        self.horizontalHeader().setFixedHeight(top.height())
        self.setGeometry(top.x(), top.y(), self.room, top.height() + table.viewport().height())
        self.setVisible(table.horizontalScrollBar().value() > 0)
        self.horizontalScrollBar().setValue(0)
        self.verticalScrollBar().setValue(table.verticalScrollBar().value())

    def _scroll_table(self, row: int) -> None:
        if self.underMouse():
            self._table.verticalScrollBar().setValue(row)
