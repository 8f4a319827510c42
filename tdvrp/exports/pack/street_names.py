"""Paints street names, on a printed map and on the window's canvas alike."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen

from tdvrp.roads.drawing.labels import place_labels
from tdvrp.roads.drawing.street_names import StreetNames

# Qt rounds small font sizes, so names are set this large and scaled down.
_SET_SIZE = 40


def paint_street_names(
    painter: QPainter,
    names: StreetNames,
    place: Callable[[np.ndarray], np.ndarray],
    size: tuple[float, float],
    marks: np.ndarray,
    *,
    height: float = 2.2,
    ink: QColor | str = "#505050",
    ground: QColor | str = "#ffffff",
) -> None:
    """Paints over a rim of `ground`. The arguments are as for `place_labels`; the defaults suit paper, in mm."""
    font, scale = QFont(painter.font()), height / _SET_SIZE
    font.setPixelSize(_SET_SIZE)
    font.setBold(False)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    metrics = QFontMetricsF(font)
    rim = QPen(QColor(ground), 0.25 * _SET_SIZE, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin)
    for label in place_labels(names, place, size, height, lambda text: scale * metrics.horizontalAdvance(text), marks):
        outline = QPainterPath()
        outline.addText(-metrics.horizontalAdvance(label.text) / 2, 0.35 * _SET_SIZE, font, label.text)
        painter.save()
        painter.translate(label.x, label.y)
        painter.rotate(label.angle)
        painter.scale(scale, scale)
        painter.strokePath(outline, rim)
        painter.fillPath(outline, QColor(ink))
        painter.restore()
