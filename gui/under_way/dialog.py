"""What the dialogs of a day under way share: the time, a preview of the result, and their buttons."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from gui.editors import typed
from gui.tomorrow.listing import Listing, Row
from gui.widgets.messages import plain_label
from gui.widgets.theme import Tone, sized, tone
from tdvrp.display.units import Units
from tdvrp.errors import InputError, bad_input
from tdvrp.model import Problem, Project
from tdvrp.replanning.advancing import time_of_day
from tdvrp.replanning.changes import (
    Change,
    ChangeKind,
    changes_between,
    in_words,
    new_violations,
    stranded_goods,
    summarise,
    van_titles,
)
from tdvrp.replanning.past import plan_of
from tdvrp.schedule import evaluate
from tdvrp.schedule.spares import has_gone_home
from tdvrp.schedule.unassigned.late import OfferedLate

_Value = TypeVar("_Value")
_TYPING_PAUSE_MS = 250
_TONES: dict[ChangeKind, Tone] = {"no van": "bad", "late": "bad", "moved": "accent", "added": "accent"}


class PreviewDialog(QDialog):
    """Shows the result of its fields as they change. `outcome` is the project that accepting would give, or None.

    A subclass adds its fields and defines `preview`, which raises InputError for a field that will not do.
    """

    def __init__(self, parent: QWidget, title: str, project: Project, now: float, accept: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.resize(700, 500)
        self.project, self.units = project, Units.of(project.problem)
        self.outcome: Project | None = None
        self.wants_replanning = False
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self.refresh)
        self.form = QFormLayout()
        self._first_now = now
        self.now = self.add_field("Time &now", typed.time_text(now, self.units))
        self.call_back = QCheckBox("Call &back drivers who have gone home")
        self.call_back.hide()
        self.call_back.toggled.connect(lambda: self.note_change(0))
        self.headline, self.details = plain_label(), plain_label()
        self.headline.setFont(sized(self.font(), bold=True))
        for label in (self.headline, self.details):
            label.setWordWrap(True)
            label.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.listing = Listing("Changes", "Supplier", "Van", "Time", "Change")
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.accept_button = self.buttons.addButton(accept, QDialogButtonBox.ButtonRole.AcceptRole)
        self.replan_button: QPushButton | None = None
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.addLayout(self.form)
        column.addWidget(self.call_back)
        column.addSpacing(6)
        for widget in (self.headline, self.details, self.listing, self.buttons):
            column.addWidget(widget, int(widget is self.listing))
        self.accept_button.setDefault(True)
        self.now.setFocus()
        self.now.selectAll()

    def new_field(self, text: str = "", hint: str = "", width: int = 200) -> QLineEdit:
        field = QLineEdit(text)
        field.setPlaceholderText(hint)
        field.setMaximumWidth(width)
        field.textChanged.connect(lambda: self.note_change())
        return field

    def add_field(self, label: str, text: str = "", hint: str = "", width: int = 200) -> QLineEdit:
        self.form.addRow(label, field := self.new_field(text, hint, width))
        return field

    def add_choice(self, label: str, options: dict[str, str], chosen: str | None) -> QComboBox:
        """`options` has the text for each value."""
        choice = QComboBox()
        choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        choice.setStyleSheet("QComboBox { combobox-popup: 0; }")
        choice.setMaxVisibleItems(16)
        choice.setPlaceholderText("Choose one")
        for value, text in options.items():
            choice.addItem(" ".join(text.split()), value)
        choice.setCurrentIndex(choice.findData(chosen) if chosen is not None else -1)
        choice.currentIndexChanged.connect(lambda: self.note_change(0))
        self.form.addRow(label, choice)
        return choice

    def offer_call_back(self, project: Project) -> bool:
        """Shows the tick if a driver has gone home, and says whether it is set."""
        self.call_back.setVisible(any(has_gone_home(project.problem, route) for route in plan_of(project).routes))
        return self.call_back.isChecked()

    def note_change(self, pause_ms: int = _TYPING_PAUSE_MS) -> None:
        """The preview follows after a pause. Until then the buttons must work, since accepting reads the fields."""
        self._pause.start(pause_ms)
        self._enable_buttons(True)

    def _enable_buttons(self, is_enabled: bool) -> None:
        for button in filter(None, (self.accept_button, self.replan_button)):
            button.setEnabled(is_enabled)

    def offer_replanning(self, text: str) -> None:
        self.replan_button = self.buttons.addButton(text, QDialogButtonBox.ButtonRole.ActionRole)
        self.replan_button.clicked.connect(self._accept_and_replan)

    def read(self, field: QLineEdit, reader: Callable[[str], _Value]) -> _Value | None:
        """None if it is empty."""
        return reader(field.text()) if field.text().strip() else None

    def read_time(self, field: QLineEdit) -> float | None:
        return self.read(field, lambda text: time_of_day(self.project.problem, typed.read_time(text, self.units)))

    def read_now(self) -> float:
        if self.now.text() == typed.time_text(self._first_now, self.units):
            return self._first_now
        if (now := self.read_time(self.now)) is None:
            raise bad_input("What time is it?", "Type it above.")
        return now

    def preview(self) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        self._pause.stop()
        self.offer(None)
        try:
            self.preview()
        except InputError as error:
            self.say(typed.cause_of(error), fault=True)

    def offer(self, outcome: Project | None) -> None:
        self.outcome = outcome
        self._enable_buttons(outcome is not None or self._pause.isActive())

    def say(self, headline: str, *details: str, fault: bool = False) -> None:
        """Also empties the list."""
        palette = QPalette()
        if fault:
            palette.setColor(QPalette.ColorRole.WindowText, tone(self.palette(), "bad"))
        self.headline.setPalette(palette)
        self.headline.setText(headline)
        self.details.setText("\n".join(filter(None, details)))
        self.details.setVisible(any(details))
        self.listing.show_rows(())

    def show_changes(self, before: Project, after: Project, *details: str, only_news: bool = False) -> None:
        """With `only_news`, it leaves out who already had no van, and goods that were already stranded."""
        old, new = (evaluate(one.problem, plan_of(one)) for one in (before, after))
        changes, goods = changes_between(old, new), list(stranded_goods(after.problem, new))
        if only_news:
            waiting, stranded = {one.id for one in old.unassigned}, set(stranded_goods(before.problem, old))
            changes = tuple(one for one in changes if one.kind != "no van" or one.supplier not in waiting)
            goods = [one for one in goods if one not in stranded]
        reasons = {one.id: one.reason for one in new.unassigned if one.impossible or not only_news}
        for entry in (one for one in new.unassigned if isinstance(one, OfferedLate)):
            reasons[entry.id] = f"It can be served {entry.offer.in_words(after.problem)}. {entry.reason}"
        rows: list[Row] = [("bad", ("", label, "", text)) for label, text in new_violations(old, new)]
        rows += _rows(after.problem, changes, van_titles(new), reasons)
        rows += [("warning", one) for one in goods]
        self.say(summarise(changes), *details)
        self.listing.show_rows(rows)

    def exec(self) -> int:
        self.refresh()
        return super().exec()

    def accept(self) -> None:
        if self._pause.isActive():
            self.refresh()
        if self.outcome is not None:
            super().accept()

    def _accept_and_replan(self) -> None:
        self.wants_replanning = True
        self.accept()
        self.wants_replanning = self.result() == QDialog.DialogCode.Accepted


def _rows(
    problem: Problem, changes: tuple[Change, ...], titles: dict[str, str], reasons: dict[str, str]
) -> Iterator[Row]:
    for one in changes:
        *call, what = in_words(problem, one, titles)
        yield _TONES.get(one.kind), (*call, ". ".join(filter(None, (what, reasons.get(one.supplier)))))
