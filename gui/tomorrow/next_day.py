"""The dialog that starts the next day."""

from __future__ import annotations

import datetime

from PySide6.QtCore import QDate, QLocale
from PySide6.QtWidgets import QDateEdit, QDialog, QDialogButtonBox, QFormLayout, QWidget

from gui.widgets.messages import plain_label
from tdvrp.display.units import fixed, plural
from tdvrp.model import Problem, Project
from tdvrp.replanning.tomorrow import next_date, next_day

_KEPT = (
    "The suppliers, fleet, drivers, traffic and roads are kept, and today's progress is cleared. "
    "Suppliers will stay with their usual van where that costs little."
)


class NextDayDialog(QDialog):
    """`project` is the day that would start."""

    def __init__(self, parent: QWidget, today: Project) -> None:
        super().__init__(parent)
        self.setWindowTitle("Start the next day")
        self._today = self.project = today
        first = next_date(today.problem)
        self.date = QDateEdit(QDate(first.year, first.month, first.day))
        self.date.setCalendarPopup(True)
        self.date.setLocale(QLocale(QLocale.Language.English, QLocale.system().territory()))
        self.date.setDisplayFormat("dddd d MMMM yyyy")
        self.summary = plain_label()
        self.summary.setWordWrap(True)
        self.summary.setMinimumWidth(400)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel, self)
        buttons.addButton("&Start the day", QDialogButtonBox.ButtonRole.AcceptRole).setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.setSpacing(10)
        form.addRow("&Date", self.date)
        form.addRow(self.summary)
        form.addRow(buttons)
        self.date.dateChanged.connect(self._show)
        self._show()

    def _show(self) -> None:
        date = self.date.date()
        self.project = next_day(self._today, datetime.date(date.year(), date.month(), date.day()))
        self.summary.setText(f"{describe_workload(self.project.problem)}\n\n{_KEPT}")


def describe_workload(problem: Problem) -> str:
    active = sum(map(problem.is_active, problem.suppliers))
    skipped = sum(one.skipped for one in problem.suppliers)
    others = {"not due on this weekday": len(problem.suppliers) - active - skipped, "skipped": skipped}
    parts = [f"{fixed(count)} {why}" for why, count in others.items() if count]
    return ", ".join([f"{plural(active, 'supplier')} to call on", *parts]) + "."
