"""When to mention a flag that the command line leaves off and the window does not."""

from __future__ import annotations

from statistics import mean

from tdvrp.display.units import Units
from tdvrp.model import Plan, Problem
from tdvrp.model.loads import no_limit
from tdvrp.schedule import RouteSchedule, evaluate

_FULL = 0.7  # of a capacity


def trips_advice(problem: Problem, plan: Plan) -> str:
    """One line if vans with one trip fill up with time to spare, and that costs vans or suppliers; else nothing."""
    if not problem.real_units or any(vehicle.trips != 1 for vehicle in problem.fleet):
        return ""
    schedule = evaluate(problem, plan)
    routes = [route for route in schedule.routes if route.stops]
    full = [route for route in routes if _is_full(problem, route)]
    idle = [route for route in full if _has_time_for_two(problem, route)]
    if not idle or 2 * len(full) < len(routes):
        return ""
    if any(not entry.impossible and entry.kind != "fault" for entry in schedule.unassigned):
        gain = "serve more suppliers"
    elif len(routes) > 1:
        gain = "need fewer of them"
    else:
        return ""
    time = Units.of(problem).duration(mean(route.duration for route in idle))
    return f"Vans are full after about {time}. With --trips any they unload and go out again, which may {gain}."


def _is_full(problem: Problem, route: RouteSchedule) -> bool:
    amounts = zip(route.peak_load, problem.capacity(route.vehicle), strict=True)
    return any(0 < amount >= _FULL * most for amount, most in amounts)


def _has_time_for_two(problem: Problem, route: RouteSchedule) -> bool:
    opens, closes = problem.working_hours(route.vehicle)
    day = min(closes - opens, no_limit(route.vehicle.longest_shift))
    return 2 * (route.duration - route.waiting) + route.vehicle.unload_time <= day
