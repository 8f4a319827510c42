"""The day that the register makes for a date."""

from __future__ import annotations

import datetime
from collections.abc import Mapping
from dataclasses import replace

from tdvrp.model import LegTable, Problem, Roads, Supplier
from tdvrp.planning.calls import calls_on
from tdvrp.planning.due import DueDates
from tdvrp.planning.following import followed, plans_alike
from tdvrp.planning.pairing import fleet_on
from tdvrp.planning.worked import minutes_worked
from tdvrp.register import Call, Day, Register, Workspace
from tdvrp.register.calendar import ONE_DAY, dates_between, monday_of, require_date
from tdvrp.register.ties import van_label


def day_on(workspace: Workspace, date: datetime.date) -> Day:
    """A day that has begun is as it was kept. Any other follows the register, and its plan follows with it."""
    require_date(date)
    if workspace.state(date) in ("under way", "closed"):
        return workspace.days[date].whole
    has_limits = any(driver.week_hours for driver in workspace.register.drivers)
    return _followed_day(workspace, date, minutes_before(workspace, monday_of(date), date) if has_limits else {})


def minutes_before(workspace: Workspace, monday: datetime.date, date: datetime.date) -> dict[str, float]:
    """The minutes of that week which have a claim on each driver before the date has.

    They are those of the other days that have begun, and of the plans for earlier days, with whoever now drives them.
    """
    week = [other for other in dates_between(monday, monday + 6 * ONE_DAY) if other != date]
    minutes: dict[str, float] = {}

    def add(day: Day) -> None:
        for driver_id, worked in minutes_worked(day).items():
            minutes[driver_id] = minutes.get(driver_id, 0.0) + worked

    for other in week:
        if workspace.state(other) in ("under way", "closed"):
            add(workspace.days[other].whole)
    for other in week:
        if workspace.state(other) == "planned" and other < date:
            add(_followed_day(workspace, other, minutes))
    return minutes


def _followed_day(workspace: Workspace, date: datetime.date, worked: Mapping[str, float]) -> Day:
    kept = workspace.days[date].whole if date in workspace.days else None
    day = _derived(workspace, date, kept, worked)
    if kept is None:
        return day
    old, problem = kept.project, _sharing(day.project.problem, kept.project.problem)
    plan, baseline = (plan and followed(plan, kept, day) for plan in (old.plan, old.baseline))
    is_stale = plan is not None and (old.plan_is_stale or not plans_alike(kept, day))
    plan = old.plan if plan == old.plan else plan
    project = replace(day.project, problem=problem, plan=plan, plan_is_stale=is_stale, baseline=baseline)
    return replace(day, project=project)


def _derived(workspace: Workspace, date: datetime.date, kept: Day | None, worked: Mapping[str, float]) -> Day:
    register, due = workspace.register, DueDates(workspace, date)
    to_unload = tuple(order for order in register.orders if order.on_van and due.unloading(order) == date)
    base = register.base.problem
    name = f"{base.name} {date.isoformat()}".strip()
    bare = replace(base, name=name, date=date, fleet=fleet_on(register, date, worked, to_unload, kept))
    suppliers, calls = calls_on(register, date, due, bare)
    suppliers = _with_their_drivers(register, bare, suppliers)
    return Day(
        date=date,
        project=replace(
            register.base, problem=replace(bare, suppliers=suppliers, roads=_with_calls(base.roads, calls))
        ),
        calls=calls,
        vehicles={vehicle.type.name: vehicle.id for vehicle in register.vehicles},
        drivers={driver.name: driver.id for driver in register.drivers},
        to_unload=to_unload,
    )


def _with_their_drivers(register: Register, bare: Problem, suppliers: tuple[Supplier, ...]) -> tuple[Supplier, ...]:
    """While a supplier's usual van is off the road, that van's driver is the one who should call."""
    idle, driving = {row.name for row in bare.fleet if not row.available}, {row.driver for row in bare.fleet}
    drivers = {
        van: driver.name
        for driver in register.drivers
        if driver.vehicle and driver.name in driving and (van := van_label(register, driver.vehicle)) in idle
    }
    return tuple(
        replace(supplier, usual_vehicle=drivers[supplier.usual_vehicle])
        if supplier.usual_vehicle in drivers
        else supplier
        for supplier in suppliers
    )


def _sharing(problem: Problem, earlier: Problem) -> Problem:
    """The problem, made of the earlier one's parts where they are equal, since caches know them by identity."""
    known = {supplier.id: supplier for supplier in earlier.suppliers}
    suppliers = tuple(known[new.id] if known.get(new.id) == new else new for new in problem.suppliers)
    problem = replace(
        problem, suppliers=suppliers, roads=earlier.roads if earlier.roads == problem.roads else problem.roads
    )
    return earlier if problem == earlier else problem


def _with_calls(roads: Roads, calls: Mapping[str, Call]) -> Roads:
    """A further call at a site has that site's measured legs."""
    further = {call_id: call.site for call_id, call in calls.items() if call_id != call.site}

    def extended(table: LegTable) -> LegTable:
        new = {call_id: site for call_id, site in further.items() if site in table.ids and call_id not in table.ids}
        rows = [*range(len(table.ids) + 1), *(table.ids.index(site) + 1 for site in new.values())]
        return table.with_rows(rows, (*table.ids, *new)) if new else table

    return roads.with_tables(extended) if further else roads
