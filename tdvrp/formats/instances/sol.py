"""VRPLIB's solution files.

Places are numbered from 0 in file order, depots first, and a depot inside a route is an unloading. On a benchmark
instance with several types of vehicle, "Route #k" is the fleet's vehicle k. Other days' files have no vehicle types.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from tdvrp.errors import Fault, InputError
from tdvrp.model import Place, Plan, Problem, Route, Supplier, Unload, VehicleType
from tdvrp.model.basics import require
from tdvrp.model.edits import with_calls

_ROUTE = re.compile(r"\s*Route\s*#?\s*(\d{1,9})\s*:(.*)", re.IGNORECASE)


def sol_text(problem: Problem, routes: Sequence[tuple[Route, Sequence[Place]]], cost: float) -> str:
    """A solution file. `routes` has each route with the places that it calls at between its start and its end."""
    numbers = {(type(place), place.id): number for number, place in enumerate(_places(problem))}
    calls = dict(
        zip(_line_numbers(problem, [route for route, _ in routes]), (places for _, places in routes), strict=True)
    )
    lines = [
        " ".join([f"Route #{line}:", *(str(numbers[type(place), place.id]) for place in calls.get(line, ()))])
        for line in range(1, max(calls, default=0) + 1)
    ]
    return "\n".join([*lines, f"Cost {float(cost)!r}", ""])


def read_sol(text: str, problem: Problem) -> Plan:
    """The plan in a solution file. Where the file cannot name vehicles, every route gets the fleet's first type."""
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


def _line_numbers(problem: Problem, routes: list[Route]) -> list[int]:
    lines = list(range(1, len(routes) + 1))
    before = 0
    for vehicle in problem.fleet if _names_vehicles(problem) else ():
        own = [index for index, route in enumerate(routes) if route.vehicle_type == vehicle.name]
        numbers, size = [routes[index].number for index in own], max(_size(problem, vehicle), len(own))
        if len(set(numbers)) < len(numbers) or not all(1 <= number <= size for number in numbers):
            numbers = list(range(1, len(own) + 1))
        for index, number in zip(own, numbers, strict=True):
            lines[index] = before + number
        before += size
    return lines


def _vehicle(problem: Problem, place_in_fleet: int, row: int) -> tuple[str, int]:
    number = place_in_fleet
    for vehicle in problem.fleet:
        if 1 <= number <= _size(problem, vehicle):
            return vehicle.name, number
        number -= _size(problem, vehicle)
    raise _fault(row, f"The fleet has no vehicle {place_in_fleet}.")


def _fault(row: int, cause: str) -> InputError:
    return InputError([Fault(row=row, cause=cause, remedy="Check that the plan belongs to this day.")])
