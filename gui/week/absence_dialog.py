"""The dialogs for a driver who is off, and a van that is in the garage."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QWidget

from gui.editors.controls import Choice, Note
from gui.week.dialog import DateField, FormDialog
from tdvrp.display.units import plural
from tdvrp.errors import InputError
from tdvrp.model import Plan
from tdvrp.planning.deriving import day_on
from tdvrp.register import Day, Workspace

TakeOff = Callable[[Workspace, str, datetime.date, datetime.date], Workspace]


class AbsenceDialog(FormDialog):
    """`choices` has a label for each id. It says what the first day would become. `workspace` is the answer."""

    def __init__(
        self,
        parent: QWidget,
        titles: tuple[str, str],
        workspace: Workspace,
        first: datetime.date,
        choices: Mapping[str, str],
        chosen: str,
        take_off: TakeOff,
    ) -> None:
        super().__init__(parent, titles[0], "Days that are planned already change with it.", "&Record it")
        self.workspace = self._before = workspace
        self._take_off = take_off
        self.who = Choice(titles[1])
        for key, label in choices.items():
            self.who.addItem(label, key)
        self.who.setCurrentIndex(max(self.who.findData(chosen), 0))
        self.first, self.last = DateField(first), DateField(first, first)
        self.effect = Note()
        self.effect.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self.form.addRow(f"&{titles[1]}", self.who)
        self.form.addRow("&From", self.first)
        self.form.addRow("&Until", self.last)
        self.add_body(self.effect)
        self.first.dateChanged.connect(self.last.setMinimumDate)
        for signal in (self.who.currentIndexChanged, self.first.dateChanged):
            signal.connect(self._show)
        self.who.setFocus()
        self._show()

    def finish(self) -> None:
        self.workspace = self._take_off(self._before, self.who.currentData(), self.first.value, self.last.value)

    def _show(self) -> None:
        date = self.first.value
        try:
            after = self._take_off(self._before, self.who.currentData(), date, date)
            self.effect.say(describe_effect(day_on(self._before, date), day_on(after, date)))
        except InputError:
            self.effect.say("")


def describe_effect(before: Day, after: Day) -> str:
    """Who changes van, and how many stops lose theirs."""
    had, has = ({row.driver: row.name for row in day.project.problem.fleet if row.driver} for day in (before, after))
    sentences = [f"{driver} takes {van}." for driver, van in has.items() if had.get(driver) != van]
    stops, left = (sum(len(route.stops) for route in (day.project.plan or Plan()).routes) for day in (before, after))
    if stops > left:
        sentences.append(f"{plural(stops - left, 'stop')} will need another van.")
    elif stops:
        sentences.append("Every stop keeps a van.")
    return " ".join(sentences)
