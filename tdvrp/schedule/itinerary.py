"""The steps that take time on what is left of a route, and what each of them is for."""

from __future__ import annotations

import math
from typing import Literal, NamedTuple

from tdvrp.model import TOLERANCE, Depot, Place, Problem, Supplier, Window
from tdvrp.model.loads import no_limit
from tdvrp.schedule.calls import Call, Course, stretches
from tdvrp.schedule.depots import first_return, hours_at
from tdvrp.schedule.steps import ANY_TIME, Drive, Task, deadline, wait_until
from tdvrp.schedule.timing import Itinerary
from tdvrp.schedule.turnaround import break_hours

Role = Literal["drive", "setup", "opening", "cut-off", "work", "break", "release"]


class Step(NamedTuple):
    """A drive to a call, or a task there. `call` is the call's index in its course."""

    role: Role
    action: Drive | Task
    place: Place
    call: int


def itinerary_of(problem: Problem, course: Course) -> tuple[Itinerary, list[Step]]:
    """What the timing needs, and the same steps with their roles. `problem` may be a harder copy of the day."""
    route, _, state, calls, ahead, legs = course
    vehicle = problem.vehicle_type(route.vehicle_type)
    if not course.goes_on:
        return Itinerary((), state.departures, math.inf, None), []
    releases, cut_offs = _trip_hours(problem, course)
    steps: list[Step] = []
    places = [0] if state.began is not None and _is_at_work(course) else []
    departures = state.departures
    ready = max((time for index, time in releases.items() if index < ahead), default=-math.inf)
    if state.began is not None and ready > -math.inf:
        steps.append(Step("release", _goods_ready(problem, state.place, ready), state.place, ahead - 1))
    elif state.began is None and route.departure is None:
        departures = Window(max(departures.opens, ready), departures.closes)
    for index in range(ahead, len(calls)):
        (kind, place, _), leg = calls[index], legs[index]
        steps.append(Step("drive", Drive(leg.free_time / vehicle.speed_factor, leg.changes, leg.speeds), place, index))
        cut_off = [Step("cut-off", deadline(cut_offs[index]), place, index)] if index in cut_offs else []
        if kind == "end":
            if (opens := first_return(problem, vehicle)) > -math.inf:
                steps.append(Step("opening", wait_until(opens), place, index))
            steps += cut_off
            break
        if isinstance(place, Depot):
            work = Task(problem.unloading_hours(place) or ANY_TIME, vehicle.unload_time)
        else:
            work = loading(problem, problem.supplier(place.id))
            if place.setup and not _is_same_gate(calls[index - 1], place):
                steps.append(Step("setup", Task(ANY_TIME, place.setup), place, index))
        places.append(len(steps))
        if cut_off:
            # The goods are in when the unloading starts, so after any break and any wait for the depot to open.
            steps += Step("opening", _opening(work.windows), place, index), *cut_off
        steps.append(Step("work", work, place, index))
        places.append(len(steps))
        if index in releases:
            steps.append(Step("release", _goods_ready(problem, place, releases[index]), place, index))
    actions = tuple(step.action for step in steps)
    itinerary = Itinerary(actions, departures, problem.working_hours(vehicle).closes, None, tuple(places))
    return _with_driver(problem, course, itinerary), steps


def loading(problem: Problem, supplier: Supplier) -> Task:
    windows = problem.start_windows(supplier)
    task = Task(windows or ANY_TIME, supplier.service)
    return task.with_grace(supplier.grace) if windows and supplier.grace else task


def _opening(windows: tuple[Window, ...]) -> Task:
    """The wait for these hours. Lateness is left to the work that follows."""
    return Task((*windows[:-1], Window(windows[-1].opens, math.inf)), 0.0)


def _goods_ready(problem: Problem, place: Place, ready: float) -> Task:
    """The wait until goods are ready and the depot is open. It is late if the depot has closed by then for good."""
    opens, closes = hours_at(problem, place, ready) if isinstance(place, Depot) else ANY_TIME[0]
    return wait_until(max(ready, opens)) if ready <= closes + TOLERANCE else Task((Window(ready, closes),), 0.0)


def _is_same_gate(before: Call, supplier: Supplier) -> bool:
    is_job = isinstance(before.place, Supplier) and supplier.position is not None
    return before.place is supplier or (is_job and before.place.position == supplier.position)


def _is_at_work(course: Course) -> bool:
    """Whether a van under way has got beyond its start, so that its driver may rest before going on."""
    return course.calls[course.ahead - 1].kind != "start"


def _trip_hours(problem: Problem, course: Course) -> tuple[dict[int, float], dict[int, float]]:
    """By the index of a call: when a trip may leave it, and by when one must start to unload there."""
    releases, cut_offs = {}, {}
    for first, last, stops in stretches(course.calls):
        if last < course.ahead:
            continue
        has_left = first < course.ahead and course.state.is_mid_trip
        if has_left:
            stops = [call.place for call in course.calls[course.ahead : last] if isinstance(call.place, Supplier)]
        timed = [stop for stop in stops if stop.ready_at_depot is not None or stop.due_at_depot is not None]
        hours = [problem.trip_hours(problem.supplier(stop.id)) for stop in timed]
        if not has_left and (ready := max((one.opens for one in hours), default=-math.inf)) > -math.inf:
            releases[first] = ready
        if (due := min([course.state.due if has_left else math.inf, *(one.closes for one in hours)])) < math.inf:
            cut_offs[last] = due
    return releases, cut_offs


def _with_driver(problem: Problem, course: Course, itinerary: Itinerary) -> Itinerary:
    """Adds the longest shift and the break, which count from when the van first left."""
    vehicle, began = course.vehicle, course.state.began
    worked = 0.0 if began is None else itinerary.departures.opens - began
    itinerary = itinerary._replace(longest=no_limit(vehicle.longest_shift) - worked)
    rest = problem.break_of(vehicle)
    if rest is None or course.state.rested:
        return itinerary
    window = rest.since_departure or Window(rest.window.opens, rest.due)
    if began is None:
        task = Task((window,), rest.length)
        if rest.since_departure:
            return itinerary._replace(rest=task, rest_is_relative=True)
        return itinerary._replace(rest=task, rest_waived_from=rest.due)
    hours = break_hours(problem, vehicle, began)
    return itinerary._replace(rest=Task((hours,), rest.length)) if hours else itinerary


def with_break(steps: list[Step], course: Course, rest: Task | None, rest_before: int | None) -> list[Step]:
    """The steps in the order of driving. A break belongs to the call of the step before it."""
    if rest is None or rest_before is None:
        return steps
    call = steps[rest_before - 1].call if rest_before else course.ahead - 1
    return [*steps[:rest_before], Step("break", rest, course.calls[call].place, call), *steps[rest_before:]]
