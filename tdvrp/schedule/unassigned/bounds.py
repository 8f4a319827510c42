"""Proof that a vehicle cannot serve a supplier, whatever else is on its route.

A trip to the supplier alone proves nothing, since a way past other places may be quicker, or the only one. So the
trip is timed again without a break, on drives that no way can beat.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cache, cached_property
from typing import Literal, NamedTuple

import numpy as np

from tdvrp.model import TOLERANCE, Place, Problem, Supplier, VehicleType, Window
from tdvrp.model.legs import Legs
from tdvrp.schedule.depots import unloads_at_end
from tdvrp.schedule.itinerary import loading
from tdvrp.schedule.results import Rule
from tdvrp.schedule.start import StartState
from tdvrp.schedule.steps import ANY_TIME, Drive, Task, deadline
from tdvrp.schedule.timing import Itinerary, Steps, best_timing, drive_through

Measure = Literal["time", "distance"]
# Searching a larger table would hold up every edit; there, drives count as nothing.
_MOST_PLACES = 2500
_ROWS_AT_ONCE = 64
# Minutes. A bound adds its times up in another order than a route does.
_ROUNDING = 0.01


class Overrun(NamedTuple):
    """Minutes after a supplier's closing, and after the end of the van's day."""

    late: float
    overtime: float


class Bounds:
    """The least drives of one day, worked out when first needed."""

    def __init__(self, problem: Problem, legs_of: dict[str, Legs]) -> None:
        self._problem, self._legs_of = problem, legs_of
        self._matrices: dict[tuple[str, Measure], np.ndarray] = {}
        self._known: dict[tuple[object, ...], np.ndarray] = {}

    def obstacle(self, vehicle: VehicleType, state: StartState, supplier: Supplier) -> Rule | None:
        """A rule that every route of this vehicle to this supplier breaks, if one can be shown."""
        problem, place = self._problem, self._problem.numbers[supplier.id]
        depots, end = problem.unloading_depots(vehicle), problem.end_of(vehicle)
        loads_first = supplier.delivers and not state.is_loaded_here and supplier.id not in state.carried
        unloads_last = supplier.collects and not unloads_at_end(problem, vehicle)

        def there_and_back(measure: Measure) -> tuple[float, float]:
            there = self._least(vehicle, measure, [state.place], by_depot=loads_first)[place]
            if end is None:
                return there, self._least(vehicle, measure, depots, backwards=True)[place] if unloads_last else 0.0
            return there, self._least(vehicle, measure, [end], backwards=True, by_depot=unloads_last)[place]

        there, back = there_and_back("time")
        if there + back == math.inf:
            return "no road"
        if vehicle.max_distance and state.distance + sum(there_and_back("distance")) > vehicle.max_distance + TOLERANCE:
            return "distance"
        ready, due = problem.trip_hours(supplier)
        to_depot = self._least(vehicle, "time", [*depots, *filter(None, [end])], backwards=True)[place]
        first, last = state.departures
        rule = self._time_rule(vehicle, supplier, state.departures, state.began, (there, to_depot, back), due)
        if rule or ready <= first or state.is_mid_trip:
            return rule
        # The trip may be a later one, which begins at any depot.
        there = self._least(vehicle, "time", [state.place, *depots])[place]
        departures = Window(ready, max(last, problem.working_hours(vehicle).closes))
        rule = self._time_rule(vehicle, supplier, departures, state.began, (there, to_depot, back), due)
        return "release" if rule else None

    def least_overruns(self, supplier: Supplier, vans: Iterable[tuple[VehicleType, StartState]]) -> list[Overrun]:
        """For each van, what no route to the supplier can better. Looser than `obstacle`, but quick for many vans."""
        problem, work, overruns = self._problem, loading(self._problem, supplier), []

        @cache
        def ways_of(name: str) -> tuple[np.ndarray, Drive, float]:
            vehicle = problem.vehicle_type(name)
            legs, end = self._legs_of[vehicle.profile], problem.end_of(vehicle)
            back = self._least(vehicle, "time", [end], backwards=True)[problem.numbers[supplier.id]] if end else 0.0
            there = self._least(vehicle, "time", [supplier], backwards=True)
            return there, Drive(float(back), legs.changes, legs.top_speeds), problem.working_hours(vehicle).closes

        for vehicle, state in vans:
            there, back, back_by = ways_of(vehicle.name)
            drive = Drive(float(there[problem.number_of(state.place)]), back.changes, back.speeds)
            arrive = drive.end(state.departures.opens)
            late, overtime = work.lateness(arrive), back.end(work.end(arrive)) - back_by
            overruns.append(Overrun(max(late - _ROUNDING, 0.0), max(overtime - _ROUNDING, 0.0)))
        return overruns

    def is_direct_best(self, vehicle: VehicleType, state: StartState, supplier: Supplier) -> bool:
        """Whether no way there and back past other places is much quicker than the direct one."""
        problem, legs = self._problem, self._legs_of[vehicle.profile]
        end, place = problem.end_of(vehicle) or supplier, problem.numbers[supplier.id]
        tour = np.array([problem.number_of(one) for one in (state.place, supplier, end)])
        direct = legs.free_time(tour[:-1], tour[1:]).sum() / vehicle.speed_factor
        ways = self._least(vehicle, "time", [state.place]), self._least(vehicle, "time", [end], backwards=True)
        return bool(legs.is_straight or sum(way[place] for way in ways) >= 0.9 * direct)

    def _time_rule(
        self,
        vehicle: VehicleType,
        supplier: Supplier,
        departures: Window,
        began: float | None,
        drives: tuple[float, float, float],
        due: float,
    ) -> Rule | None:
        """`drives` are the least free-flow times there, on to a depot, and on to the end."""
        legs, back_by = self._legs_of[vehicle.profile], self._problem.working_hours(vehicle).closes
        there, to_depot, back = (Drive(float(time), legs.changes, legs.top_speeds) for time in drives)
        setup = 0.0 if supplier.position in self._shared_gates else supplier.setup
        work = loading(self._problem, supplier)
        steps: Steps = (there, Task(ANY_TIME, setup), Task(work.windows, work.length))
        times = drive_through(steps, departures.opens)
        if work.lateness(times[-2]):
            return "late"
        if deadline(due).lateness(to_depot.end(times[-1])):
            return "cut-off"
        if deadline(back_by).lateness(back.end(times[-1])):
            return "shift"
        if vehicle.longest_shift is None:
            return None
        steps += (back,)
        departure = departures.opens
        if began is None:
            departure = best_timing(Itinerary(steps, departures, back_by, None)).departure
        duration = drive_through(steps, departure)[-1] - (departure if began is None else began)
        return "longest shift" if duration > vehicle.longest_shift + TOLERANCE else None

    @cached_property
    def _shared_gates(self) -> set[object]:
        seen: set[object] = set()
        shared: set[object] = set()
        for supplier in self._problem.suppliers:
            (shared if supplier.position in seen else seen).add(supplier.position)
        # A van under way may have reported in already.
        return seen if self._problem.under_way else shared - {None}

    def _least(
        self,
        vehicle: VehicleType,
        measure: Measure,
        origins: Iterable[Place],
        *,
        backwards: bool = False,
        by_depot: bool = False,
    ) -> np.ndarray:
        """For each place, the least way from any of the origins, or back to them; a time is at `top_speeds`."""
        problem, numbers = self._problem, tuple(map(self._problem.number_of, origins))
        key = vehicle.name, measure, numbers, backwards, by_depot
        if key not in self._known:
            calls = self._calls(vehicle) if measure == "time" else np.where(np.isinf(self._calls(vehicle)), np.inf, 0)
            least = self._spread(vehicle, measure, np.array(numbers), np.zeros(len(numbers)), calls, backwards)
            if by_depot:
                depots = np.array([problem.number_of(depot) for depot in problem.unloading_depots(vehicle)])
                least = self._spread(vehicle, measure, depots, (least + calls)[depots], calls, backwards)
            self._known[key] = least
        return self._known[key]

    def _calls(self, vehicle: VehicleType) -> np.ndarray:
        """The least free-flow time that a call at each place is worth; infinite where the van may not call."""
        problem = self._problem
        minutes = np.full(len(problem.places), np.inf)
        minutes[1 : len(problem.suppliers) + 1] = [one.service for one in problem.suppliers]
        minutes[[problem.number_of(depot) for depot in problem.unloading_depots(vehicle)]] = vehicle.unload_time
        return minutes * min(self._legs_of[vehicle.profile].top_speeds)

    def _spread(
        self,
        vehicle: VehicleType,
        measure: Measure,
        origins: np.ndarray,
        leaving: np.ndarray,
        calls: np.ndarray,
        backwards: bool,
    ) -> np.ndarray:
        """Bellman-Ford from places that are left at these values. On straight lines one round is enough."""
        legs, places = self._legs_of[vehicle.profile], np.arange(len(calls))
        scale = 1 / vehicle.speed_factor if measure == "time" else 1.0
        if not legs.is_straight and len(places) > _MOST_PLACES:
            return np.zeros(len(places))
        least = np.full(len(places), np.inf)
        least[origins] = leaving
        while len(origins):
            if legs.is_straight:
                ways = (legs.free_time if measure == "time" else legs.distance)(origins[:, None], places)
            else:
                matrix = self._matrix(vehicle.profile, measure)
                ways = matrix[:, origins].T if backwards else matrix[origins]
            reached = (leaving[:, None] + ways * scale).min(axis=0)
            origins = np.flatnonzero((reached < least) & (calls < np.inf) & (not legs.is_straight))
            least = np.minimum(least, reached)
            leaving = (least + calls)[origins]
        return least

    def _matrix(self, profile: str, measure: Measure) -> np.ndarray:
        if (profile, measure) not in self._matrices:
            legs, places = self._legs_of[profile], np.arange(len(self._problem.places))
            blocks = (places[first : first + _ROWS_AT_ONCE, None] for first in range(0, len(places), _ROWS_AT_ONCE))
            self._matrices[profile, measure] = np.vstack([_rows(legs, measure, rows, places) for rows in blocks])
        return self._matrices[profile, measure]


def _rows(legs: Legs, measure: Measure, origins: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """Distances, or the free-flow times that at `top_speeds` are never slower than the legs themselves."""
    distance, time = legs.distance(origins, targets), legs.free_time(origins, targets)
    if measure == "time" and legs.class_limit > 1:
        classes, class_of_leg = np.unique(legs.speed_class(origins, targets), return_inverse=True)
        time = time / (legs.speeds(classes) / legs.top_speeds).max(axis=1)[class_of_leg.reshape(time.shape)]
    return np.where(distance + time < np.inf, time if measure == "time" else distance, np.inf)
