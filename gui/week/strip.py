"""The strip of dates. It appears with the second day."""

from __future__ import annotations

import datetime
from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QIcon, QPalette
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QToolButton, QWidget

from gui.session.document import Document
from gui.week.actions import WeekActions
from gui.widgets.icons import icon
from gui.widgets.theme import Tone, sized, tone
from tdvrp.display.dates import long_date, short_date
from tdvrp.register import Workspace
from tdvrp.register.calendar import ONE_DAY, monday_of

_MARKS: dict[str, tuple[str, Tone]] = {
    "planned": ("plan", "accent"),
    "under way": ("clock", "warning"),
    "closed": ("done", "good"),
}


class DateStrip(QWidget):
    """One week: its working days and holidays, and any other day that is kept or on show."""

    def __init__(self, document: Document, week: WeekActions) -> None:
        super().__init__()
        self._document, self._week = document, week
        self._monday = datetime.date.min
        self.earlier, self.later = self._arrow(Qt.ArrowType.LeftArrow, -1), self._arrow(Qt.ArrowType.RightArrow, 1)
        self.days = [QToolButton(autoRaise=True) for _ in range(7)]
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.setSpacing(3)
        for weekday, button in enumerate(self.days):
            button.setCheckable(True)
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            button.clicked.connect(partial(self._go, weekday))
        for button in (self.earlier, *self.days, self.later):
            button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            row.addWidget(button)
        row.addStretch()
        self.next_day = QPushButton()
        self.next_day.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.next_day.setToolTip(week.next_day.toolTip())
        self.next_day.clicked.connect(week.next_day.trigger)
        row.addWidget(self.next_day)
        for signal in (document.opened, document.date_changed):
            signal.connect(self._follow_date)
        document.workspace_changed.connect(self._show)
        document.searching_changed.connect(self._show)
        self.hide()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._show()

    def _arrow(self, arrow: Qt.ArrowType, weeks: int) -> QToolButton:
        button = QToolButton(autoRaise=True, arrowType=arrow)
        button.setToolTip("The next week" if weeks > 0 else "The week before")
        button.setAccessibleName(button.toolTip())
        button.clicked.connect(partial(self._turn, weeks))
        return button

    def _turn(self, weeks: int, _checked: bool = False) -> None:
        self._monday += 7 * weeks * ONE_DAY
        self._show()

    def _go(self, weekday: int, _checked: bool = False) -> None:
        self._week.go_to(self._monday + weekday * ONE_DAY)
        self._show()

    def _follow_date(self) -> None:
        self._monday = datetime.date.min
        self._show()

    def _show(self) -> None:
        workspace, day = self._document.workspace, self._document.day
        self.setVisible(bool(workspace and day and {workspace.start, *workspace.days} != {day.date}))
        if not (workspace and day):
            return
        if self._monday == datetime.date.min:
            self._monday = monday_of(day.date)
        self.setEnabled(not self._document.searching)
        self.next_day.setText("Close the day…" if day.state in ("planned", "under way") else "Next day")
        for weekday, button in enumerate(self.days):
            date = self._monday + weekday * ONE_DAY
            state = _state(workspace, date)
            button.setVisible(bool(state) or date == day.date)
            button.setText(f"{short_date(date)} · {state or 'not worked'}")
            button.setToolTip(long_date(date))
            button.setChecked(date == day.date)
            button.setFont(sized(self.font(), bold=date == day.date))
            mark = _MARKS.get(state)
            button.setIcon(icon(mark[0], tone(self.palette(), mark[1])) if mark else QIcon())
            colours = QPalette()
            if not mark and date != day.date:
                colours.setColor(QPalette.ColorRole.WindowText, self.palette().placeholderText().color())
                colours.setColor(QPalette.ColorRole.ButtonText, self.palette().placeholderText().color())
            button.setPalette(colours)


def _state(workspace: Workspace, date: datetime.date) -> str:
    """Empty for a weekday that is not worked."""
    calendar, state = workspace.register.calendar, workspace.state(date)
    if state in ("under way", "closed"):
        return state
    if date.weekday() not in calendar.working_days:
        return ""
    return "holiday" if date in calendar.holidays else "no plan" if state == "open" else state
