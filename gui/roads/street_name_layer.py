"""Street names on the canvas, once it is zoomed in far enough for them to fit."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtGui import QFontMetricsF, QPainter, QPixmap

from gui.session.document import Document
from gui.views.canvas import RouteCanvas
from gui.views.canvas.layers import Layer, Screen
from gui.widgets.theme import blend
from tdvrp.exports.pack.street_names import paint_street_names
from tdvrp.roads.drawing.projection import Projection
from tdvrp.roads.measure import positions_of

_SETTLE_MS = 150
_MOST_CAPTIONED = 25
_LEAST_SCALE = 200.0  # pixels for a km of the plane; below it names would only crowd the routes


class StreetNameLayer(Layer):
    """Names are laid out once the view rests. Until then the last ones follow a pan, and hide for a zoom."""

    def __init__(self, document: Document, canvas: RouteCanvas) -> None:
        super().__init__(0.5)
        self._document, self._canvas = document, canvas
        self._picture: tuple[QPixmap, Screen] | None = None
        self._settle = QTimer(self, singleShot=True, interval=_SETTLE_MS)
        self._settle.timeout.connect(self._lay_out)
        canvas.view_box.addItem(self, ignoreBounds=True)
        for signal in (canvas.view_box.sigRangeChanged, canvas.view_box.sigResized, document.map_geometry_changed):
            signal.connect(self._follow)

    def _follow(self, *_: object) -> None:
        self.look(self._canvas.screen_map, self._canvas.palette())
        if len(self._document.map_geometry.street_names.stretches):
            self._settle.start()
        else:
            self._picture = None

    def _lay_out(self) -> None:
        screen, self._picture = self.screen, None
        if screen.scale >= _LEAST_SCALE:
            self._picture = (picture := screen.blank()), screen
            places = Projection(True).to_plane(np.reshape(positions_of(self._document.problem), (-1, 2)))
            ground = self.palette.base().color()
            with QPainter(picture) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setFont(self._canvas.font())
                paint_street_names(
                    painter,
                    self._document.map_geometry.street_names,
                    screen.pixels,
                    (screen.width, screen.height),
                    _with_captions(screen.pixels(places), screen),
                    height=0.78 * QFontMetricsF(painter.font()).height(),
                    ink=blend(ground, self.palette.text().color(), 0.68),
                    ground=ground,
                )
        self.update()

    def draw(self, painter: QPainter) -> None:
        if self._canvas.palette() != self.palette:
            QTimer.singleShot(0, self, self._follow)
        elif self._picture and np.isclose(self._picture[1].scale, self.screen.scale):
            picture, then = self._picture
            x, y = self.screen.pixels(np.array([then.left, then.top])).round().astype(int).tolist()
            painter.drawPixmap(x, y, picture)


def _with_captions(pins: np.ndarray, screen: Screen) -> np.ndarray:
    """The pins, and while there are few, the strips beside them where the canvas writes their names."""
    pins = pins[screen.shows(pins)]
    offsets = np.arange(-30, 91, 15) if len(pins) <= _MOST_CAPTIONED else np.zeros(1)
    return (pins[:, None] + offsets[:, None] * (1, 0)).reshape(-1, 2)
