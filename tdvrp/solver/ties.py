"""Choosing between plans that the objective calls equal, by small changes that the evaluator judges."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import islice, permutations

from tdvrp.model import TOLERANCE, Plan, Point, Route
from tdvrp.model.edits import calls_of, move_stops, with_calls, with_route
from tdvrp.schedule import Evaluator
from tdvrp.schedule.objective import rates, route_score, route_ties

_MOST_JOBS_A_GATE = 8
# Each try takes time in proportion to the day, so a day has this many, divided by its suppliers.
_EFFORT = 300_000


def settle_ties(evaluator: Evaluator, plan: Plan, should_stop: Callable[[], bool]) -> Plan:
    """Drives a route the quicker way round where time is free, and makes one call of two at the same gate."""
    problem = evaluator.problem
    if not problem.real_units or problem.under_way:
        return plan
    tries = _EFFORT // (len(problem.suppliers) + 1)
    for index, route in enumerate(plan.routes[:tries]):
        if not (route.locked or rates(problem, problem.vehicle_type(route.vehicle_type)).time or should_stop()):
            plan = _better(evaluator, plan, with_route(plan, index, with_calls(route, calls_of(route)[::-1])))
    for stop, twin in islice(_twins(evaluator, plan), tries):
        if not should_stop() and (joined := _beside(plan, stop, twin)):
            plan = _better(evaluator, plan, joined)
    return plan


def _twins(evaluator: Evaluator, plan: Plan) -> Iterator[tuple[str, str]]:
    """Pairs of jobs at one gate that belong to different calls."""
    gates: dict[Point, list[tuple[str, int]]] = defaultdict(list)
    call = 0
    for route in plan.routes:
        last = None
        for stop in calls_of(route):
            position = evaluator.problem.supplier(stop).position if isinstance(stop, str) else None
            call, last = call + (position != last), position
            if position and isinstance(stop, str) and not route.locked:
                gates[position].append((stop, call))
    for jobs in gates.values():
        yield from (
            (one, other) for (one, at), (other, other_at) in permutations(jobs[:_MOST_JOBS_A_GATE], 2) if at != other_at
        )


def _beside(plan: Plan, stop: str, twin: str) -> Plan | None:
    """The plan with `stop` straight after `twin`; None if it is pinned elsewhere."""
    index = next(index for index, route in enumerate(plan.routes) if twin in route.stops)
    if any(stop in route.pinned for at, route in enumerate(plan.routes) if at != index):
        return None
    return move_stops(plan, [stop], index, plan.routes[index].stops.index(twin) + 1)


def _better(evaluator: Evaluator, plan: Plan, other: Plan) -> Plan:
    changed = [pair for pair in zip(plan.routes, other.routes, strict=True) if pair[0] != pair[1]]
    ours, theirs = (_figures(evaluator, [pair[side] for pair in changed]) for side in (0, 1))
    for own, rival in zip(ours, theirs, strict=True):
        if abs(own - rival) > TOLERANCE:
            return other if rival < own else plan
    return plan


def _figures(evaluator: Evaluator, routes: list[Route]) -> list[float]:
    rows = [
        (len(route.violations), route_score(evaluator.problem, route), *route_ties(route))
        for route in evaluator.routes(routes)
    ]
    return [sum(column) for column in zip(*rows, strict=True)]
