"""Edits of suppliers, depots and vehicles that the rest of the day refers to."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from gui.session.document import Document
from tdvrp.errors import bad_input
from tdvrp.model import Depot, LegTable, Plan, Problem, Project, Supplier, VehicleLog
from tdvrp.model.drivers import drivers_of, with_drivers, with_fleet_rows
from tdvrp.model.edits import fit_to
from tdvrp.model.renaming import Renames, renamed

Van = tuple[str, int]  # a type's name, and a number

_MOST_LISTED = 200


def commit(document: Document, step: str, project: Project, *, stale: bool) -> None:
    """One undo step for a day whose plans have followed it."""
    if project != document.project:
        plan = project.plan and fit_to(project.plan, project.problem)
        is_stale = plan is not None and (stale or project.plan_is_stale)
        document.edit(step, replace(project, plan=plan, plan_is_stale=is_stale))


def with_suppliers(project: Project, suppliers: Iterable[Supplier], new_ids: Mapping[str, str]) -> Project:
    """`new_ids` has the changed ids, old to new."""
    if new_ids:
        project = renamed(project, Renames(suppliers=new_ids))
    return replace(project, problem=replace(project.problem, suppliers=tuple(suppliers)))


def with_depot(project: Project, old_id: str, depot: Depot) -> Project:
    """The project with `depot` in the place of the one that has `old_id`."""
    if depot.id != old_id:
        project = renamed(project, Renames(depots={old_id: depot.id}))
    first, *others = (depot if one.id == depot.id else one for one in project.problem.depots)
    return replace(project, problem=replace(project.problem, depot=first, other_depots=tuple(others)))


def without_depot(project: Project, depot_id: str) -> Project:
    """Vans that were based there go to the first depot."""
    project = renamed(project, Renames(depots={depot_id: ""}))
    before = project.problem
    gone, kept = before.depot_of(depot_id), [one for one in before.depots if one.id != depot_id]
    first = next((one for one in kept if not one.is_home), None)
    if first is None:
        raise bad_input(f"{gone.label} is the day's only depot.", "Add another first.")
    roads = before.roads
    if first is not before.depot:
        roads = roads.with_tables(lambda table: _led_by(table, first, before))
    others = tuple(one for one in kept if one is not first)
    return replace(project, problem=replace(before, depot=first, other_depots=others, roads=roads))


def with_vehicle_name(project: Project, old: str, new: str) -> Project:
    checked = replace(project.problem.vehicle_type(old), name=new)
    return renamed(project, Renames(vehicle_types={old: checked.name}))


def listed_one_by_one(project: Project, name: str) -> Project:
    """Turns three of "Van" into "Van 1", "Van 2" and "Van 3", each with its route and that route's driver."""
    vehicle, drivers = project.problem.vehicle_type(name), drivers_of(project)
    if vehicle.count is None or vehicle.count > _MOST_LISTED:
        raise bad_input("A driver needs a van of their own.", "Fill in How many first, and each van gets a row.")
    used = {log.number for log in _logs(project.problem) if log.vehicle_type == name}
    used |= {route.number for route in (project.plan or Plan()).routes if route.vehicle_type == name and route.stops}
    numbers = sorted([*used, *(one for one in range(1, vehicle.count + 1) if one not in used)][: vehicle.count])
    vans = {(name, number): f"{name} {number}" for number in numbers}
    rows = [replace(vehicle, name=label, count=1) for label in vans.values()]
    project = with_fleet_rows(renamed(project, Renames(vans=vans)), {name: rows})
    return with_drivers(project, {(label, 1): drivers.get(van, "") for van, label in vans.items()})


def without_vehicles(project: Project, names: Collection[str]) -> Project:
    """The log of a van that has left stays, so that the document refuses the edit."""
    if day := project.problem.under_way:
        logs = tuple(log for log in day.logs if log.done or log.vehicle_type not in names)
        project = replace(project, problem=replace(project.problem, under_way=replace(day, logs=logs)))
    return with_fleet_rows(project, dict.fromkeys(names, ()))


def _logs(problem: Problem) -> tuple[VehicleLog, ...]:
    return problem.under_way.logs if problem.under_way else ()


def _led_by(table: LegTable, depot: Depot, before: Problem) -> LegTable:
    """Row 0 is the first depot's, so the legs of the one that takes over move there."""
    if depot.id not in table.ids:
        # The old depot's position marks row 0 as measured for somewhere else.
        position_of = {place.id: place.position for place in before.places}
        return replace(table, positions=table.positions or (before.depot.position, *map(position_of.get, table.ids)))
    rows = {place_id: row for row, place_id in enumerate(table.ids, 1)}
    first = rows.pop(depot.id)
    return table.with_rows([first, *rows.values()], list(rows))
