"""The day and its routes laid out on the plane, as arrays."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import chain, pairwise

import numpy as np

from tdvrp.model import Problem
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.roads.drawing.projection import Projection
from tdvrp.schedule import Schedule


@dataclass(frozen=True)
class RouteShape:
    """`stops` are place numbers. Each leg starts at one of `leg_starts` in `line`; the last is the line's end."""

    stops: np.ndarray
    line: np.ndarray
    leg_starts: np.ndarray


class Geometry:
    """Place 0 is the depot. A place without a position is NaN."""

    def __init__(self, problem: Problem, schedule: Schedule | None, scenery: MapGeometry) -> None:
        self.problem = problem
        self.projection = Projection.of(problem)
        self._positions = [problem.depot.position, *(supplier.position for supplier in problem.suppliers)]
        self._scenery = scenery
        figures = chain.from_iterable(at or (np.nan, np.nan) for at in self._positions)
        self.places = self.projection.to_plane(np.fromiter(figures, float).reshape(-1, 2))
        self.located = ~np.isnan(self.places[:, 0])
        self.skipped = np.array([False, *(supplier.skipped for supplier in problem.suppliers)])
        self.route_of = np.full(len(self.places), -1)
        self.stop_number = np.zeros(len(self.places), int)
        self.unassigned = np.zeros(len(self.places), bool)
        self.flagged = np.zeros(len(self.places), bool)
        self.routes: list[RouteShape] = []
        if schedule:
            self._lay_out(schedule)

    def _lay_out(self, schedule: Schedule) -> None:
        numbers = self.problem.numbers
        for index, route in enumerate(schedule.routes):
            shape = self._shape([numbers[stop] for stop in route.route.stops])
            self.routes.append(shape)
            self.route_of[shape.stops] = index
            self.stop_number[shape.stops] = np.arange(1, len(shape.stops) + 1)
        self.unassigned[[numbers[entry.id] for entry in schedule.unassigned]] = True
        self.flagged[[numbers[broken.supplier_id] for broken in schedule.violations if broken.supplier_id]] = True

    def _shape(self, stops: list[int]) -> RouteShape:
        tour = [place for place in (0, *stops, 0) if self._positions[place]] if stops else []
        if not self._scenery.paths or len(tour) < 2:
            return RouteShape(np.array(stops, int), self.places[tour], np.arange(len(tour)))
        ends = filter(None, (self._positions[place] for place in tour))
        legs = [self._scenery.path(origin, target) for origin, target in pairwise(ends)]
        starts = np.cumsum([0, *map(len, legs)])
        starts[-1] -= 1
        return RouteShape(np.array(stops, int), self.projection.to_plane(np.concatenate(legs)), starts)

    def bounds(self) -> tuple[np.ndarray, np.ndarray] | None:
        """The lowest and highest corner of all that has a position."""
        points = np.concatenate([self.places[self.located], *(route.line for route in self.routes)])
        return (points.min(axis=0), points.max(axis=0)) if len(points) else None


def nearest_point(points: np.ndarray, target: np.ndarray, reach: float) -> int | None:
    gaps = np.nan_to_num(np.hypot(*(points - target).T), nan=np.inf)
    return int(gaps.argmin()) if len(gaps) and gaps.min() <= reach else None


def distance_to_line(line: np.ndarray, target: np.ndarray) -> float:
    if len(line) < 2:
        return np.inf
    starts, steps = line[:-1], np.diff(line, axis=0)
    along = ((target - starts) * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-18)
    return float(np.hypot(*(starts + steps * along.clip(0, 1)[:, None] - target).T).min())
