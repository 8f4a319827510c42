"""A sick driver, or a van in the garage."""

from __future__ import annotations

import datetime

from tdvrp.model import Plan, Project
from tdvrp.planning.absorbing import with_edit
from tdvrp.register import Day, Workspace, changes
from tdvrp.register.calendar import dates_between
from tdvrp.register.crew import van_id
from tdvrp.replanning.events import OutOfService
from tdvrp.replanning.past import label_of, log_of, state_of
from tdvrp.replanning.recording import record


def with_driver_off(workspace: Workspace, driver_id: str, first: datetime.date, last: datetime.date) -> Workspace:
    """A spare driver takes their van. On a day under way, that van stops where it is."""
    dates = dates_between(first, last)
    for day in _under_way(workspace, dates):
        project = day.project
        named = {(row.name, 1): row.driver for row in project.problem.fleet}
        named |= {(one.vehicle_type, one.number): one.driver for one in (project.plan or Plan()).routes if one.driver}
        workspace = _stopped(workspace, day, [van for van, name in named.items() if day.drivers.get(name) == driver_id])
    return workspace.with_register(changes.with_driver_away(workspace.register, driver_id, dates))


def with_van_off(workspace: Workspace, van: str, first: datetime.date, last: datetime.date) -> Workspace:
    """Its driver takes a spare van, and its route goes along if that van is like it."""
    dates = dates_between(first, last)
    for day in _under_way(workspace, dates):
        workspace = _stopped(workspace, day, [own for own, its_id in vans_of(day).items() if its_id == van])
    return workspace.with_register(changes.with_van_away(workspace.register, van, dates))


def vans_of(day: Day) -> dict[tuple[str, int], str]:
    """The id of each van, by its type's name and its number. Of as many as needed, those in the plan count."""
    routes = (day.project.plan or Plan()).routes
    vans = []
    for row in day.project.problem.fleet:
        used = sorted(route.number for route in routes if route.vehicle_type == row.name)
        vans += [(row.name, number) for number in (used if row.count is None else range(1, min(row.count, 500) + 1))]
    return {(name, number): van_id(day.vehicles[name], number) for name, number in vans}


def _under_way(workspace: Workspace, dates: list[datetime.date]) -> list[Day]:
    return [workspace.days[date].whole for date in dates if workspace.state(date) == "under way"]


def _stopped(workspace: Workspace, day: Day, vans: list[tuple[str, int]]) -> Workspace:
    def stop(project: Project) -> Project:
        problem = project.problem
        events = [OutOfService(label_of(problem, van)) for van in vans if not log_of(problem, van).out_of_service]
        return record(project, state_of(problem).now, events)

    return with_edit(workspace, day.date, stop) if vans else workspace
