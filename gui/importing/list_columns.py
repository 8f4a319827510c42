"""Asks what the columns of a trip log or a list of legs are, if their headers do not say."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QTableWidget,
    QTableWidgetItem,
    QVBoxLayout,
    QWidget,
)

from gui.importing.memory import recall_columns, remember_columns
from gui.importing.progress import with_progress
from gui.widgets.messages import plain_label
from tdvrp.errors import CancelledError, InputError
from tdvrp.formats.grids.grid import Grid, cell_text, column_letter
from tdvrp.formats.grids.reader import read_grids
from tdvrp.formats.grids.renaming import has_headers, top_row
from tdvrp.formats.matrix.layouts import LEG_COLUMNS, is_unexplained_list
from tdvrp.formats.trips.columns import TRIP_COLUMNS
from tdvrp.formats.trips.reader import find_logs
from tdvrp.model import Problem

_ROWS_SHOWN = 12
_MOST_COLUMNS = 60
_NARROWEST_COLUMN = 150

Columns = dict[str, str]


class MappingDialog(QDialog):
    """The top of a sheet, with a choice of meanings over each column. OK waits until the choices `suffice`."""

    def __init__(
        self,
        parent: QWidget | None,
        grid: Grid,
        names: Mapping[str, str],
        needs: str,
        suffice: Callable[[Columns], bool],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("What is in each column?")
        self.resize(900, 440)
        self._suffice = suffice
        index, titles = top_row(grid)
        rows = grid.rows[index + has_headers(titles) :][:_ROWS_SHOWN]
        titles = [
            title * has_headers(titles) or column_letter(place) for place, title in enumerate(titles[:_MOST_COLUMNS])
        ]
        table = QTableWidget(len(rows) + 1, len(titles))
        table.setHorizontalHeaderLabels(titles)
        table.verticalHeader().hide()
        table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        table.horizontalHeader().setDefaultSectionSize(_NARROWEST_COLUMN)
        self.boxes = [QComboBox() for _ in titles]
        for place, box in enumerate(self.boxes):
            box.setAccessibleName(f"What the column {titles[place]} is")
            for name, title in {"": "Left out", **names}.items():
                box.addItem(title, name)
            box.currentIndexChanged.connect(self._check)
            table.setCellWidget(0, place, box)
            for number, row in enumerate(rows, 1):
                table.setItem(number, place, QTableWidgetItem(cell_text(row[place]) if place < len(row) else ""))
        question = plain_label(f"The headers were not understood. {needs}")
        question.setWordWrap(True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.ok_button = buttons.button(QDialogButtonBox.StandardButton.Ok)
        layout = QVBoxLayout(self)
        for widget in (question, table, buttons):
            layout.addWidget(widget)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._check()

    def columns(self) -> Columns:
        return {
            box.currentData(): f"@{column_letter(place)}" for place, box in enumerate(self.boxes) if box.currentData()
        }

    def _check(self) -> None:
        is_each_once = len(self.columns()) == sum(bool(box.currentData()) for box in self.boxes)
        self.ok_button.setEnabled(is_each_once and self._suffice(self.columns()))


def trip_columns(parent: QWidget | None, path: str | os.PathLike[str]) -> Columns | None:
    """For `read_trips`. Empty if nothing needs saying, and None if the user cancelled."""

    def suffice(grids: list[Grid], columns: Columns) -> bool:
        try:
            return bool(find_logs(grids, columns))
        except InputError:
            return False

    needs = "Choose the departure, the arrival or duration, and either the distance or from and to."
    return _ask(parent, path, TRIP_COLUMNS, needs, suffice)


def matrix_columns(parent: QWidget | None, path: str | os.PathLike[str], problem: Problem) -> Columns | None:
    """For `attach_matrix`. Empty if nothing needs saying, and None if the user cancelled."""

    def suffice(grids: list[Grid], columns: Columns) -> bool:
        if not columns:
            return not all(is_unexplained_list(grid, problem) for grid in grids)
        return {"from", "to"} <= columns.keys() and bool(columns.keys() - {"from", "to", "period"})

    return _ask(parent, path, LEG_COLUMNS, "Choose from, to, and a distance or a time.", suffice)


def _ask(
    parent: QWidget | None,
    path: str | os.PathLike[str],
    names: Mapping[str, str],
    needs: str,
    suffice: Callable[[list[Grid], Columns], bool],
) -> Columns | None:
    try:
        grids = with_progress(parent, lambda: read_grids(path))
    except CancelledError:
        return None
    except InputError:
        return {}  # the reading that follows reports it
    grids = [grid for grid in grids if not grid.hidden and any(top_row(grid)[1])]
    if not grids or suffice(grids, {}):
        return {}
    grid = max(grids, key=lambda grid: len(grid.rows))
    titles = top_row(grid)[1]
    known = recall_columns(titles) if has_headers(titles) else {}
    if known and known.keys() <= names.keys() and suffice(grids, known):
        return known
    dialog = MappingDialog(parent, grid, names, needs, lambda columns: bool(columns) and suffice([grid], columns))
    columns = dialog.columns() if dialog.exec() == QDialog.DialogCode.Accepted else None
    dialog.deleteLater()
    if columns and has_headers(titles):
        remember_columns(titles, columns)
    return columns
