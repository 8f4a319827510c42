"""The Settings dialog: what a good plan is, and how it is searched for."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import reduce
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QLayout, QSlider, QVBoxLayout, QWidget

from gui.editors import typed
from gui.editors.controls import Choice, Note, button, heading, line_of
from gui.editors.form import Field, Form, align_titles
from gui.editors.price_line import PriceLine
from gui.session.background import Job
from gui.session.document import Document
from gui.widgets.messages import plain_label
from tdvrp.display.region import region
from tdvrp.model.basics import require

OBJECTIVE_WORDS = {
    "vehicles": "Fewest vans, then lowest running cost",
    "distance": "Least distance",
    "duration": "Least time out of the depot",
    "cost": "Lowest total cost, counting each van's cost a day",
}
_LOADING_WORDS = {False: "Loading must start within them", True: "Loading must also finish within them"}
_ALGORITHM_WORDS = {
    "memetic": "Memetic genetic algorithm (recommended)",
    "paper": "The paper's genetic algorithm",
    "exact": "Exact, for very small days",
}
_BALANCE_STEPS = 10
_Kind = tuple[Callable[[Any], str], Callable[[str], Any]]
_NUMBER: _Kind = (typed.number_text, typed.read_number)
_WHOLE: _Kind = (str, typed.read_whole)


class SettingsDialog(QDialog):
    """Works on a draft; OK makes it one undo step. Controls go by their path in the project, as "search.seed"."""

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._draft = document, document.project
        self._changes: dict[str, Any] = {}
        self.fields: dict[str, Field] = {}
        self.choices: dict[str, Choice] = {}
        self.setWindowTitle("Settings")
        self.margin_price = PriceLine("0 plans to the minute; 100 leaves most room for slow days.", self._price_margin)
        self.balance_price = PriceLine("Evens out the drivers' hours, for a little more cost.", self._price_balance)
        self.no_margin_button = button("No margin", "Plan to the minute", self._remove_margin)
        self.balance = QSlider(Qt.Orientation.Horizontal, tickInterval=1)
        self.advanced = QCheckBox("&Advanced")
        self._advanced_page, self._paper_page = QWidget(), QWidget()
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        layout = QVBoxLayout(self)
        layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)
        layout.addStrut(self.fontMetrics().horizontalAdvance("0") * 68)
        layout.addLayout(self._plan_form())
        self._fill_advanced_page()
        for widget in (self.advanced, self._advanced_page, self.buttons):
            layout.addWidget(widget)
        self._advanced_page.hide()
        self.advanced.toggled.connect(self._advanced_page.setVisible)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        self._follow_draft()

    def done(self, result: int) -> None:
        for price in (self.margin_price, self.balance_price):
            price.reset()
        super().done(result)

    def accept(self) -> None:
        for field in self.fields.values():
            field.commit()
        if bad := next((field for field in self.fields.values() if field.fault), None):
            self.advanced.setChecked(self.advanced.isChecked() or self._advanced_page.isAncestorOf(bad))
            bad.setFocus()
            return
        # A search may have finished since the draft was taken, so only what was changed here is carried over.
        before = self._document.project
        after = reduce(lambda project, change: _with(project, *change), self._changes.items(), before)
        if after.problem == before.problem:
            after = replace(after, problem=before.problem)
        elif after.plan is not None:
            after = replace(after, plan_is_stale=True)
        self._document.edit("change settings", after)
        super().accept()

    def resizeEvent(self, event: QResizeEvent) -> None:
        """It grows downwards as Advanced opens, which could take OK off a small screen."""
        super().resizeEvent(event)
        frame, room = self.frameGeometry(), self.screen().availableGeometry()
        if self.isVisible() and frame.bottom() > room.bottom():
            self.move(frame.left(), max(room.bottom() - frame.height(), room.top()))

    def _plan_form(self) -> Form:
        form, problem = Form(), self._draft.problem
        form.add(("Aim for", self._choice("problem.objective", OBJECTIVE_WORDS)))
        form.add_line(Note("Serving every supplier always comes first. Costs are set on the Fleet tab."))
        form.add(("Opening hours", self._choice("problem.finish_by_closing", _LOADING_WORDS)))
        form.add(("Safety margin, %", self._field("problem.safety", (typed.percent_text, _read_share))), wide=False)
        form.addLayout(line_of(self.no_margin_button, None), form.rowCount() - 2, 2, 1, 2)
        form.add_line(self.margin_price)
        form.add(("Fair work", self._balance_control()))
        form.add_line(self.balance_price)
        if any(supplier.grace for supplier in problem.suppliers):
            form.add(("A late minute costs", self._field("problem.late_price", _NUMBER)), wide=False)
            form.add_line(Note("Paid for each minute of a supplier's grace. The higher it is, the fewer are used."))
        if any(supplier.usual_vehicle for supplier in problem.suppliers):
            form.add(("Usual van, min", self._field("problem.loyalty", _NUMBER)), wide=False)
            form.add_line(Note("The extra driving that it is worth to keep a supplier with its usual van."))
        scale, unit = self._document.units.distance_scale, f", {region().speed_unit}" * problem.real_units
        speed: _Kind = (lambda kmh: typed.number_text(kmh / scale, 2), lambda text: typed.read_number(text) * scale)
        form.add(
            ("Detour factor", self._field("problem.roads.detour", _NUMBER)),
            (f"Free-flow speed{unit}", self._field("problem.roads.speed", speed)),
        )
        table = problem.roads.table
        where = "Where the map or matrix lacks a leg" if table else "Without a map"
        form.add_line(Note(f"{where}, a drive is the straight line times the detour factor, at this speed."))
        return form

    def _balance_control(self) -> QWidget:
        self.balance.setAccessibleName("Fair work")
        self.balance.setMaximum(_BALANCE_STEPS)
        self.balance.setPageStep(2)
        self.balance.setTickPosition(QSlider.TickPosition.TicksBelow)
        self.balance.setValue(round(self._draft.problem.balance * _BALANCE_STEPS))
        self.balance.valueChanged.connect(lambda step: self._set("problem.balance", step / _BALANCE_STEPS))
        row = line_of(plain_label("Cheapest"), self.balance, plain_label("Even hours"), growing=self.balance)
        row.setContentsMargins(0, 0, 0, 0)
        control = QWidget()
        control.setLayout(row)
        return control

    def _remove_margin(self) -> None:
        self._set("problem.safety", 0.0)
        self.fields["problem.safety"].refresh(force=True)

    def _price_margin(self) -> Callable[[Job], str]:
        from tdvrp.analysis.margin import price_of_margin
        from tdvrp.analysis.series import decisions_in

        day = self._draft
        start = decisions_in(day.problem, day.plan)
        return lambda job: price_of_margin(
            day.problem,
            day.search,
            day.uncertainty,
            start=start,
            on_progress=job.progressed.emit,
            should_stop=job.cancelled,
        )

    def _price_balance(self) -> Callable[[Job], str]:
        from tdvrp.analysis.balance import price_of_balance
        from tdvrp.analysis.series import decisions_in

        day = self._draft
        start = decisions_in(day.problem, day.plan)
        return lambda job: price_of_balance(
            day.problem, day.search, start=start, on_progress=job.progressed.emit, should_stop=job.cancelled
        )

    def _fill_advanced_page(self) -> None:
        search, spread, paper = Form(), Form(), Form()
        search.add(("Algorithm", self._choice("search.algorithm", _ALGORITHM_WORDS)))
        self._add_pairs(
            search,
            ("Seed", "search.seed", _WHOLE, ""),
            ("Threads", "search.threads", _WHOLE, "automatic"),
            ("Generations", "search.generations", _WHOLE, "no limit"),
            ("Generations without gain", "search.stagnation", _WHOLE, "no limit"),
            ("Time limit, s", "search.time_limit", _NUMBER, "automatic"),
            ("Good enough value", "search.target", _NUMBER, "none"),
        )
        paper.add_line(heading("The paper's algorithm"))
        share = (typed.percent_text, _read_share)
        self._add_pairs(
            paper,
            ("Population", "search.paper.population", _WHOLE, ""),
            ("Tournament size", "search.paper.tournament", _WHOLE, ""),
            ("Overlap, %", "search.paper.overlap", share, ""),
            ("Mutation rate, %", "search.paper.mutation_rate", share, ""),
            ("Heuristic start, %", "search.paper.heuristic_share", share, ""),
        )
        spread.add_line(heading("How much real days vary, for the risk of being late"))
        variation = (typed.percent_text, lambda text: _read_share(text, most=2))
        self._add_pairs(
            spread,
            ("Each drive, %", "uncertainty.driving", variation, ""),
            ("Each loading, %", "uncertainty.loading", variation, ""),
            ("Whole day, %", "uncertainty.whole_day", variation, ""),
            ("Days simulated", "uncertainty.days", _WHOLE, ""),
        )
        align_titles(search, paper, spread)
        paper.setContentsMargins(0, 0, 0, 0)
        self._paper_page.setLayout(paper)
        layout = QVBoxLayout(self._advanced_page)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(search)
        layout.addWidget(self._paper_page)
        layout.addLayout(spread)

    def _add_pairs(self, form: Form, *entries: tuple[str, str, _Kind, str]) -> None:
        fields = [(title, self._field(path, kind, blank)) for title, path, kind, blank in entries]
        for first in range(0, len(fields), 2):
            form.add(*fields[first : first + 2], wide=False)

    def _value(self, path: str) -> Any:
        return reduce(getattr, path.split("."), self._draft)

    def _set(self, path: str, value: object) -> None:
        self._draft = _with(self._draft, path, value)
        self._changes[path] = value
        self._follow_draft()

    def _follow_draft(self) -> None:
        problem = self._draft.problem
        for price, level in ((self.margin_price, problem.safety), (self.balance_price, problem.balance)):
            price.reset()
            price.button.setEnabled(bool(level and problem.suppliers) and not self._document.searching)
        self.no_margin_button.setEnabled(bool(problem.safety))
        has_fault = any(field.fault for field in self._paper_page.findChildren(Field))
        self._paper_page.setVisible(self._draft.search.algorithm == "paper" or has_fault)

    def _field(self, path: str, kind: _Kind, blank: str = "") -> Field:
        """With words for `blank`, the value may be None."""
        show, read = kind
        self.fields[path] = field = Field(
            lambda: "" if (value := self._value(path)) is None else show(value),
            lambda text: self._set(path, None if blank and not text else read(text)),
            blank=blank,
        )
        field.refresh()
        return field

    def _choice(self, path: str, words: Mapping[Any, str]) -> Choice:
        self.choices[path] = choice = Choice(path)
        values = list(words)
        choice.addItems(list(words.values()))
        choice.setCurrentIndex(values.index(self._value(path)))
        choice.currentIndexChanged.connect(lambda place: self._set(path, values[place]))
        return choice


def _read_share(text: str, most: float = 1) -> float:
    share = typed.read_percent(text)
    require(0 <= share <= most, f"{typed.percent_text(share)}% is out of range.", f"Give 0 to {most * 100:g}.")
    return share


def _with(record: Any, path: str, value: object) -> Any:
    name, _, rest = path.partition(".")
    return replace(record, **{name: _with(getattr(record, name), rest, value) if rest else value})
