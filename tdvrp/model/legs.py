"""The distance, free-flow time and speed class of any leg of a day. Places are numbered by the problem."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from tdvrp.model import DAY, Point, Problem, SpeedCurve, Window
from tdvrp.model.straight_lines import estimated_distance

_OVERTIME = 6 * 60.0
_MOST_DAYS = 33


class Legs:
    """The legs of one road profile. Methods take arrays of place numbers that broadcast.

    A speed class is an opaque whole number that `speeds` turns into a factor for each period between `changes`.
    With clock times, the day's traffic repeats: `changes` run on past midnight for as long as vans may be out.
    """

    def __init__(self, problem: Problem, profile: str = "") -> None:
        self._problem = problem
        self._table = table = problem.roads.table_for(profile)
        positions = [place.position for place in problem.places]
        self._x = np.array([position.x if position else np.nan for position in positions])
        self._y = np.array([position.y if position else np.nan for position in positions])
        self._rows = self._table_rows(positions)
        curves = [*problem.traffic.curves, *(zone.curve for zone in problem.traffic.zones)]
        table_changes = table.period_changes if table else ()
        self.changes, self._factors, self._table_periods = _shared_periods(problem, curves, table_changes)
        self._areas = len(problem.traffic.zones) + 1
        self._area_of_place = self._area_at(self._x, self._y)

    @property
    def estimated(self) -> list[int]:
        """Places that the day's road table lacks, because they are new or were moved; straight lines stand in."""
        return np.flatnonzero(self._rows < 0).tolist() if self._table else []

    @property
    def time_follows_distance(self) -> bool:
        return self._table is None or self._table.time is None

    @property
    def class_limit(self) -> int:
        """Every speed class is below this."""
        table, bases = self._table, 1
        if table and table.period_times is not None:
            bases = table.distance.size
        elif table and table.road_class is not None:
            bases = len(self._problem.traffic.curves)
        return bases * self._areas**3

    @property
    def is_straight(self) -> bool:
        """Whether every leg is a straight line, so that no detour is ever shorter."""
        return self._table is None

    @cached_property
    def top_speeds(self) -> tuple[float, ...]:
        """For each period, the highest factor of the curves that legs can have; a table's own periods aside."""
        curves, table = len(self._problem.traffic.curves), self._table
        unused = range(1, curves) if table is None or table.road_class is None else ()
        return tuple(np.delete(self._factors, list(unused), axis=0).max(axis=0).tolist())

    def is_located(self, place: int) -> bool:
        return bool(self._rows[place] >= 0 or not np.isnan(self._x[place]))

    def distance(self, origins: np.ndarray, targets: np.ndarray) -> np.ndarray:
        """Infinite where there is no way."""
        return self._measure(self._table.distance if self._table else None, 1.0, origins, targets)

    def free_time(self, origins: np.ndarray, targets: np.ndarray) -> np.ndarray:
        pace = 60 / self._problem.roads.speed
        if self._table is None or self._table.time is None:
            return self.distance(origins, targets) * pace
        return self._measure(self._table.time, pace, origins, targets)

    def speed_class(self, origins: np.ndarray, targets: np.ndarray) -> np.ndarray:
        classes = np.zeros(np.broadcast_shapes(origins.shape, targets.shape), np.int64)
        if table := self._table:
            rows, columns = self._rows[origins], self._rows[targets]
            measured = (rows >= 0) & (columns >= 0)
            if table.period_times is not None:
                classes = np.where(measured, rows * len(table.distance) + columns, 0)
            elif table.road_class is not None:
                road_class = np.minimum(table.road_class[rows, columns], len(self._problem.traffic.curves) - 1)
                classes = np.where(measured, road_class, 0).astype(np.int64)
        if self._areas > 1:
            middle = self._area_at((self._x[origins] + self._x[targets]) / 2, (self._y[origins] + self._y[targets]) / 2)
            start, end = self._area_of_place[origins], self._area_of_place[targets]
            for area in (np.minimum(start, end), middle, np.maximum(start, end)):
                classes = classes * self._areas + area
        return classes

    def speeds(self, classes: np.ndarray) -> np.ndarray:
        """A row for each of these classes, with a factor for each period between `changes`."""
        base, thirds = np.divmod(classes, self._areas**3)
        table = self._table
        by_period = table is not None and table.period_times is not None
        speeds = self._factors[np.zeros_like(base) if by_period else base]
        if self._areas > 1:
            first_zone = len(self._problem.traffic.curves)
            pace = np.zeros_like(speeds)
            for area in np.unravel_index(thirds, (self._areas,) * 3):
                pace += 1 / np.where(area[:, None] > 0, self._factors[first_zone + area - 1], speeds)
            speeds = 3 / pace
        if table and table.period_times is not None and table.time is not None:
            rows, columns = np.divmod(base, len(table.distance))
            with np.errstate(divide="ignore", invalid="ignore"):
                own = (table.time[rows, columns] / table.period_times[:, rows, columns]).T[:, self._table_periods]
            speeds = speeds * np.where(np.isfinite(own) & (own > 0) & (base > 0)[:, None], own, 1.0)
        return speeds

    def _table_rows(self, positions: list[Point | None]) -> np.ndarray:
        if not (table := self._table):
            return np.full(len(positions), -1)
        row_of = {place_id: row for row, place_id in enumerate(table.ids, 1)}
        rows = [0, *(row_of.get(place.id, -1) for place in self._problem.places[1:])]
        if table.positions is not None:
            rows = [row if table.positions[row] == at else -1 for row, at in zip(rows, positions, strict=True)]
        return np.array(rows)

    def _measure(self, matrix: np.ndarray | None, scale: float, origins: np.ndarray, targets: np.ndarray) -> np.ndarray:
        if matrix is None:
            return self._straight_line(origins, targets) * scale
        rows, columns = self._rows[origins], self._rows[targets]
        values = matrix[rows, columns].astype(float)
        if (rows < 0).any() or (columns < 0).any():
            values = np.where((rows < 0) | (columns < 0), self._straight_line(origins, targets) * scale, values)
        return values

    def _straight_line(self, origins: np.ndarray, targets: np.ndarray) -> np.ndarray:
        return estimated_distance(self._problem, self._x[origins], self._y[origins], self._x[targets], self._y[targets])

    def _area_at(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """0 outside every zone, else the zone's number from 1."""
        area = np.zeros(x.shape, np.int64)
        for number, zone in enumerate(self._problem.traffic.zones, 1):
            (west, south), (east, north) = np.min(zone.outline, axis=0), np.max(zone.outline, axis=0)
            near = (x >= west) & (x <= east) & (y >= south) & (y <= north)
            area[near] = np.where(_inside(zone.outline, x[near], y[near]), number, area[near])
        return area


def _shared_periods(
    problem: Problem, curves: list[SpeedCurve], table_changes: tuple[float, ...]
) -> tuple[tuple[float, ...], np.ndarray, np.ndarray]:
    """The moments at which a speed changes; and for the periods between, each curve's factor and the table's own."""
    span = _span(problem) if problem.real_units else None
    pace = problem.under_way.pace if problem.under_way else SpeedCurve()
    unrolled = [_unrolled(changes, span) for changes in (*(curve.changes for curve in curves), table_changes)]
    changes = np.array(sorted({*pace.changes, *(change for own, _ in unrolled for change in own)}))
    starts = [-np.inf, *changes]
    *periods, table_periods = (np.take(numbers, np.searchsorted(own, starts, "right")) for own, numbers in unrolled)
    factors = np.array([np.take(curve.factors, own) for curve, own in zip(curves, periods, strict=True)])
    factors = factors * [pace.factor_at(start) for start in starts]
    is_new = np.append(True, np.diff([*factors, table_periods]).any(axis=0))
    return tuple(changes[is_new[1:]].tolist()), factors[:, is_new], table_periods[is_new]


def _span(problem: Problem) -> Window:
    """The times for which speeds are right: the calendar day on which work starts, and well past the last return."""
    opens, closes = problem.horizon
    midnight = math.floor(opens / DAY) * DAY
    return Window(midnight, min(max(midnight + DAY, closes + _OVERTIME), midnight + _MOST_DAYS * DAY))


def _unrolled(changes: tuple[float, ...], span: Window | None) -> tuple[list[float], list[int]]:
    """The changes of a daily pattern throughout `span`, and the number of each period that they bound."""
    start = _start_of_pattern(changes) if changes and span else None
    if start is None or span is None:
        return list(changes), list(range(len(changes) + 1))
    edges = [start, *(change for change in changes if start < change < start + DAY)]
    days = range(math.floor((span.opens - start) / DAY), math.ceil((span.closes - start) / DAY))
    periods = [(edge + day * DAY, bisect_right(changes, edge)) for day in days for edge in edges]
    first = [number for time, number in periods if time <= span.opens][-1]
    inside = [(time, number) for time, number in periods if span.opens < time < span.closes]
    return [time for time, _ in inside], [first, *(number for _, number in inside)]


def _start_of_pattern(changes: tuple[float, ...]) -> float | None:
    """The start of the 24 hours that these changes describe; None if they describe more, and so do not repeat."""
    first, last = changes[0], changes[-1]
    for midnight in (0.0, math.floor(first / DAY) * DAY):
        if midnight <= first and last <= midnight + DAY:
            return midnight
    return (first + last - DAY) / 2 if last - first <= DAY else None


def _inside(outline: Sequence[Point], x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """A ray from a point inside crosses the outline an odd number of times."""
    inside = np.zeros(x.shape, bool)
    for start, end in zip(outline, [*outline[1:], outline[0]], strict=True):
        if start.y != end.y:
            crossing = start.x + (y - start.y) * (end.x - start.x) / (end.y - start.y)
            inside ^= ((start.y > y) != (end.y > y)) & (x < crossing)
    return inside
