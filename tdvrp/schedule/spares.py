"""Which vehicles of the fleet can be given more work."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count

from tdvrp.model import Plan, Problem, Route, VehicleType
from tdvrp.model.loads import no_limit
from tdvrp.schedule.start import log_of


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


def has_gone_home(problem: Problem, route: Route) -> bool:
    """Whether the van has reached the end of its day, and has been given no stop since."""
    log = log_of(problem, route)
    if not (problem.under_way and log and log.done) or log.out_of_service:
        return False
    last = log.done[-1]
    return last.kind == "end" and last.arrive <= problem.under_way.now and set(route.stops) <= set(log.served)


def free_vans(problem: Problem, plan: Plan) -> list[Route]:
    """An empty route for each type that has a vehicle left today which is not in the plan, and is fit to go out."""
    logs = problem.under_way.logs if problem.under_way else ()
    vans = []
    for vehicle in problem.fleet:
        taken = {route.number for route in plan.routes if route.vehicle_type == vehicle.name}
        taken |= {log.number for log in logs if log.vehicle_type == vehicle.name and (log.done or log.out_of_service)}
        if len(taken) < no_limit(vehicle.count_today):
            vans.append(Route(vehicle_type=vehicle.name, number=next(one for one in count(1) if one not in taken)))
    return vans
