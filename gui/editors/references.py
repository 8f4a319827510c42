"""Renames and removals, followed through all that refers to a name: plans, logs, road tables and suppliers' ties."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace

import numpy as np

from gui.session.document import Document
from tdvrp.errors import bad_input
from tdvrp.model import Depot, LegTable, Plan, Problem, Project, Roads, Route, Supplier, VehicleLog, VehicleType
from tdvrp.model.edits import fit_to, rename

_MOST_LISTED = 200


def commit(document: Document, step: str, project: Project, *, stale: bool) -> None:
    """One undo step for a day whose plans have followed it."""
    if project != document.project:
        plan = project.plan and fit_to(project.plan, project.problem)
        is_stale = plan is not None and (stale or project.plan_is_stale)
        document.edit(step, replace(project, plan=plan, plan_is_stale=is_stale))


def with_suppliers(project: Project, suppliers: Iterable[Supplier], renamed: Mapping[str, str]) -> Project:
    """`renamed` has the changed ids, old to new."""
    problem = replace(project.problem, suppliers=tuple(suppliers))
    if not renamed:
        return replace(project, problem=problem)
    problem = replace(problem, roads=_with_ids(problem.roads, renamed))
    problem = _with_logs(problem, lambda log: _with_place_ids(log, renamed, project.problem, of_suppliers=True))
    if day := problem.under_way:
        setbacks = tuple(replace(one, id=renamed.get(one.id, one.id)) for one in day.setbacks)
        problem = replace(problem, under_way=replace(day, setbacks=setbacks))
    return _with_plans(project, problem, lambda plan: rename(plan, suppliers=renamed, vehicle_types={}))


def with_depot(project: Project, old_id: str, depot: Depot) -> Project:
    """The project with `depot` in the place of the one that has `old_id`."""
    before, renamed = project.problem, {old_id: depot.id}
    first, *others = (depot if one.id == old_id else one for one in before.depots)
    if depot.id == old_id:
        return replace(project, problem=replace(before, depot=first, other_depots=tuple(others)))
    fleet = tuple(_based_at(vehicle, renamed) for vehicle in before.fleet)
    roads = before.roads if old_id == before.depot.id else _with_ids(before.roads, renamed)
    problem = replace(before, depot=first, other_depots=tuple(others), fleet=fleet, roads=roads)
    problem = _with_logs(problem, lambda log: _with_place_ids(log, renamed, before, of_suppliers=False))
    return _with_plans(project, problem, lambda plan: rename(plan, suppliers={}, vehicle_types={}, depots=renamed))


def without_depot(project: Project, depot_id: str) -> Project:
    """Vans that were based there go to the first depot."""
    before = project.problem
    gone, kept = before.depot_of(depot_id), [one for one in before.depots if one.id != depot_id]
    first = next((one for one in kept if not one.is_home), None)
    if first is None:
        raise bad_input(f"{gone.label} is the day's only depot.", "Add another first.")
    roads = before.roads
    if first is not before.depot:
        roads = _with_tables(roads, lambda table: _led_by(table, first, before))
    fleet = tuple(_based_at(vehicle, {depot_id: ""}) for vehicle in before.fleet)
    others = tuple(one for one in kept if one is not first)
    problem = replace(before, depot=first, other_depots=others, fleet=fleet, roads=roads)
    return _with_plans(
        project, problem, lambda plan: rename(plan, suppliers={}, vehicle_types={}, depots={depot_id: ""})
    )


def with_vehicle_name(project: Project, old: str, new: str) -> Project:
    before = project.problem
    problem = _with_vehicles(before, {old: [replace(before.vehicle_type(old), name=new)]})
    others = {name.casefold() for one in before.fleet if one.name != old for name in (one.name, one.driver)}

    def follow(name: str) -> list[str]:
        stem, _, number = name.rpartition(" ")
        is_numbered = number.isdigit() and stem.casefold() == old.casefold() and name.casefold() not in others
        return [new if name.casefold() == old.casefold() else f"{new} {number}" if is_numbered else name]

    problem = _with_logs(problem, lambda log: replace(log, vehicle_type=new) if log.vehicle_type == old else log)
    return _with_plans(
        project, _with_ties(problem, follow), lambda plan: rename(plan, suppliers={}, vehicle_types={old: new})
    )


def with_driver(project: Project, vehicle_name: str, driver: str) -> Project:
    """Suppliers tied to the old driver follow. If another van has the new one, the two swap and keep their ties."""
    problem = project.problem
    vehicle = problem.vehicle_type(vehicle_name)
    changed = {vehicle.name: [replace(vehicle, driver=driver)]}
    others = (one for one in problem.fleet if one is not vehicle and one.driver)
    if other := next((one for one in others if one.driver.casefold() == driver.casefold()), None):
        changed[other.name] = [replace(other, driver=vehicle.driver)]
    elif vehicle.driver:
        old = vehicle.driver.casefold()
        problem = _with_ties(problem, lambda name: [driver or vehicle.name if name.casefold() == old else name])
    # A name given to the route would hide the fleet's.
    plan = project.plan and _with_routes(
        project.plan, lambda route: replace(route, driver="") if route.vehicle_type in changed else route
    )
    return replace(project, problem=_with_vehicles(problem, changed), plan=plan)


def listed_one_by_one(project: Project, name: str) -> Project:
    """Turns three of "Van" into "Van 1", "Van 2" and "Van 3", each with its route and that route's driver."""
    before = project.problem
    vehicle = before.vehicle_type(name)
    if vehicle.count is None or vehicle.count > _MOST_LISTED:
        raise bad_input("A driver needs a van of their own.", "Fill in How many first, and each van gets a row.")
    routes = project.plan.routes if project.plan else ()
    drivers = {route.number: route.driver for route in routes if route.vehicle_type == name}
    used = {log.number for log in _logs(before) if log.vehicle_type == name}
    used |= {route.number for route in routes if route.vehicle_type == name and route.stops}
    numbers = sorted([*used, *(one for one in range(1, vehicle.count + 1) if one not in used)][: vehicle.count])
    vans = {one: replace(vehicle, name=f"{name} {one}", count=1, driver=drivers.get(one, "")) for one in numbers}
    problem = _with_vehicles(before, {name: vans.values()})
    problem = _with_ties(problem, lambda tie: [van.name for van in vans.values()] if _same(tie, name) else [tie])

    def is_listed(one: Route | VehicleLog) -> bool:
        return one.vehicle_type == name and one.number in vans

    def follow(route: Route) -> Route:
        return replace(route, vehicle_type=vans[route.number].name, number=1, driver="") if is_listed(route) else route

    problem = _with_logs(
        problem, lambda log: replace(log, vehicle_type=vans[log.number].name, number=1) if is_listed(log) else log
    )
    return _with_plans(project, problem, lambda plan: _with_routes(plan, follow))


