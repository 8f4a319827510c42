"""The dialog for who and what works when: drivers, vans, and the firm's own calendar."""

from __future__ import annotations

import datetime
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QDate, QSize, Qt
from PySide6.QtGui import QTextCharFormat
from PySide6.QtWidgets import QCalendarWidget, QCheckBox, QTabWidget, QVBoxLayout, QWidget

from gui.editors.controls import Note, button, line_of
from gui.editors.typed import example_date, unused_name
from gui.editors.values import Scope, value_of
from gui.week.dialog import FormDialog, english_locale, from_qt, to_qt
from gui.week.record_table import RecordColumn, RecordTable
from gui.week.typed import dates_text, read_weekdays, with_dates_from
from gui.widgets.theme import blend, tone
from tdvrp.display.dates import long_date, weekdays_text
from tdvrp.display.region import WEEKDAYS
from tdvrp.display.units import Units
from tdvrp.errors import bad_input
from tdvrp.model.fields import Field, fields_of
from tdvrp.planning.hours import minutes_in_week
from tdvrp.register import Calendar, Driver, Vehicle, Workspace, changes
from tdvrp.register.calendar import monday_of
from tdvrp.register.crew import row_of, van_id
from tdvrp.register.ties import van_called, van_label

_EXPLANATION = "Each day pairs the drivers and vans that can work. Days that are under way or closed stay as they are."
_WIDTHS = {"text": 15, "dates": 24, "time": 9}  # in letters


class PeopleDialog(FormDialog):
    """`register` is the answer."""

    def __init__(self, parent: QWidget, workspace: Workspace, date: datetime.date) -> None:
        super().__init__(parent, "Drivers and calendar", _EXPLANATION, "OK")
        self.register = register = workspace.register
        self._workspace, self._date = workspace, date
        self._monday = monday_of(min(date, workspace.present_date))
        self.drivers = RecordTable("Drivers", self._driver_columns(), register.drivers, self.tell)
        self.vans = RecordTable("Vans", self._van_columns(), register.vehicles, self.tell)
        self.only_listed = QCheckBox("&Only these drivers drive: a van without one stays in the yard")
        self.only_listed.setChecked(register.only_listed_drivers)
        self.calendar = _CalendarPage(register.calendar, date)
        self.add = button("Add a driver", "", self._add_driver)
        remove = button("Remove", "Closed days keep the driver's name and hours", self.drivers.remove_current)
        drivers = QVBoxLayout(page := QWidget())
        drivers.addWidget(self.drivers)
        drivers.addLayout(line_of(self.add, remove, None, self.only_listed))
        self.tabs = QTabWidget()
        for title, tab in {"D&rivers": page, "&Vans": self.vans, "&Calendar": self.calendar}.items():
            self.tabs.addTab(tab, title)
        self.add_body(self.tabs)
        self.resize(QSize(1260, 480).boundedTo(self.screen().availableSize()))

    def finish(self) -> None:
        for table in (self.drivers, self.vans):
            table.require_readable()
        register = replace(
            self.register,
            vehicles=tuple(self.vans.rows),
            calendar=self.calendar.chosen(),
            only_listed_drivers=self.only_listed.isChecked() and bool(self.drivers.rows),
        )
        self.register = changes.with_drivers(register, self.drivers.rows)

    def _add_driver(self) -> None:
        self.register, driver_id = self.register.new_id("d")
        name = unused_name("New driver", {driver.name for driver in self.drivers.rows})
        self.drivers.append(Driver(id=driver_id, name=name, vehicle=self._free_van()))
        self.drivers.setFocus()
        self.drivers.go_to(len(self.drivers.rows) - 1, 0)
        self.drivers.edit_current()

    def _free_van(self, row: Vehicle | None = None) -> str:
        """The first that is nobody's usual one, of this row of the fleet or of any."""
        taken = {driver.vehicle for driver in self.drivers.rows}
        vans = (
            van_id(vehicle.id, number)
            for vehicle in ([row] if row else self.register.vehicles)
            for number in range(1, min(vehicle.type.count or len(taken) + 1, len(taken) + 1) + 1)
        )
        return next((van for van in vans if van not in taken), van_id(row.id, 1) if row else "")

    def _van_meant(self, text: str) -> str:
        van = van_called(self.register, text) if text else ""
        if text and not van:
            names = ", ".join(vehicle.type.label(1) for vehicle in self.register.vehicles[:8])
            raise bad_input(f'The fleet has no van "{text}".', f"Name one such as {names}, or leave it empty.")
        return self._free_van(self.register.vehicle_of(van)) if van and van == row_of(van) else van

    def _driver_columns(self) -> list[RecordColumn[Driver]]:
        """Those that most firms need come first."""
        worked, fields = minutes_in_week(self._workspace, self._date), fields_of(Driver).values()

        def this_week(driver: Driver) -> str:
            return Units().duration(worked[driver.id]) if driver.id in worked else ""

        usual = [field for field in fields if field.is_usual or not field.travels]
        others = [field for field in fields if field not in usual]
        hours = RecordColumn("This week", this_week, hint="Driven and planned")
        return [*map(self._column, usual), hours, *map(self._column, others)]

    def _column(self, field: Field) -> RecordColumn[Any]:
        key, width = field.key, _WIDTHS.get(field.kind, 11)
        show: Callable[[Any], str]
        read: Callable[[Any, str], Any]
        match field.kind:
            case "weekdays":
                show, read = weekdays_text, lambda _, text: read_weekdays(text)
            case "dates":
                show, read = self._coming_dates, lambda old, text: with_dates_from(old, self._monday, text)
            case "van":
                show, read = self._van_name, lambda _, text: self._van_meant(text)
            case _:
                value = value_of(field, Scope(self.register.base.problem))
                return RecordColumn(value.title, value.text, value.read, field.hint, width)
        return RecordColumn(
            field.label,
            lambda record: show(getattr(record, key)),
            lambda record, text: replace(record, **{key: read(getattr(record, key), text)}),
            _away_hint() if field.kind == "dates" else f"{field.hint} Empty is {field.blank}.",
            width,
        )

    def _coming_dates(self, dates: frozenset[datetime.date]) -> str:
        return dates_text(date for date in dates if date >= self._monday)

    def _van_name(self, van: str) -> str:
        return van and van_label(self.register, van)

    def _van_columns(self) -> list[RecordColumn[Vehicle]]:
        def title(vehicle: Vehicle) -> str:
            return vehicle.type.name + ("" if vehicle.type.count == 1 else " (all of them)")

        days, away = (self._column(fields_of(Driver)[key]) for key in ("days", "away"))
        return [RecordColumn("Van", title, hint="Add and change vans under Fleet", width=26), days, away]


