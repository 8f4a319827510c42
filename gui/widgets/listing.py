"""A table of plain text, for showing what will change before it is accepted."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache

from PySide6.QtCore import QEvent
from PySide6.QtGui import QBrush, QHelpEvent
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
        self._tips: list[Sequence[str]] = []

    def viewportEvent(self, event: QEvent) -> bool:
        # A cell gets its tooltip only when asked, since writing them all takes most of a long list's time.
        if isinstance(event, QHelpEvent) and (item := self.itemAt(event.pos())):
            for column, text in enumerate(self._tips[self.indexOfTopLevelItem(item)]):
                item.setToolTip(column, tooltip(text))
        return super().viewportEvent(event)

    def show_rows(self, rows: Iterable[Row]) -> None:
        self.clear()
        self.rows, self._tips, items = [], [], []
        brush_of = cache(lambda meaning: QBrush(tone(self.palette(), meaning)))
        for meaning, texts in rows:
            self._tips.append(texts)
            self.rows.append(tuple(" ".join(text.split()) for text in texts))
            items.append(item := QTreeWidgetItem(self.rows[-1]))
            for column in range(len(texts) if meaning else 0):
                item.setForeground(column, brush_of(meaning))
        self.addTopLevelItems(items)
        for column in range(self.columnCount() - 1):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column) + 14, _WIDEST_COLUMN))
