"""The printed maps: all routes for the dispatcher, and one for each driver."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from tdvrp.display.colours import route_colour, swatches
from tdvrp.display.units import Units
from tdvrp.exports.pack import page as ink
from tdvrp.exports.pack.map_layout import Frame, spread_labels, visible_lines
from tdvrp.exports.pack.page import Line, Style, paint_text, pen, text_width
from tdvrp.exports.pack.shapes import stroke_lines
from tdvrp.exports.pack.street_names import paint_street_names
from tdvrp.exports.visits import calls_of, visits_of
from tdvrp.model import Depot, Point, Problem
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.roads.drawing.projection import Projection
from tdvrp.schedule import RouteSchedule, Schedule

_KEY_HEIGHT = 5.0
_LABEL_RADIUS = 2.3
_SMALL_MAP = 55.0
_CLOSE_UP_GAIN = 2.5
# More would print as a grey wash, or make a pack slow and large, so the minor streets go first.
_MOST_STREET_POINTS_ON_A_MAP, _MOST_STREET_POINTS_IN_A_PACK = 50_000, 800_000
# Five patterns against twelve colours, so that routes differ in black and white too.
_DASHES: tuple[list[float], ...] = ([], [4, 2.5], [0.1, 2], [6, 2, 0.1, 2], [1.5, 2.5])
_GAP = np.full((1, 2), np.nan)


class Maps:
    """Paints a day's maps. Places without a position, and the legs to and from them, are left off."""

    def __init__(self, problem: Problem, geometry: MapGeometry, schedule: Schedule) -> None:
        self._problem, vehicles = problem, schedule.vehicles
        self._swatches = swatches(problem, [route.route for route in schedule.routes])
        self._street_allowance = min(_MOST_STREET_POINTS_ON_A_MAP, _MOST_STREET_POINTS_IN_A_PACK // (vehicles + 1))
        self.geometry = geometry if problem.geographic else MapGeometry()
        self._projection = Projection.of(problem)
        self.depot_marks = _depot_marks(problem)

    def route_pen(self, index: int) -> QPen:
        """How the overview draws the route at this place in the plan."""
        swatch = self._swatches[index]
        line = pen(route_colour(swatch), 0.5)
        if dashes := _DASHES[swatch % len(_DASHES)]:
            line.setDashPattern(dashes)
        return line

    def paint_route(self, index: int, route: RouteSchedule, area: QRectF, painter: QPainter) -> None:
        """Paints one vehicle's day."""
        legs, depots = self._legs(route), self._depots_of([route])
        calls = [call[0] for call in calls_of(visits_of(self._problem, route)) if call[0].place.position]
        numbered = {str(visit.number): visit.place.position for visit in calls if visit.number}
        stops = self._plane(list(numbered.values()))
        colour = self.route_pen(index).color().darker(125).name()
        everything, near = [self._plane_of(depots), stops, *legs], [stops, *legs[1:-1]]
        small, large = area.adjusted(0, 0, _SMALL_MAP - area.width(), 0), area.adjusted(_SMALL_MAP + 3, 0, 0, 0)
        frame, key = self._frame(area, everything), self._key(depots)
        if len(stops) > 1 and (close := self._frame(large, near)).scale > _CLOSE_UP_GAIN * frame.scale:
            # The stops huddle far from the depot, so they get a close-up beside the way there.
            whole = self._frame(small, everything)
            painter.save()
            self._begin(painter, small, whole, ["Whole route"])
            _paint_legs(painter, whole, legs, colour)
            self._label(painter, whole, whole.place(stops), [], depots)
            painter.restore()
            area, frame, key = large, close, ["Close-up", key[0]]
        self._begin(painter, area, frame, key)
        _paint_legs(painter, frame, legs, colour)
        marks = frame.place(np.concatenate([stops, self._plane_of(depots)]))
        paint_street_names(painter, self.geometry.street_names, frame.place, tuple(frame.size), marks)
        self._label(painter, frame, frame.place(stops), list(numbered), depots)

    def paint_overview(self, schedule: Schedule, tags: dict[int, str], area: QRectF, painter: QPainter) -> None:
        """Paints all routes. `tags` has the mark of each route in use, by its place in the plan."""
        lines = {index: _parted(self._legs(schedule.routes[index])) for index in tags}
        stops = {index: self._plane([s.supplier.position for s in schedule.routes[index].stops]) for index in tags}
        left_out = self._plane([entry.supplier.position for entry in schedule.unassigned])
        depots = self._depots_of(schedule.routes) or [self._problem.depot] * bool(self._problem.depot.position)
        frame = self._frame(area, [self._plane_of(depots), left_out, *stops.values(), *lines.values()])
        key = [*self._key(depots), "× unassigned" * bool(len(left_out))]
        self._begin(painter, area, frame, key)
        for index, line in lines.items():
            _stroke(painter, frame, line, self.route_pen(index))
        anchors = {}
        for index, points in stops.items():
            placed = frame.place(points)
            _dots(painter, placed, route_colour(self._swatches[index]), 0.7)
            if len(placed):
                depot = frame.place(self._plane_of(depots))[0] if depots else frame.size / 2
                anchors[index] = placed[np.hypot(*(placed - depot).T).argmax()]
        painter.setPen(pen(ink.BLACK, 0.4))
        for x, y in frame.place(left_out):
            painter.drawLine(QPointF(x - 1, y - 1), QPointF(x + 1, y + 1))
            painter.drawLine(QPointF(x - 1, y + 1), QPointF(x + 1, y - 1))
        places = np.reshape(list(anchors.values()), (-1, 2))
        self._label(painter, frame, places, [tags[index] for index in anchors], depots)

    def _depots_of(self, routes: Sequence[RouteSchedule]) -> list[Depot]:
        """The depots and homes on these routes that have a position."""
        called = {one.id for route in routes for one in route.activities if isinstance(one.place, Depot)}
        return [depot for depot in self._problem.depots if depot.id in called and depot.position]

    def _plane_of(self, depots: Sequence[Depot]) -> np.ndarray:
        return self._plane([depot.position for depot in depots])

    @cached_property
    def _streets(self) -> list[np.ndarray]:
        # Column by column in memory, which makes placing them several times faster.
        return [np.asfortranarray(self._projection.to_plane(rank)) for rank in self.geometry.streets]

    def _plane(self, positions: Sequence[Point | None]) -> np.ndarray:
        return self._projection.to_plane(np.reshape([position for position in positions if position], (-1, 2)))

    def _legs(self, route: RouteSchedule) -> list[np.ndarray]:
        places, profile = [visit.place.position for visit in visits_of(self._problem, route)], route.vehicle.profile
        return [self._projection.to_plane(self.geometry.path(a, b, profile)) for a, b in pairwise(places) if a and b]

    def _key(self, depots: Sequence[Depot]) -> list[str]:
        kinds = {"H home" if depot.is_home else "D depot" for depot in depots}
        return ["North is up" * self._problem.geographic, *sorted(kinds)]

    def _frame(self, area: QRectF, contents: list[np.ndarray]) -> Frame:
        points = np.concatenate(contents)
        size = area.width(), area.height() - _KEY_HEIGHT
        least_span = 0.4 if self._problem.geographic else 1e-3
        return Frame.around(points[~np.isnan(points[:, 0])], size, margin=6, least_span=least_span)

    def _begin(self, painter: QPainter, area: QRectF, frame: Frame, key: list[str]) -> None:
        """Paints the key, the border and the streets, and leaves the painter clipped to the map."""
        painter.translate(area.topLeft())
        self._paint_key(painter, frame, key)
        painter.setPen(pen(ink.RULE, 0.2))
        painter.drawRect(QRectF(0, 0, *frame.size))
        painter.setClipRect(QRectF(0, 0, *frame.size))
        self._paint_streets(painter, frame)

    def _paint_streets(self, painter: QPainter, frame: Frame) -> None:
        allowance = self._street_allowance
        for rank, streets in reversed(list(enumerate(self._streets))):
            points, starts = visible_lines(frame.place(streets), frame.size, 0.4)
            if (allowance := allowance - len(points)) < 0:
                return
            importance = rank / max(len(self._streets) - 1, 1)
            stroke_lines(painter, points, starts, pen("#c4c4c4", 0.12 + 0.33 * importance))

    def _paint_key(self, painter: QPainter, frame: Frame, key: list[str]) -> None:
        """Paints the scale and the key under the map, where they can hide no stop."""
        width, top = float(frame.size[0]), float(frame.size[1]) + 0.8
        per_mm = self._projection.ground_scale(frame.centre[1]) / frame.scale
        length, caption = Units.of(self._problem).scale_bar(min(30, width / 3) * per_mm)
        bar = length / per_mm
        painter.setPen(pen(ink.BLACK, 0.25))
        painter.drawPolyline(
            [QPointF(0, top + 1), QPointF(0, top + 2.3), QPointF(bar, top + 2.3), QPointF(bar, top + 1)]
        )
        caption = "      ".join(filter(None, [caption, *key]))
        paint_text(painter, bar + 1.5, top, Line(caption, ink.CAPTION))

    def _label(
        self, painter: QPainter, frame: Frame, anchors: np.ndarray, texts: list[str], depots: Sequence[Depot]
    ) -> None:
        """Marks places, with dots alone if there are no `texts`. A label that would cover another moves aside."""
        squares = frame.place(self._plane_of(depots))
        radius = _LABEL_RADIUS + 0.55 * max(max(map(len, texts), default=0) - 2, 0)
        centres = spread_labels(anchors[: len(texts)], squares, frame.size, radius)
        placed = np.flatnonzero(~np.isnan(centres[:, 0]))
        painter.setPen(pen(ink.BLACK, 0.15))
        for anchor, centre in zip(anchors[placed], centres[placed], strict=True):
            painter.drawLine(QPointF(*anchor), QPointF(*centre))
        _dots(painter, anchors, ink.BLACK, 0.55)
        for (x, y), depot in zip(squares, depots, strict=True):
            mark = Line(self.depot_marks[depot.id], Style(8, bold=True, colour=ink.WHITE))
            width = max(text_width(mark.text, mark.style) + 1, 4)
            painter.fillRect(QRectF(x - width / 2, y - 2, width, 4), QColor(ink.BLACK))
            _centred(painter, x, y, mark)
        painter.setPen(pen(ink.BLACK, 0.25))
        painter.setBrush(QColor(ink.WHITE))
        for (x, y), text in zip(centres, texts, strict=True):
            if not math.isnan(x):
                painter.drawEllipse(QPointF(x, y), radius, radius)
                _centred(painter, x, y, Line(text, Style(7.5, bold=True)))


def _depot_marks(problem: Problem) -> dict[str, str]:
    """Each depot's and home's mark by its id: "D" and "H", numbered where there are several."""
    marks: dict[str, str] = {}
    for letter, is_home in (("D", False), ("H", True)):
        ids = [depot.id for depot in problem.depots if depot.is_home == is_home]
        marks |= {one: f"{letter}{number if len(ids) > 1 else ''}" for number, one in enumerate(ids, 1)}
    return marks


def _parted(lines: list[np.ndarray]) -> np.ndarray:
    return np.concatenate([_GAP, *(part for line in lines for part in (line, _GAP))])


def _stroke(painter: QPainter, frame: Frame, points: np.ndarray, line: QPen) -> None:
    stroke_lines(painter, *visible_lines(frame.place(points), frame.size, 0.2), line)


def _paint_legs(painter: QPainter, frame: Frame, legs: list[np.ndarray], colour: str) -> None:
    _stroke(painter, frame, _parted(legs), pen(colour, 0.6))
    for leg in legs:
        _arrow(painter, frame.place(leg), colour)


def _dots(painter: QPainter, points: np.ndarray, colour: str, radius: float) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    for x, y in points:
        painter.drawEllipse(QPointF(x, y), radius, radius)


def _centred(painter: QPainter, x: float, y: float, line: Line) -> None:
    paint_text(painter, x, y - line.height / 2, line, align=0.5)


def _arrow(painter: QPainter, leg: np.ndarray, colour: str) -> None:
    """Paints an arrow halfway along a leg that is long enough to show one."""
    along = np.append(0, np.cumsum(np.hypot(*np.diff(leg, axis=0).T)))
    if along[-1] < 9:
        return
    ends = along[-1] / 2 + np.array([-1.2, 1.2])
    tail, tip = np.stack([np.interp(ends, along, axis) for axis in leg.T], axis=-1)
    sideways = (tip - tail)[::-1] * (-0.45, 0.45)
    corners = tip, tail + sideways, tail - sideways
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(colour))
    painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
