"""VRPLIB's solution files.

Places are numbered from 0 in file order, depots first, and a depot inside a route is an unloading. On a benchmark
instance with several types of vehicle, "Route #k" is the fleet's vehicle k. Other days' files have no vehicle types.
"""

from __future__ import annotations

import re
from collections import Counter

from tdvrp.errors import Fault, InputError
from tdvrp.model import Place, Plan, Problem, Route, Supplier, Unload, VehicleType
from tdvrp.model.basics import require
from tdvrp.model.edits import with_calls
from tdvrp.schedule import RouteSchedule, Schedule

_ROUTE = re.compile(r"\s*Route\s*#?\s*(\d{1,9})\s*:(.*)", re.IGNORECASE)


def sol_bytes(problem: Problem, schedule: Schedule) -> bytes:
    numbers = {(type(place), place.id): number for number, place in enumerate(_places(problem))}
    used = [route for route in schedule.routes if route.stops]
    by_number = _by_vehicle(problem, used) if _names_vehicles(problem) else dict(enumerate(used, 1))
    lines = []
    for number in range(1, max(by_number, default=0) + 1):
        calls = _calls(by_number[number]) if number in by_number else []
        lines.append(" ".join([f"Route #{number}:", *(str(numbers[type(place), place.id]) for place in calls)]))
    return "\n".join([*lines, f"Cost {float(schedule.value)!r}", ""]).encode("ascii")


def read_sol(text: str, problem: Problem) -> Plan:
    """Where the file cannot name vehicles, every route gets the fleet's first type."""
    places = {str(number): place for number, place in enumerate(_places(problem))}
    found = [(row, match) for row, line in enumerate(text.splitlines(), 1) if (match := _ROUTE.match(line))]
    require(found or text.lstrip().startswith("Cost"), "The file has no routes.", 'Write each as "Route #1: 5 3 7".')
    routes: dict[tuple[str, int], Route] = {}
    for row, match in found:
        words = match[2].split()
        if unknown := [word for word in words if word not in places]:
            first = len(problem.depots)
            raise _fault(row, f'There is no stop "{unknown[0][:40]}". Stops run from {first} to {len(places) - 1}.')
        calls = [
            place.id if isinstance(place, Supplier) else Unload(0, place.id) for place in map(places.__getitem__, words)
        ]
        if all(isinstance(call, Unload) for call in calls):
            continue
        name, number = (
            _vehicle(problem, int(match[1]), row)
            if _names_vehicles(problem)
            else (problem.fleet[0].name, len(routes) + 1)
        )
        if (name, number) in routes:
            raise _fault(row, f"Route #{match[1]} is given twice.")
        vehicle = problem.vehicle_type(name)
        # Some programs write the depot at both ends of a route.
        start, end = problem.start_of(vehicle), problem.end_of(vehicle)
        if calls[0] == Unload(0, start.id):
            del calls[0]
        if end and calls[-1] == Unload(0, end.id):
            del calls[-1]
        routes[name, number] = with_calls(Route(vehicle_type=name, number=number), calls)
    return Plan(routes=tuple(routes.values()))


def _places(problem: Problem) -> tuple[Place, ...]:
    return (*problem.depots, *problem.suppliers)


def _names_vehicles(problem: Problem) -> bool:
    return not problem.real_units and len(problem.fleet) > 1


def _size(problem: Problem, vehicle: VehicleType) -> int:
    return len(problem.suppliers) if vehicle.count is None else vehicle.count


def _calls(route: RouteSchedule) -> list[Place]:
    if not route.activities:
        return [stop.supplier for stop in route.stops]
    return [one.place for one in route.activities if one.kind in ("stop", "unload") and not one.failed]


def _by_vehicle(problem: Problem, routes: list[RouteSchedule]) -> dict[int, RouteSchedule]:
    used = Counter(route.vehicle.name for route in routes)
    by_number, before = {}, 0
    for vehicle in problem.fleet:
        size = max(_size(problem, vehicle), used[vehicle.name])
        own = [route for route in routes if route.vehicle.name == vehicle.name]
        numbers = [route.route.number for route in own]
        if len(set(numbers)) < len(numbers) or not all(1 <= number <= size for number in numbers):
            numbers = list(range(1, len(own) + 1))
        by_number |= {before + number: route for number, route in zip(numbers, own, strict=True)}
        before += size
    return by_number


def _vehicle(problem: Problem, place_in_fleet: int, row: int) -> tuple[str, int]:
    number = place_in_fleet
    for vehicle in problem.fleet:
        if 1 <= number <= _size(problem, vehicle):
            return vehicle.name, number
        number -= _size(problem, vehicle)
    raise _fault(row, f"The fleet has no vehicle {place_in_fleet}.")


def _fault(row: int, cause: str) -> InputError:
    return InputError([Fault(row=row, cause=cause, remedy="Check that the plan belongs to this day.")])
