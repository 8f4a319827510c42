"""The vehicles that a sheet's rows name, and the routes as they are driven today."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from tdvrp.formats.cells import number_readings, quoted
from tdvrp.importing.applying.table import Table
from tdvrp.importing.columns import ROUTE_COLUMNS
from tdvrp.importing.findings import listing
from tdvrp.model import Plan, Problem, Route, Supplier, Unload, VehicleType

# Each name becomes a vehicle type, and the search slows with their number.
_MOST_NAMED_VEHICLES = 40


@dataclass
class _Day:
    """One vehicle's rows, by the route that they name."""

    vehicle: VehicleType | None
    number: int | None
    name: str
    driver: str = ""
    trips: dict[str, list[int]] = field(default_factory=dict)


def gives_routes(table: Table) -> bool:
    return any(map(table.texts, ROUTE_COLUMNS))


def _text(table: Table, row: int, name: str) -> str:
    return " ".join(table.text(row, name).split())


def _find(fleet: Sequence[VehicleType], name: str) -> tuple[VehicleType, int | None] | None:
    """The type that a name means, and which vehicle of it, if the name says."""
    for vehicle in fleet:
        if name.casefold() in (vehicle.name.casefold(), vehicle.driver.casefold()):
            return vehicle, 1 if vehicle.count == 1 else None
    if numbered := re.fullmatch(r"(.*?)[ _#-]*0*([1-9]\d{0,3})", name):
        for vehicle in fleet:
            if numbered[1].casefold() == vehicle.name.casefold() or (not numbered[1] and len(fleet) == 1):
                return vehicle, int(numbered[2])
    return None


def with_named_vehicles(
    table: Table, van: VehicleType, suppliers: Collection[Supplier], driven: Collection[str]
) -> tuple[VehicleType, ...]:
    """The assumed van, after one like it for each vehicle that rows or drivers call other than "Van 2"."""
    has_routes = gives_routes(table)
    names = [_text(table, row, "vehicle") for row in table.rows if has_routes]
    drivers = {_text(table, row, "driver").casefold() for row in table.rows if has_routes}
    tied = [name for one in suppliers for name in (*sorted(one.only_vehicles), one.usual_vehicle)]
    tied += [name for name in driven if name.casefold() not in drivers]
    names = [name for name in names if not name.isdecimal()] + [name for name in tied if name.casefold() not in drivers]
    own = {name.casefold(): name for name in names[::-1] if name and (name.isdecimal() or not _find([van], name))}
    if len(own) > _MOST_NAMED_VEHICLES and not any(tied):
        return (van,)
    named = [replace(van, name=name, count=1) for name in sorted(own.values(), key=_natural_order)]
    spare = None if van.count is None else max(van.count - len(named), 0)
    needs_van = spare != 0 or any(name and name.casefold() not in own for name in names)
    return (*named, *[replace(van, count=spare)] * needs_van)


def _natural_order(text: str) -> list[tuple[int, str]]:
    return [(len(part) if part.isdecimal() else 0, part) for part in re.split(r"(\d+)", text.casefold())]


def check_ties(
    table: Table, fleet: Sequence[VehicleType], suppliers: dict[int, Supplier], listed: Sequence[str]
) -> None:
    """Writes `only_vehicle` and `usual_vehicle` as the fleet knows them. An unknown one must not pass unseen."""
    drivers = {_text(table, row, "driver").casefold() for row in table.rows} if gives_routes(table) else set()
    drivers.update(name.casefold() for name in listed)
    known = listing([quoted(vehicle.name) for vehicle in fleet])

    def spelled(name: str) -> str | None:
        vehicle, number = _find(fleet, name) or (None, None)
        if vehicle is None or (number or 0) > (math.inf if vehicle.count is None else vehicle.count):
            return name if name.casefold() in drivers else None
        return name if vehicle.answers_to(name, number or 1) else f"{vehicle.name} {number}"

    for row, one in suppliers.items():
        if not one.only_vehicles and not one.usual_vehicle:
            continue
        for name in sorted(name for name in one.only_vehicles if not spelled(name)):
            table.fault(row, "only_vehicle", f"The fleet has no vehicle or driver {quoted(name)}.", f"It has {known}.")
        if one.usual_vehicle and not spelled(one.usual_vehicle):
            table.note(f"The usual vehicle {quoted(one.usual_vehicle)} is not in the fleet.")
        only = frozenset(spelled(name) or name for name in one.only_vehicles)
        usual = one.usual_vehicle and (spelled(one.usual_vehicle) or one.usual_vehicle)
        suppliers[row] = replace(one, only_vehicles=only, usual_vehicle=usual)


