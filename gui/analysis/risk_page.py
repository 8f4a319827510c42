"""Each stop's chance of being late, how often each route is on time, and the assumptions behind them."""

from __future__ import annotations

from dataclasses import replace

import pyqtgraph as pg
from PySide6.QtWidgets import QDoubleSpinBox, QGridLayout, QLabel

from gui.analysis.chart import Chart
from gui.analysis.risk_monitor import RiskMonitor
from gui.analysis.widgets import FigureTable, Page, column_of
from gui.editors.controls import Note, heading
from gui.session.document import Document
from gui.views.colours import colours_of
from gui.widgets.messages import tooltip
from tdvrp.analysis.risk import describe
from tdvrp.analysis.tables import ROUTE_RISK_HEADINGS, describe_risk, route_risk_rows

_SPREADS = {
    "driving": ("Each drive", "How far one drive typically is from its planned time"),
    "loading": ("Each loading", "How far one loading typically is from its planned time"),
    "whole_day": ("Whole day", "How much faster or slower a whole day's driving typically is, as in rain"),
}


class RiskPage(Page):
    def __init__(self, document: Document, risk_monitor: RiskMonitor) -> None:
        super().__init__(document)
        self._monitor = risk_monitor
        self._places: list[int] = []
        self.headline, self.assumptions = heading(""), Note()
        self.headline.setWordWrap(True)
        self.spreads = {name: self._spread_box(*texts) for name, texts in _SPREADS.items()}
        boxes = QGridLayout()
        boxes.setVerticalSpacing(1)
        for column, box in enumerate(self.spreads.values()):
            boxes.addWidget(QLabel(box.accessibleName()), 0, column)
            boxes.addWidget(box, 1, column)
        self.chart = Chart("Each stop's chance of being late", self._draw)
        self.chart.y_axis.wording = "{:.0%}".format
        self.table = FigureTable("How often each route is on time")
        self.lay_out((column_of(self.headline, self.assumptions, boxes, None), 4), (self.chart, 5), (self.table, 4))
        self.table.itemSelectionChanged.connect(self._choose_route)
        for signal in (risk_monitor.changed, document.settings_changed, document.schedule_changed):
            signal.connect(self.refresh_if_shown)
        document.selection_changed.connect(self._show_selection)

    def refresh(self) -> None:
        document, risk = self.document, self._monitor.risk
        uncertainty, rows = document.project.uncertainty, {}
        if risk and document.schedule:
            rows = route_risk_rows(risk, document.schedule, document.units)
        waiting = "Simulating…" if document.plan and not document.searching else "The risk shows once there is a plan."
        self.headline.setText(describe_risk(risk, document.units) if risk else self._monitor.failure or waiting)
        self.assumptions.say(describe(uncertainty))
        for name, box in self.spreads.items():
            box.blockSignals(True)
            box.setValue(100 * getattr(uncertainty, name))
            box.blockSignals(False)
        self._places = list(rows)
        self.table.blockSignals(True)
        self.table.fill(ROUTE_RISK_HEADINGS, rows.values())
        self.table.blockSignals(False)
        self._show_selection()

    def _spread_box(self, name: str, hint: str) -> QDoubleSpinBox:
        box = QDoubleSpinBox(maximum=200, decimals=0, singleStep=5, prefix="± ", suffix="%")
        box.setKeyboardTracking(False)
        box.setAccessibleName(name)
        box.setToolTip(tooltip(hint))
        box.valueChanged.connect(self._assume)
        return box

    def _assume(self, percent: float) -> None:
        project = self.document.project
        name = next(name for name, box in self.spreads.items() if box is self.sender())
        uncertainty = replace(project.uncertainty, **{name: percent / 100})  # type: ignore[arg-type]
        self.document.edit("change how days vary", replace(project, uncertainty=uncertainty))

    def _choose_route(self) -> None:
        for item in self.table.selectedItems():
            self.document.select(route=self._places[self.table.indexOfTopLevelItem(item)])

    def _choose_stop(self, _: object, spots: list[pg.SpotItem]) -> None:
        self.document.select([spots[0].data()])

    def _show_selection(self) -> None:
        if not self.isVisible():
            return
        self.table.blockSignals(True)
        self.table.clearSelection()
        if (route := self.document.selection.route) in self._places:
            self.table.setCurrentIndex(self.table.model().index(self._places.index(route), 0))
        self.table.blockSignals(False)
        self.chart.redraw()

    def _draw(self) -> None:
        chart, document, risk = self.chart, self.document, self._monitor.risk
        chart.use_clock(document.units)
        hours, most = document.problem.horizon, 0.2
        if risk and risk.late_chance and document.schedule:
            selection, colours, spots = document.selection, colours_of(document.problem, document.schedule), []
            for index, route in enumerate(document.schedule.routes):
                for stop in route.stops:
                    is_chosen = index == selection.route or stop.id in selection.suppliers
                    spot = {"pos": (stop.start, risk.late_chance[stop.id]), "data": stop.id, "size": 7 + 4 * is_chosen}
                    spots.append(spot | {"brush": colours[index], "pen": chart.ink if is_chosen else None})

            def tip(x: float, y: float, data: str) -> str:
                label = document.problem.supplier(data).label
                return tooltip(f"{label}, {document.units.time(x)}: late on {y:.0%} of days")

            dots = pg.ScatterPlotItem(spots, hoverable=True, tip=tip)
            dots.sigClicked.connect(self._choose_stop)
            chart.addItem(dots)
            most = max(most, *risk.late_chance.values())
        chart.show_span(hours, (0, most))
