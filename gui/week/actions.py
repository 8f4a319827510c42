"""The commands that reach beyond one day. Any of them can turn a day that stood alone into the first of many."""

from __future__ import annotations

import datetime
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QDialog, QMenu, QWidget

from gui.session.document import Document
from gui.week.dialog import DateDialog, to_qt
from gui.widgets import messages
from gui.widgets.actions import action, commit_typing, fill
from tdvrp.errors import PlannerError
from tdvrp.planning.absences import vans_of, with_driver_off, with_van_off
from tdvrp.planning.deriving import day_on
from tdvrp.planning.starting import workspace_of
from tdvrp.register import Day, Workspace
from tdvrp.register.calendar import ONE_DAY
from tdvrp.replanning.past import label_of, van_of
from tdvrp.schedule import RouteSchedule

Command = Callable[[Workspace, Day], None]

_NO_DRIVERS = "No driver has a name yet. List them under Drivers and calendar."


def _today() -> datetime.date:
    return datetime.date.today()


class WeekActions(QObject):
    """`menu` shows once there is more than one day."""

    message = Signal(str)
    orders_wanted = Signal()
    sheet_wanted = Signal()

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._window = document, parent

        def command(text: str, work: Command, shortcut: str = "", tip: str = "") -> QAction:
            return action(self, text, partial(self._run, work), shortcut, tip=tip)

        tip = "Keep this day's record, and open the next working day"
        self.next_day = command("Ne&xt day…", self._next_day, "Ctrl+Shift+N", tip)
        self.driver_off = command("Dr&iver off…", self._driver_off)
        self.van_off = command("&Van in the garage…", self._van_off)
        self.people = command("Driv&ers and calendar…", self._edit_people)
        self.site_week = command("This supplier's &week…", self._edit_site)
        self.new_order = command("&Order for a date…", self._take_order)
        self.orders = action(self, "Open o&rders", self.orders_wanted.emit, "Ctrl+9")
        self.add_sheet = action(self, "&Add orders from a sheet…", self.sheet_wanted.emit, icon="sheet")
        self.earlier = command("The day &before", partial(self._step, -ONE_DAY), "Alt+Left")
        self.later = command("The da&y after", partial(self._step, ONE_DAY), "Alt+Right")
        self.choose_date = command("&Go to a date…", self._choose_date, "Ctrl+G")
        self.menu = fill(
            QMenu("&Week", parent),
            self.earlier, self.later, self.choose_date, self.next_day, None,
            self.orders, self.new_order, self.add_sheet, self.site_week, None,
            self.driver_off, self.van_off, self.people,
        )  # fmt: skip
        signals = document.problem_changed, document.workspace_changed, document.searching_changed
        for signal in (*signals, document.selection_changed):
            signal.connect(self._enable)
        self._enable()

    def context_entries(self) -> list[QAction]:
        """For the right-click menu of the selected stop or route."""
        if self._document.workspace is None:
            return []
        if len(self._document.selection.suppliers) == 1:
            return [self.site_week, self.new_order]
        route = self._route()
        return [*[self.driver_off] * bool(route.driver), self.van_off] if route else []

    def go_to(self, date: datetime.date) -> None:
        commit_typing()
        self._run(lambda *_: self._document.go_to(date))

    def first_free_date(self) -> datetime.date:
        """The first working day that can still take an order."""
        workspace = self._document.workspace
        if workspace is None:
            return self._document.problem.date or _today()
        dates = workspace.register.calendar.working_dates(workspace.present_date)
        return next(date for date in dates if workspace.state(date) in ("open", "planned"))

    def _enable(self) -> None:
        document = self._document
        has_days = document.workspace is not None
        can_start = document.problem.real_units and (has_days or bool(document.problem.suppliers))
        self.menu.menuAction().setVisible(has_days)
        for entry in self.menu.actions():
            is_for_any_day = entry in (self.next_day, self.driver_off, self.van_off, self.people)
            entry.setEnabled(can_start and not document.searching and (has_days or is_for_any_day))
        self.site_week.setEnabled(self.site_week.isEnabled() and len(document.selection.suppliers) == 1)

    def _run(self, work: Command) -> None:
        """A day that stands alone joins a workspace only if the command goes through."""
        commit_typing()
        document = self._document
        try:
            if document.workspace and document.day:
                work(document.workspace, document.day)
            elif date := document.problem.date or self._ask_date():
                workspace = workspace_of(document.project, date)
                work(workspace, day_on(workspace, date))
        except PlannerError as error:
            messages.show_error(self._window, "That cannot be done", str(error))

    def _ask_date(self) -> datetime.date | None:
        text = "The day on show has no date yet. Which day is it for?"
        return DateDialog(self._window, "Which day is this?", text, "OK", _today()).answer()

    def _route(self) -> RouteSchedule | None:
        schedule, index = self._document.schedule, self._document.selection.route
        return schedule.routes[index] if schedule and index is not None else None

    def _site(self, day: Day) -> str:
        selected = self._document.selection.suppliers
        return day.site_of(min(selected)) if len(selected) == 1 else ""

    # Moving between days

    def _next_day(self, workspace: Workspace, day: Day) -> None:
        from gui.week.closing_dialog import LEAVE_OPEN, ClosingDialog

        following = next(workspace.register.calendar.working_dates(day.date + ONE_DAY))
        is_driven = day.state == "under way" or (
            day.state == "planned" and workspace.register.calendar.works_on(day.date)
        )
        if is_driven:
            dialog = ClosingDialog(self._window, workspace, day.date)
            answer = dialog.exec()
            dialog.deleteLater()
            if answer == QDialog.DialogCode.Accepted:
                self._document.edit_workspace("close the day", dialog.workspace, following)
            if answer != LEAVE_OPEN:
                return
        if self._document.workspace is None:
            self._document.edit_workspace("go on to the next day", workspace, following)
        else:
            self._document.go_to(following)

    def _step(self, step: datetime.timedelta, workspace: Workspace, day: Day) -> None:
        date, calendar = day.date + step, workspace.register.calendar
        while not (calendar.works_on(date) or workspace.state(date) in ("under way", "closed")):
            date += step
        self._document.go_to(date)

    def _choose_date(self, workspace: Workspace, day: Day) -> None:
        text = "A closed day opens as it was driven."
        if date := DateDialog(self._window, "Go to a date", text, "&Go", day.date).answer():
            self._document.go_to(date)

    # People and vans

    def _driver_off(self, workspace: Workspace, day: Day) -> None:
        drivers = {driver.id: driver.name for driver in workspace.register.drivers}
        if not drivers:
            messages.show_error(self._window, "No drivers yet", _NO_DRIVERS)
            return
        route = self._route()
        chosen = day.drivers.get(route.driver, "") if route else ""
        self._record_absence(("A driver is off", "Driver"), workspace, day, drivers, chosen, with_driver_off)

    def _van_off(self, workspace: Workspace, day: Day) -> None:
        shown = day_on(workspace, workspace.present_date) if day.record else day
        ids, route = vans_of(shown), self._route()
        vans = {van: label_of(shown.project.problem, key) for key, van in ids.items()}
        if not vans:
            text = "There are as many vans as needed, and none has a route. Say how many you have under Fleet."
            messages.show_error(self._window, "No vans yet", text)
            return
        chosen = ids.get(van_of(route.route), "") if route else ""
        self._record_absence(("A van is in the garage", "Van"), workspace, day, vans, chosen, with_van_off)

    def _record_absence(
        self,
        titles: tuple[str, str],
        workspace: Workspace,
        day: Day,
        choices: dict[str, str],
        chosen: str,
        take_off: Callable[[Workspace, str, datetime.date, datetime.date], Workspace],
    ) -> None:
        from gui.week.absence_dialog import AbsenceDialog

        first = workspace.present_date if day.record else day.date
        dialog = AbsenceDialog(self._window, titles, workspace, first, choices, chosen, take_off)
        if dialog.is_accepted():
            self._document.edit_workspace("record an absence", dialog.workspace, day.date)
            self.message.emit(dialog.effect.text())

    def _edit_people(self, workspace: Workspace, day: Day) -> None:
        from gui.week.people_dialog import PeopleDialog

        dialog = PeopleDialog(self._window, workspace, day.date)
        if dialog.is_accepted() and dialog.register != workspace.register:
            self._document.edit_workspace(
                "change drivers or calendar", workspace.with_register(dialog.register), day.date
            )

    # Suppliers and orders

    def _edit_site(self, workspace: Workspace, day: Day) -> None:
        from gui.week.site_dialog import SiteDialog

        date = workspace.present_date if day.record else day.date
        dialog = SiteDialog(self._window, workspace.register, day.project.problem, self._site(day), date)
        if dialog.is_accepted():
            self._document.edit_register("change a supplier's week", dialog.register)

    def _take_order(self, workspace: Workspace, day: Day) -> None:
        from gui.week.order_dialog import OrderDialog

        if not workspace.register.sites:
            messages.show_error(self._window, "No suppliers yet", "Add the supplier under Suppliers first.")
            return
        dialog = OrderDialog(
            self._window, workspace.register, day.project.problem, self._site(day), self.first_free_date()
        )
        dialog.first.setDate(to_qt(day.date))
        if dialog.is_accepted():
            self._document.edit_register("add an order", dialog.register)
            self.orders_wanted.emit()
