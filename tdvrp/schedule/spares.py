"""The vehicles of the fleet that a plan does not list yet."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count

from tdvrp.model import Problem, Route, VehicleType


def unlisted(problem: Problem, vehicle: VehicleType, routes: Sequence[Route], names: Iterable[str] = ()) -> list[Route]:
    """Routes for vehicles of a type that `routes` lack: those with a log, those that `names` number, and one more."""
    listed = {route.number for route in routes if route.vehicle_type == vehicle.name}
    logs = problem.under_way.logs if problem.under_way else ()
    logged = {log.number: log.served for log in logs if log.vehicle_type == vehicle.name}
    endings = (name.rpartition(" ")[2] for name in names)
    named = {int(ending) for ending in endings if ending.isdecimal() and len(ending) < 7} - {0}
    named = {number for number in named if vehicle.count is None or number <= vehicle.count}
    free = next(number for number in count(1) if number not in listed and number not in logged)
    is_all_logged = vehicle.count is not None and len(logged) >= vehicle.count
    numbers = sorted({*logged, *named, *([] if is_all_logged else [free])} - listed)
    known = problem.numbers
    return [
        Route(vehicle_type=vehicle.name, number=number, stops=tuple(s for s in logged.get(number, ()) if s in known))
        for number in numbers
    ]
