"""The dialog that closes a day, after showing what it leaves open."""

from __future__ import annotations

import datetime

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QCheckBox, QDialogButtonBox, QWidget

from gui.week.dialog import FormDialog
from gui.week.wording import ORDER_TITLES, describe_record, order_rows
from gui.widgets.listing import Listing
from gui.widgets.messages import menu_text
from tdvrp.display.dates import long_date, short_date
from tdvrp.display.names import listed
from tdvrp.display.units import plural
from tdvrp.model import Plan
from tdvrp.planning.absences import vans_of, with_van_off
from tdvrp.planning.closing import close_day, passed_over
from tdvrp.planning.deriving import day_on
from tdvrp.planning.open_orders import left_by
from tdvrp.register import Day, Workspace
from tdvrp.register.calendar import ONE_DAY
from tdvrp.replanning.past import label_of, van_of

LEAVE_OPEN = 2


class ClosingDialog(FormDialog):
    """`workspace` is the one in which the day is closed, and `following` the next working day."""

    def __init__(self, parent: QWidget, workspace: Workspace, date: datetime.date) -> None:
        super().__init__(parent, f"Close {long_date(date)}?", "", "&Close the day")
        self._day, self._date = day_on(workspace, date), date
        self.workspace = self._closed = close_day(workspace, date)
        self._passed = passed_over(workspace, self._closed)
        self.following = next(workspace.register.calendar.working_dates(date + ONE_DAY))
        self.listing = Listing("Goods that stay open", *ORDER_TITLES)
        self.add_body(self.listing)
        self.in_garage: dict[str, QCheckBox] = {}
        problem = self._day.project.problem
        for log in problem.under_way.logs if problem.under_way else ():
            if log.out_of_service and (van := vans_of(self._day).get(van_of(log))):
                text = f"{label_of(problem, van_of(log))} is still out of service on {long_date(self.following)}"
                self.in_garage[van] = box = QCheckBox(menu_text(text))
                box.toggled.connect(self._show)
                self.column.insertWidget(self.column.indexOf(self.fault), box)
        self.leave_open = self.buttons.addButton("Go on &without closing", QDialogButtonBox.ButtonRole.ActionRole)
        self.leave_open.setToolTip("To plan the next day while this one is still being driven")
        self.leave_open.clicked.connect(lambda: self.done(LEAVE_OPEN))
        self.accept_button.setFocus()
        self._show()
        self.resize(QSize(560, 0) if self.listing.isHidden() else QSize(860, 460))

    def _show(self) -> None:
        self.workspace = self._closed
        for van, box in self.in_garage.items():
            if box.isChecked():
                self.workspace = with_van_off(self.workspace, van, self.following, self.following)
        closed = self.workspace.days[self._date].whole
        left = left_by(closed)
        self.listing.show_rows(order_rows(self.workspace, left, self.following))
        self.listing.setVisible(bool(left))
        lines = [
            describe_record(closed),
            _assumed(self._day),
            _describe_passed(self._passed),
            f"Closing keeps the day as it was driven, and opens {long_date(self.following)}."
            + " The goods below then come first. You can move or cancel them under Open orders." * bool(left),
        ]
        self.explanation.setText("\n\n".join(filter(None, lines)))


def _describe_passed(dates: list[datetime.date]) -> str:
    days = listed([short_date(date) for date in dates])
    return f"Never planned, and so counted as not driven: {days}." if dates else ""


def _assumed(day: Day) -> str:
    """What closing takes on trust."""
    state, routes = day.project.problem.under_way, (day.project.plan or Plan()).routes
    advice = "If a stop failed, report that in the Today menu first."
    if state is None:
        stale = "The plan is out of date, and its stops count as made with all that is now due at them. "
        return f"The day is taken as driven to plan. {stale * day.project.plan_is_stale}{advice}"
    visits = (done for log in state.logs for done in log.done if done.kind == "stop" and not done.failed)
    ahead = sum(len(route.stops) for route in routes) - sum(visit.start <= state.now for visit in visits)
    return f"What the vans had still to do, {plural(ahead, 'stop')}, counts as done. {advice}" if ahead else ""
