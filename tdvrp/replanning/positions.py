"""Where a van should be, in words."""

from __future__ import annotations

from tdvrp.display.message import Message
from tdvrp.display.units import Units
from tdvrp.model import TOLERANCE, Problem
from tdvrp.replanning.past import log_of, state_of, van_of
from tdvrp.schedule import RouteSchedule

_AT_WORK = {"break": "van:resting", "unload": "van:unloading", "stop": "van:loading"}


def whereabouts(problem: Problem, route: RouteSchedule) -> str:
    return str(_whereabouts(problem, route))


def _whereabouts(problem: Problem, route: RouteSchedule) -> Message:
    now, units = state_of(problem).now, Units.of(problem)
    if log_of(problem, van_of(route.route)).out_of_service:
        return Message("van:out_of_service")
    activity = next((one for one in route.activities if one.leave >= now), None)
    if activity is None:
        return Message("van:finished", units, time=route.back)
    place = activity.place.label
    if activity.kind == "start":
        return Message("van:leaves", units, time=activity.leave)
    if now < activity.arrive - activity.driving - TOLERANCE:
        return Message("van:held_up", units, time=activity.arrive - activity.driving)
    if now < activity.arrive:
        return Message("van:driving", units, place=place, time=activity.arrive)
    if now < activity.start:
        return Message("van:waiting", units, place=place, time=activity.start)
    return Message(_AT_WORK.get(activity.kind, "van:back"), units, place=place, time=activity.leave)
