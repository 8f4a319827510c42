"""What makes one plan better than another.

A route's value is what the objective names. Its score adds the preferences that no figure on screen holds: fixed
costs among plans of equal fleets, balance, and suppliers' usual vehicles. Searches minimise the score.
"""

from __future__ import annotations

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from tdvrp.model import Problem, VehicleType
from tdvrp.schedule.results import RouteSchedule, Schedule

# Balance charges for this power of a day's length, so a long day's last minute is far dearer than a short one's.
BALANCE_POWER = 6
# At full balance, the last minute of an ordinary day counts as this many more.
_BALANCE_STRENGTH = 30.0
_ORDINARY_DAY = 8 * 60.0


class Rates(NamedTuple):
    """What the objective charges for one route, one unit of distance and one of time."""

    route: float
    distance: float
    time: float


class Preferences(NamedTuple):
    """What the score adds for a route, for the BALANCE_POWER of its duration, and for a stranger's call."""

    route: float
    length: float
    stranger: float


def rates(problem: Problem, vehicle: VehicleType) -> Rates:
    if problem.objective == "distance":
        return Rates(0.0, 1.0, 0.0)
    if problem.objective == "duration":
        return Rates(0.0, 0.0, 1.0)
    fixed = vehicle.fixed_cost if problem.objective == "cost" else 0.0
    return Rates(fixed, vehicle.distance_cost, vehicle.hourly_cost / 60)


def preferences(problem: Problem, vehicle: VehicleType) -> Preferences:
    minute = driving_minute(problem)
    day = _ORDINARY_DAY if problem.real_units else max(problem.horizon.closes - problem.horizon.opens, 1.0)
    ordinary = balance_strength(problem) * minute * day / BALANCE_POWER
    # Without a charge for each route, every further van would be rewarded for shortening the others' days.
    route = vehicle.fixed_cost if problem.objective == "vehicles" else (BALANCE_POWER - 1) * ordinary
    return Preferences(route, ordinary / day**BALANCE_POWER, problem.loyalty * minute)


def balance_strength(problem: Problem) -> float:
    return _BALANCE_STRENGTH * problem.balance**2


def driving_minute(problem: Problem) -> float:
    """What a minute's driving costs the dearest vehicle, or 1 where driving is free."""
    fleet_rates = (rates(problem, vehicle) for vehicle in problem.fleet)
    return max(rate.time + rate.distance * problem.roads.speed / 60 for rate in fleet_rates) or 1.0


def route_value(problem: Problem, route: RouteSchedule) -> float:
    if not route.is_used:
        return 0.0
    rate = rates(problem, route.vehicle)
    return rate.route + rate.distance * route.distance + rate.time * route.duration + problem.late_price * route.grace


def route_score(problem: Problem, route: RouteSchedule) -> float:
    if not route.is_used:
        return 0.0
    extra, number = preferences(problem, route.vehicle), route.route.number
    usual = (stop.supplier.usual_vehicle for stop in route.stops)
    strangers = sum(1 for name in usual if name and not route.vehicle.answers_to(name, number, route.driver))
    added = extra.route + extra.length * route.duration**BALANCE_POWER + extra.stranger * strangers
    return route_value(problem, route) + added


def route_ties(route: RouteSchedule) -> tuple[float, ...]:
    """What decides between routes of equal score: cost, distance, time, calls at gates, then the smaller vehicle."""
    if not route.is_used:
        return (0.0,) * 5
    places = [activity.place for activity in route.activities if activity.kind != "break"]
    calls = sum(one.position is None or one.position != other.position for one, other in pairwise(places))
    return route.cost, route.distance, route.duration, calls, min(route.vehicle.max_weight, 1e9)


def rank(problem: Problem, schedule: Schedule) -> tuple[float, ...]:
    """Lower is better: routes that break a rule, suppliers left out from the highest priority down, fleet, score."""
    left_out = Counter(entry.supplier.priority for entry in schedule.unassigned)
    priorities = sorted({supplier.priority for supplier in problem.suppliers}, reverse=True)
    return (
        sum(1 for route in schedule.routes if route.violations),
        *(left_out[priority] for priority in priorities),
        schedule.vehicles if problem.objective == "vehicles" else 0,
        sum(route_score(problem, route) for route in schedule.routes),
    )
