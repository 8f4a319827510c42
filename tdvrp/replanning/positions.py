"""Where a van should be, in words."""

from __future__ import annotations

from tdvrp.display.units import Units
from tdvrp.model import TOLERANCE, Problem
from tdvrp.replanning.past import log_of, state_of, van_of
from tdvrp.schedule import RouteSchedule


def whereabouts(problem: Problem, route: RouteSchedule) -> str:
    now, time = state_of(problem).now, Units.of(problem).time
    if log_of(problem, van_of(route.route)).out_of_service:
        return "Out of service"
    activity = next((one for one in route.activities if one.leave >= now), None)
    if activity is None:
        return f"Finished at {time(route.back)}"
    place = activity.place.label
    if activity.kind == "start":
        return f"Leaves at {time(activity.leave)}"
    if now < activity.arrive - activity.driving - TOLERANCE:
        return f"Held up until {time(activity.arrive - activity.driving)}"
    if now < activity.arrive:
        return f"Driving to {place}, there at {time(activity.arrive)}"
    if now < activity.start:
        return f"Waiting at {place} until {time(activity.start)}"
    doing = {"break": "On a break", "unload": "Unloading", "stop": "Loading"}.get(activity.kind, "Back")
    return f"{doing} at {place} until {time(activity.leave)}"
