"""Keeping routes with their drivers when a plan is replaced."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from tdvrp.model import TOLERANCE, Plan, Problem, Route
from tdvrp.model.edits import calls_of, with_route, without_stops
from tdvrp.schedule import Evaluator
from tdvrp.schedule.objective import route_score
from tdvrp.solver.subproblem import Subproblem


def keep_vehicles(problem: Problem, old_plan: Plan, new_plan: Plan) -> Plan:
    """The new plan on the old one's vehicles, with their drivers, departures and pins. Locked routes stay whole."""
    evaluator = Evaluator(problem)
    subproblem = Subproblem(evaluator, old_plan, merges_types=True)
    movable = {supplier.id for supplier in subproblem.suppliers}
    room = [one.count for one in subproblem.classes]
    visits = []
    for route in new_plan.routes:
        route = without_stops(route, set(route.stops) - movable)

        def claim(number: int, route: Route = route) -> tuple[int, bool]:
            own = subproblem.classes[number]
            shared = max((len(set(old.stops).intersection(route.stops)) for old in own.known), default=0)
            return shared, route.vehicle_type in own.spare

        able = [
            number
            for number, own in enumerate(subproblem.classes)
            if room[number] and route.vehicle_type in {*own.spare, *(old.vehicle_type for old in own.known)}
        ]
        if route.stops and able:
            number = max(able, key=claim)
            room[number] -= 1
            visits.append((number, tuple(calls_of(route))))
    return swap_back(evaluator, old_plan, subproblem.plan(visits))


def swap_back(evaluator: Evaluator, old_plan: Plan, plan: Plan) -> Plan:
    """Lets unlike vehicles trade routes wherever that is free and gives drivers back more of their stops."""
    home = {stop: (route.vehicle_type, route.number) for route in old_plan.routes for stop in route.stops}
    known = {(route.vehicle_type, route.number) for route in plan.routes}
    idle = (route for route in old_plan.routes if (route.vehicle_type, route.number) not in known)
    size, plan = len(plan.routes), Plan(routes=(*plan.routes, *(replace(one, stops=(), unloads=()) for one in idle)))
    places = {(route.vehicle_type, route.number): index for index, route in enumerate(plan.routes)}

    def owners(route: Route) -> Counter[int]:
        return Counter(places[home[stop]] for stop in route.stops if stop in home)

    for index in [*range(len(plan.routes))] * 2:
        route = plan.routes[index]
        own = owners(route)
        other_index = own.most_common(1)[0][0] if own else index
        other = plan.routes[other_index]
        theirs = owners(other)
        if own[other_index] + theirs[index] > own[index] + theirs[other_index]:
            traded = _traded(evaluator, route, other)
            if traded and not _is_overdrawn(evaluator.problem, plan, route, other):
                emptied = with_route(plan, index, replace(route, stops=(), unloads=()))
                plan = with_route(with_route(emptied, other_index, traded[1]), index, traded[0])
    return Plan(
        routes=tuple(
            route
            for index, route in enumerate(plan.routes)
            if route.stops
            or (index < size and (route.departure is not None or route.locked or evaluator.problem.under_way))
        )
    )


def _is_overdrawn(problem: Problem, plan: Plan, route: Route, other: Route) -> bool:
    """Whether `other` stands idle, and the fleet lacks its vehicle or has none of the type left for `route`."""
    vehicle = problem.vehicle_type(other.vehicle_type)
    used = sum(1 for one in plan.routes if one.stops and one.vehicle_type == other.vehicle_type and one is not route)
    return not other.stops and not vehicle.has(max(used + 1, other.number))


def _traded(evaluator: Evaluator, route: Route, other: Route) -> tuple[Route, Route] | None:
    """The two vehicles with each other's work; None if that is not allowed, or costs more."""
    if any(one.locked or one.pinned or evaluator.start_state(one).began is not None for one in (route, other)):
        return None
    traded = (
        replace(route, stops=other.stops, unloads=other.unloads),
        replace(other, stops=route.stops, unloads=route.unloads),
    )
    before, after = evaluator.routes([route, other]), evaluator.routes(traded)
    added = sum(route_score(evaluator.problem, one) for one in after)
    added -= sum(route_score(evaluator.problem, one) for one in before)
    return None if added > TOLERANCE or any(one.violations for one in after) else traded
