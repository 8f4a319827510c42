"""A day's fleet: the vans that can work, each with a driver who can, within that driver's hours."""

from __future__ import annotations

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from tdvrp.model import DAY, Problem, VehicleType, Window, clock
from tdvrp.register import Day, Driver, Order, Register, Vehicle
from tdvrp.register.crew import van_id

# Less than this is no working day.
_SHORTEST_SHIFT = 1.0


def fleet_on(
    register: Register,
    date: datetime.date,
    worked: Mapping[str, float],
    to_unload: Sequence[Order] = (),
    earlier: Day | None = None,
) -> tuple[VehicleType, ...]:
    """One type for each row of the fleet. `worked` has each driver's minutes on other days of the week.

    Spare drivers keep to the `earlier` version of the day, so that its plan holds.
    """
    problem, usual = register.base.problem, {driver.vehicle for driver in register.drivers}
    drivers = _pairs(register, date, worked, earlier)
    loaded = {vehicle.id for order in to_unload if (vehicle := register.vehicle_of(order.on_van))}
    fleet = []
    for vehicle in register.vehicles:
        van, row = van_id(vehicle.id, 1), vehicle.type
        needs_driver = register.only_listed_drivers or van in usual
        if driver := drivers.get(van):
            row = _driven_by(problem, row, driver, worked) or row
        elif not vehicle.works_on(date) or needs_driver:
            row = replace(row, available=False)
        if vehicle.id in loaded and row.count == 1:
            opens, closes = problem.working_hours(row)
            row = replace(row, shift=Window(min(opens + row.unload_time, closes), closes)) if opens < closes else row
        fleet.append(row)
    return tuple(fleet)


def without_drivers(register: Register, day: Day) -> list[str]:
    """The names of the vans that could work on a day that has not begun, if they had a driver."""
    idle = {row.name for row in day.project.problem.fleet if not row.available}
    return [one.type.name for one in register.vehicles if one.type.name in idle and one.works_on(day.date)]


def _pairs(
    register: Register, date: datetime.date, worked: Mapping[str, float], earlier: Day | None
) -> dict[str, Driver]:
    """The driver of each van that has one. Nobody has two."""
    vans = {van_id(one.id, 1): one for one in register.vehicles if one.type.count == 1 and one.works_on(date)}
    free = [driver for driver in register.drivers if driver.works_on(date)]
    had, planned = _as_planned(earlier)
    usual = {driver.vehicle for driver in register.drivers}
    wishes = [(driver, driver.vans_on.get(date, "")) for driver in free]
    wishes += [(driver, driver.vehicle) for driver in free]
    wishes += [(driver, had.get(driver.id, "")) for driver in free if had.get(driver.id) in planned]
    # A van with a route, or one that would stand idle, needs a spare driver most.
    neediest = sorted(vans, key=lambda van: (van not in usual and not register.only_listed_drivers, van not in planned))
    pairs: dict[str, Driver] = {}
    placed = set()

    def pair(driver: Driver, van: str) -> None:
        is_free = van in vans and van not in pairs and driver.id not in placed
        if is_free and _driven_by(register.base.problem, vans[van].type, driver, worked):
            pairs[van] = driver
            placed.add(driver.id)

    for driver, van in wishes:
        pair(driver, van)
    for driver in free:
        for van in _like_first(neediest, vans, register.vehicle_of(driver.vehicle)) if driver.id not in placed else ():
            pair(driver, van)
    return pairs


def _like_first(order: list[str], vans: Mapping[str, Vehicle], usual: Vehicle | None) -> list[str]:
    """A driver whose van is away takes one of its kind if there is one."""
    return sorted(order, key=lambda van: usual is not None and not are_alike(vans[van].type, usual.type))


def are_alike(one: VehicleType, other: VehicleType) -> bool:
    """Whether they carry the same, from the same place."""
    names = ("capacity", "max_counts", "features", "start", "end", "profile")
    return all(getattr(one, name) == getattr(other, name) for name in names)


def _as_planned(day: Day | None) -> tuple[dict[str, str], set[str]]:
    """Each driver's van, by id, and the vans that have stops."""
    if day is None or day.project.plan is None:
        return {}, set()
    had = {
        day.drivers[row.driver]: van_id(day.vehicles[row.name], 1) for row in day.project.problem.fleet if row.driver
    }
    routes = (route for route in day.project.plan.routes if route.stops)
    return had, {van_id(day.vehicles[route.vehicle_type], route.number) for route in routes}


def _driven_by(problem: Problem, van: VehicleType, driver: Driver, worked: Mapping[str, float]) -> VehicleType | None:
    """The van within the driver's shift and what is left of their week; None if that leaves no time."""
    van = replace(van, driver=driver.name)
    if driver.shift_start is not None or driver.shift_end is not None:
        if (shift := _shared_shift(problem, van, driver)) is None:
            return None
        van = replace(van, shift=shift)
    hours = problem.working_hours(van)
    left = minutes_left(driver, worked)
    if min(left, hours.closes - hours.opens) < _SHORTEST_SHIFT:
        return None
    return replace(van, longest_shift=left) if left < (van.longest_shift or hours.closes - hours.opens) else van


def minutes_left(driver: Driver, worked: Mapping[str, float]) -> float:
    """Of the driver's week, in whole minutes."""
    return math.inf if driver.week_hours is None else math.floor(60 * driver.week_hours - worked.get(driver.id, 0.0))


def _shared_shift(problem: Problem, van: VehicleType, driver: Driver) -> Window | None:
    hours, start, end = problem.working_hours(van), driver.shift_start, driver.shift_end
    if start is not None and end is not None:
        own = Window(start, end + DAY if end <= start else end)
        if van.shift is None:
            return own
        start, end = clock.nearest(own, hours)
    opens = hours.opens if start is None else max(hours.opens, start)
    closes = hours.closes if end is None else min(hours.closes, end)
    return Window(opens, closes) if opens < closes else None
