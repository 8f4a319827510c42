"""The day and its routes laid out on the plane, as arrays."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np

from gui.views.colours import colours_of
from tdvrp.display.numbering import stop_numbers
from tdvrp.model import Point, Problem
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.roads.drawing.projection import Projection
from tdvrp.schedule import RouteSchedule, Schedule


@dataclass(frozen=True)
class RouteShape:
    """`stops` are place numbers. Each leg starts at one of `leg_starts` in `line`; the last is the line's end.

    On a day under way, the line has been driven up to its point `driven`, and the van should now be at `van`.
    """

    stops: np.ndarray
    line: np.ndarray
    leg_starts: np.ndarray
    driven: int = 0
    van: np.ndarray | None = None


class Places:
    """Where the day's places lie, by place number. One without a position is NaN."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.projection = Projection.of(problem)
        figures = chain.from_iterable(place.position or (np.nan, np.nan) for place in problem.places)
        self.points = self.projection.to_plane(np.fromiter(figures, float).reshape(-1, 2))
        others = [False] * len(problem.other_depots)
        self.skipped = np.array([False, *(not problem.is_active(one) for one in problem.suppliers), *others])
        self.faulty = np.array([False, *(bool(one.fault) for one in problem.suppliers), *others])
        self.is_depot = np.zeros(len(self.points), bool)
        self.is_depot[list(problem.depot_numbers.values())] = True


class Geometry:
    """A plan on its day's places. The arrays have an entry for each place number."""

    def __init__(self, day: Places, schedule: Schedule | None, roads: MapGeometry) -> None:
        self.day, self.problem, self.projection, self.places = day, day.problem, day.projection, day.points
        self._routes, self._roads = schedule.routes if schedule else (), roads
        self.located = ~np.isnan(self.places[:, 0])
        self.route_of = np.full(len(self.places), -1)
        self.unassigned = np.zeros(len(self.places), bool)
        self.flagged = day.faulty.copy()
        self.doubtful = np.zeros(len(self.places), bool)
        self.done = np.zeros(len(self.places), bool)
        self.routes: list[RouteShape] = []
        self.colours = colours_of(day.problem, schedule)  # of the routes
        if schedule:
            self._lay_out(schedule)

    def stop_numbers(self, among: np.ndarray) -> np.ndarray:
        """For at least these places. Only their routes are counted through, since a large day has hundreds."""
        numbers = np.zeros(len(self.places), int)
        for index in set(self.route_of[among].tolist()) - {-1}:
            route = self._routes[index].route
            on_sheet = stop_numbers(self.problem, route)
            numbers[self.routes[index].stops] = [on_sheet[stop].call for stop in route.stops]
        return numbers

    def routes_by_colour(self) -> dict[str, list[int]]:
        alike: dict[str, list[int]] = {}
        for index, colour in enumerate(self.colours):
            alike.setdefault(colour, []).append(index)
        return alike

    def _lay_out(self, schedule: Schedule) -> None:
        numbers, under_way = self.problem.numbers, self.problem.under_way
        for index, route in enumerate(schedule.routes):
            shape = self._shape(route)
            self.routes.append(shape)
            self.route_of[shape.stops] = index
            if under_way:
                self.done[shape.stops] = [stop.leave <= under_way.now for stop in route.stops]
        self.unassigned[[numbers[entry.id] for entry in schedule.unassigned if not entry.supplier.fault]] = True
        for marked, remarks in ((self.flagged, schedule.violations), (self.doubtful, schedule.warnings)):
            marked[[numbers[one.supplier_id] for one in remarks if one.supplier_id in numbers]] = True

    def _shape(self, route: RouteSchedule) -> RouteShape:
        problem, profile = self.problem, route.vehicle.profile
        stops = np.array([problem.numbers[stop] for stop in route.route.stops], int)
        if not (self._roads.paths or problem.under_way):
            return self._straight_shape(route, stops)
        tour = [(one, at) for one in route.activities if (at := one.place.position)]
        positions = [at for _, at in tour]
        if not self._roads.paths or len(tour) < 2:
            line, starts = self._on_plane(positions), np.arange(len(tour))
        else:
            legs = [self._roads.path(origin, target, profile) for origin, target in pairwise(positions)]
            line, starts = self.projection.to_plane(np.concatenate(legs)), np.cumsum([0, *map(len, legs)])
            starts[-1] -= 1
        if problem.under_way is None or len(tour) < 2:
            return RouteShape(stops, line, starts)
        now = problem.under_way.now
        reached = max(sum(one.arrive <= now for one, _ in tour) - 1, 0)
        here, van = tour[reached][0], None
        if reached + 1 < len(tour) and tour[0][0].leave <= now:
            share = (now - here.leave) / (tour[reached + 1][0].arrive - here.leave) if now > here.leave else 0.0
            van = point_along(line[starts[reached] : starts[reached + 1] + 1], share)
        elif tour[0][0].leave <= now and here.kind != "end":
            van = line[-1]
        return RouteShape(stops, line, starts, int(starts[reached]), van)

    def _straight_shape(self, route: RouteSchedule, stops: np.ndarray) -> RouteShape:
        """The quick way, for the many routes of a large day."""
        places = stops.tolist()
        calls = (one for one in route.activities if one.kind != "break")
        for position, activity in enumerate(calls):
            if activity.kind != "stop":
                places.insert(position, self.problem.number_of(activity.place))
        tour = np.array(places, int)
        tour = tour[self.located[tour]]
        return RouteShape(stops, self.places[tour], np.arange(len(tour)))

    def _on_plane(self, positions: list[Point]) -> np.ndarray:
        return self.projection.to_plane(np.fromiter(chain.from_iterable(positions), float).reshape(-1, 2))

    def bounds(self) -> tuple[np.ndarray, np.ndarray] | None:
        """The lowest and highest corner of all that has a position."""
        points = np.concatenate([self.places[self.located], *(route.line for route in self.routes)])
        return (points.min(axis=0), points.max(axis=0)) if len(points) else None


def point_along(line: np.ndarray, share: float) -> np.ndarray:
    """The point that lies this share of the way along the line."""
    travelled = np.concatenate([[0], np.hypot(*np.diff(line, axis=0).T).cumsum()])
    return np.array([np.interp(share * travelled[-1], travelled, axis) for axis in line.T])


def nearest_point(points: np.ndarray, target: np.ndarray, reach: float) -> int | None:
    gaps = np.nan_to_num(np.hypot(*(points - target).T), nan=np.inf)
    return int(gaps.argmin()) if len(gaps) and gaps.min() <= reach else None


def distance_to_line(line: np.ndarray, target: np.ndarray) -> float:
    if len(line) < 2:
        return np.inf
    starts, steps = line[:-1], np.diff(line, axis=0)
    along = ((target - starts) * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-18)
    return float(np.hypot(*(starts + steps * along.clip(0, 1)[:, None] - target).T).min())
