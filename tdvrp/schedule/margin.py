"""Where a route that keeps the rules does not keep the safety margin."""

from __future__ import annotations

from collections.abc import Iterator

from tdvrp.display.units import Units
from tdvrp.model import TOLERANCE, Problem, Supplier, Window
from tdvrp.schedule.calls import Course, stretches
from tdvrp.schedule.itinerary import Step, with_break
from tdvrp.schedule.results import RouteSchedule, Violation
from tdvrp.schedule.steps import Task
from tdvrp.schedule.timing import Itinerary, best_timing, can_keep_time, drive_through


def margin_warnings(
    problem: Problem, course: Course, route: RouteSchedule, harder: tuple[Itinerary, list[Step]], departure: float
) -> Iterator[Violation]:
    """One for each limit that the route misses on the `harder` day. Its `amount` is the minutes by which it does."""
    itinerary, steps = harder[0]._replace(departures=Window(departure, departure)), harder[1]
    if can_keep_time(itinerary):
        return
    steps = with_break(steps, course, itinerary.rest_after(departure), best_timing(itinerary).rest_before)
    times = drive_through(tuple(step.action for step in steps), departure)
    units, label = Units.of(problem), route.label
    for step, time in zip(steps, times, strict=False):
        if isinstance(step.action, Task) and (late := step.action.lateness(time)):
            yield _at_call(problem, course, route, step, late)
    if (late := times[-1] - itinerary.back_by) > TOLERANCE:
        ends = units.time(problem.working_hours(route.vehicle).closes)
        yield _warning(f"on {label}: it is back at {units.time(route.back)}, and its day ends at {ends}", late)
    if (late := times[-1] - departure - itinerary.longest) > TOLERANCE:
        out, longest = map(units.duration, (route.duration, route.vehicle.longest_shift or 0))
        yield _warning(f"on {label}: it is out {out}, and its longest shift is {longest}", late)


def _at_call(problem: Problem, course: Course, route: RouteSchedule, step: Step, late: float) -> Violation:
    time, place = Units.of(problem).time, step.place
    if step.role == "break":
        return _warning(f"on {route.label}: on a slow day its break would come too late", late)
    work = [one for one in route.activities if one.kind != "break"]
    activity = work[sum(call.kind != "break" for call in course.calls[: step.call])]
    if isinstance(place, Supplier):
        event = f"ends {time(activity.leave)}" if problem.finish_by_closing else f"starts {time(activity.start)}"
        closes = time(problem.opening_hours(place)[-1].closes)
        return _warning(f"at {place.label}: loading {event}, and it closes {closes}", late, place.id)
    if step.role != "cut-off":
        return _warning(f"at {place.label}: on a slow day it would be closed when {route.label} calls", late)
    stops = next(stops for _, last, stops in stretches(course.calls) if last == step.call)
    owner = min(stops, key=lambda stop: problem.trip_hours(stop).closes)
    hours = f"{place.label} at {time(activity.start)}, and are due by {time(problem.trip_hours(owner).closes)}"
    return _warning(f"for {owner.label}: its goods reach {hours}", late, owner.id)


def _warning(where: str, late: float, supplier_id: str | None = None) -> Violation:
    message = f"The safety margin gives way {where}."
    return Violation(rule="margin", amount=late, message=message, supplier_id=supplier_id)
