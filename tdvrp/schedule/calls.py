"""A route as the places that it calls at, in order, and the legs between them."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tdvrp.model import ActivityKind, Depot, Done, Place, Problem, Route, Supplier, VehicleType
from tdvrp.model.legs import Legs
from tdvrp.schedule.depots import hours_at, unloads_at_end
from tdvrp.schedule.start import StartState, earliest_move, log_of, logged_places
from tdvrp.schedule.turnaround import turned_around


class Call(NamedTuple):
    """An activity without its times. One in the past has `done`; a break is a call only then."""

    kind: ActivityKind
    place: Place
    done: Done | None = None


class Leg(NamedTuple):
    """The way to a call. Where there is no road it counts as nothing."""

    distance: float = 0.0
    free_time: float = 0.0
    changes: tuple[float, ...] = ()
    speeds: tuple[float, ...] = (1.0,)
    has_road: bool = True


class Course(NamedTuple):
    """A route's whole day before it is timed. The van drives on from `calls[ahead - 1]`; `legs` match `calls`."""

    route: Route
    vehicle: VehicleType
    state: StartState
    calls: Sequence[Call]
    ahead: int
    legs: Sequence[Leg] = ()

    @property
    def goes_on(self) -> bool:
        """Whether anything is left to time. A van out of service ends where it is."""
        left = len(self.calls) - self.ahead
        return left > (1 if self.state.is_finished else 0)


_STAYING, _NO_ROAD = Leg(), Leg(has_road=False)


def course_of(problem: Problem, legs: Legs, route: Route, state: StartState) -> Course:
    """The past as logged, then the remaining stops, the depot calls that the route has or needs, and the end."""
    vehicle = problem.vehicle_type(route.vehicle_type)
    logged = logged_places(problem, route)
    past = [Call(done.kind, place, done) for done, place in logged]
    served = {call.place.id for call in past if call.kind == "stop" and call.done and not call.done.failed}
    stops = [problem.supplier(stop) for stop in route.stops if stop not in served]
    if not stops and not past:
        return Course(route, vehicle, state, (), 0)
    if past and past[-1].kind == "end" and not stops:
        return Course(route, vehicle, state, past, len(past))
    if logged:
        logged = turned_around(problem, vehicle, logged, earliest_move(problem, log_of(problem, route)))
    calls = [_going_on(Call(done.kind, place, done)) for done, place in logged] or [Call("start", state.place)]
    ahead, end = len(calls), problem.end_of(vehicle)
    if state.is_finished and not stops:
        return Course(route, vehicle, state, [*calls, Call("end", state.place)], ahead)
    unloads = _unloads(route, state, stops, unloads_at_end(problem, vehicle))
    for after, stop in enumerate([*stops, None]):
        if after in unloads:
            depot = problem.depot_of(unloads[after]) if unloads[after] else None
            ends = calls[-1].place, stop or end
            calls.append(Call("unload", depot or _nearest_depot(problem, legs, vehicle, ends, state.departures.opens)))
        calls.append(Call("stop", stop) if stop else Call("end", end or calls[-1].place))
    return Course(route, vehicle, state, calls, ahead)


def _going_on(call: Call) -> Call:
    """The end of a day is a depot call like any other once the van goes out again."""
    is_at_depot = isinstance(call.place, Depot) and not call.place.is_home
    return call._replace(kind="unload") if call.kind == "end" and is_at_depot else call


def _unloads(route: Route, state: StartState, stops: list[Supplier], ends_unloading: bool) -> dict[int, str]:
    """Depot ids, by the number of remaining stops before the call."""
    unloads = {after - state.stops: depot for after, depot in route.unloads if 0 <= after - state.stops <= len(stops)}
    # A van that has unloaded and gone home fetches new deliveries from the depot that the route names there.
    named = unloads.pop(0, "") if state.has_unloaded else ""
    needs_goods = not state.is_loaded_here and not state.is_mid_trip
    if needs_goods and any(stop.delivers for stop in stops[: min(unloads, default=None)]):
        unloads[0] = named
    if not ends_unloading:
        last_trip = stops[max(unloads, default=0) :]
        if (state.has_goods and not unloads) or any(stop.collects for stop in last_trip):
            unloads[len(stops)] = ""
    return unloads


def _nearest_depot(
    problem: Problem, legs: Legs, vehicle: VehicleType, ends: tuple[Place, Place | None], earliest: float
) -> Depot:
    """The least out of the way between `ends`. One that will have closed, even leaving at `earliest`, comes last."""
    depots, (before, after) = problem.unloading_depots(vehicle), ends
    if len(depots) == 1:
        return depots[0]
    numbers = np.array([problem.number_of(depot) for depot in depots])
    origin = np.array([problem.number_of(before)])
    way = np.where(numbers == origin, 0.0, legs.distance(origin, numbers))
    if after:
        target = np.array([problem.number_of(after)])
        way = way + np.where(numbers == target, 0.0, legs.distance(numbers, target))
    reached = earliest + np.where(numbers == origin, 0.0, legs.free_time(origin, numbers)) / vehicle.speed_factor
    is_closed = [time > hours_at(problem, depot, time).closes for depot, time in zip(depots, reached, strict=True)]
    return depots[int(np.lexsort((way, is_closed, np.isinf(way)))[0])]


def measured(problem: Problem, legs_of: dict[str, Legs], courses: list[Course]) -> list[Course]:
    """The courses with their legs. All are measured in one go, since a call into numpy costs as much as many legs."""
    by_profile = defaultdict(list)
    for index, course in enumerate(courses):
        if course.calls:
            by_profile[course.vehicle.profile].append(index)
    courses = list(courses)
    for profile, indexes in by_profile.items():
        tour = np.array([problem.number_of(call.place) for index in indexes for call in courses[index].calls])
        legs, first = _legs_along(legs_of[profile], tour), 0
        for index in indexes:
            count = len(courses[index].calls)
            courses[index] = courses[index]._replace(legs=[_STAYING, *legs[first : first + count - 1]])
            first += count
    return courses


def _legs_along(legs: Legs, tour: np.ndarray) -> list[Leg]:
    ends = tour[:-1], tour[1:]
    classes, class_of_leg = np.unique(legs.speed_class(*ends), return_inverse=True)
    speeds = [tuple(row) for row in legs.speeds(classes).tolist()]
    columns = legs.distance(*ends), legs.free_time(*ends), class_of_leg, ends[0] == ends[1]
    return [
        _STAYING if stays else Leg(way, time, legs.changes, speeds[index]) if way + time < math.inf else _NO_ROAD
        for way, time, index, stays in zip(*(column.tolist() for column in columns), strict=True)
    ]


def stretches(calls: Sequence[Call]) -> Iterator[tuple[int, int, list[Supplier]]]:
    """From each start or depot call to the next: their indexes, and the stops between. With a stop it is a trip."""
    edges = [0, *(index for index, call in enumerate(calls[1:-1], 1) if call.kind == "unload"), len(calls) - 1]
    for first, last in pairwise(edges):
        between = (call.place for call in calls[first:last] if call.kind == "stop")
        yield first, last, [place for place in between if isinstance(place, Supplier)]
