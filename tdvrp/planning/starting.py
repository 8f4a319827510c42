"""A first workspace, around a day that stood alone or a sheet that covers many."""

from __future__ import annotations

import datetime
from dataclasses import replace

from tdvrp.model import Plan, Problem, Project
from tdvrp.model.basics import require
from tdvrp.planning.absorbing import with_project
from tdvrp.planning.deriving import day_on
from tdvrp.planning.following import followed
from tdvrp.register import Call, Day, Register, Workspace
from tdvrp.register.building import Business, Entry, register_of
from tdvrp.register.changes import updated
from tdvrp.register.crew import row_of
from tdvrp.replanning.late_calls import with_usual_grace


def workspace_of(project: Project, date: datetime.date, business: Business | None = None) -> Workspace:
    """The project is the day of `date`. Without `business`, its suppliers become standing orders."""
    problem, state = project.problem, project.problem.under_way
    require(problem.real_units, "A benchmark instance has no calendar.", "Open a sheet of suppliers instead.")
    dated = replace(project, problem=replace(problem, date=date))
    # A weekday that the user did not name must not become a working day.
    register = register_of(project if business else dated, business or Business(entries=_entries(problem)))
    late = [one for one in problem.suppliers if one.usual_grace is not None and register.has_site(one.id)]
    sites = (replace(register.site(one.id), agreed_grace={date: one.grace}) for one in late)
    register = replace(register, sites=updated(register.sites, sites))
    workspace = Workspace(register=register, start=date)
    if project.plan is None and project.baseline is None:
        return workspace
    own = Day(
        date=date, project=dated, vehicles=_vehicle_ids(problem, register), drivers=_driver_ids(project, register)
    )
    if state is None:
        day = day_on(workspace, date)
        plan, baseline = (plan and followed(plan, own, day) for plan in (project.plan, project.baseline))
        is_stale = project.plan_is_stale or _stops(plan) != _stops(project.plan)
        return workspace.with_day(
            replace(day, project=replace(day.project, plan=plan, baseline=baseline, plan_is_stale=is_stale))
        )
    # The day goes on as it stands. Its new orders are then taken in as any others would be.
    usual = tuple(supplier for supplier in problem.suppliers if supplier.id not in state.new_orders)
    called_off = {setback.id for setback in state.setbacks}
    calls = {
        supplier.id: Call(
            site=supplier.id, orders=tuple(order.order_for(date) for order in register.standing_at(supplier.id))
        )
        for supplier in usual
        if register.has_site(supplier.id) and (problem.is_active(supplier) or supplier.id in called_off)
    }
    before = replace(own, calls=calls, project=replace(dated, problem=replace(dated.problem, suppliers=usual)))
    return with_project(workspace.with_day(before), before, dated)


def _entries(problem: Problem) -> tuple[Entry, ...]:
    """The suppliers as they stood in the morning."""
    state = problem.under_way
    setbacks = {setback.id: setback for setback in state.setbacks} if state else {}
    return tuple(
        Entry(supplier=replace(one, skipped=False, windows=setbacks[one.id].windows) if one.id in setbacks else one)
        for one in map(with_usual_grace, problem.suppliers)
        if not (state and one.id in state.new_orders)
    )


def _vehicle_ids(problem: Problem, register: Register) -> dict[str, str]:
    """The fleet's rows were given their ids in order, before any was listed one by one."""
    rows = sorted({row_of(vehicle.id) for vehicle in register.vehicles}, key=lambda row: (len(row), row))
    return dict(zip((row.name for row in problem.fleet), rows, strict=False))


def _driver_ids(project: Project, register: Register) -> dict[str, str]:
    names = [one.driver for one in project.problem.fleet] + [one.driver for one in (project.plan or Plan()).routes]
    return {name: driver.id for name in names if (driver := register.driver_called(name))}


def _stops(plan: Plan | None) -> list[tuple[str, ...]]:
    return [route.stops for route in plan.routes if route.stops] if plan else []
