"""The map's symbols."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPalette, QPen, QPixmap, QPolygonF

from gui.widgets.icons import picture
from gui.widgets.theme import text_on, tone, translucent

NUMBERED_RADIUS = 8.0
DEPOT_RADIUS = 11.0


@lru_cache(maxsize=4096)
def disc(fill: str, edge: str, radius: float, text: str, pixel_ratio: float) -> QPixmap:
    side = int(radius + 2) * 2
    sprite = QPixmap(round(side * pixel_ratio), round(side * pixel_ratio))
    sprite.setDevicePixelRatio(pixel_ratio)
    sprite.fill(Qt.GlobalColor.transparent)
    with QPainter(sprite) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(edge), 1.2))
        painter.setBrush(QColor(fill))
        painter.drawEllipse(QPointF(side / 2, side / 2), radius, radius)
        font = QFont()
        font.setPixelSize(10 if len(text) < 2 else 9 if len(text) == 2 else 7)
        font.setBold(True)
        painter.setFont(font)
        painter.setPen(text_on(QColor(fill)))
        painter.drawText(QRectF(0, 0, side, side), Qt.AlignmentFlag.AlignCenter, text)
    return sprite


def stamp(painter: QPainter, sprite: QPixmap, pixels: np.ndarray) -> None:
    """Many at once, since a call for each of thousands would be slow."""
    ratio, side = sprite.devicePixelRatio(), sprite.width()
    if len(centres := np.rint(pixels.reshape(-1, 2))):
        fragments = PrimitiveArray(QPainter.PixmapFragment, 10)
        fragments.resize(len(centres))
        # Each is a centre, a source rectangle, two scales, a rotation and an opacity.
        fragments.ndarray()[:] = (0, 0, 0, 0, side, side, 1 / ratio, 1 / ratio, 0, 1)
        fragments.ndarray()[:, :2] = centres
        painter.drawPixmapFragments(*fragments.drawargs(), sprite)  # type: ignore[call-arg]


def draw_rings(painter: QPainter, pixels: np.ndarray, radius: float, colour: QColor) -> None:
    painter.setPen(QPen(colour, 2))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for x, y in pixels.reshape(-1, 2).tolist():
        painter.drawEllipse(QPointF(x, y), radius, radius)


def draw_crosses(painter: QPainter, pixels: np.ndarray, palette: QPalette) -> None:
    """Unassigned suppliers differ in shape as well as in colour."""
    for pen in (QPen(palette.base().color(), 5), QPen(tone(palette, "bad"), 2.4)):
        pen.setCapStyle(Qt.PenCapStyle.RoundCap)
        painter.setPen(pen)
        for x, y in pixels.tolist():
            painter.drawLine(QPointF(x - 4, y - 4), QPointF(x + 4, y + 4))
            painter.drawLine(QPointF(x - 4, y + 4), QPointF(x + 4, y - 4))


def draw_depot(painter: QPainter, pixel: np.ndarray, palette: QPalette, *, is_home: bool = False) -> None:
    """A depot is a filled square, and a driver's home an open one."""
    ground, ink = palette.base().color(), palette.text().color()
    if is_home:
        _draw_badge(painter, pixel, "home", ground, ink, QPen(ink, 1.2), 5)
    else:
        _draw_badge(painter, pixel, "depot", ink, ground, QPen(ground, 2), 5)


def draw_van(painter: QPainter, pixel: np.ndarray, colour: QColor, palette: QPalette) -> None:
    _draw_badge(painter, pixel, "van", colour, text_on(colour), QPen(palette.text(), 2), DEPOT_RADIUS)


def _draw_badge(
    painter: QPainter, pixel: np.ndarray, name: str, fill: QColor, ink: QColor, edge: QPen, rounding: float
) -> None:
    box = QRectF(pixel[0] - DEPOT_RADIUS, pixel[1] - DEPOT_RADIUS, 2 * DEPOT_RADIUS, 2 * DEPOT_RADIUS)
    painter.setPen(edge)
    painter.setBrush(fill)
    painter.drawRoundedRect(box, rounding, rounding)
    symbol = picture(name, ink.name(), round(16 * painter.device().devicePixelRatio()))
    painter.drawPixmap(box.adjusted(3, 3, -3, -3), symbol, QRectF(symbol.rect()))


def draw_arrows(painter: QPainter, line: np.ndarray, leg_starts: np.ndarray, colour: QColor, shortest: float) -> None:
    """One on each leg of at least `shortest` pixels, just past halfway so that there and back do not meet."""
    steps = np.diff(line, axis=0)
    lengths = np.hypot(*steps.T)
    travelled = np.concatenate([[0], lengths.cumsum()])
    marks = travelled[leg_starts]
    middles = (0.42 * marks[:-1] + 0.58 * marks[1:])[np.diff(marks) >= shortest]
    pieces = np.searchsorted(travelled, middles) - 1
    headings = steps[pieces] / lengths[pieces, None]
    centres = line[pieces] + headings * (middles - travelled[pieces])[:, None]
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    for (x, y), (dx, dy) in zip(centres.tolist(), (headings * 4).tolist(), strict=True):
        tip = QPointF(x + 1.3 * dx, y + 1.3 * dy)
        painter.drawConvexPolygon(
            QPolygonF([tip, QPointF(x - dx - dy, y - dy + dx), QPointF(x - dx + dy, y - dy - dx)])
        )


def draw_label(painter: QPainter, box: QRectF, text: str, palette: QPalette, ink: QColor | None = None) -> None:
    """Text on a veil, so that it reads over streets and routes."""
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(translucent(palette.base().color(), 215))
    painter.drawRoundedRect(box, 3, 3)
    painter.setPen(ink or palette.text().color())
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextSingleLine, text)