def without_vehicles(project: Project, names: Collection[str]) -> Project:
    """The log of a van that has left stays, so that the document refuses the edit."""
    problem = project.problem
    if problem.under_way:
        logs = tuple(log for log in _logs(problem) if log.done or log.vehicle_type not in names)
        problem = replace(problem, under_way=replace(problem.under_way, logs=logs))
    return replace(project, problem=_with_vehicles(problem, dict.fromkeys(names, ())))


def _same(name: str, other: str) -> bool:
    return name.casefold() == other.casefold()


def _logs(problem: Problem) -> tuple[VehicleLog, ...]:
    return problem.under_way.logs if problem.under_way else ()


def _with_logs(problem: Problem, change: Callable[[VehicleLog], VehicleLog]) -> Problem:
    if problem.under_way is None:
        return problem
    return replace(problem, under_way=replace(problem.under_way, logs=tuple(map(change, _logs(problem)))))


def _with_place_ids(log: VehicleLog, renamed: Mapping[str, str], before: Problem, *, of_suppliers: bool) -> VehicleLog:
    """A supplier may share the first depot's id, so the kind of activity says which is meant."""
    done = []
    for one in log.done:
        is_at_supplier = one.kind == "stop" or (one.kind in ("break", "end") and one.id not in before.depot_numbers)
        if of_suppliers and one.deliveries:
            one = replace(one, deliveries=tuple(renamed.get(order, order) for order in one.deliveries))
        done.append(replace(one, id=renamed.get(one.id, one.id)) if is_at_supplier == of_suppliers else one)
    return replace(log, done=tuple(done))


