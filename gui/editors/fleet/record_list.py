"""A short list of vehicles or depots, above the form of the selected one."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import QItemSelectionModel, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from gui.widgets.messages import tooltip

_MOST_IN_VIEW = 5


class RecordList(QListWidget):
    """`places` are the selected rows, with the current one first. There is always one."""

    chosen = Signal()
    ticked = Signal(int, bool)

    def __init__(self, name: str) -> None:
        super().__init__()
        self.places = [0]
        self._is_filling = False
        self.setAccessibleName(name)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.itemSelectionChanged.connect(self._follow_selection)
        self.itemChanged.connect(self._follow_tick)

    def present(self, texts: Sequence[str], ticks: Sequence[bool] = ()) -> None:
        self.places = [place for place in self.places if place < len(texts)] or [len(texts) - 1]
        self._is_filling = True
        while self.count() > len(texts):
            self.takeItem(self.count() - 1)
        self.addItems([""] * (len(texts) - self.count()))
        self.setCurrentRow(self.places[0], QItemSelectionModel.SelectionFlag.NoUpdate)
        for row, text in enumerate(texts):
            item = self.item(row)
            item.setText(text)
            item.setToolTip(tooltip(text))
            item.setSelected(row in self.places)
            if ticks:
                item.setCheckState(Qt.CheckState.Checked if ticks[row] else Qt.CheckState.Unchecked)
        self._is_filling = False
        self.setFixedHeight(min(len(texts), _MOST_IN_VIEW) * self.sizeHintForRow(0) + 2 * self.frameWidth() + 2)

    def choose(self, place: int) -> None:
        self.places = [place]
        self.chosen.emit()

    def _follow_selection(self) -> None:
        if not self._is_filling:
            rows = sorted(map(self.row, self.selectedItems()), key=lambda row: (row != self.currentRow(), row))
            self.places = rows or self.places[:1]
            self.chosen.emit()

    def _follow_tick(self, item: QListWidgetItem) -> None:
        if not self._is_filling:
            self.ticked.emit(self.row(item), item.checkState() == Qt.CheckState.Checked)
