"""What an edit of a day's fleet, or of who drives a route, means for the register."""

from __future__ import annotations

from dataclasses import replace

from tdvrp.model import LAST_STOP, Plan, VehicleType, Window
from tdvrp.model.basics import changed_fields, renamed_keys, require
from tdvrp.planning.overruling import require_resizable
from tdvrp.register import Day, Register, Vehicle, changes
from tdvrp.register.crew import row_of, van_id


def with_fleet_edits(register: Register, before: Day, after: Day) -> tuple[Register, Day]:
    """The register, and the edited day with the ids of its new names."""
    old_fleet, new_fleet = before.project.problem.fleet, after.project.problem.fleet
    if new_fleet != old_fleet:
        renamed = renamed_keys([row.name for row in old_fleet], [row.name for row in new_fleet])
        old_rows = {renamed.get(row.name, row.name): row for row in old_fleet}
        ids = {renamed.get(name, name): vehicle_id for name, vehicle_id in before.vehicles.items()}
        gone = {ids[name] for name in old_rows.keys() - {row.name for row in new_fleet}}
        vehicles = [vehicle for vehicle in register.vehicles if gone.isdisjoint((vehicle.id, row_of(vehicle.id)))]
        removed = [vehicle for vehicle in register.vehicles if vehicle not in vehicles]
        register = replace(register, vehicles=tuple(vehicles))
        for row in new_fleet:
            if row.name in old_rows:
                register = _with_row(register, after, ids[row.name], old_rows[row.name], row)
            else:
                register, ids[row.name] = _with_new_row(register, row, removed)
        if register.only_listed_drivers:
            register = changes.with_drivers(register, register.drivers)
        after = replace(after, vehicles={row.name: ids[row.name] for row in new_fleet})
    register = _with_named_drivers(register, before, after)
    names = {*_drivers_by_van(after).values()} - after.drivers.keys()
    known = {name: driver.id for name in names if (driver := register.driver_called(name))}
    return _at_known_depots(register), replace(after, drivers={**after.drivers, **known})


def _with_row(register: Register, day: Day, vehicle_id: str, old: VehicleType, new: VehicleType) -> Register:
    values = changed_fields(old, new)
    values.pop("driver", None)
    available = values.pop("available", None)
    if old.count == 1 and new.count not in (0, 1):
        require_resizable(register, vehicle_id, new.name)
    for vehicle in register.vehicles:
        if vehicle_id not in (vehicle.id, row_of(vehicle.id)) or not (values or available is not None):
            continue
        # A day under way may still have one row for vans that have since been listed one by one.
        own = values if vehicle.id == vehicle_id else {key: values[key] for key in values.keys() - {"name", "count"}}
        if "shift" in own and old.shift and new.shift and old.shift != vehicle.type.shift:
            own = own | {"shift": _own_shift(register, vehicle.type, old.shift, new.shift)}
        vehicle = replace(vehicle, type=replace(vehicle.type, **own))
        if available:
            vehicle = replace(vehicle, type=replace(vehicle.type, available=True), away=vehicle.away - {day.date})
            cause = f"{new.name} does not work on this weekday."
            require(vehicle.works_on(day.date), cause, "Change its days under Drivers and calendar.")
        elif available is not None:
            vehicle = replace(vehicle, away=vehicle.away | {day.date})
        register = changes.with_vehicle(register, vehicle)
    return register


def _own_shift(register: Register, van: VehicleType, shown: Window, typed: Window) -> Window:
    """The shift on show was narrowed for the day. An end that was left as it stood is no word on the van's own."""
    ends = zip(van.shift or register.base.problem.working_hours(van), shown, typed, strict=True)
    shift = Window(*(own if new == old else new for own, old, new in ends))
    return shift if shift.opens < shift.closes else typed


def _with_new_row(register: Register, row: VehicleType, removed: list[Vehicle]) -> tuple[Register, str]:
    """A van of a row that has just been listed one by one keeps its id, its days and its absences."""
    row = replace(row, driver="")
    stem, _, number = row.name.rpartition(" ")
    for vehicle in removed:
        if vehicle.type.name == stem and number.isdecimal() and row.count == 1:
            van = replace(vehicle, id=van_id(vehicle.id, int(number)), type=row)
            return changes.with_vehicle(register, van), van.id
    register, vehicle_id = register.new_id("v")
    return changes.with_vehicle(register, Vehicle(id=vehicle_id, type=row)), vehicle_id


def _drivers_by_van(day: Day) -> dict[str, str]:
    """The name that the day shows on each van that has one."""
    names = {van_id(day.vehicles[row.name], 1): row.driver for row in day.project.problem.fleet if row.driver}
    routes = (route for route in (day.project.plan or Plan()).routes if route.driver)
    return names | {van_id(day.vehicles[route.vehicle_type], route.number): route.driver for route in routes}


def _with_named_drivers(register: Register, before: Day, after: Day) -> Register:
    old, new = _drivers_by_van(before), _drivers_by_van(after)
    changed = {van: new.get(van, "") for van in [*old, *new] if old.get(van) != new.get(van)}
    for van, name in sorted(changed.items(), key=lambda pair: bool(pair[1])):
        if register.vehicle_of(van):
            register = changes.with_driver_on(register, after.date, van, name)
    if changed and after.has_begun:
        _require_one_van_each(after, new, {name.casefold() for name in changed.values()})
    return register


def _require_one_van_each(day: Day, drivers: dict[str, str], names: set[str]) -> None:
    """A day that has begun is not paired again, so here a second van is refused."""
    problem, seen = day.project.problem, set()
    for route in (day.project.plan or Plan()).routes:
        name = drivers.get(van_id(day.vehicles[route.vehicle_type], route.number), "")
        log = problem.under_way and problem.under_way.log_of(route.vehicle_type, route.number)
        if name and name.casefold() in names and route.stops and not (log and log.out_of_service):
            require(name.casefold() not in seen, f"{name} is driving another van today.", "Choose somebody else.")
            seen.add(name.casefold())


def _at_known_depots(register: Register) -> Register:
    """A van that the edited day did not have may be based at a depot that the edit removed."""
    known = {"", LAST_STOP, *register.base.problem.depot_numbers}
    for vehicle in register.vehicles:
        row = vehicle.type
        if not known.issuperset((row.start, row.end, *row.unload_at)):
            start, end = (place if place in known else "" for place in (row.start, row.end))
            row = replace(row, start=start, end=end, unload_at=row.unload_at & known)
            register = changes.with_vehicle(register, replace(vehicle, type=row))
    return register
