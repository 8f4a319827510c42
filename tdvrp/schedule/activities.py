"""A timed course as activities, with the load at each, and the route's figures."""

from __future__ import annotations

import math
import operator
from dataclasses import replace
from typing import Any, NamedTuple

from tdvrp.model import ActivityKind, Depot, Load, Place, Problem, Supplier
from tdvrp.schedule.calls import Course, stretches
from tdvrp.schedule.depots import unloads_at_end
from tdvrp.schedule.itinerary import Step, loading
from tdvrp.schedule.results import Activity, Rest, RouteSchedule, Stop
from tdvrp.schedule.start import really_collected
from tdvrp.schedule.steps import Task


class _Goods(NamedTuple):
    """What happens to the load at one call, and the trip that the call belongs to."""

    load: Load
    taken_on: Load
    put_down: Load
    trip: int


class _Punctuality(NamedTuple):
    late: float
    grace: float
    spare: float


def route_schedule(problem: Problem, course: Course, steps: list[Step], times: list[float]) -> RouteSchedule:
    """The route without its violations. `times` says when each step is reached, and lastly when the last ends."""
    route, vehicle = course.route, course.vehicle
    if not course.calls:
        start = problem.working_hours(vehicle).opens
        return RouteSchedule(
            route=route, vehicle=vehicle, stops=(), depart=start, back=start, distance=0.0, driving=0.0,
            waiting=0.0, cost=0.0, rest=None, violations=(),
        )  # fmt: skip
    goods = _goods(problem, course)
    activities = _past(problem, course, goods, times[0])
    if not course.goes_on:
        times = [activities[-1].leave]
    activities += _ahead(problem, course, goods, steps, times)
    depart, back = activities[0].leave, activities[-1].arrive
    distance, driving = sum(leg.distance for leg in course.legs), sum(one.driving for one in activities)
    occupied = sum(one.setup + one.leave - one.held - one.start for one in activities[1:-1])
    stops, rest = _stops(activities)
    if course.state.began is not None:
        by_id = {stop.id: stop for stop in stops}
        stops = tuple(by_id[stop] for stop in route.stops)
    time_cost = vehicle.hourly_cost * (back - depart) / 60
    grace_cost = problem.late_price * sum(one.grace for one in activities)
    waiting = back - depart - driving - occupied
    return RouteSchedule(
        route=route,
        vehicle=vehicle,
        stops=stops,
        depart=depart,
        back=back,
        distance=distance,
        driving=driving,
        waiting=waiting if waiting > 1e-9 else 0.0,
        cost=vehicle.fixed_cost + vehicle.distance_cost * distance + time_cost + grace_cost,
        rest=rest if rest and rest.stop_index < len(stops) else None,
        violations=(),
        activities=tuple(activities),
    )


def _goods(problem: Problem, course: Course) -> list[_Goods]:
    """A trip leaves with all its deliveries on board, and puts down at its closing depot whatever is left."""
    calls, nothing = course.calls, (0.0,) * len(problem.units)
    goods: list[_Goods] = []
    load, trips = nothing, 0
    for first, last, stops in stretches(calls):
        on_board = {stop.id: stop for stop in stops if stop.deliver or stop.deliver_counts}
        if (left_as := calls[first].done) and left_as.deliveries:
            on_board |= {one: problem.supplier(one) for one in left_as.deliveries if one in problem.numbers}
        due = {one: problem.delivered(stop) for one, stop in on_board.items()}
        collected, left = nothing, _total(nothing, due)
        goods.append(_Goods(left, left, load, max(trips, 1)))
        load, trips = left, trips + bool(stops)
        for kind, place, done in calls[first + 1 : last]:
            taken_on = put_down = nothing
            if kind == "stop" and isinstance(place, Supplier):
                taken_on = really_collected(problem, place, done)
                if place.id in due and not (done and done.failed):
                    put_down = due.pop(place.id)
                    left = _less(left, put_down) if due else nothing
                collected = tuple(map(operator.add, collected, taken_on))
                load = collected if left is nothing else tuple(map(operator.add, collected, left))
            goods.append(_Goods(load, taken_on, put_down, max(trips, 1)))
    end = calls[-1].place
    is_barred = end is problem.end_of(course.vehicle) and not unloads_at_end(problem, course.vehicle)
    if isinstance(end, Depot) and not end.is_home and not is_barred:
        return [*goods, _Goods(nothing, nothing, load, max(trips, 1))]
    return [*goods, _Goods(load, nothing, nothing, max(trips, 1))]


def _total(nothing: Load, loads: dict[str, Load]) -> Load:
    return tuple(map(math.fsum, zip(*loads.values(), strict=True))) if loads else nothing


