"""A small firm on a flat grid, whose weeks can be checked by hand. A km takes a minute."""

import datetime
from dataclasses import replace

from tdvrp.model import Depot, Plan, Point, Problem, Project, Roads, Route, Supplier, VehicleType, Window
from tdvrp.planning.absorbing import with_edit
from tdvrp.planning.deriving import day_on
from tdvrp.planning.starting import workspace_of
from tdvrp.register.building import Business, Entry
from tdvrp.replanning.recording import record

MON, TUE, WED, THU, FRI, SAT, SUN, NEXT_MON = (datetime.date(2031, 3, 3 + offset) for offset in range(8))
GATES = {"A": ("Alder Mill", 10, 0), "B": ("Birch Works", 20, 0), "C": ("Cedar Farm", 0, 30)}
VANS = (VehicleType(name="Van", count=2, capacity=(1000,)),)


def hours(opens, closes):
    return (Window(60 * opens, 60 * closes),)


def supplier(site, load=100, **fields):
    name, x, y = GATES[site]
    return Supplier(**{"id": site, "name": name, "position": Point(x, y), "load": (load,), "service": 10} | fields)


def day_of(*suppliers, fleet=VANS, **fields):
    depot = Depot(position=Point(0, 0), hours=Window(6 * 60, 20 * 60))
    roads = Roads(detour=1, speed=60)
    return Problem(depot=depot, suppliers=suppliers, fleet=fleet, roads=roads, geographic=False, **fields)


def firm(*rows, fleet=VANS, **business):
    """A workspace that starts on Monday. Rows are entries or suppliers; none is A, B and C on every day."""
    rows = rows or (supplier("A", 100), supplier("B", 200), supplier("C", 300))
    entries = tuple(row if isinstance(row, Entry) else Entry(supplier=row) for row in rows)
    return workspace_of(Project(problem=day_of(fleet=fleet)), MON, Business(entries=entries, **business))


def dated(site, load, first, last=None, **fields):
    return Entry(supplier=supplier(site, load, **fields), from_date=first, by_date=last or first)


def problem_on(workspace, date):
    return day_on(workspace, date).project.problem


def due(workspace, date):
    """Kg by stop."""
    problem = problem_on(workspace, date)
    return {one.id: one.weight for one in problem.suppliers if problem.is_active(one)}


def planned(workspace, date, *routes):
    """Each route is its stops' ids, and goes to the next van that can work."""
    fleet = problem_on(workspace, date).fleet
    vans = [(row.name, number) for row in fleet if row.available for number in range(1, (row.count or 9) + 1)]
    plan = Plan(
        routes=[
            Route(vehicle_type=name, number=number, stops=tuple(stops))
            for (name, number), stops in zip(vans, routes, strict=False)
        ]
    )
    return with_edit(workspace, date, lambda project: replace(project, plan=plan, plan_is_stale=False))


def reported(workspace, date, now, *events):
    return with_edit(workspace, date, lambda project: record(project, now, events))


def with_problem(workspace, date, /, **fields):
    return with_edit(workspace, date, lambda project: replace(project, problem=replace(project.problem, **fields)))


def with_supplier(workspace, date, supplier_id, /, **fields):
    suppliers = [
        replace(one, **fields) if one.id == supplier_id else one for one in problem_on(workspace, date).suppliers
    ]
    return with_problem(workspace, date, suppliers=suppliers)


def with_van(workspace, date, van_name, /, **fields):
    fleet = [replace(one, **fields) if one.name == van_name else one for one in problem_on(workspace, date).fleet]
    return with_problem(workspace, date, fleet=fleet)


def routes_on(workspace, date):
    """Each used van's label, driver and stops."""
    project = day_on(workspace, date).project
    types = {row.name: row for row in project.problem.fleet}
    return [
        (types[route.vehicle_type].label(route.number), types[route.vehicle_type].driver, "".join(route.stops))
        for route in project.plan.routes
        if route.stops
    ]
