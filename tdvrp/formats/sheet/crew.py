"""The Drivers and Holidays sheets."""

from __future__ import annotations

import datetime
from collections.abc import Sequence

from tdvrp.errors import InputError
from tdvrp.formats.cells import quoted
from tdvrp.formats.rows.dates import read_date_lists
from tdvrp.formats.table.amounts import read_durations
from tdvrp.formats.table.findings import listing
from tdvrp.formats.table.hours import Hours
from tdvrp.formats.table.table import Table
from tdvrp.formats.weekdays import parse_days
from tdvrp.model import VehicleType
from tdvrp.register.crew import Driver


def read_drivers(table: Table, fleet: Sequence[VehicleType]) -> tuple[Driver, ...]:
    table.tidy("open")
    starts, ends = (Hours(table, alone=name).times() for name in ("open", "close"))
    days, away = table.read("days", parse_days), read_date_lists(table, "away")
    limits = read_durations(table, "week_hours", usual="hours")
    drivers: dict[str, Driver] = {}
    for row in table.rows:
        name, van = (" ".join(table.text(row, column).split()) for column in ("name", "vehicle"))
        if van and not any(_is_called(vehicle, van) for vehicle in fleet):
            known = listing([quoted(vehicle.name) for vehicle in fleet])
            table.fault(row, "vehicle", f"The fleet has no vehicle {quoted(van)}.", f"It has {known}.")
            van = ""
        if name.casefold() in drivers:
            table.fault(row, "name", f"{quoted(name)} is listed twice.", "Keep one row, or tell the two names apart.")
        try:
            drivers[name.casefold()] = Driver(
                id="",
                name=name,
                days=days.get(row, frozenset()),
                away=away.get(row, frozenset()),
                shift_start=starts.get(row),
                shift_end=ends.get(row),
                week_hours=limits[row] / 60 if row in limits else None,
                vehicle=van,
                **{column: table.text(row, column) for column in ("phone", "email", "language")},  # type: ignore[arg-type]
            )
        except InputError as error:
            table.refuse(row, "week_hours" if name else "name", error)
    if table.texts("areas"):
        table.note(f"The drivers' column {quoted(table.title('areas'))} is not used yet.")
    table.finish()
    return tuple(drivers.values())


def _is_called(vehicle: VehicleType, name: str) -> bool:
    stem, _, number = name.casefold().rpartition(" ")
    is_numbered = number.isdecimal() and len(number) < 7 and 0 < int(number) <= (vehicle.count or 10**6)
    return vehicle.name.casefold() == name.casefold() or (is_numbered and stem == vehicle.name.casefold())


def read_holidays(table: Table) -> frozenset[datetime.date]:
    holidays = frozenset().union(*read_date_lists(table, "date").values())
    table.finish()
    return holidays
