"""Carries a day's plan over to that day as the register now makes it. Vans are known by id, so names may change."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import fields, replace

from tdvrp.model import Plan, Problem, Route, Supplier, VehicleType
from tdvrp.model.edits import fit_to
from tdvrp.model.fields import fields_of
from tdvrp.planning.pairing import are_alike
from tdvrp.register import Day
from tdvrp.register.crew import van_id

Van = tuple[str, int]  # a type's name, and a number


def followed(plan: Plan, before: Day, now: Day) -> Plan:
    """A route whose van is away moves to a spare one like it, its driver's if it can. With none, it is given up."""
    problem = now.project.problem
    working = {row.name: row for row in problem.fleet if row.count_today != 0}
    homes = {route: _same_van(route, before, now, working) for route in plan.routes}
    taken = set(homes.values())
    routes = []
    for route, van in homes.items():
        if van is None and route.stops and route.vehicle_type in before.vehicles:
            van = next((spare for spare in _spares(route, before, now, working) if spare not in taken), None)
            taken.add(van)
        if van:
            routes.append(replace(route, vehicle_type=van[0], number=van[1], driver=""))
    return fit_to(Plan(routes=tuple(routes)), problem)


def _same_van(route: Route, before: Day, now: Day, working: dict[str, VehicleType]) -> Van | None:
    row_id = before.vehicles.get(route.vehicle_type, "")
    names = {vehicle_id: name for name, vehicle_id in now.vehicles.items()}
    if row_id in names:
        name, number = names[row_id], route.number
    else:
        name, number = names.get(van_id(row_id, route.number), ""), 1
    return (name, number) if name in working and number <= (working[name].count or number) else None


def _spares(route: Route, before: Day, now: Day, working: dict[str, VehicleType]) -> Iterator[Van]:
    old = before.project.problem.vehicle_type(route.vehicle_type)
    driver_id = before.drivers.get(route.driver or old.driver)
    alike = [row for row in working.values() if are_alike(row, old)]
    for row in sorted(alike, key=lambda row: now.drivers.get(row.driver) != driver_id):
        yield from ((row.name, number) for number in range(1, (row.count or len(now.calls) + 1) + 1))


def plans_alike(before: Day, now: Day) -> bool:
    """Whether the search would be asked the same for both."""
    ours, theirs = before.project.problem, now.project.problem
    return (
        _decisive_values(Problem, [ours], "name", "suppliers", "fleet")
        == _decisive_values(Problem, [theirs], "name", "suppliers", "fleet")
        and _jobs(ours) == _jobs(theirs)
        and _decisive_values(VehicleType, ours.fleet) == _decisive_values(VehicleType, theirs.fleet)
    )


def _jobs(problem: Problem) -> list[list[object]]:
    """Ties are by name, and a rename changes no plan."""
    rows = {row.name.casefold(): index for index, row in enumerate(problem.fleet)}
    rows |= {row.driver.casefold(): index for index, row in enumerate(problem.fleet) if row.driver}
    active = sorted(filter(problem.is_active, problem.suppliers), key=lambda supplier: supplier.id)
    ties = [{rows.get(name.casefold(), name) for name in supplier.only_vehicles} for supplier in active]
    # The weekdays have had their say in who is active, and no plan becomes wrong with another usual van.
    jobs = _decisive_values(Supplier, active, "only_vehicles", "days", "usual_vehicle")
    return [[*values, tie] for values, tie in zip(jobs, ties, strict=True)]


def _decisive_values(kind: type, items: Iterable[object], *also_ignored: str) -> list[list[object]]:
    ignored = {*also_ignored, *(key for key, field in fields_of(kind).items() if field.travels)}
    names = [field.name for field in fields(kind) if field.name not in ignored]
    return [[getattr(item, name) for name in names] for item in items]