def _with_plans(project: Project, problem: Problem, change: Callable[[Plan], Plan]) -> Project:
    if day := problem.under_way:
        morning, issued = (one and change(one) for one in (day.morning, day.issued))
        problem = replace(problem, under_way=replace(day, morning=morning, issued=issued))
    plan, baseline = (one and change(one) for one in (project.plan, project.baseline))
    return replace(project, problem=problem, plan=plan, baseline=baseline)


def _with_routes(plan: Plan, change: Callable[[Route], Route]) -> Plan:
    return replace(plan, routes=tuple(map(change, plan.routes)))


def _with_vehicles(problem: Problem, changed: Mapping[str, Iterable[VehicleType]]) -> Problem:
    return replace(problem, fleet=tuple(new for one in problem.fleet for new in changed.get(one.name, [one])))


def _with_ties(problem: Problem, follow: Callable[[str], list[str]]) -> Problem:
    """`follow` gives the names that take the place of one."""

    def tied(one: Supplier) -> Supplier:
        only = frozenset(new for name in one.only_vehicles for new in follow(name))
        return replace(one, only_vehicles=only, usual_vehicle=one.usual_vehicle and follow(one.usual_vehicle)[0])

    suppliers = (tied(one) if one.only_vehicles or one.usual_vehicle else one for one in problem.suppliers)
    return replace(problem, suppliers=tuple(suppliers))


def _based_at(vehicle: VehicleType, renamed: Mapping[str, str]) -> VehicleType:
    start, end, *unload_at = (renamed.get(one, one) for one in (vehicle.start, vehicle.end, *vehicle.unload_at))
    return replace(vehicle, start=start, end=end, unload_at=frozenset(unload_at))


def _with_tables(roads: Roads, change: Callable[[LegTable], LegTable]) -> Roads:
    return replace(
        roads, table=roads.table and change(roads.table), other_tables=tuple(map(change, roads.other_tables))
    )


def _with_ids(roads: Roads, renamed: Mapping[str, str]) -> Roads:
    """A renamed place keeps its measured legs. A deleted one that had the new id takes the old."""

    def follow(table: LegTable) -> LegTable:
        ids = list(table.ids)
        for old, new in renamed.items():
            ids = [new if one == old else old if one == new else one for one in ids]
        return replace(table, ids=tuple(ids))

    return _with_tables(roads, follow)


def _led_by(table: LegTable, depot: Depot, before: Problem) -> LegTable:
    """Row 0 is the first depot's, so the legs of the one that takes over move there."""
    if depot.id not in table.ids:
        # The old depot's position marks row 0 as measured for somewhere else.
        position_of = {place.id: place.position for place in before.places}
        return replace(table, positions=table.positions or (before.depot.position, *map(position_of.get, table.ids)))
    row = table.ids.index(depot.id) + 1
    order = [row, *(one for one in range(1, len(table.ids) + 1) if one != row)]

    def arranged(matrix: np.ndarray) -> np.ndarray:
        return matrix.take(order, -1).take(order, -2)

    return replace(
        table,
        ids=tuple(one for one in table.ids if one != depot.id),
        positions=table.positions and tuple(table.positions[one] for one in order),
        distance=arranged(table.distance),
        time=None if table.time is None else arranged(table.time),
        road_class=None if table.road_class is None else arranged(table.road_class),
        period_times=None if table.period_times is None else arranged(table.period_times),
    )
