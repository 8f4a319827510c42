"""How the best plan improved during the last search."""

from __future__ import annotations

import pyqtgraph as pg
from PySide6.QtCore import QEvent
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout, QWidget

from gui.planning.planner import Planner
from gui.session.document import Document
from gui.widgets.messages import plain_label
from gui.widgets.theme import style_plot, tone
from tdvrp.display.units import fixed, format_number, plural
from tdvrp.solver.progress import Outcome, Progress

_IDLE_REDRAW_SECONDS = 0.5


class ProgressView(QWidget):
    """`history` has the second, distance and vehicles of each plan that was shown."""

    def __init__(self, document: Document, planner: Planner) -> None:
        super().__init__()
        self._document = document
        self.history: list[tuple[float, float, int]] = []
        self._seconds = 0.0
        self._is_recording = False
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.titles = plain_label(), plain_label()
        self._plots = _plot("Best distance"), _plot("Vans")
        self._curves = [plot.plot(stepMode="right", antialias=True) for plot in self._plots]
        self._plots[1].getAxis("left").setStyle(maxTickLevel=0)
        grid = QGridLayout(self)
        grid.setContentsMargins(10, 6, 10, 2)
        grid.setVerticalSpacing(0)
        for column, stretch in enumerate((2, 1)):
            grid.addWidget(self.titles[column], 0, column)
            grid.addWidget(self._plots[column], 1, column)
            grid.setColumnStretch(column, stretch)
        planner.search_started.connect(self._start)
        planner.progressed.connect(self._advance)
        planner.previewed.connect(self._record)
        planner.finished.connect(self._finish)
        document.opened.connect(self._clear)
        document.units_changed.connect(self._draw)
        self._draw()

    def _start(self) -> None:
        self._clear()
        self._is_recording = True

    def _clear(self) -> None:
        self.history, self._seconds, self._is_recording = [], 0.0, False
        self._draw()

    def _advance(self, progress: Progress) -> None:
        if self._is_recording and progress.seconds - self._seconds >= _IDLE_REDRAW_SECONDS:
            self._seconds = progress.seconds
            self._draw()

    def _record(self, seconds: float) -> None:
        if self._is_recording and (schedule := self._document.schedule):
            self._seconds = max(self._seconds, seconds)
            self.history.append((self._seconds, schedule.distance, schedule.vehicles))
            self._draw()

    def _finish(self, outcome: Outcome) -> None:
        self._record(outcome.seconds)
        self._is_recording = False

    def _draw(self) -> None:
        units = self._document.units
        if not self.history:
            self.titles[0].setText("Best distance, second by second while you plan")
            self.titles[1].setText("Vans")
            for curve in self._curves:
                curve.setData([], [])
            return
        (_, first_distance, first_vans), (_, distance, vans) = self.history[0], self.history[-1]
        self.titles[0].setText(
            f"Best distance: {units.distance(distance)} (first plan {units.distance(first_distance)})"
        )
        self.titles[1].setText(f"{plural(vans, 'van')} (first plan {fixed(first_vans)})")
        seconds, distances, fleet = zip(*self.history, (self._seconds, distance, vans), strict=True)
        shown = [one / units.distance_scale for one in distances]
        for plot, curve, values in zip(self._plots, self._curves, (shown, fleet), strict=True):
            curve.setData(seconds, values, pen=pg.mkPen(tone(self.palette(), "accent"), width=2))
            plot.setRange(xRange=(0, max(self._seconds, 1)), yRange=(min(values) - 0.5, max(values) + 0.5))
        counts = range(min(fleet), max(fleet) + 1, (max(fleet) - min(fleet)) // 4 + 1)
        self._plots[1].getAxis("left").setTicks([[(count, str(count)) for count in counts]])

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.history:
            self._draw()


class _SecondsAxis(pg.AxisItem):
    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [f"{format_number(value, 3)} s" for value in values]


def _plot(name: str) -> pg.PlotWidget:
    plot = pg.PlotWidget(enableMenu=False, axisItems={"bottom": _SecondsAxis("bottom")})
    plot.setAccessibleName(name)
    plot.setMouseEnabled(False, False)
    plot.hideButtons()
    plot.setMinimumHeight(50)
    style_plot(plot)
    return plot
