"""For `timetable`: where a van stands after its log, read from docs/rules.md with no code of the evaluator."""

import math
from dataclasses import dataclass, field

import numpy as np

from tdvrp.model import Depot

SLACK = 1e-5


@dataclass
class Standing:
    """A van between its past and the rest of its day. In the morning it has not `began`."""

    place: object
    free: float
    load: np.ndarray  # on board and bound for a depot
    began: float | None = None
    may_go: bool = True
    owes_break: bool = True
    may_rest_here: bool = False
    has_goods: bool = False
    due: float = math.inf
    trip: list = field(default_factory=list)  # the log's stops since the last depot
    carried: list = field(default_factory=list)
    served: list = field(default_factory=list)
    trips: int = 0
    visited: list = field(default_factory=list)


def is_depot(place):
    return isinstance(place, Depot) and not place.is_home


def next_open(day, place, time):
    """The first moment from `time` on at which the place is open; infinite if there is none."""
    windows = day.unloading_hours(place) if is_depot(place) else ()
    moments = (max(time, opens) for opens, closes in windows if time <= closes + SLACK)
    return min(moments, default=math.inf) if windows else time


def standing_of(day, vehicle, number):
    now = day.under_way.now if day.under_way else -math.inf
    van = Standing(day.start_of(vehicle), now, np.zeros(len(day.units)))
    van.may_go = vehicle.available and number <= (math.inf if vehicle.count is None else vehicle.count)
    log = day.under_way and day.under_way.log_of(vehicle.name, number)
    if log:
        van.free = max(now, log.free_from or now)
        van.may_go &= not log.out_of_service
    if log and log.done:
        _read_goods(day, van, log)
        _read_times(day, vehicle, van, log.done)
    return van


def _read_goods(day, van, log):
    places, loaded = {place.id: place for place in day.places}, ()
    for done in log.done:
        van.place = places[done.id]
        van.visited.append(van.place)
        if done.kind == "stop":
            van.trips += not van.trip
            van.trip.append(done)
            van.served += [van.place] * (not done.failed)
        elif done.kind != "break" and is_depot(van.place):
            van.trip, loaded = [], done.deliveries or ()
    for done in (done for done in van.trip if not done.failed):
        ordered, real = day.collected(places[done.id]), done.load or ()
        van.load += [*real, *ordered[len(real) :]]
        van.has_goods |= places[done.id].collects
        van.due = min(van.due, day.trip_hours(places[done.id]).closes)
    left_with = {*loaded, *(done.id for done in van.trip)} if van.trip or log.out_of_service else ()
    for stop in (one for one in day.suppliers if one.id in left_with and one.delivers and one not in van.served):
        if day.is_active(stop):
            van.carried.append(stop)
        else:
            van.load, van.has_goods = van.load + day.delivered(stop), True


def _read_times(day, vehicle, van, done):
    earliest, last, rest = van.free, done[-1], day.break_of(vehicle)
    van.began, van.may_rest_here, free = done[0].leave, len(done) > 1, last.leave
    has_ended = last.kind == "end"
    if has_ended and is_depot(van.place) and (done[-2].id != last.id or len(done) == 2):
        free = last.arrive + vehicle.unload_time
    van.owes_break = rest is not None and all(one.kind != "break" for one in done)
    if van.owes_break:
        opens, due = rest.window.opens, rest.window.closes - rest.length
        if rest.after:
            opens, due = van.began + rest.after * 2 / 3, van.began + rest.after
        if van.began >= due or (max(free, earliest) > due + SLACK and not has_ended):
            van.owes_break = False
        elif max(free, earliest) > due + SLACK:
            van.owes_break = False
            if last.arrive <= due + SLACK < free:
                rested = max(last.arrive, opens) + rest.length
                van.may_go &= next_open(day, van.place, rested) <= min(rested, _due_on_return(day, done)) + SLACK
                free = rested + vehicle.unload_time
            else:
                free = max(free, opens) + rest.length
    van.free = next_open(day, van.place, earliest) if has_ended and earliest > free else max(free, earliest)
    van.may_go &= van.free < math.inf


def _due_on_return(day, done):
    due = math.inf
    for one in done:
        if one.kind == "unload":
            due = math.inf
        elif one.kind == "stop" and not one.failed:
            due = min(due, day.trip_hours(day.supplier(one.id)).closes)
    return due
