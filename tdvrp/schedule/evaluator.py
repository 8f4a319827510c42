"""Turns stop orders into schedules."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from tdvrp.display.message import Message
from tdvrp.model import Plan, Problem
from tdvrp.schedule.difference import Difference
from tdvrp.schedule.objective import route_value
from tdvrp.schedule.pricing import RoutePricer
from tdvrp.schedule.results import RouteSchedule, Schedule, Violation
from tdvrp.schedule.unassigned.bounds import Bounds
from tdvrp.schedule.unassigned.reasons import explain


def evaluate(problem: Problem, plan: Plan) -> Schedule:
    """Prices and checks any plan. A plan that breaks rules is still priced, and each broken rule is listed."""
    return Evaluator(problem).schedule(plan)


def evaluator_for(problem: Problem, known: Evaluator | None) -> Evaluator:
    """An evaluator of the day, which takes over what it can from one that is `known` for any other state of it."""
    return known.after_edit(problem) if known else Evaluator(problem)


class Evaluator(RoutePricer):
    """Times, prices and checks the plans of one day. It remembers routes, so keep it while the day stays the same."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._bounds = Bounds(problem, self.legs_of)
        self._latest: tuple[Plan, Schedule] | None = None

    def after_edit(self, problem: Problem) -> Evaluator:
        """The evaluator for another state of the day. It still knows the routes that cannot have changed."""
        if problem is self.problem:
            return self
        evaluator = Evaluator(problem)
        if self._priced:
            difference = Difference(self, evaluator)
            evaluator._priced = {route: known for route, known in self._priced.items() if not difference.affects(route)}
            evaluator._cautious_suppliers = {
                key: known for key, known in self._cautious_suppliers.items() if not difference.affects_supplier(key)
            }
        return evaluator

    def copy(self) -> Evaluator:
        """One that knows the same routes, for another thread: no two may share an evaluator."""
        evaluator = Evaluator(self.problem)
        evaluator._priced, evaluator._latest = dict(self._priced), self._latest
        evaluator._cautious_suppliers = self._cautious_suppliers
        return evaluator

    def schedule(self, plan: Plan) -> Schedule:
        latest = self._latest
        if latest is None or latest[0] != plan:
            self._latest = latest = plan, self._schedule(plan)
        return latest[1]

    def _schedule(self, plan: Plan) -> Schedule:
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
    message = Message("broken:vehicle_too_many", van=route.label, limit=vehicle.count)
    if not vehicle.available:
        message = Message("broken:not_available", van=route.label)
    return replace(route, violations=(*route.violations, Violation(rule="fleet", amount=1, message=message)))
