"""Zones, routes and stops."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPalette, QPen, QPixmap

from gui.planning.wording import one_line
from gui.session.document import Selection
from gui.views.canvas import marks
from gui.views.canvas.geometry import Geometry, RouteShape
from gui.views.canvas.layers import Layer, Screen, draw_segments, polygon
from gui.widgets.theme import AMBER, blend, sized, tone, translucent
from tdvrp.model import Depot

_MOST_NUMBERED = 150
_MOST_NAMED = 24
_CROWD = 600
_NARROWEST_NAMED_ZONE = 80
_WIDEST_NAME = 180
_DIMMED = 0.25
_GAP = np.full((1, 2), np.nan)


class PlanLayer(Layer):
    """The whole plan is kept as a picture, so that a change of selection redraws only what is selected."""

    def __init__(self, geometry: Geometry) -> None:
        super().__init__(10)
        self._geometry = geometry
        self._selection = Selection()
        self._picture: QPixmap | None = None
        self._radius = 4.0

    def show_geometry(self, geometry: Geometry) -> None:
        self._geometry, self._picture = geometry, None
        self.update()

    def show_selection(self, selection: Selection) -> None:
        self._selection = selection
        self.update()

    def look(self, screen: Screen, palette: QPalette) -> None:
        self._picture = None
        super().look(screen, palette)

    def draw(self, painter: QPainter) -> None:
        geometry, route = self._geometry, self._selection.route
        pixels = self.screen.pixels(geometry.places)
        shown = self.screen.shows(pixels)
        depots, shown = shown & geometry.day.is_depot, shown & ~geometry.day.is_depot
        self._picture = self._picture or self._render(pixels, shown)
        in_focus = route is not None and route < len(geometry.routes) and len(geometry.routes[route].stops) > 0
        painter.setOpacity(_DIMMED if in_focus else 1)
        painter.drawPixmap(0, 0, self._picture)
        painter.setOpacity(1)
        stops = shown
        if in_focus and route is not None:
            self._draw_routes(
                painter, [geometry.routes[route]], geometry.colours[route], width=3, shortest_with_arrow=34
            )
            stops = shown & (geometry.route_of == route)
            self._draw_stops(painter, pixels, stops, _with_room(pixels, stops, geometry.stop_numbers(stops)))
        for place in np.flatnonzero(depots).tolist():
            depot = geometry.problem.places[place]
            marks.draw_depot(painter, pixels[place], self.palette, is_home=isinstance(depot, Depot) and depot.is_home)
        selected = self._selected() & shown
        self._draw_selected(painter, pixels, selected)
        named = next((some for some in (stops | selected, selected) if some.sum() <= _MOST_NAMED), None)
        named = np.zeros_like(shown) if named is None else named
        if geometry.problem.other_depots and depots.sum() <= _MOST_NAMED:
            named = named | depots
        self._draw_names(painter, pixels, named, selected)
        self._draw_vans(painter)

    def _draw_vans(self, painter: QPainter) -> None:
        for index, shape in enumerate(self._geometry.routes):
            if shape.van is not None and self.screen.shows(pixel := self.screen.pixels(shape.van)):
                marks.draw_van(painter, pixel, QColor(self._geometry.colours[index]), self.palette)

    def _render(self, pixels: np.ndarray, shown: np.ndarray) -> QPixmap:
        geometry, picture = self._geometry, self.screen.blank()
        crowded = shown.sum() > _CROWD
        self._radius = 2.5 if crowded else 4.0
        numbered = np.zeros_like(shown)
        if shown.sum() <= _MOST_NUMBERED:
            numbered = _with_room(pixels, shown, geometry.stop_numbers(shown))
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._draw_zones(painter)
            # Hairlines take a much quicker path through Qt.
            width = 0 if crowded or len(geometry.routes) > 60 else 1.8
            for colour, indexes in geometry.routes_by_colour().items():
                alike = [geometry.routes[index] for index in indexes]
                self._draw_routes(painter, alike, colour, width, shortest_with_arrow=None if crowded else 44)
            self._draw_stops(painter, pixels, shown, numbered)
        return picture

    def _draw_zones(self, painter: QPainter) -> None:
        ink = tone(self.palette, "warning")
        painter.setFont(sized(QFont(), 0.9))
        for zone in self._geometry.problem.traffic.zones:
            corners = self.screen.pixels(self._geometry.projection.to_plane(np.array(zone.outline)))
            painter.setPen(QPen(ink, 1, Qt.PenStyle.DashLine))
            painter.setBrush(translucent(ink, 26))
            painter.drawPolygon(polygon(corners))
            if np.ptp(corners[:, 0]) < _NARROWEST_NAMED_ZONE:
                continue
            x, y = corners[corners[:, 1].argmin()]
            metrics = painter.fontMetrics()
            name = metrics.elidedText(one_line(zone.name), Qt.TextElideMode.ElideRight, _WIDEST_NAME)
            width = metrics.horizontalAdvance(name) + 8
            box = QRectF(x - width / 2, y - metrics.height() - 3, width, metrics.height())
            marks.draw_label(painter, box, name, self.palette, ink)

    def _draw_routes(
        self, painter: QPainter, shapes: list[RouteShape], colour: str, width: float, shortest_with_arrow: float | None
    ) -> None:
        if driven := [part for shape in shapes if shape.driven for part in (shape.line[: shape.driven + 1], _GAP)]:
            draw_segments(painter, self.screen.segments(np.concatenate(driven)), QPen(self._faded(colour), width))
        lines = np.concatenate([part for shape in shapes for part in (shape.line[shape.driven :], _GAP)])
        draw_segments(painter, self.screen.segments(lines), QPen(QColor(colour), width))
        arrow = QColor(colour).darker(125 if width > 2 else 100)
        for shape in shapes:
            if shortest_with_arrow and len(shape.line) > 1:
                ahead = shape.leg_starts[shape.leg_starts >= shape.driven]
                marks.draw_arrows(painter, self.screen.pixels(shape.line), ahead, arrow, shortest_with_arrow)

    def _faded(self, colour: str) -> QColor:
        """For what is over."""
        return blend(self.palette.base().color(), QColor(colour), 0.35)

    def _draw_stops(self, painter: QPainter, pixels: np.ndarray, shown: np.ndarray, numbered: np.ndarray) -> None:
        geometry, ratio = self._geometry, self.screen.pixel_ratio
        ground, muted = self.palette.base().color().name(), self.palette.placeholderText().color().name()
        small = self._radius
        marks.stamp(painter, marks.disc(ground, muted, small, "", ratio), pixels[shown & geometry.day.skipped])
        unplanned = shown & (geometry.route_of < 0) & ~geometry.day.skipped & ~geometry.unassigned
        accent = self.palette.accent().color().name()
        marks.stamp(painter, marks.disc(accent, ground, small, "", ratio), pixels[unplanned])
        for colour, indexes in geometry.routes_by_colour().items():
            alike = shown & np.isin(geometry.route_of, indexes)
            for fill, among in ((colour, ~geometry.done), (self._faded(colour).name(), geometry.done)):
                marks.stamp(painter, marks.disc(fill, ground, small, "", ratio), pixels[alike & among])
        numbers = geometry.stop_numbers(numbered)
        for place in np.flatnonzero(numbered & (geometry.route_of >= 0)).tolist():
            colour, number = geometry.colours[geometry.route_of[place]], str(numbers[place])
            colour = self._faded(colour).name() if geometry.done[place] else colour
            marks.stamp(painter, marks.disc(colour, ground, marks.NUMBERED_RADIUS, number, ratio), pixels[place])
        bad = tone(self.palette, "bad")
        for ink, flagged in ((AMBER, shown & geometry.doubtful), (bad.name(), shown & geometry.flagged)):
            beside = pixels[flagged] + np.where(numbered[flagged], 9, 6)[:, None] * (1, -1)
            marks.stamp(painter, marks.disc(ink, ground, 6.0, "!", ratio), beside)
        unassigned = pixels[shown & geometry.unassigned]
        if len(unassigned) > _CROWD:
            marks.stamp(painter, marks.disc(ground, bad.name(), 2.5, "", ratio), unassigned)
        else:
            marks.draw_crosses(painter, unassigned, self.palette)

    def _selected(self) -> np.ndarray:
        numbers = self._geometry.problem.numbers
        selected = np.zeros_like(self._geometry.located)
        selected[[numbers[one] for one in self._selection.suppliers if one in numbers]] = True
        return selected

    def _draw_selected(self, painter: QPainter, pixels: np.ndarray, selected: np.ndarray) -> None:
        ink = self.palette.text().color()
        if selected.sum() > _MOST_NAMED:
            ring = marks.disc("transparent", ink.name(), self._radius + 3, "", self.screen.pixel_ratio)
            marks.stamp(painter, ring, pixels[selected])
            return
        self._draw_stops(painter, pixels, selected, selected)
        marks.draw_rings(painter, pixels[selected], marks.NUMBERED_RADIUS + 2.5, ink)

    def _draw_names(self, painter: QPainter, pixels: np.ndarray, named: np.ndarray, selected: np.ndarray) -> None:
        """Each goes right or left of its stop. If both would cover something, it is left out unless it is selected."""
        painter.setFont(sized(QFont(), 0.9))
        metrics, view = painter.fontMetrics(), QRectF(0, 0, self.screen.width, self.screen.height)
        radius, is_depot = marks.NUMBERED_RADIUS, self._geometry.day.is_depot
        marked = pixels[(named | is_depot) & self._geometry.located]
        taken = [QRectF(x - radius, y - radius, 2 * radius, 2 * radius) for x, y in marked]
        gates: set[tuple[float, float]] = set()
        for place in sorted(np.flatnonzero(named).tolist(), key=lambda one: (not selected[one], not is_depot[one])):
            if (gate := tuple(pixels[place])) in gates:
                continue
            gates.add(gate)
            name = one_line(self._geometry.problem.places[place].label)
            name = metrics.elidedText(name, Qt.TextElideMode.ElideRight, _WIDEST_NAME)
            width, (x, y) = metrics.horizontalAdvance(name) + 8, pixels[place]
            gap = radius + (6 if is_depot[place] else 4)
            sides = (x + gap, x - gap - width)
            boxes = list(
                filter(
                    view.contains, (QRectF(left, y - metrics.height() / 2, width, metrics.height()) for left in sides)
                )
            )
            free = [box for box in boxes if not any(map(box.intersects, taken))]
            if fitting := free or (boxes if is_depot[place] or (selected[place] and selected.sum() == 1) else []):
                taken.append(fitting[0])
                marks.draw_label(painter, fitting[0], name, self.palette)


def _with_room(pixels: np.ndarray, among: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """Those that can carry their numbers without covering one another's. In a cluster the earliest wins."""
    places = np.flatnonzero(among)
    places = places[numbers[places].argsort(kind="stable")]
    x, y = pixels[places].T
    is_free, chosen = np.ones(len(places), bool), np.zeros_like(among)
    for index, place in enumerate(places):
        if is_free[index]:
            chosen[place] = True
            is_free &= np.hypot(x - x[index], y - y[index]) >= 2 * marks.NUMBERED_RADIUS - 1
    return chosen
