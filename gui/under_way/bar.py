"""The strip that shows how the day is going. It appears only once the day is under way."""

from __future__ import annotations

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QAction, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QSizePolicy, QWidget

from gui.session.document import Document
from gui.under_way.actions import TodayActions
from gui.widgets.actions import fill
from gui.widgets.messages import plain_label, tooltip
from gui.widgets.theme import blend, sized, tone
from tdvrp.display.units import fixed, plural
from tdvrp.model import TOLERANCE, Problem, UnderWay
from tdvrp.replanning.past import label_of, van_of
from tdvrp.schedule import Schedule


class TodayBar(QWidget):
    def __init__(self, document: Document, today: TodayActions) -> None:
        super().__init__()
        self._document, self._today = document, today
        self.now = _button(today.set_time)
        self.now.setFont(sized(self.font(), bold=True))
        self.progress, self.trouble = plain_label(), plain_label()
        self.trouble.setFont(sized(self.font(), bold=True))
        self.trouble.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.report = QPushButton("Report")
        self.report.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.report.setMenu(fill(QMenu(self), *today.reports, None, today.goods))
        self.print_changes = _button(today.print_changes)
        row = QHBoxLayout(self)
        row.setContentsMargins(4, 3, 4, 3)
        row.setSpacing(8)
        commands = (self.report, _button(today.new_order), _button(today.replan), self.print_changes)
        for widget in (self.now, self.progress, self.trouble, *commands):
            row.addWidget(widget, int(widget is self.trouble))
        document.schedule_changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        document = self._document
        state, schedule = document.problem.under_way, document.problem.under_way and document.schedule
        if not (state and schedule) or document.is_closed:
            self.hide()
            return
        stops = [stop for route in schedule.routes for stop in route.stops]
        done = sum(stop.start < state.now and min(stop.finish, stop.leave) <= state.now for stop in stops)
        self.now.setText(f"Now {document.units.time(state.now)}")
        self.progress.setText(f"{fixed(done)} of {plural(len(stops) + len(schedule.unassigned), 'stop')} done")
        self.trouble.setText(" · ".join(_troubles(document.problem, state, schedule)))
        self.trouble.setToolTip(tooltip(self.trouble.text()))
        colours = QPalette()
        colours.setColor(QPalette.ColorRole.WindowText, tone(self.palette(), "bad"))
        self.trouble.setPalette(colours)
        outdated = len(self._today.outdated_sheets())
        self.print_changes.setText(f"Print {plural(outdated, 'changed sheet')}" if outdated else "No sheet has changed")
        self.show()

    def paintEvent(self, event: QPaintEvent) -> None:
        ink, ground = tone(self.palette(), "accent"), self.palette().base().color()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(blend(ground, ink, 0.4))
            painter.setBrush(blend(ground, ink, 0.06))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 4, 4)


def _troubles(problem: Problem, state: UnderWay, schedule: Schedule) -> list[str]:
    late = sum(stop.late > TOLERANCE and stop.start >= state.now for route in schedule.routes for stop in route.stops)
    broken = [label_of(problem, van_of(log)) for log in state.logs if log.out_of_service]
    extra = 1 / state.pace.factors[-1] - 1
    parts = (
        f"{fixed(len(schedule.unassigned))} without a van" * bool(schedule.unassigned),
        f"{fixed(late)} will be late" * bool(late),
        f"{', '.join(broken)} out of service" * bool(broken),
        f"driving {extra:.0%} longer" * (extra > TOLERANCE),
    )
    return list(filter(None, parts))


def _button(command: QAction) -> QPushButton:
    button = QPushButton(command.iconText())
    button.setToolTip(command.toolTip())
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    button.setEnabled(command.isEnabled())
    command.enabledChanged.connect(button.setEnabled)
    button.clicked.connect(command.trigger)
    return button
