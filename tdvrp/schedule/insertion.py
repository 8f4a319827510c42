"""A late order put into a plan without changing the rest."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from tdvrp.model import TOLERANCE, Plan, Route, Supplier
from tdvrp.model.edits import move_stops, with_empty_route, with_route
from tdvrp.schedule.evaluator import Evaluator
from tdvrp.schedule.objective import route_value
from tdvrp.schedule.results import RouteSchedule
from tdvrp.schedule.steps import Task
from tdvrp.schedule.timing import drive_through


def insert_best(evaluator: Evaluator, plan: Plan, supplier_id: str) -> Plan | None:
    """At the cheapest place that breaks no rule, on an unlocked route or a spare vehicle; None if there is none."""
    problem = evaluator.problem
    supplier = problem.supplier(supplier_id)
    plan = move_stops(plan, [supplier_id], None)
    in_use = Counter(route.vehicle_type for route in plan.routes if route.stops or route.locked)
    spare = [vehicle.name for vehicle in problem.fleet if vehicle.count is None or in_use[vehicle.name] < vehicle.count]
    offered = plan
    for name in spare:
        offered = with_empty_route(offered, name)
    choices: list[tuple[tuple[bool, float], int, Route]] = []
    for index, before in enumerate(evaluator.routes(offered.routes)):
        if before.route.locked or not (before.stops or before.vehicle.name in spare):
            continue
        for after in evaluator.routes(_candidates(evaluator, before, supplier)):
            if not after.violations:
                adds_vehicle = problem.objective == "vehicles" and not before.stops
                added = route_value(problem, after) - route_value(problem, before)
                choices.append(((adds_vehicle, added), index, after.route))
    if not choices:
        return None
    _, index, route = min(choices, key=lambda choice: choice[:2])
    return with_route(plan, index, route)


def _candidates(evaluator: Evaluator, before: RouteSchedule, supplier: Supplier) -> list[Route]:
    """Leaves out what plainly cannot work, since pricing a route in full is slow."""
    route, vehicle, (weight, volume) = before.route, before.vehicle, before.load
    is_too_full = max(weight + supplier.weight - vehicle.max_weight, volume + supplier.volume - vehicle.max_volume)
    if is_too_full > TOLERANCE or not supplier.needs <= vehicle.features:
        return []
    orders = (
        replace(route, stops=(*route.stops[:position], supplier.id, *route.stops[position:]))
        for position in range(len(route.stops) + 1)
    )
    return [order for order in orders if _may_be_on_time(evaluator, order)]


def _may_be_on_time(evaluator: Evaluator, route: Route) -> bool:
    trip = evaluator.itinerary(route)[0]
    times = drive_through(trip.steps, trip.departures.opens)
    return not any(
        isinstance(step, Task) and step.lateness(time) for step, time in zip(trip.steps, times, strict=False)
    )
