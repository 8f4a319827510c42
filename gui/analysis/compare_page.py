"""Plans that ignore traffic, driven through it, beside the planner's own."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from gui.analysis.adopting import adopt, fixed_parts, has_same_routes
from gui.analysis.chart import Chart
from gui.analysis.widgets import FigureTable, Page, SearchButton, column_of
from gui.editors.controls import Note, line_of
from gui.session.background import Job
from gui.session.document import Document
from gui.widgets.messages import tooltip
from gui.widgets.theme import Tone
from tdvrp.analysis.compare import Comparison, DrivenPlan, compare
from tdvrp.analysis.tables import compared_plans, comparison_figures, describe_comparison
from tdvrp.model import Plan

_INVITATION = (
    "What would happen if today were planned without rush hours? Compare plans the day as a traffic-blind tool "
    "would, once for empty roads and once at the day's average speed, then drives those plans through your traffic. "
    "Your own plan stays as it is, unless you choose to use one of these."
)
_LINES: tuple[tuple[Tone, Qt.PenStyle], ...] = (
    ("accent", Qt.PenStyle.SolidLine),
    ("warning", Qt.PenStyle.DashLine),
    ("bad", Qt.PenStyle.SolidLine),
)


class ComparePage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._compared: object = None
        self._running: object = None
        self._comparison: Comparison | None = None
        self.verdict, self.table = Note(), FigureTable("The three plans in real traffic")
        self.start = SearchButton(document, "Compare", 3, self._prepare)
        self.chart = Chart("Missed windows, mounting through the day", self._draw)
        self.chart.y_axis.least_step = 1
        self.use_button = QPushButton("Use this plan")
        self.use_button.setToolTip(
            tooltip("Take the chosen row's routes, leaving when real traffic demands. Drivers and locks stay")
        )
        buttons = line_of(self.use_button, self.start, growing=self.start)
        self.lay_out((column_of(self.verdict, self.table, buttons, None), 3), (self.chart, 2))
        self.use_button.clicked.connect(self._use_plan)
        self.table.itemSelectionChanged.connect(self._show_choice)
        self.start.succeeded.connect(self._accept)
        document.schedule_changed.connect(self._follow_document)
        document.searching_changed.connect(self.refresh_if_shown)
        document.units_changed.connect(self.refresh_if_shown)

    @property
    def comparison(self) -> Comparison | None:
        """The last result. None while it belongs to another version of the day; undoing the edit brings it back."""
        return self._comparison if self._compared == self._subject() else None

    def refresh(self) -> None:
        comparison = self.comparison
        self.verdict.say(describe_comparison(comparison) if comparison else _INVITATION)
        self.table.setVisible(comparison is not None)
        if comparison:
            figures = comparison_figures(comparison, self.document.units)
            row = max(self.table.currentIndex().row(), 0)
            rows = zip(compared_plans(comparison), *figures.values(), strict=True)
            self.table.setCurrentItem(self.table.fill(["Planned", *figures], rows)[row])
        self.use_button.setVisible(comparison is not None)
        self._show_choice()
        self.chart.redraw()

    def _subject(self) -> object:
        """All that the comparison depends on."""
        return self.document.problem, fixed_parts(self.document.project.plan)

    def _chosen(self) -> DrivenPlan | None:
        row = self.table.currentIndex().row()
        return list(compared_plans(self.comparison).values())[row] if self.comparison and row >= 0 else None

    def _show_choice(self) -> None:
        chosen, document = self._chosen(), self.document
        is_new = chosen is not None and not has_same_routes(chosen.plan, document.plan)
        self.use_button.setEnabled(is_new and document.can_change)

    def _use_plan(self) -> None:
        if chosen := self._chosen():
            # A blind plan's departures were fixed only to show its mistake. Those that the user set stay.
            own = {route.label: route.departure for route in (self.document.plan or Plan()).routes}
            routes = tuple(replace(route, departure=own.get(route.label)) for route in chosen.plan.routes)
            adopt(self.document, "use the compared plan", Plan(routes=routes))

    def _follow_document(self) -> None:
        if self._running and self._running != self._subject():
            self._running = None
            self.start.stop()
        self.refresh_if_shown()

    def _prepare(self) -> Callable[[Job], object]:
        project, self._running = self.document.project, self._subject()
        return lambda job: compare(
            project.problem,
            settings=project.search,
            keeping=project.plan,
            on_progress=job.progressed.emit,
            should_stop=job.cancelled,
        )

    def _accept(self, comparison: Comparison) -> None:
        self._compared, self._comparison, self._running = self._running, comparison, None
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
