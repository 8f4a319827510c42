"""The colours of the plan on show."""

from __future__ import annotations

from tdvrp.display.colours import route_colours
from tdvrp.model import Problem
from tdvrp.schedule import Schedule


def colours_of(problem: Problem, schedule: Schedule | None) -> list[str]:
    """One for each route, in the plan's order."""
    return route_colours(problem, [route.route for route in schedule.routes]) if schedule else []
