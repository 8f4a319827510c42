"""Where the register has the last word on an edit of a day, and why."""

from __future__ import annotations

from collections.abc import Iterator

from tdvrp.errors import bad_input
from tdvrp.model import Problem, VehicleType
from tdvrp.model.basics import require
from tdvrp.register import Day, Register
from tdvrp.register.crew import row_of, van_id


def require_taken(register: Register, before: Day, asked: Day, derived: Day) -> None:
    """Refuses an edit that the day, made afresh from the register, would not show."""
    old, new, shown = (day.project.problem for day in (before, asked, derived))
    if not (before.has_begun or register.calendar.works_on(before.date)):
        skipped = {one.id for one in old.suppliers if one.skipped and not one.fault}
        is_called_in = any(one.id in skipped and not one.skipped for one in new.suppliers)
        require(not is_called_in, "This is no working day.", "Change that under Drivers and calendar.")
    had, has = ({row.name: row for row in problem.fleet} for problem in (old, shown))
    rows = [row for row in new.fleet if row.name in had and row.name in has]
    is_swap = sum(row.driver != had[row.name].driver for row in rows) > 1
    for row in rows:
        _require_van(had[row.name], row, has[row.name], is_swap=is_swap)


def _require_van(old: VehicleType, new: VehicleType, shown: VehicleType, *, is_swap: bool) -> None:
    remedy = "Name a driver for it, or add one under Drivers and calendar."
    require(shown.available or old.available or not new.available, f"{new.name} has no driver on this day.", remedy)
    if new.driver and new.driver != old.driver and not shown.driver:
        cause = f"{new.driver} cannot drive {new.name} on this day: the van is away, or their hours do not allow it."
        raise bad_input(cause, "Tick the van in, or see Drivers and calendar.")
    if old.driver and not new.driver and shown.driver == old.driver:
        cause = f"{old.driver} is at work on this day, and so takes {new.name}."
        require(is_swap, cause, "Name another driver, or use Driver off.")


def require_resizable(register: Register, vehicle_id: str, name: str) -> None:
    """Drivers, absences and usual suppliers belong to one van, so such a row cannot stand for several."""
    has_driver = any(driver.vehicle == van_id(vehicle_id, 1) for driver in register.drivers)
    is_listed = vehicle_id != row_of(vehicle_id) or has_driver or register.only_listed_drivers
    require(not is_listed, f"{name} is one van, with its own driver and days.", "Copy it to add another.")


def overruled(old: Problem, new: Problem, shown: Problem) -> Iterator[str]:
    """Sentences on what was taken in, but shows otherwise on this day."""
    kept = [one for one in new.suppliers if one.id in old.numbers and one.id in shown.numbers]
    if any(old.supplier(one.id).priority != one.priority < shown.supplier(one.id).priority for one in kept):
        yield "Goods that have waited keep the highest priority."
    for supplier in kept:
        is_moved = old.supplier(supplier.id).days != supplier.days and not new.is_active(supplier)
        if is_moved and shown.is_active(shown.supplier(supplier.id)):
            yield f"The weekdays are changed. {supplier.label} is still due on this day, for an open order."
    skipped = {one.id for one in new.suppliers if one.skipped} - {one.id for one in old.suppliers if one.skipped}
    if skipped and sum(map(shown.is_active, shown.suppliers)) < sum(map(new.is_active, new.suppliers)):
        yield "Skipping holds for all of a supplier's calls on this day."
    has = {row.name: row for row in shown.fleet}
    for row in (row for row in new.fleet if row.name in has):
        own = has[row.name]
        if row.available and not own.available:
            yield f"{row.name} has no driver on this day."
        elif own.driver and (own.shift, own.longest_shift) != (row.shift, row.longest_shift):
            yield f"On this day {row.name} keeps to the hours that {own.driver} can work."
