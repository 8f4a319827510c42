"""VRPLIB's solution files: stops are numbered from 1 in file order, and the depot is left out."""

from __future__ import annotations

import re

from tdvrp.errors import Fault, InputError
from tdvrp.model import Plan, Problem, Route
from tdvrp.model.basics import require
from tdvrp.schedule import Schedule

_ROUTE = re.compile(r"\s*Route\s*#?\s*\d+\s*:(.*)", re.IGNORECASE)


def sol_bytes(problem: Problem, schedule: Schedule) -> bytes:
    routes = [" ".join(str(problem.numbers[stop.id]) for stop in route.stops) for route in schedule.routes]
    lines = [f"Route #{number}: {stops}" for number, stops in enumerate(filter(None, routes), 1)]
    return "\n".join([*lines, f"Cost {float(schedule.value)!r}", ""]).encode("ascii")


def read_sol(text: str, problem: Problem) -> Plan:
    """The format has no vehicle types, so every route gets the fleet's first."""
    ids = {str(number): supplier_id for supplier_id, number in problem.numbers.items()}
    routes: list[Route] = []
    found = [(row, match[1].split()) for row, line in enumerate(text.splitlines(), 1) if (match := _ROUTE.match(line))]
    require(found or text.lstrip().startswith("Cost"), "The file has no routes.", 'Write each as "Route #1: 5 3 7".')
    for row, stops in found:
        if unknown := [stop for stop in stops if stop not in ids]:
            remedy = f"Stops run from 1 to {len(ids)}. Check that the plan belongs to this day."
            raise InputError([Fault(row=row, cause=f'There is no stop "{unknown[0][:40]}".', remedy=remedy)])
        if stops:
            order = tuple(ids[stop] for stop in stops)
            routes.append(Route(vehicle_type=problem.fleet[0].name, number=len(routes) + 1, stops=order))
    return Plan(routes=tuple(routes))
