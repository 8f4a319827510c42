"""A second reading of the rules, which shares no code with the evaluator or the kernels.

It drives a route for every whole-minute departure and every place of the break at once. So what it accepts keeps
the rules, though the best departure may lie between two minutes. `standing` reads the log of a day under way.
"""

import math
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tdvrp.model import Depot, Supplier
from tests.solver.standing import SLACK, is_depot, next_open, standing_of

NEVER = 1e6


class Timed(NamedTuple):
    grace: float
    duration: float
    distance: float


def slow_day(day):
    """The day on which a plan that keeps the safety margin is still on time, as docs/analysis.md gives it."""
    spare = 26 * day.safety

    def sooner(opens, closes, share):
        return closes - min(spare, max(closes - opens, 0) * share)

    def slower(vehicle):
        opens, closes = day.working_hours(vehicle)
        speed = vehicle.speed_factor / (1 + day.safety / 10)
        return replace(vehicle, speed_factor=speed, shift=(opens, sooner(opens, closes, 0.1)))

    def stricter(stop):
        loading, due = stop.service * day.finish_by_closing, day.trip_hours(stop).closes
        windows = [(opens, sooner(opens + loading, closes, 0.5)) for opens, closes in day.opening_hours(stop)]
        cut_off = sooner(day.horizon.opens, due, 0.5) if due < math.inf else None
        return replace(stop, windows=windows, due_at_depot=cut_off)

    return replace(day, fleet=map(slower, day.fleet), suppliers=map(stricter, day.suppliers), safety=0)


class Van:
    """One vehicle on a day without zones, with its legs. It goes on from where its log leaves it."""

    def __init__(self, day, vehicle, number=1):
        self.day, self.vehicle, self.number = day, vehicle, number
        self.standing = standing_of(day, vehicle, number)
        self.hours, self.rest = day.working_hours(vehicle), day.break_of(vehicle)
        self.start, self.end = self.standing.place, day.end_of(vehicle)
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
        speeds = np.tile(speeds, 4)
        if self.day.under_way:
            pace, edges = self.day.under_way.pace, np.union1d(times, self.day.under_way.pace.changes)
            speeds = speeds[np.searchsorted(times, edges[:-1], "right") - 1] * list(map(pace.factor_at, edges[:-1]))
            times = edges
        return km, minutes / self.vehicle.speed_factor, times, np.append(0, np.cumsum(np.diff(times) * speeds))

    def has_room(self, stops, has_left=False):
        """Whether one trip can carry the goods of these stops. What is on board already needs no more room."""
        day, room = self.day, np.add(self.day.capacity(self.vehicle), SLACK)
        load = self.standing.load * has_left
        for stop in self.standing.carried if has_left else stops:
            load = load + day.delivered(stop)
        fits = has_left or (load <= room).all()
        for stop in stops:
            load = load + day.collected(stop) - day.delivered(stop)
            fits &= ((load <= room) | np.equal(day.collected(stop), 0)).all()
        return bool(fits)

    def may_make(self, calls):
        """Whether these stops and depot calls keep the rules that have nothing to do with time or distance."""
        vehicle, trips = self.vehicle, trips_of(calls)
        stops = [stop for trip in trips for stop in trip]
        allowed = self.day.unloading_depots(vehicle)
        standing, has_left = self.standing, bool(self.standing.trip)
        can_load = is_depot(self.start) and not has_left
        ends_laden = any(stop.collects for stop in trips[-1]) or (standing.has_goods and len(trips) == 1)
        return (
            standing.may_go
            and all(call in allowed for call in calls if isinstance(call, Depot))
            and (can_load or all(stop in standing.carried for stop in trips[0] if stop.delivers))
            and not any(stop in standing.carried for trip in trips[1:] for stop in trip)
            and (self.end in allowed or not ends_laden)
            and standing.trips + sum(map(bool, trips[has_left:])) <= max(vehicle.trips or math.inf, standing.trips)
            and len(standing.served) + len(stops) <= (vehicle.max_stops or math.inf)
            and all(stop.needs <= vehicle.features for stop in stops)
            and all(self.has_room(trip, has_left and not number) for number, trip in enumerate(trips) if trip)
        )

    def timed(self, calls, departure=None):
        """The timing with least grace, then the shortest; None if every one breaks a rule."""
        places = [self.start, *calls, self.end or calls[-1]]
        distance = sum(self.leg(*ends)[0] for ends in pairwise([*self.standing.visited, *places]))
        if distance > (self.vehicle.max_distance or NEVER) + SLACK:
            return None
        closes, trips = self.hours.closes, iter(trips_of(calls))
        ready, due = self._hours_of(next(trips))
        due, clocks = min(due, self.standing.due), self._setting_out(ready, departure)
        for before, call in zip(places, calls, strict=False):
            clocks.drive(*self.leg(before, call)[1:])
            if isinstance(call, Supplier):
                is_same_gate = isinstance(before, Supplier) and before.position == call.position
                clocks.time += 0 if is_same_gate else call.setup
                clocks.work(self.day.start_windows(call), call.service, call.grace)
            else:
                clocks.work(self.day.unloading_hours(call), self.vehicle.unload_time, start_by=due)
                ready, due = self._hours_of(next(trips))
                clocks.time = np.maximum(clocks.time, min(next_open(self.day, call, ready), NEVER))
            if not clocks.forget_the_late(closes):
                return None
        clocks.drive(*self.leg(*places[-2:])[1:])
        if is_depot(self.end):
            clocks.wait_for(self.day.unloading_hours(self.end))
        clocks.arrive_by(min(due, closes))
        best = clocks.best(self.vehicle.longest_shift or NEVER / 2)
        return best and Timed(*best, distance)

    def _setting_out(self, ready, departure):
        """The clocks of a van that drives off with goods that are `ready`."""
        standing, (opens, closes) = self.standing, self.hours
        if standing.began is None:
            first = max(opens, standing.free, ready)
            clocks = Clocks(np.arange(first, closes + SLACK) if departure is None else np.array([departure]), self.rest)
            clocks.wait_for(self.day.unloading_hours(self.start) if is_depot(self.start) else ())
            clocks.time[0, (clocks.time[0] > clocks.departures + SLACK) | (clocks.departures < first - SLACK)] = NEVER
            return clocks
        clocks = Clocks(np.array([standing.began]), self.rest if standing.owes_break else None)
        clocks.time[0] = standing.free
        if standing.may_rest_here:
            clocks.offer_rest()
        if not standing.trip:
            clocks.time = np.maximum(clocks.time, min(next_open(self.day, self.start, ready), NEVER))
        return clocks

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

    def wait_for(self, windows, grace=0):
        if windows:
            start = np.full_like(self.time, NEVER)
            for opens, closes in [*windows[:-1], (windows[-1].opens, windows[-1].closes + grace)]:
                inside = np.maximum(self.time, opens)
                start = np.minimum(start, np.where(inside <= closes + SLACK, inside, NEVER))
            self.time, self.grace = start, self.grace + np.maximum(start - windows[-1].closes, 0)

    def work(self, windows, length, grace=0, start_by=NEVER):
        self.offer_rest()
        self.wait_for(windows, grace)
        self.arrive_by(start_by)
        self.time = self.time + length
        self.offer_rest()

    def offer_rest(self):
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
