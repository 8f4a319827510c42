"""What the dialogs of a day under way share: the time, a preview of the result, and their buttons."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeVar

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
from gui.under_way.change_list import ChangeList
from gui.widgets.listing import Listing
from gui.widgets.messages import plain_label
from gui.widgets.theme import sized, tone
from tdvrp.display.units import Units
from tdvrp.errors import InputError, bad_input
from tdvrp.model import Project
from tdvrp.replanning.advancing import advance, time_of_day
from tdvrp.replanning.past import plan_of
from tdvrp.schedule import Evaluator, Schedule
from tdvrp.schedule.evaluator import evaluator_for
from tdvrp.schedule.spares import has_gone_home

_Value = TypeVar("_Value")
_TYPING_PAUSE_MS = 250


class _Advanced(NamedTuple):
    """A project `before` and `after` its time was set to `now`, and the evaluator of the latter."""

    before: Project
    now: float
    after: Project
    evaluator: Evaluator


class PreviewDialog(QDialog):
    """Shows the result of its fields as they change. `outcome` is the project that accepting would give, or None.

    A subclass adds its fields and defines `preview`, which raises InputError for a field that will not do.
    `evaluator` is that of the latest state of the day that it has shown, and so knows most routes of the next.
    """

    def __init__(
        self, parent: QWidget, title: str, project: Project, now: float, accept: str, evaluator: Evaluator | None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.resize(700, 500)
        self.project, self.units = project, Units.of(project.problem)
        self.evaluator = evaluator_for(project.problem, evaluator)
        self._advanced: _Advanced | None = None
        self._first_evaluator = self.evaluator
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

    def day_at(self, now: float) -> Project:
        """The project at this time, worked out once for each. `evaluator` becomes that day's."""
        known = self._advanced
        if not known or known.before is not self.project or known.now != now:
            after = advance(self.project, now, self._first_evaluator)
            evaluator = self.evaluator.after_edit(after.problem)
            self._advanced = known = _Advanced(self.project, now, after, evaluator)
        self.evaluator = known.evaluator
        return known.after

    def schedule_of(self, project: Project) -> Schedule:
        self.evaluator = self.evaluator.after_edit(project.problem)
        return self.evaluator.schedule(plan_of(project))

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

    def show_changes(self, changes: ChangeList, *details: str) -> None:
        self.say(changes.headline, *details)
        self.listing.show_rows(changes.rows)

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
