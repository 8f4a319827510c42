"""The Fleet sheet, and the fleet and depot hours that are assumed without one."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from tdvrp.display.region import KM_IN_MILE
from tdvrp.display.units import Units, format_distance_cost, format_number
from tdvrp.errors import InputError
from tdvrp.formats.cells import number_readings, quoted
from tdvrp.formats.sheet.suppliers import read_features
from tdvrp.formats.table.amounts import CUBIC_METRES, KILOGRAMS, SHARES, read_amounts, read_durations
from tdvrp.formats.table.findings import rows_named
from tdvrp.formats.table.hours import Hours
from tdvrp.formats.table.table import Table
from tdvrp.model import DAY, Break, Supplier, VehicleType, Window
from tdvrp.model.defaults import DEPOT_HOURS, default_van

# The drive to a supplier and back that assumed depot hours leave room for.
_LEEWAY = 60.0


def read_fleet(table: Table) -> tuple[VehicleType, ...]:
    table.tidy("open", "hours")
    usual = default_van()
    shifts, break_hours = Hours(table).windows(), Hours(table, "break_").windows()
    weights = read_amounts(table, "capacity", KILOGRAMS, table.options.weight_unit)
    volumes = read_amounts(table, "volume", CUBIC_METRES)
    counts, fixed, by_distance, hourly = (
        read_amounts(table, name, {}) for name in ("count", "fixed_cost", "distance_cost", "hourly_cost")
    )
    if "distance_cost" in table and "mile" in table.title("distance_cost").lower():
        by_distance = {row: cost / KM_IN_MILE for row, cost in by_distance.items()}
        table.note("The cost per mile was converted to a cost per km.")
    paces = read_amounts(table, "speed_factor", SHARES)
    longest = read_durations(table, "longest_shift", usual=_shift_unit(table))
    breaks, features = read_durations(table, "break", usual="minutes"), read_features(table, "features")
    fleet: dict[str, VehicleType] = {}
    for row in table.rows:
        name = " ".join(table.text(row, "name").split()) or f"Vehicle {len(fleet) + 1}"
        if name in fleet:
            table.fault(row, "name", f"The name {quoted(name)} is used twice.", "Give each row its own, or a count.")
        if paces.get(row, 1) > 5 or paces.get(row) == 0:
            cause = f"A speed factor of {paces.pop(row):g} is not believable."
            table.fault(row, "speed_factor", cause, "Write 0.9 or 90% for a vehicle that is a tenth slower.")
        if counts.get(row, 0) % 1:
            table.fault(row, "count", f"{counts.pop(row):g} is not a whole number.", "Give the number of vehicles.")
        for column, windows in (("hours", shifts), ("break_hours", break_hours)):
            if len(windows.get(row, ())) > 1:
                table.fault(row, column, "There is more than one span of hours.", "Give one, like 08:00-16:00.")
        weight = weights.get(row, math.inf)
        fleet[name] = VehicleType(
            name=name,
            count=int(counts[row]) if row in counts else 1 if _lists_single_vehicles(table) else None,
            capacity=(weight, volumes[row]) if row in volumes else (weight,) * (row in weights),
            shift=shifts[row][0] if row in shifts else None,
            longest_shift=longest.get(row) or None,
            driver_break=_break(table, row, breaks.get(row), break_hours.get(row, ())),
            fixed_cost=fixed.get(row, usual.fixed_cost),
            distance_cost=by_distance.get(row, usual.distance_cost),
            hourly_cost=hourly.get(row, usual.hourly_cost),
            speed_factor=paces.get(row, 1.0),
            features=features.get(row, frozenset()),
        )
    for values, assumed in (
        (counts, "one vehicle" if _lists_single_vehicles(table) else "as many vehicles as needed"),
        (weights, "no weight limit"),
        (by_distance, f"a cost of {format_distance_cost(usual.distance_cost)}"),
        (hourly, f"a cost of {usual.hourly_cost:g} an hour"),
    ):
        if empty := [row for row in table.rows if row not in values]:
            table.note(f"Assumed for {table.within}{rows_named(empty)}: {assumed}.")
    table.finish()
    return tuple(fleet.values())


def _lists_single_vehicles(table: Table) -> bool:
    return "count" not in table and len(table.rows) > 1


def _shift_unit(table: Table) -> str:
    """No shift lasts over 24 hours, or under 24 minutes."""
    numbers = [number for text in table.texts("longest_shift").values() for number in number_readings(text).values()]
    longest = max(numbers, default=0)
    return "days" if longest < 1 else "hours" if longest <= 24 else "minutes" if longest <= DAY else "seconds"


def _break(table: Table, row: int, length: float | None, windows: tuple[Window, ...]) -> Break | None:
    if length and windows:
        try:
            return Break(length=length, window=windows[0])
        except InputError as error:
            table.refuse(row, "break", error)
    elif length and not any(table.text(row, name) for name in ("break_open", "break_close", "break_hours")):
        table.fault(row, "break", "The break has no hours.", 'Fill in "break_from" and "break_until".')
    elif windows and not table.text(row, "break"):
        name = "break" if "break" in table else "break_open" if "break_open" in table else "break_hours"
        table.fault(row, name, "The break has hours but no length.", 'Fill in "break_minutes".')
    return None


def assumed_van(suppliers: Sequence[Supplier], capacity: float | None) -> tuple[VehicleType, str]:
    """The usual van, with whatever the suppliers need, and a note that says so."""
    needs = frozenset().union(*(supplier.needs for supplier in suppliers))
    van = replace(default_van(suppliers), features=needs)
    van = replace(van, capacity=(capacity,)) if capacity else van
    equipped = f", with {', '.join(sorted(needs))}" if needs else ""
    roomy = " and any volume" if any(supplier.volume for supplier in suppliers) else ""
    return van, (
        f"The file has no fleet. Assumed: as many vans as needed, for {format_number(van.max_weight)} kg{roomy} each"
        f"{equipped}, costing {format_distance_cost(van.distance_cost)} and {van.hourly_cost:g} an hour."
    )


def assumed_hours(suppliers: Sequence[Supplier], fleet: Sequence[VehicleType]) -> tuple[Window, str]:
    """The usual depot hours, widened until every shift and every supplier's window fits, and a note."""
    visits = [(window, supplier.service) for supplier in suppliers for window in supplier.windows]
    visits = [(window, service) for window, service in visits if window.opens > 0 or window.closes < DAY - 1]
    shifts = [vehicle.shift for vehicle in fleet if vehicle.shift]
    spans = [*shifts, *(window for window, _ in visits)]
    is_night = any(span.closes > DAY for span in spans) and all(
        span.opens >= 16 * 60 or span.closes <= 9 * 60 for span in spans
    )
    needed = shifts.copy() if is_night else [DEPOT_HOURS, *shifts]
    for (opens, closes), service in visits:
        # An end at midnight means that the supplier sets no limit there.
        first = opens or min(closes - _LEEWAY, DEPOT_HOURS.opens + _LEEWAY)
        last = max(opens + _LEEWAY, DEPOT_HOURS.closes - _LEEWAY - service) if DAY - 1 <= closes <= DAY else closes
        shift = DAY if is_night and closes <= 9 * 60 else 0
        needed.append(Window(first - _LEEWAY + shift, last + service + _LEEWAY + shift))
    hours = Window(
        max(0.0, math.floor(min(span.opens for span in needed) / 60) * 60.0),
        math.ceil(max(span.closes for span in needed) / 60) * 60.0,
    )
    reason = "" if hours == DEPOT_HOURS else ", to cover the hours in the file"
    return hours, f"The file gives no depot hours. Assumed: {Units().window(hours)}{reason}."
