"""Shows the speeds learnt from a log of trips, and saves them as presets."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QTabBar,
    QWidget,
)

from gui.analysis.chart import Chart
from gui.analysis.widgets import FigureTable, column_of, thin_bar
from gui.editors.controls import Note, line_of
from gui.editors.traffic.presets import keep_as_preset
from gui.importing.list_columns import trip_columns
from gui.session.background import Job
from gui.session.document import Document
from gui.session.preferences import last_folder
from gui.widgets.file_choice import (
    SHEET_PATTERNS,
    ask_what_to_open,
)
from gui.widgets.messages import show_error
from gui.widgets.theme import translucent
from tdvrp.analysis.learn import LearntCurve, LearntTraffic, learn_traffic
from tdvrp.analysis.tables import PERIOD_HEADINGS, describe_fit, period_rows
from tdvrp.display.units import Units
from tdvrp.model import DAY, Traffic

_MOST_DOTS = 4000
_SATURDAY = 5


def learn_from_trips(parent: QWidget | None, document: Document, path: str) -> None:
    """Opens the dialog on a log. An empty path asks for a file."""
    if not path:
        path = ask_what_to_open(parent, "Choose a log of past trips", last_folder(), f"Sheets ({SHEET_PATTERNS})")
    if path and (columns := trip_columns(parent, path)) is not None:
        dialog = LearnDialog(parent, document, path, columns)
        dialog.exec()
        dialog.deleteLater()


class LearnDialog(QDialog):
    def __init__(
        self, parent: QWidget | None, document: Document, path: str, columns: Mapping[str, str] | None = None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Learn speeds from trips")
        self.resize(980, 560)
        self._document = document
        self._curves: list[LearntCurve] = []
        self.kinds, self.name = QTabBar(expanding=False, drawBase=False), QLineEdit(maxLength=100)
        self.fit, self.notes = Note(f"Reading {Path(path).name}…"), Note()
        self._busy = thin_bar()
        self.chart = Chart("Share of free-flow speed: each trip, and the learnt curve", self._draw)
        self.chart.use_clock(Units())
        self.chart.y_axis.wording = "{:.0%}".format
        self.table = FigureTable("Learnt periods")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        self.use_button = buttons.addButton("Save and &use today", QDialogButtonBox.ButtonRole.ActionRole)
        self.save_button = buttons.addButton("&Save as a preset", QDialogButtonBox.ButtonRole.ActionRole)
        results, name_label = QHBoxLayout(), QLabel("Preset &name")
        results.addWidget(self.chart, 2)
        results.addWidget(self.table, 1)
        name_label.setBuddy(self.name)
        saving = line_of(name_label, self.name, buttons, growing=self.name)
        layout = column_of(self.kinds, self.fit, self._busy, results, self.notes, saving)
        layout.setStretchFactor(results, 1)
        layout.setSpacing(8)
        self.setLayout(layout)
        self.kinds.currentChanged.connect(self._show_curve)
        self.save_button.clicked.connect(self._save)
        self.use_button.clicked.connect(self._use)
        buttons.rejected.connect(self.reject)
        self._show_curve()
        problem = document.problem
        job = Job(lambda _: learn_traffic(path, problem=problem, columns=columns))
        job.succeeded.connect(self._accept)
        job.failed.connect(self._fail)
        job.begin()

    @property
    def curve(self) -> LearntCurve | None:
        return self._curves[self.kinds.currentIndex()] if self._curves else None

    def _accept(self, learnt: LearntTraffic) -> None:
        self._busy.hide()
        self.notes.say("\n".join(learnt.notes))
        for title, curve in (("Weekdays", learnt.weekdays), ("Weekends", learnt.weekends)):
            if curve:
                self._curves.append(curve)
                self.kinds.addTab(title)
        if (date := self._document.problem.date) and date.weekday() >= _SATURDAY:
            self.kinds.setCurrentIndex(self.kinds.count() - 1)
        self.use_button.setDefault(True)

    def _fail(self, message: str) -> None:
        self._busy.hide()
        if self.isVisible():
            show_error(self, "No speeds were learnt", message)
        self.reject()

    def _show_curve(self) -> None:
        curve = self.curve
        for control in (self.name, self.save_button, self.use_button):
            control.setEnabled(curve is not None)
        if curve:
            self.fit.say(describe_fit(curve))
            self.name.setText(curve.traffic.name)
        self.table.fill(PERIOD_HEADINGS, period_rows(curve) if curve else ())
        self.chart.redraw()

    def _save(self) -> Traffic | None:
        assert self.curve
        name = self.name.text().strip()
        traffic = replace(self.curve.traffic, name=name)
        if not keep_as_preset(self, traffic):
            return None
        self.fit.say(f'{describe_fit(self.curve)} Saved as "{name}".')
        return traffic

    def _use(self) -> None:
        if traffic := self._save():
            problem = self._document.problem
            traffic = replace(traffic, zones=problem.traffic.zones)
            self._document.edit_problem("use the learnt speeds", replace(problem, traffic=traffic))
            self.accept()

    def _draw(self) -> None:
        chart, curve = self.chart, self.curve
        top = 1.5 * max([1.0, *(period.factor or 0 for period in (curve.periods if curve else ()))])
        chart.show_span((0, DAY), (0, top))
        if curve is None:
            return
        dots = np.array(curve.observed[:: len(curve.observed) // _MOST_DOTS + 1])
        chart.addItem(pg.ScatterPlotItem(*dots.T, size=3, pen=None, brush=translucent(chart.ink, 70)))
        for period in curve.periods:
            hours = [period.start, period.end]
            if period.factor is None:
                chart.shade(period.start, period.end, chart.colour("warning", 35))
                if period.end - period.start >= 150:
                    chart.write("too little\n    data", sum(hours) / 2, top / 2, (0.5, 0.5), chart.colour("warning"))
            else:
                chart.plot(hours, [period.factor] * 2, pen=pg.mkPen(chart.colour("accent"), width=3))
