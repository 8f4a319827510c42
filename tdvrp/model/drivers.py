"""Who drives which van on one day. A name stands in the fleet, or on a route."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace

from tdvrp.model.fleet import VehicleType
from tdvrp.model.plan import Plan, Van
from tdvrp.model.project import Project
from tdvrp.model.renaming import Renames, renamed


def drivers_of(project: Project) -> dict[Van, str]:
    """Who drives each van that has a driver. A name given to the route hides the fleet's."""
    routes = (project.plan or Plan()).routes
    in_fleet = {(row.name, 1): row.driver for row in project.problem.fleet if row.driver}
    return in_fleet | {(route.vehicle_type, route.number): route.driver for route in routes if route.driver}


def with_driver(project: Project, van: Van, driver: str) -> Project:
    """If another van has that driver, the two swap and keep their ties. Otherwise the old name becomes the new."""
    drivers = drivers_of(project)
    old = drivers.pop(van, "")
    if others := [other for other, name in drivers.items() if name.casefold() == driver.casefold()]:
        return with_drivers(project, dict.fromkeys(others, "") | {others[0]: old, van: driver})
    elsewhere = {name.casefold() for name in drivers.values()}
    names = (name for name in (old, project.problem.vehicle_type(van[0]).driver) if name)
    project = renamed(project, Renames(drivers={name: driver for name in names if name.casefold() not in elsewhere}))
    # The fleet may have the name for a van whose route has been given to somebody else.
    hidden = {(row.name, 1) for row in project.problem.fleet if driver and row.driver.casefold() == driver.casefold()}
    return with_drivers(project, {other: drivers.get(other, "") for other in hidden} | {van: driver})


def with_drivers(project: Project, drivers: Mapping[Van, str]) -> Project:
    """The name goes into the fleet where the van has a row of its own, and otherwise onto its route."""
    own_rows = (row for row in project.problem.fleet if row.count in (0, 1) and (row.name, 1) in drivers)
    rows = {row.name: [replace(row, driver=drivers[row.name, 1])] for row in own_rows}
    on_routes = {van: "" if van[0] in rows else name for van, name in drivers.items()}
    if plan := project.plan:
        routes = (replace(one, driver=on_routes.get((one.vehicle_type, one.number), one.driver)) for one in plan.routes)
        project = replace(project, plan=Plan(routes=tuple(routes)))
    return with_fleet_rows(project, rows)


def with_fleet_rows(project: Project, rows: Mapping[str, Iterable[VehicleType]]) -> Project:
    """`rows` has those that take the place of each changed row of the fleet."""
    fleet = tuple(new for old in project.problem.fleet for new in rows.get(old.name, [old]))
    return replace(project, problem=replace(project.problem, fleet=fleet))
