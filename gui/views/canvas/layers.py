"""Layers that draw in screen pixels from arrays, since a scene item for each stop or street would be slow."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QPainter, QPalette, QPen, QPixmap, QPolygonF

from gui.widgets.theme import blend, is_dark
from tdvrp.roads.drawing.projection import Projection

_SETTLE_MS = 120


class Screen(NamedTuple):
    """How the plane lies on the widget. `left` and `top` are in plane units, and `scale` is pixels for one."""

    left: float
    top: float
    scale: float
    width: int
    height: int
    pixel_ratio: float

    def pixels(self, points: np.ndarray) -> np.ndarray:
        return (points - (self.left, self.top)) * (self.scale, -self.scale)

    def plane(self, pixel: QPointF) -> np.ndarray:
        return np.array([self.left + pixel.x() / self.scale, self.top - pixel.y() / self.scale])

    def shows(self, pixels: np.ndarray, margin: float = 10) -> np.ndarray:
        return np.asarray(((pixels >= -margin) & (pixels <= (self.width + margin, self.height + margin))).all(axis=-1))

    def segments(self, line: np.ndarray, grain: float = 1.5) -> np.ndarray:
        """The line's visible pieces as rows of (x, y, x, y), less detail finer than `grain` pixels. NaN parts lines."""
        pixels = self.pixels(line)
        if len(pixels) > 2:
            cells = np.floor(pixels / grain)
            moves = (cells[1:, 0] != cells[:-1, 0]) | (cells[1:, 1] != cells[:-1, 1])
            pixels = pixels[np.concatenate([[True], moves])]
        x, y = pixels.T
        seen = (np.maximum(x[:-1], x[1:]) >= 0) & (np.minimum(x[:-1], x[1:]) <= self.width)
        seen &= (np.maximum(y[:-1], y[1:]) >= 0) & (np.minimum(y[:-1], y[1:]) <= self.height)
        return np.hstack([pixels[:-1][seen], pixels[1:][seen]])

    def blank(self) -> QPixmap:
        pixmap = QPixmap(round(self.width * self.pixel_ratio), round(self.height * self.pixel_ratio))
        pixmap.setDevicePixelRatio(self.pixel_ratio)
        pixmap.fill(Qt.GlobalColor.transparent)
        return pixmap


def draw_segments(painter: QPainter, segments: np.ndarray, pen: QPen) -> None:
    """Separate pieces draw many times faster than one wide, smoothed polyline."""
    if len(segments):
        lines = PrimitiveArray(QLineF, 4)
        lines.resize(len(segments))
        lines.ndarray()[:] = segments
        painter.setPen(pen)
        painter.drawLines(*lines.drawargs())


def polygon(pixels: np.ndarray) -> QPolygonF:
    return QPolygonF([QPointF(x, y) for x, y in pixels.tolist()])


class Layer(pg.GraphicsObject):
    """Covers the whole view. The canvas keeps `screen` and `palette` up to date."""

    def __init__(self, height: float) -> None:
        super().__init__()
        self.setZValue(height)
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self.screen = Screen(0, 0, 1, 1, 1, 1)
        self.palette = QPalette()

    def look(self, screen: Screen, palette: QPalette) -> None:
        self.prepareGeometryChange()
        self.screen, self.palette = screen, palette
        self.update()

    def boundingRect(self) -> QRectF:
        left, top, scale, width, height, _ = self.screen
        return QRectF(left, top - height / scale, width / scale, height / scale)

    def paint(self, painter: QPainter, *_: object) -> None:
        painter.resetTransform()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.draw(painter)

    def draw(self, painter: QPainter) -> None:
        raise NotImplementedError


class StreetLayer(Layer):
    """While the view moves, the last picture is stretched; it is drawn afresh once the view settles."""

    def __init__(self) -> None:
        super().__init__(0)
        self._source: tuple[np.ndarray, ...] = ()
        self._streets: list[np.ndarray] = []
        self._projection = Projection(True)
        self._picture: tuple[QPixmap, Screen] | None = None
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self._forget_picture)

    def show_streets(self, streets: tuple[np.ndarray, ...], projection: Projection) -> None:
        if list(map(id, streets)) != list(map(id, self._source)) or projection != self._projection:
            self._projection = projection
            self._source, self._streets = streets, [projection.to_plane(rank) for rank in streets]
            self._forget_picture()

    def look(self, screen: Screen, palette: QPalette) -> None:
        if is_dark(palette) != is_dark(self.palette):
            self._picture = None
        elif self._picture and screen != self.screen:
            self._settle.start()
        super().look(screen, palette)

    def _forget_picture(self) -> None:
        self._picture = None
        self.update()

    def draw(self, painter: QPainter) -> None:
        if not self._streets:
            return
        picture, then = self._picture = self._picture or (self._render(), self.screen)
        x, y = self.screen.pixels(np.array([then.left, then.top]))
        zoom = self.screen.scale / then.scale
        painter.drawPixmap(QRectF(x, y, then.width * zoom, then.height * zoom), picture, QRectF(picture.rect()))

    def _render(self) -> QPixmap:
        picture = self.screen.blank()
        ground, ink = self.palette.base().color(), self.palette.text().color()
        with QPainter(picture) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for rank, streets in enumerate(self._streets):
                importance = rank / max(len(self._streets) - 1, 1)
                segments = self.screen.segments(streets.reshape(-1, 2), grain=2)
                # Hairlines take a much quicker path through Qt.
                width = 1.1 + importance if len(segments) < 4000 else 0
                draw_segments(painter, segments, QPen(blend(ground, ink, 0.13 + 0.13 * importance), width))
        return picture
