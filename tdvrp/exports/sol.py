"""The plan as a VRPLIB solution file."""

from __future__ import annotations

from tdvrp.formats.instances.sol import sol_text
from tdvrp.model import Problem
from tdvrp.schedule import Schedule


def sol_bytes(problem: Problem, schedule: Schedule) -> bytes:
    routes = [
        (route.route, [one.place for one in route.activities if one.kind in ("stop", "unload") and not one.failed])
        for route in schedule.routes
        if route.stops
    ]
    return sol_text(problem, routes, schedule.value).encode("ascii")
