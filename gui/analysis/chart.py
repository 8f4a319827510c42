"""A small still plot that draws itself again in the colours of a new palette."""

from __future__ import annotations

from collections.abc import Callable

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QTimer
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QSizePolicy

from gui.widgets.theme import Tone, style_plot, tone, translucent
from tdvrp.display.units import Units, format_number

_CLOCK_STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 240, 360, 720, 1440)


class FigureAxis(pg.AxisItem):
    """Ticks worded by `wording`; with `on_the_clock` they fall on round minutes and hours."""

    def __init__(self, side: str, wording: Callable[[float], str]) -> None:
        self.wording = wording
        self.on_the_clock = False
        self.least_step = 0.0
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, tickLength=3, hideOverlappingLabels=side == "bottom")

    def tickSpacing(self, low: float, high: float, pixels: float) -> list[tuple[float, float]]:
        room = 60 if self.orientation == "bottom" else 20
        least = max(abs(high - low) * room / max(pixels, 1), self.least_step)
        decimal = (first * 10.0**power for power in range(-3, 14) for first in (1, 2, 5))
        steps = [*_CLOCK_STEPS, *decimal] if self.on_the_clock else decimal
        return [(next((step for step in steps if step >= least), least), 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self.wording(value) for value in values]


class Chart(pg.PlotWidget):
    """A plot in the colours of the theme.

    `draw` fills the cleared plot. Its titles are rich text, so users' text must stay out of them.
    """

    def __init__(self, name: str, draw: Callable[[], None]) -> None:
        x_axis, y_axis = FigureAxis("bottom", format_number), FigureAxis("left", format_number)
        super().__init__(axisItems={"bottom": x_axis, "left": y_axis}, enableMenu=False)
        self.x_axis, self.y_axis = x_axis, y_axis
        self._name, self._draw = name, draw
        self.setAccessibleName(name)
        self.setMinimumSize(160, 80)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.setAntialiasing(True)
        self.setMouseEnabled(x=False, y=False)
        self.hideButtons()
        self.showGrid(y=True, alpha=0.35)
        self.plotItem.setContentsMargins(4, 0, 10, 2)
        style_plot(self)

    def redraw(self) -> None:
        self.plotItem.clear()
        self.plotItem.setTitle(self._name, color=self.ink, size=f"{max(self.font().pointSize(), 8)}pt")
        title_height = self.fontMetrics().height() + 4
        self.plotItem.titleLabel.setMaximumHeight(title_height)
        self.plotItem.layout.setRowFixedHeight(0, title_height)
        self._draw()

    @property
    def ink(self) -> QColor:
        return self.palette().text().color()

    def colour(self, name: Tone, alpha: int = 255) -> QColor:
        return translucent(tone(self.palette(), name), alpha)

    def use_clock(self, units: Units) -> None:
        self.x_axis.wording, self.x_axis.on_the_clock = units.tick, units.real

    def show_span(self, x: tuple[float, float], y: tuple[float, float]) -> None:
        self.setXRange(*x, padding=0.02)
        self.setYRange(*y, padding=0.09)

    def write(self, text: str, x: float, y: float, anchor: tuple[float, float], colour: QColor | None = None) -> None:
        label = pg.TextItem(text, color=colour or self.ink, anchor=anchor)
        label.setPos(x, y)
        self.addItem(label, ignoreBounds=True)

    def shade(self, start: float, end: float, colour: QColor) -> None:
        span = pg.LinearRegionItem((start, end), brush=colour, pen=pg.mkPen(colour), movable=False)
        span.setZValue(-10)
        self.addItem(span, ignoreBounds=True)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and "_draw" in vars(self):
            QTimer.singleShot(0, self, self.redraw)
        super().changeEvent(event)
