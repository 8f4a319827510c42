"""The arcs that some legal route could use, each with its arrival time as a function of its departure."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tdvrp.model import TOLERANCE, Problem, Supplier, VehicleType, Window
from tdvrp.model.legs import Legs
from tdvrp.schedule.objective import rates
from tdvrp.schedule.steps import ANY_TIME, Drive, Task


class Piece(NamedTuple):
    """Departures from `first` to `last`, over which the arrival rises in a straight line."""

    first: float
    last: float
    first_arrival: float
    last_arrival: float


class Arc(NamedTuple):
    """A leg for one type of vehicle, by its place in the fleet. Place 0 is the depot, and k the kth supplier."""

    vehicle: int
    origin: int
    target: int
    distance: float
    pieces: tuple[Piece, ...]


def usable_arcs(problem: Problem, suppliers: Sequence[Supplier]) -> Iterator[Arc]:
    legs = Legs(problem)
    for index, vehicle in enumerate(problem.fleet):
        if vehicle.count_today != 0:
            yield from _Network(problem, legs, suppliers, vehicle).arcs(index)


class _Network:
    """The day as one type of vehicle sees it."""

    def __init__(self, problem: Problem, legs: Legs, suppliers: Sequence[Supplier], vehicle: VehicleType) -> None:
        self._hours = problem.working_hours(vehicle)
        self._time_is_free = not rates(problem, vehicle).time
        self._tasks = {
            place: Task(problem.start_windows(supplier) or ANY_TIME, supplier.service)
            for place, supplier in enumerate(suppliers, 1)
            if supplier.needs <= vehicle.features
        }
        numbers = np.array([0, *(problem.numbers[supplier.id] for supplier in suppliers)])
        ends = numbers[:, None], numbers[None, :]
        self._distance, free_time = legs.distance(*ends), legs.free_time(*ends) / vehicle.speed_factor
        classes, class_of_leg = np.unique(legs.speed_class(*ends), return_inverse=True)
        class_of_leg = class_of_leg.reshape(free_time.shape)
        curves = [_real_changes(legs.changes, speeds) for speeds in legs.speeds(classes).tolist()]
        loads = np.array([(0.0, 0.0), *((supplier.weight, supplier.volume) for supplier in suppliers)])
        fit_together = loads[:, None] + loads[None, :] <= np.add((vehicle.max_weight, vehicle.max_volume), TOLERANCE)
        is_usable = fit_together.all(axis=2) & np.isfinite(self._distance + free_time)
        places = [0, *self._tasks]
        self._drives = {
            (origin, target): Drive(float(free_time[origin, target]), *curves[class_of_leg[origin, target]])
            for origin in places
            for target in places
            if origin != target and is_usable[origin, target]
        }
        # Searching all paths keeps the narrowed hours right where a detour is quicker than the direct leg.
        self._earliest_leave = _best_times(self._hours.opens, places, self._leave_next, min)
        self._latest_arrival = _best_times(self._hours.closes, places, self._reach_before, max)

    def arcs(self, vehicle: int) -> Iterator[Arc]:
        reached = self._earliest_leave.keys() & self._latest_arrival.keys()
        for (origin, target), drive in self._drives.items():
            if origin in reached and target in reached:
                pieces = [
                    piece for span in self._departures(origin) for piece in self._pieces(drive, span, origin, target)
                ]
                if pieces:
                    yield Arc(vehicle, origin, target, float(self._distance[origin, target]), tuple(pieces))

    def _leave_next(self, origin: int, target: int, leave: float) -> float | None:
        if (drive := self._drives.get((origin, target))) is None:
            return None
        task, arrival = self._tasks[target], drive.end(leave)
        return None if task.lateness(arrival) else task.end(arrival)

    def _reach_before(self, target: int, origin: int, arrival: float) -> float | None:
        if (drive := self._drives.get((origin, target))) is None:
            return None
        task = self._tasks[origin]
        start = drive.leave_by(arrival) - task.length
        return max((min(start, closes) for opens, closes in task.windows if opens <= start + TOLERANCE), default=None)

    def _departures(self, origin: int) -> list[Window]:
        if not origin:
            return [self._hours]
        task, earliest, latest = self._tasks[origin], self._earliest_leave[origin], self._latest_arrival[origin]
        return [
            Window(max(one.opens + task.length, earliest), min(one.closes, latest) + task.length)
            for one in task.windows
        ]

    def _pieces(self, drive: Drive, departures: Window, origin: int, target: int) -> Iterator[Piece]:
        first, last = departures.opens, min(departures.closes, drive.leave_by(self._latest_arrival[target]))
        if first > last + TOLERANCE:
            return
        opens = self._earliest_leave[target] - self._tasks[target].length if target else -math.inf
        if target:
            # Leaving sooner only means waiting at the other end.
            first = max(first, drive.leave_by(opens))
        # Where time costs nothing, a route may as well start at once and end as late as it can.
        if first >= last - TOLERANCE or (self._time_is_free and not target):
            times = [last, last]
        elif self._time_is_free and not origin:
            times = [first, first]
        else:
            corners = {*drive.changes, *map(drive.leave_by, drive.changes)}
            times = [first, *sorted(time for time in corners if first + TOLERANCE < time < last - TOLERANCE), last]
        for early, late in pairwise(times):
            yield Piece(early, late, max(drive.end(early), opens), max(drive.end(late), opens))


def _real_changes(changes: Sequence[float], speeds: Sequence[float]) -> tuple[tuple[float, ...], tuple[float, ...]]:
    """Without the moments at which only other roads change speed."""
    kept = [period for period in range(len(changes)) if speeds[period] != speeds[period + 1]]
    return tuple(changes[period] for period in kept), (speeds[0], *(speeds[period + 1] for period in kept))


def _best_times(
    at_depot: float, places: Sequence[int], step: Callable[[int, int, float], float | None], best: Callable
) -> dict[int, float]:
    """Dijkstra's method from the depot, forwards with `min` and backwards with `max`."""
    settled: dict[int, float] = {}
    frontier = {0: at_depot}
    while frontier:
        place = best(frontier, key=frontier.get)
        settled[place] = frontier.pop(place)
        for other in places:
            if other not in settled and (time := step(place, other, settled[place])) is not None:
                frontier[other] = best(time, frontier.get(other, time))
    return settled
