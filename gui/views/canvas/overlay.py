"""What lies over the map: scale bar, credit, and whatever the user is drawing or dragging."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QPainter, QPen

from gui.views.canvas import marks
from gui.views.canvas.layers import Layer, polygon
from gui.widgets.theme import sized, translucent
from tdvrp.display.units import Units
from tdvrp.roads.drawing.projection import Projection

_LONGEST_BAR = 110


class Overlay(Layer):
    """`outline` and `dragged` are in plane units."""

    def __init__(self) -> None:
        super().__init__(20)
        self.projection = Projection(True)
        self.units = Units()
        self.has_places = False
        self.credit = ""
        self.outline: list[np.ndarray] = []
        self.dragged: tuple[np.ndarray, np.ndarray] | None = None

    def draw(self, painter: QPainter) -> None:
        painter.setFont(sized(QFont(), 0.85))
        if self.has_places:
            self._draw_scale_bar(painter)
        if self.credit:
            width, height = painter.fontMetrics().horizontalAdvance(self.credit) + 10, painter.fontMetrics().height()
            box = QRectF(self.screen.width - width, self.screen.height - height - 2, width, height + 2)
            marks.draw_label(painter, box, self.credit, self.palette, self.palette.placeholderText().color())
        accent = self.palette.accent().color()
        if self.outline:
            corners = self.screen.pixels(np.array(self.outline))
            painter.setPen(QPen(accent, 2))
            painter.setBrush(translucent(accent, 40))
            painter.drawPolygon(polygon(corners))
            marks.draw_rings(painter, corners[:-1], 3, accent)
        if self.dragged:
            ends = self.screen.pixels(np.array(self.dragged))
            painter.setPen(QPen(accent, 1.5, Qt.PenStyle.DashLine))
            painter.drawPolyline(polygon(ends))
            marks.draw_rings(painter, ends[1], marks.NUMBERED_RADIUS, accent)

    def scale_bar(self) -> tuple[float, str]:
        """Its length in pixels, and its label."""
        screen = self.screen
        per_pixel = self.projection.ground_scale(screen.top - screen.height / screen.scale / 2) / screen.scale
        length, label = self.units.scale_bar(per_pixel * _LONGEST_BAR)
        return length / per_pixel, label

    def _draw_scale_bar(self, painter: QPainter) -> None:
        length, text = self.scale_bar()
        left, base, metrics = 12.5, self.screen.height - 10.5, painter.fontMetrics()
        box = QRectF(
            left + length + 4, base - metrics.height() + 4, metrics.horizontalAdvance(text) + 8, metrics.height()
        )
        ink = self.palette.placeholderText().color()
        marks.draw_label(painter, box, text, self.palette, ink)
        painter.setPen(QPen(ink, 1))
        corners = [(left, base - 5), (left, base), (left + round(length), base), (left + round(length), base - 5)]
        painter.drawPolyline([QPointF(*corner) for corner in corners])
