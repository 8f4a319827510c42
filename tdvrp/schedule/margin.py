"""Where a route that keeps the rules does not keep the safety margin."""

from __future__ import annotations

from collections.abc import Iterator

from tdvrp.display.message import Message
from tdvrp.display.units import Units
from tdvrp.model import TOLERANCE, Problem, Supplier, Window
from tdvrp.schedule.calls import Course, stretches
from tdvrp.schedule.itinerary import Step, with_break
from tdvrp.schedule.results import RouteSchedule, Violation
from tdvrp.schedule.steps import Task
from tdvrp.schedule.timing import Itinerary, best_timing, can_keep_time, drive_through
from tdvrp.schedule.violations import loading_at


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
        closes = problem.working_hours(route.vehicle).closes
        yield _warning(Message("margin:shift", units, van=label, back=route.back, closes=closes), late)
    if (late := times[-1] - departure - itinerary.longest) > TOLERANCE:
        limit = route.vehicle.longest_shift or 0
        yield _warning(Message("margin:longest_shift", units, van=label, work=route.duration, limit=limit), late)


def _at_call(problem: Problem, course: Course, route: RouteSchedule, step: Step, late: float) -> Violation:
    units, place = Units.of(problem), step.place
    if step.role == "break":
        return _warning(Message("margin:break", van=route.label), late)
    work = [one for one in route.activities if one.kind != "break"]
    activity = work[sum(call.kind != "break" for call in course.calls[: step.call])]
    if isinstance(place, Supplier):
        closes, loading = problem.opening_hours(place)[-1].closes, loading_at(problem, activity)
        message = Message("margin:supplier", units, supplier=place.label, loading=loading, closes=closes)
        return _warning(message, late, place.id)
    if step.role != "cut-off":
        return _warning(Message("margin:depot", depot=place.label, van=route.label), late)
    stops = next(stops for _, last, stops in stretches(course.calls) if last == step.call)
    owner = min(stops, key=lambda stop: problem.trip_hours(stop).closes)
    due = problem.trip_hours(owner).closes
    message = Message("margin:cut_off", units, supplier=owner.label, depot=place.label, time=activity.start, due=due)
    return _warning(message, late, owner.id)


def _warning(message: Message, late: float, supplier_id: str | None = None) -> Violation:
    return Violation(rule="margin", amount=late, message=message, supplier_id=supplier_id)
