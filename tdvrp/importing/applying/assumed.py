"""The fleet and the depot hours that are assumed where a file gives none."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from tdvrp.display.units import Units, format_distance_cost, format_number, plural
from tdvrp.formats.cells import quoted
from tdvrp.importing.applying.fields import read_amounts
from tdvrp.importing.applying.routes import gives_routes, with_named_vehicles
from tdvrp.importing.applying.table import Table
from tdvrp.importing.findings import listing
from tdvrp.model import DAY, Depot, Supplier, VehicleType, Window
from tdvrp.model.defaults import DEPOT_HOURS, DRIVER_BREAK, LONGEST_SHIFT, default_van, for_a_working_day

# The drive to a supplier and back that assumed depot hours leave room for.
_LEEWAY = 60.0


def assumed_fleet(
    table: Table, suppliers: Sequence[Supplier], places: Sequence[Depot], is_working_day: bool, driven: Sequence[str]
) -> tuple[tuple[VehicleType, ...], str]:
    """The usual van, with whatever the suppliers need and the rows say of it, and a note that says so."""
    needs = frozenset().union(*(supplier.needs for supplier in suppliers))
    van = replace(default_van(suppliers), features=needs)
    if capacity := _in_every_row(table, "capacity"):
        van = replace(van, capacity=(capacity,))
    if (count := _in_every_row(table, "vehicle_count")) and count % 1 == 0:
        van = replace(van, count=int(count))
    van = for_a_working_day(van) if is_working_day else van
    fleet, based = with_named_vehicles(table, van, suppliers, driven), ""
    depots = [place for place in places if not place.is_home]
    if len(depots) > 1 and van.count is None and not gives_routes(table) and fleet == (van,):
        is_unique = len({depot.label for depot in depots}) == len(depots)
        names = (f"{depot.label if is_unique else depot.id} van" for depot in depots)
        own = tuple(replace(van, name=name, start=one.id, end=one.id) for name, one in zip(names, depots, strict=True))
        is_tied = any(supplier.only_vehicles or supplier.usual_vehicle for supplier in suppliers)
        fleet, based = (van, *own[1:]) if is_tied else own, " at each depot"
    vans = "as many vans as needed" if van.count is None else plural(van.count, "van")
    equipped = f", with {', '.join(sorted(needs))}" if needs else ""
    roomy = " and any volume" if any(supplier.volume for supplier in suppliers) else ""
    return fleet, (
        f"The file has no fleet. Assumed: {vans}{based}, for {format_number(van.max_weight)} kg{roomy} each"
        f"{equipped}, costing {format_distance_cost(van.distance_cost)} and {van.hourly_cost:g} an hour."
    )


def _in_every_row(table: Table, name: str) -> float | None:
    """The one value of a column that speaks of the whole fleet. A column with several is not used."""
    values = set(read_amounts(table, name).values())
    if len(values) > 1:
        table.note(f"Column {quoted(table.title(name))} differs from row to row, so it was not used.")
    return values.pop() if len(values) == 1 else None


def working_day_note() -> str:
    return (
        f"Where the sheet does not say, vans may unload and go out again, and work at most {LONGEST_SHIFT / 60:g} "
        f"hours with a break of {DRIVER_BREAK.length:g} minutes. Change that under Fleet."
    )


def assumed_hours(
    suppliers: Sequence[Supplier], fleet: Sequence[VehicleType], names: Sequence[str] = ()
) -> tuple[Window, str]:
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
    whose = f"hours for {listing(names)}" if names else "depot hours"
    return hours, f"The file gives no {whose}. Assumed: {Units().window(hours)}{reason}."
