"""How the best plan improved during the last search."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QEvent
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QGridLayout, QWidget

from gui.planning.planner import Planner
from gui.session.document import Document
from gui.widgets.messages import plain_label
from gui.widgets.theme import style_plot, tone
from tdvrp.display.units import Units, fixed, format_number, plural
from tdvrp.model import Problem
from tdvrp.schedule import Schedule
from tdvrp.solver.progress import Outcome, Progress

_IDLE_REDRAW_SECONDS = 0.5
_FIRST_SHARE = 0.1
# A smaller gain should look as flat as it is.
_LEAST_RANGE = 0.02


class Found(NamedTuple):
    """A plan's figures, and the second of the search at which it was found."""

    seconds: float
    value: float
    vehicles: int


class _Measure(NamedTuple):
    """A figure of a plan. `scale` of it make one step of the axis."""

    title: str
    of: Callable[[Schedule], float]
    wording: Callable[[float], str]
    scale: float


def _measure(problem: Problem) -> _Measure:
    units = Units.of(problem)
    if problem.objective == "duration":
        return _Measure("Total time", attrgetter("duration"), units.duration, 60.0 if units.real else 1.0)
    if problem.objective == "cost" or (problem.objective == "vehicles" and units.real):
        return _Measure("Cost", attrgetter("cost"), units.cost, 1.0)
    return _Measure("Distance", attrgetter("distance"), units.distance, units.distance_scale)


def shown_range(history: Sequence[Found], seconds: float) -> tuple[float, float]:
    """Without the steep fall of the first moments, beside which all later gains would look flat."""
    settled = max(sum(found.seconds <= _FIRST_SHARE * seconds for found in history) - 1, 0)
    values = [found.value for found in history[settled:]]
    low, high = min(values), max(values)
    high = max(high, low * (1 + _LEAST_RANGE), low + 1e-3)
    return low - (high - low) * 0.05, high + (high - low) * 0.1


class ProgressView(QWidget):
    """`history` has each plan that was shown. The left plot is of what the day's objective minimises."""

    def __init__(self, document: Document, planner: Planner) -> None:
        super().__init__()
        self._document = document
        self.history: list[Found] = []
        self._seconds = self._length = 0.0
        self._measure = _measure(document.problem)
        self._is_recording = False
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.titles = plain_label(), plain_label()
        self._plots = _plot("Best plan"), _plot("Vans")
        self._curves = [plot.plot(stepMode="right", antialias=True) for plot in self._plots]
        self._dots = [plot.plot(pen=None, symbol="o", symbolSize=7, symbolPen=None) for plot in self._plots]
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
        document.units_changed.connect(self._restate)
        self._draw()

    def _start(self) -> None:
        self._clear()
        self._is_recording, self._length = True, self._document.project.search.time_limit or 0.0
        self._draw()

    def _clear(self) -> None:
        self.history, self._seconds, self._is_recording = [], 0.0, False
        self._measure = _measure(self._document.problem)
        self._draw()

    def _advance(self, progress: Progress) -> None:
        if self._is_recording and progress.seconds - self._seconds >= _IDLE_REDRAW_SECONDS:
            self._seconds = progress.seconds
            self._length = self._length or progress.seconds / max(progress.fraction, 0.05)
            self._draw()

    def _record(self, seconds: float) -> None:
        if self._is_recording and (schedule := self._document.schedule):
            self._seconds = max(self._seconds, seconds)
            found = Found(seconds, self._measure.of(schedule), schedule.vehicles)
            if not self.history or found[1:] != self.history[-1][1:]:
                self.history.append(found)
            self._draw()

    def _finish(self, outcome: Outcome) -> None:
        self._record(outcome.seconds)
        self._is_recording, self._length = False, 0.0
        self._draw()

    def _restate(self) -> None:
        measure = _measure(self._document.problem)
        self._measure = measure if measure.title == self._measure.title else self._measure
        self._draw()

    def _draw(self) -> None:
        measure = self._measure
        for plot in self._plots:
            plot.showAxes((bool(self.history), False, False, bool(self.history)))
        if not self.history:
            idle = "While you plan, this shows how the plan improves. Once it is flat, you can press Stop."
            self.titles[0].setText("Making the first plan…" if self._is_recording else idle)
            self.titles[1].clear()
            for curve in (*self._curves, *self._dots):
                curve.setData([], [])
            return
        first, last = self.history[0], self.history[-1]
        self.titles[0].setText(
            f"{measure.title} {measure.wording(last.value)} (first plan {measure.wording(first.value)}). "
            f"Last improved after {fixed(last.seconds, 1)} s."
        )
        self.titles[1].setText(f"{plural(last.vehicles, 'van')} (first plan {fixed(first.vehicles)})")
        seconds, values, fleet = zip(*self.history, last._replace(seconds=self._seconds), strict=True)
        low, high = shown_range(self.history, self._seconds)
        series = [one / measure.scale for one in values], fleet
        ranges = (low / measure.scale, high / measure.scale), (min(fleet) - 0.5, max(fleet) + 0.5)
        ink = tone(self.palette(), "accent")
        for plot, curve, dot, figures, span in zip(self._plots, self._curves, self._dots, series, ranges, strict=True):
            curve.setData(seconds, figures, pen=pg.mkPen(ink, width=2))
            dot.setData(seconds[-1:], figures[-1:], symbolBrush=ink)
            plot.setRange(xRange=(0, max(self._seconds, self._length, 1)), yRange=span)
        counts = range(min(fleet), max(fleet) + 1, (max(fleet) - min(fleet)) // 4 + 1)
        self._plots[1].getAxis("left").setTicks([[(count, str(count)) for count in counts]])

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.history:
            self._draw()


class _SecondsAxis(pg.AxisItem):
    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [f"{format_number(value, 3)} s" for value in values]


class _FigureAxis(pg.AxisItem):
    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [format_number(value) for value in values]


def _plot(name: str) -> pg.PlotWidget:
    plot = pg.PlotWidget(enableMenu=False, axisItems={"bottom": _SecondsAxis("bottom"), "left": _FigureAxis("left")})
    plot.setAccessibleName(name)
    plot.setMouseEnabled(False, False)
    plot.hideButtons()
    plot.setMinimumHeight(50)
    style_plot(plot)
    return plot
