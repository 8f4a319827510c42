"""A table of plain text, for showing what will change before it is accepted."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from PySide6.QtWidgets import QAbstractItemView, QTreeWidget, QTreeWidgetItem

from gui.widgets.messages import tooltip
from gui.widgets.theme import Tone, tone

_WIDEST_COLUMN = 240

Row = tuple[Tone | None, Sequence[str]]


class Listing(QTreeWidget):
    def __init__(self, name: str, *titles: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setHeaderLabels(titles)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setAlternatingRowColors(True)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.rows: list[tuple[str, ...]] = []

    def show_rows(self, rows: Iterable[Row]) -> None:
        self.clear()
        self.rows, items = [], []
        for meaning, texts in rows:
            self.rows.append(tuple(" ".join(text.split()) for text in texts))
            items.append(item := QTreeWidgetItem(list(self.rows[-1])))
            for column, text in enumerate(texts):
                item.setToolTip(column, tooltip(text))
                if meaning:
                    item.setForeground(column, tone(self.palette(), meaning))
        self.addTopLevelItems(items)
        for column in range(self.columnCount() - 1):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column) + 14, _WIDEST_COLUMN))
