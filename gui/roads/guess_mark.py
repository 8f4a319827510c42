"""The ring that shows a doubtful match on the map."""

from __future__ import annotations

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QPen
from PySide6.QtWidgets import QApplication, QGraphicsEllipseItem

from gui.widgets.theme import tone


class GuessMark(QGraphicsEllipseItem):
    def __init__(self, view_box: pg.ViewBox) -> None:
        super().__init__(-14, -14, 28, 28)
        self.setFlag(self.GraphicsItemFlag.ItemIgnoresTransformations)
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)
        self.setZValue(15)
        self.hide()
        view_box.addItem(self, ignoreBounds=True)

    def show_at(self, point: np.ndarray | None) -> None:
        self.setVisible(point is not None)
        if point is not None:
            self.setPen(QPen(tone(QApplication.palette(), "warning"), 3))
            self.setPos(*point.tolist())
