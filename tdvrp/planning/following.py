"""Carries a day's plan over to that day as the register now makes it. It goes by ids, so names may change."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields, replace

from tdvrp.model import LegTable, Plan, Problem, Route, Supplier, VehicleType
from tdvrp.model.edits import fit_to, move_stops
from tdvrp.model.fields import fields_of
from tdvrp.model.plan import Van
from tdvrp.model.renaming import Renames, renamed
from tdvrp.planning.pairing import are_alike
from tdvrp.register import Day
from tdvrp.register.crew import van_id


def followed(plan: Plan, before: Day, now: Day) -> Plan:
    """A route whose van is away moves to a spare one like it, its driver's if it can. With none, it is given up."""
    problem, stops = now.project.problem, _same_stops(before, now)
    lost = [stop for route in plan.routes for stop in route.stops if stop not in stops]
    plan = renamed(move_stops(plan, lost, None), Renames(suppliers=stops))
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


def _same_stops(before: Day, now: Day) -> dict[str, str]:
    """The id that each stop has now. It goes with its goods, as when a site is renamed or two calls become one."""
    homes = {order.id: stop for stop, call in now.calls.items() for order in call.orders}
    heirs = {
        stop: [homes[order.id] for order in reversed(call.orders) if order.id in homes]
        for stop, call in before.calls.items()
    }
    claims = [(stop, stop) for stop, own in heirs.items() if stop in own]
    claims += [(stop, own[0]) for stop, own in heirs.items() if own and stop not in own]
    claims += [(one.id, one.id) for one in before.project.problem.suppliers if not heirs.get(one.id)]
    winners: dict[str, str] = {}
    for old, new in claims:
        winners.setdefault(new, old)
    return {old: new for new, old in winners.items()}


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
    ours, theirs, stops = before.project.problem, now.project.problem, _same_stops(before, now)
    return (
        _decisive_values(Problem, [ours], "name", "suppliers", "fleet", "roads")
        == _decisive_values(Problem, [theirs], "name", "suppliers", "fleet", "roads")
        and _legs(ours, stops) == _legs(theirs, {})
        and _jobs(ours, stops) == _jobs(theirs, {})
        and _decisive_values(VehicleType, ours.fleet) == _decisive_values(VehicleType, theirs.fleet)
    )


def _legs(problem: Problem, new_ids: Mapping[str, str]) -> list[object]:
    """A map or server gives the same legs between the day's own places, whichever others it has measured too."""
    roads, active = problem.roads, filter(problem.is_active, problem.suppliers)
    points = {depot.position for depot in problem.depots} | {supplier.position for supplier in active}
    tables = (
        (table.kind, table.source, table.profile, points.intersection(table.positions or ()))
        if table.kind in ("map", "server")
        else _with_ids(table, tuple(new_ids.get(one, one) for one in table.ids))
        for table in filter(None, (roads.table, *roads.other_tables))
    )
    return [replace(roads, table=None, other_tables=()), *tables]


def _with_ids(table: LegTable, ids: tuple[str, ...]) -> LegTable:
    return table if ids == table.ids else replace(table, ids=ids)


def _jobs(problem: Problem, new_ids: Mapping[str, str]) -> dict[str | None, list[object]]:
    """Ties are by name, and a rename changes no plan."""
    rows = {row.name.casefold(): index for index, row in enumerate(problem.fleet)}
    rows |= {row.driver.casefold(): index for index, row in enumerate(problem.fleet) if row.driver}

    def tied_to(name: str) -> object:
        stem, _, number = name.rpartition(" ")
        return rows[name] if name in rows else (rows.get(stem, stem), number)

    active = list(filter(problem.is_active, problem.suppliers))
    # The weekdays have had their say in who is active, and no plan becomes wrong with another usual van.
    jobs = _decisive_values(Supplier, active, "id", "only_vehicles", "days", "usual_vehicle")
    return {
        new_ids.get(job.id) if new_ids else job.id: [*values, {tied_to(name.casefold()) for name in job.only_vehicles}]
        for job, values in zip(active, jobs, strict=True)
    }


def _decisive_values(kind: type, items: Iterable[object], *also_ignored: str) -> list[list[object]]:
    ignored = {*also_ignored, *(key for key, field in fields_of(kind).items() if field.travels)}
    names = [field.name for field in fields(kind) if field.name not in ignored]
    return [[getattr(item, name) for name in names] for item in items]
