"""A speed curve as a table of periods."""

from __future__ import annotations

import math

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QHeaderView

from gui.editors import typed
from gui.editors.cell_table import FAULT_ROLE, CellDelegate, CellTable
from gui.editors.traffic import curves
from gui.widgets.indexes import Index
from gui.widgets.messages import tooltip
from tdvrp.display.units import Units
from tdvrp.errors import InputError, bad_input
from tdvrp.model import DAY, SpeedCurve

FROM, UNTIL, SPEED = range(3)


class PeriodTable(CellTable):
    """One period's end is the next one's start, so typing either changes both."""

    edited = Signal(object)
    checked = Signal(str)  # the cause of the latest bad cell, or nothing

    def __init__(self) -> None:
        self._items = QStandardItemModel(0, 3)
        super().__init__("Traffic periods", self._items)
        self._items.setParent(self)
        self._items.setHorizontalHeaderLabels(["From", "Until", "Speed, % of free flow"])
        self._curve, self._units = SpeedCurve(), Units()
        self.setItemDelegate(CellDelegate(self, self._read))
        self.setSelectionMode(CellTable.SelectionMode.SingleSelection)
        self.horizontalHeader().setSectionResizeMode(SPEED, QHeaderView.ResizeMode.Stretch)
        self.horizontalHeader().setSectionsClickable(False)
        self.setMinimumHeight(4 * self.verticalHeader().defaultSectionSize())
        self.bind("Esc", self._fill)
        self._fill()

    def show_curve(self, curve: SpeedCurve, units: Units) -> None:
        if (curve, units) != (self._curve, self._units):
            self._curve, self._units = curve, units
            self._fill()

    def _fill(self) -> None:
        times = ["start of day", *(typed.time_text(time, self._units) for time in self._curve.changes), "end of day"]
        self._items.setRowCount(len(self._curve.factors))
        for row, factor in enumerate(self._curve.factors):
            for column, text in enumerate([times[row], times[row + 1], typed.percent_text(factor)]):
                if (item := self._items.item(row, column)) is None:
                    self._items.setItem(row, column, item := QStandardItem())
                is_fixed = column != SPEED and row + column in (0, len(times) - 1)
                item.setText(text)
                item.setEditable(not is_fixed)
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                item.setData(None, FAULT_ROLE)
                item.setToolTip("")
        self.checked.emit("")

    def _read(self, index: Index, text: str) -> None:
        row, column = index.row(), index.column()
        try:
            if column == SPEED:
                curve = curves.with_factor(self._curve, row, typed.read_speed(text))
            else:
                curve = curves.with_edge(self._curve, row + column - 1, self._read_edge(row + column - 1, text))
        except InputError as error:
            item, cause = self._items.item(row, column), typed.cause_of(error)
            item.setText(text)
            item.setData(cause, FAULT_ROLE)
            item.setToolTip(tooltip(cause))
            self.checked.emit(cause)
        else:
            self._fill()
            self.edited.emit(curve)

    def _read_edge(self, edge: int, text: str) -> float:
        time = typed.read_time(text, self._units)
        before, after = curves.limits_of_edge(self._curve, edge)
        if self._units.real and time < before and (time + DAY < after < math.inf or time <= DAY / 4 < DAY / 2 < before):
            time += DAY
        if not before < time < after:
            limits = [("after", before), ("before", after)]
            words = [f"{word} {typed.time_text(limit, self._units)}" for word, limit in limits if math.isfinite(limit)]
            raise bad_input(f"Periods would overlap at {text}.", f"Give a time {' and '.join(words)}.")
        return time
