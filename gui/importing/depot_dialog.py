"""Asks where the vans start, for a sheet that does not say."""

from __future__ import annotations

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QGridLayout, QLineEdit, QRadioButton, QWidget

from gui.importing.draft import Draft
from gui.widgets.messages import plain_label
from tdvrp.errors import InputError
from tdvrp.importing.values import parse_pair
from tdvrp.model import Depot, Point


class DepotDialog(QDialog):
    """Once accepted, exactly one of its four radio buttons is checked."""

    def __init__(
        self, parent: QWidget | None, draft: Draft, last_depot: Depot | None, *, is_likely: bool = True
    ) -> None:
        """The `last_depot` is chosen beforehand only if it `is_likely` to be these suppliers'."""
        super().__init__(parent)
        self.setWindowTitle("Where do the vans start and end?")
        self.setMinimumWidth(560)
        rows, marked = draft.reading.stops, draft.reading.tables["sites"].bare
        self._geographic = rows.positions.geographic
        self.use_last, self.on_map = QRadioButton("The &last depot"), QRadioButton("I will click it on the &map")
        self.from_row, self.typed = QRadioButton("A &row of the sheet"), QRadioButton("This &position")
        self.row_box, self.position_edit = QComboBox(), QLineEdit()
        self.row_box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.row_box.setAccessibleName("The depot's row")
        self.position_edit.setAccessibleName("The depot's position")
        self.position_edit.setPlaceholderText("Latitude, longitude, or a map link" if self._geographic else "x, y")
        bad_rows = draft.bad_rows
        places = {
            row: one
            for row, one in rows.suppliers.items()
            if row not in bad_rows
            and (one.position or one.address)
            and row < len(draft.reading.tables["sites"].grid.rows)
        }
        # Rows marked as depots come first, then those with nothing to collect.
        for row in sorted(places, key=lambda row: (row not in marked, bool(places[row].weight))):
            self.row_box.addItem(f"{places[row].label} (row {row + 1})", row + 1)
        self._hint = plain_label()
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        last = last_depot if last_depot and last_depot.position and self._geographic else None
        self._lay_out(next(one.cause for one in draft.reading.faults if getattr(one, "option", "") == "depot"), last)
        for widget in (self.from_row, self.row_box):
            widget.setEnabled(bool(places) and len(rows.suppliers) > 1)
        (self.from_row if len(marked) > 1 else self.use_last if last and is_likely else self.on_map).setChecked(True)
        self.row_box.activated.connect(lambda: self.from_row.setChecked(True))
        self.position_edit.textEdited.connect(lambda: self.typed.setChecked(True))
        self.position_edit.textChanged.connect(self._check)
        self.typed.toggled.connect(self._check)
        self.typed.clicked.connect(lambda: self.position_edit.setFocus())
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)

    def _lay_out(self, cause: str, last: Depot | None) -> None:
        layout = QGridLayout(self)
        layout.setColumnStretch(1, 1)
        layout.setVerticalSpacing(10)
        question = plain_label(f"{cause} Choose where the vans start and end:")
        question.setWordWrap(True)
        layout.addWidget(question, 0, 0, 1, 2)
        if last and last.position:
            where = last.address or f"{last.position.y:.4f}, {last.position.x:.4f}"
            about = plain_label(f"{last.name}, {where}")
            about.setWordWrap(True)
            layout.addWidget(self.use_last, 1, 0)
            layout.addWidget(about, 1, 1)
        layout.addWidget(self.on_map, 2, 0, 1, 2)
        for row, pair in enumerate(((self.from_row, self.row_box), (self.typed, self.position_edit)), 3):
            for column, widget in enumerate(pair):
                layout.addWidget(widget, row, column)
        layout.addWidget(self._hint, 5, 1)
        layout.addWidget(self._buttons, 6, 0, 1, 2)

    def position(self) -> Point | None:
        """The typed position, if it is one."""
        try:
            first, second = parse_pair(f"({self.position_edit.text()})")
        except InputError:
            return None
        if not self._geographic:
            return Point(first, second)
        return Point(second, first) if abs(first) <= 90 and abs(second) <= 180 else None

    def _check(self) -> None:
        is_missing = self.typed.isChecked() and self.position() is None
        self._buttons.button(QDialogButtonBox.StandardButton.Ok).setEnabled(not is_missing)
        self._hint.setText(f"Write it like {'41.1712, -8.6395' if self._geographic else '12.5, 40'}." * is_missing)