def _less(load: Load, part: Load) -> Load:
    return tuple(max(amount - taken, 0.0) for amount, taken in zip(load, part, strict=True))


def _past(problem: Problem, course: Course, goods: list[_Goods], departure: float) -> list[Activity]:
    """The logged activities as they are; on a day that has not begun, the start."""
    activities: list[Activity] = []
    for index, (kind, place, done) in enumerate(course.calls[: course.ahead]):
        fields: dict[str, Any] = dict.fromkeys(("arrive", "start", "leave"), departure)
        if done:
            fields = {"arrive": done.arrive, "start": done.start, "leave": done.leave, "failed": done.failed}
            leg = course.legs[index]
            if leg.free_time or leg.distance:
                fields |= {"distance": leg.distance, "driving": max(done.arrive - activities[-1].leave, 0.0)}
            if kind == "stop" and isinstance(place, Supplier) and not done.failed:
                fields |= _punctuality(loading(problem, place), done.start)._asdict()
        activities.append(Activity(kind=kind, place=place, is_past=bool(done), **fields, **goods[index]._asdict()))
    return activities


def _punctuality(task: Task, time: float) -> _Punctuality:
    spare = task.spare(time)
    return _Punctuality(0.0, 0.0, spare) if spare else _Punctuality(task.lateness(time), task.grace_used(time), 0.0)


def _ahead(
    problem: Problem, course: Course, goods: list[_Goods], steps: list[Step], times: list[float]
) -> list[Activity]:
    activities: list[Activity] = []
    nothing, on_board = (0.0,) * len(problem.units), goods[course.ahead - 1].load
    # The way to a call belongs to the first activity there.
    arrive, driving, distance, setup, cut_off = times[0], 0.0, 0.0, 0.0, math.inf

    def add(
        kind: ActivityKind, place: Place, goods: _Goods, start: float, leave: float, punctuality: _Punctuality
    ) -> None:
        load, taken_on, put_down, trip = goods
        late, grace, spare = punctuality
        activities.append(
            Activity(
                kind=kind, place=place, arrive=arrive, start=start, leave=leave, load=load, taken_on=taken_on,
                put_down=put_down, distance=distance, trip=trip, late=late, grace=grace, driving=driving, setup=setup,
                spare=spare if kind == "break" else max(min(spare, cut_off), 0.0),
            )
        )  # fmt: skip

    for (role, action, place, call), time, end in zip(steps, times, times[1:], strict=False):
        if not isinstance(action, Task):
            arrive, driving, distance, cut_off = end, end - time, course.legs[call].distance, math.inf
        elif role == "setup":
            setup = action.length
        elif role == "opening":
            arrive = end if course.calls[call].kind == "end" else arrive
        elif role == "cut-off":
            cut_off = action.windows[0].closes - time
        elif role == "release":
            if activities:
                activities[-1] = replace(activities[-1], leave=end, held=end - time)
        else:
            kind, here = course.calls[call].kind, goods[call]
            if role == "break":
                kind, here = "break", _Goods(on_board, nothing, nothing, here.trip)
            add(kind, place, here, action.start(time), end, _punctuality(action, time))
            arrive, driving, distance, setup, on_board = end, 0.0, 0.0, 0.0, here.load
    if course.ahead < len(course.calls):
        spare = problem.working_hours(course.vehicle).closes - arrive
        add("end", course.calls[-1].place, goods[-1], arrive, arrive, _Punctuality(0.0, 0.0, spare))
    return activities


def _stops(activities: list[Activity]) -> tuple[tuple[Stop, ...], Rest | None]:
    """The calls at suppliers, each with the break that is taken there."""
    stops: list[Stop] = []
    rest = None
    for index, one in enumerate(activities):
        if one.kind == "break":
            at_depot = isinstance(one.place, Depot)
            is_before = not stops if at_depot else activities[index - 1].place is not one.place
            stop_index = len(stops) if is_before else max(len(stops) - 1, 0)
            end = one.leave - one.held
            rest = Rest(stop_index=stop_index, before_loading=is_before, start=one.start, end=end, at_depot=at_depot)
        elif one.kind == "stop" and not one.failed and isinstance(one.place, Supplier):
            before, after = activities[index - 1], activities[min(index + 1, len(activities) - 1)]
            first = before if before.kind == "break" and before.place is one.place else one
            last = after if after.kind == "break" and after.place is one.place else one
            stops.append(
                Stop(
                    supplier=one.place, distance=first.distance, arrive=first.arrive, start=one.start,
                    leave=last.leave, late=one.late, load=(one.load[0], one.load[1]),
                )
            )  # fmt: skip
    return tuple(stops), rest
