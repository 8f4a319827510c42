"""How long the chosen route takes for each time at which it could leave."""

from __future__ import annotations

import pyqtgraph as pg

from gui.analysis.chart import Chart
from gui.analysis.risk_monitor import RiskMonitor
from gui.analysis.widgets import Page, column_of
from gui.editors.controls import Choice, Note
from gui.planning.wording import route_title
from gui.session.background import Job
from gui.session.document import Document
from gui.views.colours import colours_of
from tdvrp.analysis.departures import DepartureCurve, departure_curve
from tdvrp.analysis.tables import on_time_share
from tdvrp.model import Problem, Route


class DeparturePage(Page):
    def __init__(self, document: Document, risk_monitor: RiskMonitor) -> None:
        super().__init__(document)
        self.curve: DepartureCurve | None = None
        self._monitor = risk_monitor
        self._subject: tuple[Problem, Route] | None = None
        self._job: Job | None = None
        self.routes, self.facts = Choice("Route"), Note()
        self.chart = Chart("Time on the route, by when it leaves", self._draw)
        self.lay_out((column_of(self.routes, self.facts, None), 1), (self.chart, 3))
        self.routes.activated.connect(self._choose)
        for signal in (document.schedule_changed, document.selection_changed, document.searching_changed):
            signal.connect(self.refresh_if_shown)
        risk_monitor.changed.connect(self.refresh_if_shown)

    def refresh(self) -> None:
        document, index = self.document, self._list_routes()
        subject = None if index is None or not document.plan else (document.problem, document.plan.routes[index])
        if subject != self._subject:
            self._subject, self.curve = subject, None
            self._start_job()
        self.facts.say(self._describe())
        self.chart.redraw()

    def _list_routes(self) -> int | None:
        """Gives the place in the plan of the selected route, else of a selected stop's, else of the last one shown."""
        document, shown = self.document, self.routes.currentData()
        routes = document.schedule.routes if document.schedule and not document.searching else ()
        busy = [index for index, route in enumerate(routes) if route.stops]
        with_stop = (index for index in busy if not document.selection.suppliers.isdisjoint(routes[index].route.stops))
        chosen = next((one for one in (document.selection.route, *with_stop, shown, *busy) if one in busy), None)
        self.routes.clear()
        for index in busy:
            self.routes.addItem(route_title(routes[index]), index)
        self.routes.setCurrentIndex(self.routes.findData(chosen))
        self.routes.setEnabled(bool(busy))
        return chosen

    def _choose(self) -> None:
        self.document.select(route=self.routes.currentData())

    def _start_job(self) -> None:
        if self._job:
            self._job.cancel()
            self._job = None
        if subject := self._subject:
            self._job = Job(lambda job: departure_curve(*subject, job.cancelled))
            self._job.succeeded.connect(self._accept)
            self._job.failed.connect(self._fail)
            self._job.begin()

    def _accept(self, curve: DepartureCurve) -> None:
        if self.sender() is self._job:
            self.curve = curve
            self.refresh_if_shown()

    def _fail(self, message: str) -> None:
        if self.sender() is self._job:
            self.facts.say(message, fault=True)

    def _describe(self) -> str:
        if self.curve is None:
            return "Working it out…" if self._subject else "Once there is a plan, this shows when each van can leave."
        units, planned = self.document.units, self.curve.planned
        if planned.activities[0].is_past:
            return f"Left at {units.time(planned.depart)}, and should be back at {units.time(planned.back)}."
        lines = [f"Leaves {units.time(planned.depart)} and takes {units.duration(planned.duration)}."]
        if risk := self._monitor.risk:
            lines.append(
                f"Leaving then, it is on time on {on_time_share(risk.route_chance[self.routes.currentData()])}."
            )
        spans = [units.span(*span) for span in self.curve.on_time]
        if not spans:
            lines.append("No time of leaving keeps all of its hours.")
        elif spans == [units.time(planned.depart)]:
            lines.append("No other time keeps all of its hours.")
        else:
            lines.append(f"Shaded: what would still work if nothing ran late ({', '.join(spans)}).")
        return "\n".join(lines)

    def _draw(self) -> None:
        chart, curve, units = self.chart, self.curve, self.document.units
        chart.use_clock(units)
        chart.y_axis.wording, chart.y_axis.on_the_clock = units.duration, units.real
        colours, index = colours_of(self.document.problem, self.document.schedule), self.routes.currentData()
        if curve is None or index not in range(len(colours)):
            chart.show_span(self.document.problem.horizon, (0, 480))
            return
        for opens, closes in curve.on_time:
            chart.shade(opens, closes, chart.colour("good", 55))
        colour, planned = colours[index], curve.planned
        chart.plot(curve.departures, curve.durations, pen=pg.mkPen(colour, width=2))
        chart.plot([planned.depart], [planned.duration], symbol="o", symbolBrush=colour, symbolPen=chart.ink)
        first, last = curve.departures[0], curve.departures[-1]
        side = 0.0 if planned.depart < (first + last) / 2 else 1.0
        chart.write(f"planned {units.time(planned.depart)}", planned.depart, planned.duration, (side, -0.15))
        least, most = min(curve.durations), max(curve.durations)
        room = max(most - least, most / 20, 1) / 4
        chart.show_span(
            (first, last) if last > first else self.document.problem.horizon, (max(least - room, 0), most + room / 4)
        )
