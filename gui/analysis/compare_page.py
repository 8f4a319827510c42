"""Plans that ignore traffic, driven through it, beside the planner's own."""

from __future__ import annotations

from collections.abc import Callable

import pyqtgraph as pg
from PySide6.QtCore import Qt

from gui.analysis.chart import Chart
from gui.analysis.widgets import FigureTable, Page, SearchButton, column_of
from gui.editors.controls import Note
from gui.session.background import Job
from gui.session.document import Document
from gui.widgets.theme import Tone
from tdvrp.analysis.compare import Comparison, compare
from tdvrp.analysis.tables import compared_plans, comparison_figures, describe_comparison
from tdvrp.model import Problem

_INVITATION = (
    "What would happen if today were planned without rush hours? Compare plans the day as a traffic-blind tool "
    "would, once for empty roads and once at the day's average speed, then drives those plans through your traffic. "
    "Your own plan stays as it is."
)
_LINES: tuple[tuple[Tone, Qt.PenStyle], ...] = (
    ("accent", Qt.PenStyle.SolidLine),
    ("warning", Qt.PenStyle.DashLine),
    ("bad", Qt.PenStyle.SolidLine),
)


class ComparePage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._compared: Problem | None = None
        self._comparison: Comparison | None = None
        self.verdict, self.table = Note(), FigureTable("The three plans in real traffic")
        self.start = SearchButton(document, "Compare", 3, self._prepare)
        self.chart = Chart("Missed windows, mounting through the day", self._draw)
        self.chart.y_axis.least_step = 1
        self.lay_out((column_of(self.verdict, self.table, self.start, None), 3), (self.chart, 2))
        self.start.succeeded.connect(self._accept)
        document.problem_changed.connect(self._follow_problem)
        document.units_changed.connect(self.refresh_if_shown)

    @property
    def comparison(self) -> Comparison | None:
        """None while it belongs to another version of the day; undoing the edit brings it back."""
        return self._comparison if self._compared == self.document.problem else None

    def refresh(self) -> None:
        comparison = self.comparison
        self.verdict.say(describe_comparison(comparison) if comparison else _INVITATION)
        self.table.setVisible(comparison is not None)
        if comparison:
            figures = comparison_figures(comparison, self.document.units)
            self.table.fill(["Planned", *figures], zip(compared_plans(comparison), *figures.values(), strict=True))
        self.chart.redraw()

    def _follow_problem(self) -> None:
        self.start.stop()
        self.refresh_if_shown()

    def _prepare(self) -> Callable[[Job], object]:
        problem, settings = self.document.problem, self.document.project.search
        return lambda job: compare(
            problem, settings=settings, on_progress=job.progressed.emit, should_stop=job.cancelled
        )

    def _accept(self, comparison: Comparison) -> None:
        self._compared, self._comparison = self.document.problem, comparison
        self.refresh_if_shown()

    def _draw(self) -> None:
        chart, (opens, closes), most = self.chart, self.document.problem.horizon, 4
        chart.use_clock(self.document.units)
        plans = compared_plans(self.comparison) if self.comparison else {}
        legend = chart.addLegend(offset=(1, 1), verSpacing=-7, colCount=len(_LINES))
        legend.setLabelTextColor(chart.ink)
        for (title, plan), (colour, style) in zip(plans.items(), _LINES, strict=False):
            times = sorted(stop.start for route in plan.schedule.routes for stop in route.stops if stop.late)
            most, closes = max(most, len(times)), max([closes, *times])
            pen = pg.mkPen(chart.colour(colour), width=2, style=style)
            chart.plot([opens, *times, closes], list(range(len(times) + 1)), stepMode="center", pen=pen, name=title)
        chart.show_span((opens, closes), (0, most * 1.45))  # the legend needs the top
