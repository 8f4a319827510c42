"""Asks when a van should leave."""

from __future__ import annotations

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QVBoxLayout, QWidget

from gui.widgets.messages import plain_label
from tdvrp.display.units import Units
from tdvrp.errors import InputError
from tdvrp.formats.cells import parse_clock, parse_number
from tdvrp.model import DAY, Problem, clock
from tdvrp.schedule import RouteSchedule


class DepartureDialog(QDialog):
    """Once accepted, `departure` is the time typed, or None to leave it to the planner."""

    def __init__(self, parent: QWidget, problem: Problem, route: RouteSchedule, advice: str = "") -> None:
        super().__init__(parent)
        self._problem, self._hours = problem, problem.working_hours(route.vehicle)
        self.departure: float | None = None
        self.setWindowTitle("Departure time")
        self.field = QLineEdit(Units.of(problem).time(route.depart))
        self.field.setAccessibleName("Departure time")
        self.field.selectAll()
        self.hint = plain_label(advice or "Planning and improving keep this time.")
        self.hint.setWordWrap(True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.clear_button = buttons.addButton("Let the planner choose", QDialogButtonBox.ButtonRole.ResetRole)
        self.clear_button.setEnabled(route.route.departure is not None)
        self.clear_button.clicked.connect(self.accept)
        buttons.accepted.connect(self.take_typed_time)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        for widget in (plain_label(f"When does {route.label} leave?"), self.field, self.hint, buttons):
            column.addWidget(widget)

    def take_typed_time(self) -> None:
        try:
            self.departure = self._read(text) if (text := self.field.text().strip()) else None
        except InputError as error:
            self.hint.setText(str(error))
            self.field.selectAll()
        else:
            self.accept()

    def _read(self, text: str) -> float:
        if not self._problem.real_units:
            return parse_number(text)
        time = parse_clock(text)
        return time if time >= DAY else clock.moment_in(time, self._hours)
