"""What the depots allow at the two ends of a van's day, and when goods can be loaded."""

from __future__ import annotations

import math

from tdvrp.model import TOLERANCE, Depot, Problem, VehicleType, Window


def unloads_at_end(problem: Problem, vehicle: VehicleType) -> bool:
    """Whether the van may leave its goods where its day ends."""
    end = problem.end_of(vehicle)
    return end is not None and not end.is_home and (not vehicle.unload_at or end.id in vehicle.unload_at)


def hours_at(problem: Problem, depot: Depot, time: float) -> Window:
    """The depot's first opening hours that have not passed by `time`, or else its last."""
    windows = problem.unloading_hours(depot) or (Window(-math.inf, math.inf),)
    return next((window for window in windows if time <= window.closes + TOLERANCE), windows[-1])


def last_departure(problem: Problem, vehicle: VehicleType) -> float:
    """When the depot that the van starts from closes; infinite if the van must be back by then in any case."""
    if vehicle.start == vehicle.end:
        return math.inf
    hours = problem.working_hours(vehicle)
    closes = hours_at(problem, problem.start_of(vehicle), hours.opens).closes
    return closes if closes < hours.closes else math.inf


def first_return(problem: Problem, vehicle: VehicleType) -> float:
    """When the depot that the van ends at opens; minus infinity if the van cannot leave before then in any case."""
    end = problem.end_of(vehicle)
    if end is None or vehicle.start == vehicle.end:
        return -math.inf
    hours = problem.working_hours(vehicle)
    opens = hours_at(problem, end, hours.closes).opens
    return opens if opens > hours.opens else -math.inf
