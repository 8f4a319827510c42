"""The safety margin's control, and its price."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QSlider

from gui.analysis.adopting import adopt, fixed_parts, has_same_routes
from gui.analysis.chart import Chart
from gui.analysis.plan_price import PlanPrice
from gui.analysis.widgets import FigureTable, Page, SearchButton, column_of
from gui.editors.controls import Note, heading, line_of
from gui.session.background import Job
from gui.session.document import Document
from gui.widgets.messages import tooltip
from tdvrp.analysis.margin import MARGINS, MarginTrial, describe_price, try_margins
from tdvrp.analysis.tables import MARGIN_HEADINGS, margin_rows
from tdvrp.model.safety import RECOMMENDED_SAFETY

_STEPS = 20
_INVITATION = (
    "A margin makes plans that survive slow days, for a little more cost. "
    f"Set it and plan again; {RECOMMENDED_SAFETY:.0%} is a good start."
)


class MarginPage(Page):
    """The Safety margin page.

    The slider sets the margin. Choosing a priced margin changes nothing until its plan is used.
    """

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._priced: object = None
        self._running: object = None
        self._trials: tuple[MarginTrial, ...] = ()
        self._picked: float | None = None
        self._own = PlanPrice(document, self)
        self.level, self.price = heading(""), Note()
        self.level.setMinimumWidth(self.level.fontMetrics().horizontalAdvance("Safety margin: 100% "))
        self.slider = QSlider(Qt.Orientation.Horizontal, tickInterval=_STEPS // 4)
        self.slider.setMaximum(_STEPS)
        self.slider.setPageStep(_STEPS // 4)
        self.slider.setTracking(False)
        self.slider.setTickPosition(QSlider.TickPosition.TicksBelow)
        self.slider.setAccessibleName("Safety margin")
        self.start = SearchButton(document, "Try other margins", len(MARGINS), self._prepare)
        self.use_button = QPushButton("Use this plan")
        self.use_button.setToolTip(tooltip("Take this margin and its plan. Drivers and locks stay"))
        self.remove_button = QPushButton("Remove the margin")
        self.remove_button.setToolTip(tooltip("Plan to the minute: cheaper, but more often late"))
        self.table = FigureTable("The price of each margin")
        self.chart = Chart("Late stops a day, against extra cost", self._draw)
        self.chart.x_axis.wording = lambda share: f"{round(100 * share, 1) + 0:+g}%"
        controls = column_of(
            line_of(self.level, self.slider, growing=self.slider),
            self.price,
            line_of(self.remove_button, self.use_button, self.start, growing=self.start),
            None,
        )
        self.lay_out((controls, 7), (self.table, 5), (self.chart, 4))
        self.slider.sliderMoved.connect(self._show_level)
        self.slider.valueChanged.connect(self._slide)
        self.table.itemSelectionChanged.connect(self._choose_row)
        self.use_button.clicked.connect(self._use_plan)
        self.remove_button.clicked.connect(self._remove_margin)
        self._own.changed.connect(self.refresh_if_shown)
        self.start.succeeded.connect(self._accept)
        for signal in (document.schedule_changed, document.settings_changed, document.searching_changed):
            signal.connect(self._follow_document)

    @property
    def trials(self) -> tuple[MarginTrial, ...]:
        return self._trials if self._priced == self._subject() else ()

    def refresh(self) -> None:
        document, trials, chosen = self.document, self.trials, self._chosen()
        self.slider.blockSignals(True)
        self.slider.setValue(round(document.problem.safety * _STEPS))
        self.slider.blockSignals(False)
        self.table.blockSignals(True)
        items = self.table.fill(MARGIN_HEADINGS, margin_rows(trials))
        if chosen:
            self.table.setCurrentItem(items[trials.index(chosen)])
        self.table.blockSignals(False)
        for control in (self.slider, self.table, self.remove_button):
            control.setEnabled(document.can_change)
        self.use_button.setVisible(bool(trials))
        self.remove_button.setVisible(bool(document.problem.safety))
        if not trials:
            self._own.find()
        self._show_choice()

    def _show_choice(self) -> None:
        document, chosen = self.document, self._chosen()
        self.use_button.setEnabled(bool(chosen and not self._is_in_use(chosen) and document.can_change))
        self._show_level(document.problem.safety * _STEPS)
        self.chart.redraw()

    def _subject(self) -> object:
        """All that the prices depend on."""
        document = self.document
        return replace(document.problem, safety=0.0), document.project.uncertainty, fixed_parts(document.project.plan)

    def _chosen(self) -> MarginTrial | None:
        safety = self.document.problem.safety if self._picked is None else self._picked
        return next((trial for trial in self.trials if trial.safety == safety), None)

    def _is_in_use(self, trial: MarginTrial) -> bool:
        return trial.safety == self.document.problem.safety and has_same_routes(trial.plan, self.document.plan)

    def _follow_document(self) -> None:
        if self._running and self._running != self._subject():
            self._running = None
            self.start.stop()
        self.refresh_if_shown()

    def _show_level(self, step: float) -> None:
        safety, trials = step / _STEPS, self.trials
        self.level.setText(f"Safety margin: {safety:.0%}")
        if not trials:
            is_own = safety == round(self.document.problem.safety * _STEPS) / _STEPS
            self.price.say((is_own and self._own.text) or _INVITATION)
            return
        wanted = safety if self._picked is None or self.slider.isSliderDown() else self._picked
        nearest = min(trials[1:], key=lambda trial: abs(trial.safety - (wanted or RECOMMENDED_SAFETY)))
        self.price.say(describe_price(nearest, trials[0]))

    def _slide(self, step: int) -> None:
        self._picked = None
        self.document.edit_problem("change the safety margin", replace(self.document.problem, safety=step / _STEPS))

    def _choose_row(self) -> None:
        for item in self.table.selectedItems():
            self._picked = self.trials[self.table.indexOfTopLevelItem(item)].safety
        self._show_choice()

    def _use_plan(self) -> None:
        if chosen := self._chosen():
            self._picked = None
            day = replace(self.document.problem, safety=chosen.safety)
            adopt(self.document, f"use the plan with a margin of {chosen.safety:.0%}", chosen.plan, day)

    def _remove_margin(self) -> None:
        day, plain = replace(self.document.problem, safety=0.0), self.trials[0] if self.trials else self._own.plain
        self._picked = None
        if plain:
            adopt(self.document, "remove the safety margin", plain.plan, day)
        else:
            self.document.edit_problem("remove the safety margin", day)

    def _prepare(self) -> Callable[[Job], object]:
        project, self._running = self.document.project, self._subject()
        # The user's own setting takes the place of the usual one that is nearest to it, but never of the widest.
        own = project.problem.safety
        nearest = min(MARGINS[1:-1], key=lambda margin: abs(margin - own))
        margins = [own if own not in MARGINS and margin == nearest else margin for margin in MARGINS]
        return lambda job: try_margins(
            project.problem,
            project.search,
            project.uncertainty,
            margins,
            start=project.plan,
            on_progress=job.progressed.emit,
            should_stop=job.cancelled,
        )

    def _accept(self, trials: tuple[MarginTrial, ...]) -> None:
        self._priced, self._trials, self._running, self._picked = self._running, trials, None, None
        self.refresh_if_shown()

    def _draw(self) -> None:
        chart, trials = self.chart, self.trials
        if not trials:
            chart.show_span((0, 0.1), (0, 10))
            return
        costs = [trial.extra_cost(trials[0]) for trial in trials]
        lates, colour = [trial.expected_late_stops for trial in trials], chart.colour("accent")
        sizes = [13 if trial is self._chosen() else 7 for trial in trials]
        pen = pg.mkPen(colour, width=2)
        chart.plot(costs, lates, pen=pen, symbol="o", symbolSize=sizes, symbolBrush=colour, symbolPen=None)
        width, labelled = max(max(costs) - min(costs), 0.01), list[tuple[float, float]]()
        for trial, cost, late in sorted(
            zip(trials, costs, lates, strict=True), key=lambda one: one[0] is not self._chosen()
        ):
            # Labels of close points would overlap, and the table has them all.
            if all(abs(cost - other) > width / 6 or abs(late - height) > max(lates) / 6 for other, height in labelled):
                chart.write(f"{trial.safety:.0%}", cost, late, (0, 0.95))
                labelled.append((cost, late))
        chart.show_span((min(costs) - width / 20, min(costs) + width * 1.3), (0, max(*lates, 1) * 1.2))
