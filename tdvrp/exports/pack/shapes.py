"""Painter paths made from arrays in one step, since a map has too many points to add one by one."""

from __future__ import annotations

import struct

import numpy as np
from PySide6.QtCore import QByteArray, QDataStream
from PySide6.QtGui import QPainter, QPainterPath, QPen

_ELEMENT = np.dtype([("draws", ">i4"), ("x", ">f8"), ("y", ">f8")])
_STEPS_PER_MM = 20


def stroke_lines(painter: QPainter, points: np.ndarray, starts: np.ndarray, pen: QPen) -> None:
    """Whole numbers of small steps take far less room in a PDF than long fractions of millimetres."""
    scaled = QPen(pen)
    scaled.setWidthF(pen.widthF() * _STEPS_PER_MM)
    painter.save()
    painter.scale(1 / _STEPS_PER_MM, 1 / _STEPS_PER_MM)
    painter.strokePath(_path_through(np.round(points * _STEPS_PER_MM), starts), scaled)
    painter.restore()


def _path_through(points: np.ndarray, starts: np.ndarray) -> QPainterPath:
    """The pen is lifted before each point whose `starts` is true."""
    path = QPainterPath()
    if len(points):
        elements = np.empty(len(points), _ELEMENT)
        elements["draws"], elements["x"], elements["y"] = ~starts, points[:, 0], points[:, 1]
        # The stream format of a path: a count, the elements, where the last part starts, and the fill rule.
        content = QByteArray(struct.pack(">i", len(points)) + elements.tobytes() + struct.pack(">ii", 0, 0))
        QDataStream(content) >> path
    return path


def dark_cells(grid: np.ndarray) -> QPainterPath:
    """The true cells of a grid as one shape, so that no hairline shows between them."""
    edges = np.diff(np.pad(grid.astype(np.int8), ((0, 0), (1, 1))), axis=1)
    top, left = np.nonzero(edges > 0)
    right = np.nonzero(edges < 0)[1]
    corners = np.stack([left, top, right, top, right, top + 1, left, top + 1], axis=1).reshape(-1, 2)
    return _path_through(corners, np.arange(len(corners)) % 4 == 0)
