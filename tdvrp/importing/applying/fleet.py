"""The sheets of vehicles, drivers and holidays."""

from __future__ import annotations

import datetime
import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from tdvrp.display.units import format_distance_cost
from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import quoted
from tdvrp.formats.lexicon import is_one_of, mentions
from tdvrp.importing.applying.depots import Depots
from tdvrp.importing.applying.fields import (
    Columns,
    build,
    read_amounts,
    read_declared,
    read_durations,
    read_field,
    squeezed,
)
from tdvrp.importing.applying.hours import read_hours
from tdvrp.importing.applying.orders import free_id
from tdvrp.importing.applying.stops import measured, read_features
from tdvrp.importing.applying.table import Table
from tdvrp.importing.columns import count_unit
from tdvrp.importing.findings import listing
from tdvrp.importing.values import parse_names
from tdvrp.model import LAST_STOP, Break, VehicleType, Window
from tdvrp.model.defaults import DRIVER_BREAK, default_van, for_a_working_day
from tdvrp.register.crew import Driver

_FASTEST = 5


def vehicle_counts(table: Table) -> dict[int, int | None]:
    """Each row's. With no such column, several rows are one vehicle each."""
    usual = 1 if "count" not in table and len(table.rows) > 1 else None
    counts = {row: 1 if table.text(row, "driver") else usual for row in table.rows}
    return counts | read_field(table, table.field("count"))


def read_fleet(
    table: Table, depots: Depots, is_working_day: bool
) -> tuple[tuple[VehicleType, ...], dict[str, frozenset[int]]]:
    """The vehicles, and the weekdays of those that name any."""
    usual, columns = default_van(), _read_columns(table, depots)
    lengths, after = read_durations(table, "break_minutes"), read_durations(table, "break_after_hours")
    break_hours = _one_span(table, "break_from", "break_until", "break_hours")
    days = read_field(table, table.field("days"))
    names = {row: squeezed(text) for row, text in table.texts("name").items()}
    repeats, fleet, days_by_name = Counter(names.values()), dict[str, VehicleType](), dict[str, frozenset[int]]()
    for row in table.rows:
        name, driver = names.get(row) or f"Vehicle {len(fleet) + 1}", squeezed(table.text(row, "driver"))
        if driver and (columns["count"][row] or 0) > 1:
            cause = f"One driver is named for {columns['count'][row]} vehicles."
            table.fault(row, "driver", cause, "Give each named driver a row with a count of 1.")
            columns["count"][row] = 1
        name = f"{name} ({driver})" if driver and repeats[name] > 1 else name
        rest = _break(table, row, lengths.get(row), break_hours.get(row), after.get(row))
        costs = {"fixed_cost": usual.fixed_cost, "distance_cost": usual.distance_cost, "hourly_cost": usual.hourly_cost}
        count = columns["count"][row] if not driver else 1
        vehicle = build(
            table,
            row,
            VehicleType,
            columns,
            name=name,
            count=count if driver else None,
            driver=driver,
            driver_break=rest,
            **costs,
        )
        if is_working_day:
            # One trip, or a break of 0 minutes, is the sheet's own word and stays.
            own = {"trips": vehicle.trips} if table.text(row, "trips") else {}
            vehicle = replace(for_a_working_day(vehicle), **own, **{"driver_break": rest} if row in lengths else {})  # type: ignore[arg-type]
        if (
            (first := fleet.get(name))
            and first.count
            and vehicle.count
            and days.get(row) == days_by_name.get(name)
            and replace(vehicle, count=first.count) == first
        ):
            vehicle = replace(first, count=first.count + vehicle.count)
        elif first:
            vehicle = replace(vehicle, name=free_id(name, set(fleet) | set(repeats), " #"))
            table.note(f"Another {quoted(name)} differs from the first, so it is called {quoted(vehicle.name)}.")
        fleet[vehicle.name] = vehicle
        days_by_name |= {vehicle.name: days[row]} if row in days else {}
    for name, assumed in (
        (
            "count",
            "one vehicle" if 1 in columns["count"].values() and "count" not in table else "as many vehicles as needed",
        ),
        ("capacity", "no weight limit"),
        ("cost_per_km", f"a cost of {format_distance_cost(usual.distance_cost)}"),
        ("cost_per_hour", f"a cost of {usual.hourly_cost:g} an hour"),
    ):
        if empty := [
            row
            for row in table.rows
            if not table.text(row, name) and not (name == "count" and table.text(row, "driver"))
        ]:
            table.note(f"Assumed for {table.rows_named(empty)}: {assumed}.")
    return tuple(fleet.values()), days_by_name