def _away_hint() -> str:
    return f'Dates such as {example_date()}, with ";" between them, or a first date "to" a last'


class _CalendarPage(QWidget):
    def __init__(self, calendar: Calendar, date: datetime.date) -> None:
        super().__init__()
        self._holidays = set(calendar.holidays)
        self.weekdays = [QCheckBox(name) for name in WEEKDAYS]
        for day in calendar.working_days:
            self.weekdays[day].setChecked(True)
        self.month = QCalendarWidget()
        self.month.setAccessibleName("Holidays")
        self.month.setLocale(english_locale())
        self.month.setFirstDayOfWeek(Qt.DayOfWeek.Monday)
        self.month.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
        self.month.setSelectedDate(to_qt(date))
        self.holiday = QCheckBox()
        self.listed = Note()
        column = QVBoxLayout(self)
        column.addLayout(line_of(*self.weekdays, None))
        column.addWidget(self.month, 1)
        column.addWidget(self.holiday)
        column.addWidget(self.listed)
        self.month.selectionChanged.connect(self._show)
        self.month.activated.connect(self.holiday.click)
        self.holiday.clicked.connect(self._mark)
        for box in self.weekdays:
            box.toggled.connect(self._show)
        self._show()

    def chosen(self) -> Calendar:
        days = frozenset(day for day, box in enumerate(self.weekdays) if box.isChecked())
        return Calendar(working_days=days, holidays=frozenset(self._holidays))

    def _mark(self) -> None:
        self._holidays ^= {from_qt(self.month.selectedDate())}
        self._show()

    def _show(self) -> None:
        palette, date = self.palette(), from_qt(self.month.selectedDate())
        holiday, idle = QTextCharFormat(), QTextCharFormat()
        holiday.setBackground(blend(palette.base().color(), tone(palette, "warning"), 0.3))
        idle.setForeground(palette.placeholderText())
        for day, box in enumerate(self.weekdays, 1):
            self.month.setWeekdayTextFormat(Qt.DayOfWeek(day), QTextCharFormat() if box.isChecked() else idle)
        self.month.setDateTextFormat(QDate(), QTextCharFormat())
        for marked in self._holidays:
            self.month.setDateTextFormat(to_qt(marked), holiday)
        self.holiday.setText(f"{long_date(date)} is a &holiday")
        self.holiday.setChecked(date in self._holidays)
        coming = dates_text(sorted(other for other in self._holidays if other >= monday_of(date))[:12])
        self.listed.say(f"Holidays: {coming}." if coming else "Double-click a date to make it a holiday.")