def read_routes(
    table: Table, problem: Problem, calls: Mapping[int, tuple[Supplier, ...]], depots: Mapping[int, str]
) -> Plan | None:
    """`calls` holds each row's jobs, and `depots` the id of each row that is a depot."""
    if not gives_routes(table):
        return None
    days = _vehicle_days(table, problem.fleet, [row for row in table.rows if row in calls or row in depots])
    _give_vehicles(table, problem.fleet, days)
    routes = []
    for day in days:
        stops: list[str] = []
        unloads: dict[int, str] = {}
        for trip in sorted(day.trips, key=_natural_order):
            unloads.setdefault(len(stops), "")
            for row in sorted(day.trips[trip], key=lambda row: _sequence(table, row)):
                if row in depots:
                    unloads[len(stops)] = depots[row]
                stops += [job.id for job in calls.get(row, ()) if problem.is_active(job)]
        assert day.vehicle and day.number
        between = tuple(Unload(after, depot) for after, depot in unloads.items() if 0 < after < len(stops))
        driver = "" if day.driver == day.vehicle.driver else day.driver
        if stops or driver:
            routes.append(
                Route(
                    vehicle_type=day.vehicle.name, number=day.number, stops=tuple(stops), driver=driver, unloads=between
                )
            )
    if not any(route.stops for route in routes):
        return None
    placed = {stop for route in routes for stop in route.stops}
    if left := [row for row, jobs in calls.items() if problem.is_active(jobs[0]) and jobs[0].id not in placed]:
        table.note(f"On none of today's routes: {table.rows_named(left)}.")
    table.note("The sheet's own routes were read as today's plan. A new plan is compared with them.")
    return Plan(routes=tuple(routes))


def _sequence(table: Table, row: int) -> float:
    text = table.text(row, "sequence")
    if text and not number_readings(text):
        table.note(f"{quoted(text)} is no stop number, so that stop comes last on its route.")
    return min(number_readings(text).values(), default=math.inf)


def _vehicle_days(table: Table, fleet: Sequence[VehicleType], rows: list[int]) -> list[_Day]:
    days: dict[tuple[object, ...], _Day] = {}
    for row in rows:
        name, driver, route = (_text(table, row, column) for column in ROUTE_COLUMNS)
        if not (name or driver or route):
            continue
        by_name = _find(fleet, name) if name else None
        by_driver = next(((one, 1) for one in fleet if driver and one.driver.casefold() == driver.casefold()), None)
        vehicle, number = by_name or by_driver or (route and not name and _find(fleet, route)) or (None, None)
        # The name of a type alone does not say which of its vehicles, so the driver or the route tells them apart.
        which = (name.casefold(), (driver or route).casefold() * (vehicle is not None or not name))
        key = (vehicle.name, number) if vehicle and number else which
        day = days.setdefault(key, _Day(vehicle, number, name or driver or route))
        day.driver = day.driver or driver
        day.trips.setdefault(route, []).append(row)
    return list(days.values())


def _give_vehicles(table: Table, fleet: Sequence[VehicleType], days: list[_Day]) -> None:
    taken = {(day.vehicle.name, day.number) for day in days if day.vehicle and day.number}

    def free_number(vehicle: VehicleType) -> int:
        return next(number for number in count(1) if (vehicle.name, number) not in taken)

    def has_room(vehicle: VehicleType) -> bool:
        return vehicle.count_today is None or free_number(vehicle) <= vehicle.count_today

    given = []
    for day in (day for day in days if day.number is None):
        vehicle = day.vehicle or next(filter(has_room, fleet), fleet[-1])
        day.number = free_number(vehicle)
        taken.add((vehicle.name, day.number))
        if day.vehicle is None and day.name != day.driver:
            given.append(f"{quoted(day.name)} is {vehicle.label(day.number)}")
        day.vehicle = vehicle
    if given:
        table.note(f"In today's routes, {listing(given)}.")