def _read_columns(table: Table, depots: Depots) -> Columns:
    def place(text: str, *, unloads: bool = False) -> str:
        depot = depots.named(text)
        if depot is None or (unloads and depot.is_home):
            known = listing([quoted(one.id) for one in depots.places if not (unloads and one.is_home)])
            cause = f"{quoted(text)} is no depot{'' if unloads else ' or home'} of the day."
            raise bad_input(cause, f"Use {known}.".replace(" and ", " or "))
        return depot.id

    def unloading_depots(text: str) -> frozenset[str]:
        names = parse_names(text) if depots.named(text) or not all(map(depots.named, text.split())) else text.split()
        return frozenset(
            place(name, unloads=True) for name in names if depots.named(name) or not is_one_of(name, "no_limit")
        )

    columns = read_declared(
        table, VehicleType, besides=("name", "count", "driver", "start", "end", "unload_at", "features")
    )
    for name in ("longest_shift", "max_distance"):
        columns[name] = {row: limit or None for row, limit in columns.get(name, {}).items()}
    for row, pace in list(columns.get("speed_factor", {}).items()):
        if not 0 < pace <= _FASTEST:
            cause = f"A speed factor of {columns['speed_factor'].pop(row):g} is not believable."
            table.fault(row, "speed_factor", cause, "Write 0.9 or 90% for a vehicle that is a tenth slower.")
    # A column "Depot" says where a van is based, which a day with one depot has no need to know.
    is_base = "start" in table and not mentions(table.title("start"), "starts")
    starts = {} if is_base and len(depots.places) == 1 else table.read("start", place)
    ends = table.read(
        "end", lambda text: LAST_STOP if is_one_of(text, "last_stop") and not depots.named(text) else place(text)
    )
    counted = {unit[0]: read_amounts(table, name) for name in table.sources if (unit := count_unit(name))}
    return columns | {
        "count": vehicle_counts(table),
        "capacity": measured(read_amounts(table, "capacity"), read_amounts(table, "volume"), math.inf),
        "max_counts": {row: {unit: own[row] for unit, own in counted.items() if row in own} for row in table.rows},
        "shift": _one_span(table, "shift_start", "shift_end", "shift"),
        "available": read_field(table, table.field("available")),
        "features": read_features(table, "features"),
        "start": starts,
        "end": starts | ends if is_base else ends,
        "unload_at": table.read("unload_at", unloading_depots),
    }


def _one_span(table: Table, *names: str) -> dict[int, Window]:
    windows = read_hours(table, *names)
    for row in (row for row, own in windows.items() if len(own) > 1):
        table.fault(row, names[-1], "There is more than one span of hours.", "Give one, like 08:00-16:00.")
    return {row: own[0] for row, own in windows.items()}


def _break(table: Table, row: int, length: float | None, window: Window | None, after: float | None) -> Break | None:
    if after and length != 0:
        if length is None:
            table.note(f"A break with no length is taken as {DRIVER_BREAK.length:g} minutes.")
        if window:
            table.note("A break that falls due after hours of work has no clock times, so those were ignored.")
        return Break(length=length or DRIVER_BREAK.length, after=after)
    timed = [name for name in ("break_from", "break_until", "break_hours") if table.text(row, name)]
    if length and window:
        try:
            return Break(length=length, window=window)
        except InputError as error:
            table.refuse(row, "break_minutes", error)
    elif length and not timed:
        remedy = 'Fill in "break_after_hours", or "break_from" and "break_until".'
        table.fault(row, "break_minutes", "The break has no hours.", remedy)
    elif window and not table.text(row, "break_minutes"):
        name = "break_minutes" if "break_minutes" in table else timed[0]
        table.fault(row, name, "The break has hours but no length.", 'Fill in "break_minutes".')
    return None


def read_drivers(table: Table, fleet: Sequence[VehicleType]) -> tuple[Driver, ...]:
    columns, drivers = read_declared(table, Driver, besides=("name",)), dict[str, Driver]()
    for row, shift in _one_span(table, "", "", "shift").items():
        columns.setdefault("shift_start", {})[row], columns.setdefault("shift_end", {})[row] = shift
    for row in table.rows:
        name, van = squeezed(table.text(row, "name")), columns.get("vehicle", {}).get(row)
        if van and not any(_is_called(vehicle, van) for vehicle in fleet):
            known = listing([quoted(vehicle.name) for vehicle in fleet])
            table.fault(
                row, "vehicle", f"The fleet has no vehicle {quoted(columns['vehicle'].pop(row))}.", f"It has {known}."
            )
        if name.casefold() in drivers:
            table.fault(row, "name", f"{quoted(name)} is listed twice.", "Keep one row, or tell the two names apart.")
        if name:
            drivers[name.casefold()] = build(table, row, Driver, columns, id="", name=name)
        else:
            table.fault(row, "name", "The driver has no name.", "Give one.")
    return tuple(drivers.values())


def _is_called(vehicle: VehicleType, name: str) -> bool:
    stem, _, number = name.casefold().rpartition(" ")
    is_numbered = number.isdecimal() and len(number) < 7 and 0 < int(number) <= (vehicle.count or 10**6)
    return vehicle.name.casefold() == name.casefold() or (is_numbered and stem == vehicle.name.casefold())


def read_holidays(table: Table) -> frozenset[datetime.date]:
    return frozenset().union(*read_field(table, table.field("date")).values())
