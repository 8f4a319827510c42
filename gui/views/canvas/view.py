"""A plane that can be panned and zoomed, in true proportions."""

from __future__ import annotations

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from gui.views.canvas.layers import Layer, Screen
from gui.widgets.theme import style_plot

_ZOOM_STEP = 1.5
_MARGIN = 30
_PAN_KEYS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, 1), Qt.Key.Key_Down: (0, -1)}


class PlaneView(pg.GraphicsView):
    """Keeps `extent()` in view as the widget is resized, until the user pans or zooms."""

    _layers: tuple[Layer, ...] = ()

    def __init__(self) -> None:
        super().__init__()
        self.view_box = pg.ViewBox(lockAspect=True, enableMenu=False, defaultPadding=0)
        self.view_box.disableAutoRange()
        self.view_box.setLimits(minXRange=1e-5, minYRange=1e-5, maxXRange=1e14, maxYRange=1e14)
        self.setCentralItem(self.view_box)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setAcceptDrops(False)
        self.is_fitted = True
        self.view_box.sigRangeChanged.connect(self._tell_layers)
        self.view_box.sigRangeChangedManually.connect(self._leave_fit)
        style_plot(self)

    def extent(self) -> tuple[np.ndarray, np.ndarray]:
        """The lowest and highest corner of what `fit` shows."""
        raise NotImplementedError

    def add_layers(self, *layers: Layer) -> None:
        self._layers = (*self._layers, *layers)
        for layer in layers:
            self.view_box.addItem(layer, ignoreBounds=True)
        self._tell_layers()

    @property
    def screen_map(self) -> Screen:
        (left, right), (_, top) = self.view_box.viewRange()
        width, height = max(self.width(), 1), max(self.height(), 1)
        return Screen(left, top, width / (right - left), width, height, self.devicePixelRatioF())

    def fit(self) -> None:
        low, high = self.extent()
        size = np.array([max(self.width(), 1), max(self.height(), 1)])
        half = size / 2 * ((high - low) / np.maximum(size - 2 * _MARGIN, size / 2)).max()
        (left, bottom), (right, top) = (low + high) / 2 - half, (low + high) / 2 + half
        self.view_box.setRange(xRange=(left, right), yRange=(bottom, top), padding=0)
        self.is_fitted = True

    def zoom_in(self) -> None:
        self.zoom(1 / _ZOOM_STEP)

    def zoom_out(self) -> None:
        self.zoom(_ZOOM_STEP)

    def pan(self, x: float, y: float) -> None:
        self.view_box.translateBy(x=x, y=y)
        self._leave_fit()

    def zoom(self, factor: float, about: tuple[float, ...] | None = None) -> None:
        self.view_box.scaleBy((factor, factor), center=about)
        self._leave_fit()

    def _leave_fit(self, *_: object) -> None:
        self.is_fitted = False

    def _tell_layers(self, *_: object) -> None:
        for layer in self._layers:
            layer.look(self.screen_map, self.palette())

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        if self._layers and self.is_fitted:
            self.fit()
        self._tell_layers()

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.DevicePixelRatioChange):
            self._tell_layers()
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key(event.key())
        if key in _PAN_KEYS:
            self.pan(*(np.array(_PAN_KEYS[key]) * 60 / self.screen_map.scale))
        elif key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal):
            self.zoom_in()
        elif key == Qt.Key.Key_Minus:
            self.zoom_out()
        elif key == Qt.Key.Key_Home:
            self.fit()
        else:
            # pyqtgraph would swallow the keys that the window handles.
            QWidget.keyPressEvent(self, event)
