"""Turns stop orders into schedules."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from tdvrp.model import Plan, Problem
from tdvrp.schedule.objective import route_value
from tdvrp.schedule.pricing import RoutePricer
from tdvrp.schedule.results import RouteSchedule, Schedule, Violation
from tdvrp.schedule.unassigned.bounds import Bounds
from tdvrp.schedule.unassigned.reasons import explain


def evaluate(problem: Problem, plan: Plan) -> Schedule:
    """Prices and checks any plan. A plan that breaks rules is still priced, and each broken rule is listed."""
    return Evaluator(problem).schedule(plan)


class Evaluator(RoutePricer):
    """Times, prices and checks the plans of one day. It remembers routes, so keep it while the day stays the same."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._bounds = Bounds(problem, self.legs_of)

    def after_edit(self, problem: Problem) -> Evaluator:
        """An evaluator for an edited day, which still knows the routes that the edit cannot have changed."""
        evaluator, old = Evaluator(problem), self.problem
        is_like = replace(problem, suppliers=()) == replace(old, suppliers=()) and problem.units == old.units
        if is_like and not problem.under_way:
            before = {supplier.id: supplier for supplier in old.suppliers}
            same = {supplier.id for supplier in problem.suppliers if before.get(supplier.id) is supplier}
            evaluator._priced = {route: known for route, known in self._priced.items() if same.issuperset(route.stops)}
        return evaluator

    def schedule(self, plan: Plan) -> Schedule:
        used: Counter[str] = Counter()
        routes = []
        for route in self.routes(plan.routes):
            used[route.vehicle.name] += route.is_used and route.vehicle.has(route.route.number)
            routes.append(_within_fleet(route, used[route.vehicle.name]))
        served = {stop for route in plan.routes for stop in route.stops}
        left = [
            supplier
            for supplier in self.problem.suppliers
            if supplier.id not in served and (self.problem.is_active(supplier) or (supplier.skipped and supplier.fault))
        ]
        value = sum(route_value(self.problem, route) for route in routes)
        unassigned, shortfall = explain(self, self._bounds, routes, left) if left else ((), "")
        return Schedule(routes=tuple(routes), unassigned=unassigned, value=value, shortfall=shortfall)


def _within_fleet(route: RouteSchedule, used: int) -> RouteSchedule:
    """The route, with a violation if today's fleet lacks its vehicle, or has fewer than `used` of the type."""
    vehicle = route.vehicle
    if vehicle.has(max(used, route.route.number)):
        return route
    if not any(one.kind == "stop" and not one.is_past for one in route.activities):
        return route
    message = f"{route.label} is a vehicle too many: the fleet has {vehicle.count} of this type."
    if not vehicle.available:
        message = f"{route.label} is not available today."
    return replace(route, violations=(*route.violations, Violation(rule="fleet", amount=1, message=message)))
