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
from tdvrp.display.units import Units, fixed, format_number
from tdvrp.model import Problem
from tdvrp.solver.progress import Outcome, Progress

_IDLE_REDRAW_SECONDS = 0.5
_FIRST_SHARE = 0.1
# A smaller gain should look as flat as it is.
_LEAST_RANGE = 0.02
_WIDTHS = (5, 4, 3)  # of the three plots


class Found(NamedTuple):
    """A plan's figures, and the second of the search at which it was found."""

    seconds: float
    distance: float
    duration: float
    cost: float
    vehicles: int


class _Measure(NamedTuple):
    """A figure of a plan. `scale` of it make one step of the axis."""

    title: str
    of: Callable[[Found], float]
    wording: Callable[[float], str]
    scale: float = 1.0


def _measures(problem: Problem) -> tuple[_Measure, _Measure, _Measure]:
    """The time stands in for the cost on a day that is planned for it, and in a benchmark file without prices."""
    units = Units.of(problem)
    second = _Measure("Cost", attrgetter("cost"), units.cost)
    if problem.objective == "duration" or (problem.objective != "cost" and not units.real):
        second = _Measure("Total time", attrgetter("duration"), units.duration, 60.0 if units.real else 1.0)
    distance = _Measure("Distance", attrgetter("distance"), units.distance, units.distance_scale)
    return distance, second, _Measure("Vans", attrgetter("vehicles"), fixed)


def shown_range(history: Sequence[Found], figure: Callable[[Found], float], seconds: float) -> tuple[float, float]:
    """Without the steep fall of the first moments, beside which all later gains would look flat."""
    settled = max(sum(found.seconds <= _FIRST_SHARE * seconds for found in history) - 1, 0)
    values = [figure(found) for found in history[settled:]]
    low, high = min(values), max(values)
    high = max(high, low * (1 + _LEAST_RANGE), low + 1e-3)
    return low - (high - low) * 0.05, high + (high - low) * 0.1


class ProgressView(QWidget):
    """The best plan's distance, with its cost and vans beside it. `history` has each plan that was shown."""

    def __init__(self, document: Document, planner: Planner) -> None:
        super().__init__()
        self._document = document
        self.history: list[Found] = []
        self._seconds = self._length = 0.0
        self._is_recording = False
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.setAutoFillBackground(True)
        self.titles, self.remark = [plain_label() for _ in _WIDTHS], plain_label()
        self.remark.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self._plots = [_plot(measure.title) for measure in _measures(document.problem)]
        self.curves = [plot.plot(stepMode="right", antialias=True) for plot in self._plots]
        self._dots = [plot.plot(pen=None, symbol="o", symbolSize=7, symbolPen=None) for plot in self._plots]
        self._plots[-1].getAxis("left").setStyle(maxTickLevel=0)
        grid = QGridLayout(self)
        grid.setContentsMargins(10, 6, 10, 2)
        grid.setVerticalSpacing(0)
        for column, stretch in enumerate(_WIDTHS):
            self.titles[column].setWordWrap(True)
            grid.addWidget(self.titles[column], 0, column)
            grid.addWidget(self._plots[column], 1, column)
            grid.setColumnStretch(column, stretch)
        grid.setRowStretch(1, 1)
        grid.addWidget(self.remark, 2, 0, 1, len(_WIDTHS))
        planner.search_started.connect(self._start)
        planner.progressed.connect(self._advance)
        planner.previewed.connect(self._record)
        planner.finished.connect(self._finish)
        for signal in (document.opened, document.date_changed):
            signal.connect(self._clear)
        document.units_changed.connect(self._draw)
        self._draw()

    def _start(self) -> None:
        self._clear()
        self._is_recording, self._length = True, self._document.project.search.time_limit or 0.0
        self._draw()

    def _clear(self) -> None:
        self.history, self._seconds, self._is_recording = [], 0.0, False
        self._draw()

    def _advance(self, progress: Progress) -> None:
        if self._is_recording and progress.seconds - self._seconds >= _IDLE_REDRAW_SECONDS:
            self._seconds = progress.seconds
            self._length = self._length or progress.seconds / max(progress.fraction, 0.05)
            self._draw()

    def _record(self, seconds: float) -> None:
        if self._is_recording and (schedule := self._document.schedule):
            self._seconds = max(self._seconds, seconds)
            found = Found(seconds, schedule.distance, schedule.duration, schedule.cost, schedule.vehicles)
            if not self.history or found[1:] != self.history[-1][1:]:
                self.history.append(found)
            self._draw()

    def _finish(self, outcome: Outcome) -> None:
        self._record(outcome.seconds)
        self._is_recording, self._length = False, 0.0
        self._draw()

    def _draw(self) -> None:
        for plot in self._plots:
            plot.showAxes((bool(self.history), False, False, bool(self.history)))
        if not self.history:
            idle = "While you plan, this shows how the plan improves. Once it is flat, you can press Stop."
            self.remark.setText("Making the first plan…" if self._is_recording else idle)
            for title in self.titles:
                title.setText("")
            for curve in (*self.curves, *self._dots):
                curve.setData([], [])
            return
        self.remark.setText(f"Last improved after {fixed(self.history[-1].seconds, 1)} s.")
        *amounts, vans = _measures(self._document.problem)
        for column, measure in enumerate(amounts):
            self._draw_measure(column, measure, shown_range(self.history, measure.of, self._seconds))
        fewest, most = (pick(found.vehicles for found in self.history) for pick in (min, max))
        self._draw_measure(-1, vans, (fewest - 0.5, most + 0.5))
        counts = range(fewest, most + 1, (most - fewest) // 4 + 1)
        self._plots[-1].getAxis("left").setTicks([[(count, str(count)) for count in counts]])

    def _draw_measure(self, column: int, measure: _Measure, span: tuple[float, float]) -> None:
        first, last = (measure.wording(measure.of(self.history[end])) for end in (0, -1))
        self.titles[column].setText(f"{measure.title} {last} (first plan {first})")
        shown = [*self.history, self.history[-1]._replace(seconds=self._seconds)]
        seconds, figures = [found.seconds for found in shown], [measure.of(found) / measure.scale for found in shown]
        ink, plot = tone(self.palette(), "accent"), self._plots[column]
        self.curves[column].setData(seconds, figures, pen=pg.mkPen(ink, width=2))
        self._dots[column].setData(seconds[-1:], figures[-1:], symbolBrush=ink)
        plot.setAccessibleName(measure.title)
        plot.setRange(xRange=(0, max(self._seconds, self._length, 1)), yRange=[end / measure.scale for end in span])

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
