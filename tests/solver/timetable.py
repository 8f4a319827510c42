"""A second reading of the rules, which shares no code with the evaluator or the kernels.

It drives a route for every whole-minute departure and every place of the break at once. So what it accepts keeps
the rules, though the best departure may lie between two minutes.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tdvrp.model import Depot, Supplier

NEVER = 1e6
SLACK = 1e-5


class Timed(NamedTuple):
    grace: float
    duration: float
    distance: float


class Van:
    """A vehicle type on a day without zones, with its legs."""

    def __init__(self, day, vehicle):
        self.day, self.vehicle = day, vehicle
        self.hours, self.rest = day.working_hours(vehicle), day.break_of(vehicle)
        self.start, self.end = day.start_of(vehicle), day.end_of(vehicle)
        self._legs = {}

    def leg(self, origin, target):
        """Its km, its free-flow minutes, and the free-flow minutes covered by each of a list of times."""
        key = self.day.number_of(origin), self.day.number_of(target)
        if key not in self._legs:
            self._legs[key] = self._measure(origin, target, key)
        return self._legs[key]

    def _measure(self, origin, target, cell):
        roads, curve = self.day.roads, self.day.traffic.curves[0]
        table = roads.table_for(self.vehicle.profile)
        if table:
            km, minutes = table.distance[cell], table.time[cell]
        else:
            km = math.dist(origin.position, target.position) * roads.detour
            minutes = km * 60 / roads.speed
        daily = sorted({0, *curve.changes, *(table.period_changes if table else ())})
        speeds = np.array([curve.factors[sum(change <= time for change in curve.changes)] for time in daily])
        if table and table.period_changes and 0 < minutes < math.inf:
            periods = [sum(change <= time for change in table.period_changes) for time in daily]
            speeds *= [minutes / table.period_times[period][cell] for period in periods]
        times = np.array([*(time + 1440 * day for day in range(4) for time in daily), 100 * NEVER])
        return (
            km,
            minutes / self.vehicle.speed_factor,
            times,
            np.append(0, np.cumsum(np.diff(times) * np.tile(speeds, 4))),
        )

    def has_room(self, stops):
        """Whether one trip can carry the goods of these stops."""
        day = self.day
        load = np.sum([day.delivered(stop) for stop in stops], axis=0)
        changes = [np.subtract(day.collected(stop), day.delivered(stop)) for stop in stops]
        return bool((np.cumsum([load, *changes], axis=0) <= np.add(day.capacity(self.vehicle), SLACK)).all())

    def may_make(self, calls):
        """Whether these stops and depot calls keep the rules that have nothing to do with time or distance."""
        vehicle, trips = self.vehicle, trips_of(calls)
        stops = [stop for trip in trips for stop in trip]
        allowed = self.day.unloading_depots(vehicle)
        return (
            all(call in allowed for call in calls if isinstance(call, Depot))
            and not (self.start.is_home and any(stop.delivers for stop in trips[0]))
            and not ((self.end is None or self.end.is_home) and any(stop.collects for stop in trips[-1]))
            and sum(map(bool, trips)) <= (vehicle.trips or math.inf)
            and len(stops) <= (vehicle.max_stops or math.inf)
            and all(stop.needs <= vehicle.features for stop in stops)
            and all(self.has_room(trip) for trip in trips if trip)
        )

    def timed(self, calls, departure=None):
        """The timing with least grace, then the shortest; None if every one breaks a rule."""
        places = [self.start, *calls, self.end or calls[-1]]
        distance = sum(self.leg(*ends)[0] for ends in pairwise(places))
        if distance > (self.vehicle.max_distance or NEVER) + SLACK:
            return None
        opens, closes = self.hours
        departures = np.arange(opens, closes + SLACK) if departure is None else np.array([departure])
        trips = iter(trips_of(calls))
        ready, due = self._hours_of(next(trips))
        clocks = Clocks(departures[departures >= max(opens, ready) - SLACK], self.rest)
        for before, call in zip(places, calls, strict=False):
            clocks.drive(*self.leg(before, call)[1:])
            if isinstance(call, Supplier):
                is_same_gate = isinstance(before, Supplier) and before.position == call.position
                clocks.time += 0 if is_same_gate else call.setup
                clocks.work(self.day.start_windows(call), call.service, call.grace)
            else:
                clocks.arrive_by(due)
                clocks.work(self.day.unloading_hours(call), self.vehicle.unload_time)
                ready, due = self._hours_of(next(trips))
                clocks.time = np.maximum(clocks.time, ready)
            if not clocks.forget_the_late(closes):
                return None
        clocks.drive(*self.leg(*places[-2:])[1:])
        clocks.arrive_by(min(due, closes))
        best = clocks.best(self.vehicle.longest_shift or NEVER / 2)
        return best and Timed(*best, distance)

    def _hours_of(self, trip):
        hours = [(-NEVER, NEVER), *map(self.day.trip_hours, trip)]
        return max(opens for opens, _ in hours), min(closes for _, closes in hours)


def trips_of(calls):
    trips = [[]]
    for call in calls:
        if isinstance(call, Depot):
            trips.append([])
        else:
            trips[-1].append(call)
    return trips


class Clocks:
    """The time now, with a column for each departure. Row 0 has not rested; each other row rested somewhere."""

    def __init__(self, departures, rest):
        self.departures, self.rest = departures, rest
        self.time, self.grace = departures[None, :].astype(float), np.zeros((1, len(departures)))

    def drive(self, minutes, times, covered):
        self.time = np.interp(np.interp(self.time, times, covered) + minutes, covered, times)

    def arrive_by(self, deadline):
        self.time = np.where(self.time <= deadline + SLACK, self.time, NEVER)

    def work(self, windows, length, grace=0):
        self._offer_rest()
        if windows:
            start = np.full_like(self.time, NEVER)
            for opens, closes in [*windows[:-1], (windows[-1].opens, windows[-1].closes + grace)]:
                inside = np.maximum(self.time, opens)
                start = np.minimum(start, np.where(inside <= closes + SLACK, inside, NEVER))
            self.time, self.grace = start, self.grace + np.maximum(start - windows[-1].closes, 0)
        self.time = self.time + length
        self._offer_rest()

    def _offer_rest(self):
        if not (rest := self.rest):
            return
        opens, due = rest.window.opens, rest.window.closes - rest.length
        if rest.after:
            opens, due = self.departures + rest.after * 2 / 3, self.departures + rest.after
        start = np.maximum(self.time[0], opens)
        self.time = np.vstack([self.time, np.where(start <= due + SLACK, start + rest.length, NEVER)])
        self.grace = np.vstack([self.grace, self.grace[0]])

    def forget_the_late(self, closes):
        alive = (self.time <= closes + SLACK).any(axis=0)
        self.departures, self.time, self.grace = self.departures[alive], self.time[:, alive], self.grace[:, alive]
        return alive.any()

    def best(self, longest):
        duration = self.time - self.departures
        allowed = duration <= longest + SLACK
        if (rest := self.rest) and rest.after:
            allowed[0] &= duration[0] <= rest.after + SLACK
        elif rest:
            due = rest.window.closes - rest.length
            allowed[0] &= (self.time[0] <= due + SLACK) | (self.departures >= due - SLACK)
        if not allowed.any():
            return None
        grace = self.grace[allowed].min()
        return float(grace), float(duration[allowed & (self.grace <= grace + SLACK)].min())
