"""The strip of navigation QR codes under a page's stops."""

from __future__ import annotations

import math
from functools import lru_cache, partial

import numpy as np
import segno
from PySide6.QtGui import QColor, QPainter

from tdvrp.exports.navigation import Stage
from tdvrp.exports.pack import page as ink
from tdvrp.exports.pack.flow import Flow
from tdvrp.exports.pack.page import Line, wrap
from tdvrp.exports.pack.shapes import dark_cells

# The longest link needs 49 modules, which leaves each 0.47 mm: over five dots of a 300 dpi printer.
_SIDE = 23.0
# Wider than the four blank modules that a scanner needs round a code.
_CLEAR = 2.8
_PITCH = 31.0
_BAND = _SIDE + 2 * _CLEAR + 3.5
_CAPTION = ink.Style(7.5, bold=True)
_HINT = "Scan for directions in Google Maps. It does not know your vehicle's height or weight."


def strip_height(flow: Flow, stages: list[Stage]) -> float:
    return math.ceil(len(stages) / _across(flow)) * _BAND


def add_strip(flow: Flow, stages: list[Stage]) -> None:
    across = _across(flow)
    for first in range(0, len(stages), across):
        area, band = flow.take(_BAND), stages[first : first + across]
        top = area.top() + _CLEAR
        for place, stage in enumerate(band):
            left = area.left() + place * _PITCH
            flow.page.drawings.append(partial(_paint_code, stage.link, left, top))
            flow.page.write(left, top + _SIDE + _CLEAR - 0.6, [Line(stage.caption, _CAPTION)])
        if len(band) < across:
            used = len(band) * _PITCH
            flow.page.write(area.left() + used, top, wrap(_HINT, ink.CAPTION, min(area.width() - used, 45)))


def _across(flow: Flow) -> int:
    return int((flow.width + 2) // _PITCH)


@lru_cache(maxsize=2048)
def _modules(link: str) -> np.ndarray:
    # Any mask scans; trying all eight would take most of the time of a large pack.
    return np.array(segno.make_qr(link, error="L", mask=2).matrix, bool)


def _paint_code(link: str, left: float, top: float, painter: QPainter) -> None:
    modules = _modules(link)
    painter.translate(left, top)
    painter.scale(_SIDE / len(modules), _SIDE / len(modules))
    painter.fillPath(dark_cells(modules), QColor(ink.BLACK))
