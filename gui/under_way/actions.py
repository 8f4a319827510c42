"""The Today menu. Each command is one undo step, and any of them can start the day."""

from __future__ import annotations

import datetime
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QDialog, QMenu, QWidget

from gui.output.actions import OutputActions
from gui.planning.wording import route_title
from gui.session.document import Document
from gui.session.preferences import last_folder
from gui.week.actions import WeekActions
from gui.widgets import messages
from gui.widgets.actions import action, commit_typing, fill
from gui.widgets.file_choice import SHEET_PATTERNS, ask_what_to_open
from tdvrp.model import Point
from tdvrp.replanning.advancing import time_of_day
from tdvrp.replanning.sheets import outdated_sheets, with_sheets_issued
from tdvrp.replanning.tomorrow import without_progress
from tdvrp.schedule import RouteSchedule

if TYPE_CHECKING:
    from gui.under_way.dialog import PreviewDialog
    from gui.under_way.new_order import NewOrderDialog

# A time typed this near the computer's clock shows that the day is being driven as we speak.
_LIVE_MINUTES = 15


def _computer_time() -> datetime.datetime:
    return datetime.datetime.now()


class TodayActions(QObject):
    """The window sets `pick_point`, which asks for a click on the map."""

    message = Signal(str)

    def __init__(self, document: Document, output: OutputActions, week: WeekActions, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._output, self._window = document, output, parent
        self.next_day = week.next_day
        self.pick_point: Callable[[str, Callable[[Point], None]], None] | None = None
        self._is_live: bool | None = None
        self._make_actions()
        on_the_road = (self.late, self.out_of_service, self.back_in_service, self.traffic)
        self.reports = (self.collected, self.failed, self.cancelled, None, *on_the_road)
        self.menu = fill(
            QMenu("&Today", parent),
            self.set_time, None, *self.reports, None, self.new_order, self.replan, None,
            self.print_changes, self.copy_for_driver, self.copy_for_supplier, self.goods, None,
            week.driver_off, week.van_off, week.people, None,
            self.clear, self.next_day, self.update_day,
        )  # fmt: skip
        for signal in (document.schedule_changed, document.searching_changed, document.selection_changed):
            signal.connect(self._enable)
        for signal in (document.opened, document.date_changed):
            signal.connect(self._forget_clock)
        output.sheets_issued.connect(self._note_issued)
        self._enable()

    def _make_actions(self) -> None:
        def report(text: str, dialog: str) -> QAction:
            return action(self, text, partial(self._report, dialog))

        self.set_time = action(self, "Set the &time…", self._set_time, "Ctrl+T", tip="Say what time it is now")
        self.collected = report("Stop &collected…", "collected")
        self.failed = report("Stop &failed…", "failed")
        self.cancelled = report("Stop c&ancelled…", "cancelled")
        self.late = report("Van &late…", "late")
        self.out_of_service = report("Van &out of service…", "out of service")
        self.back_in_service = report("Van &back in service…", "back in service")
        self.traffic = report("Traffic &slower…", "traffic")
        self.new_order = action(self, "&New order…", self._take_order, icon="plus", tip="See its best three places")
        tip = "Each van goes on from where it is. You see the changes before you accept them"
        self.replan = action(self, "&Replan the rest…", self._replan, "F7", icon="improve", tip=tip)
        tip = "Only for drivers whose stops or departure have changed"
        self.print_changes = action(self, "&Print changed sheets…", self._print_changes, icon="print", tip=tip)
        self.copy_for_driver = action(self, "Copy a &driver's remaining stops", self._copy_for_driver)
        self.copy_for_supplier = action(self, "Copy a supplier's ne&w time", self._copy_for_supplier)
        self.goods = action(self, "&Goods on vans out of service…", self._show_goods)
        self.clear = action(self, "Back to the &morning…", self._clear)
        self.update_day = action(self, "&Update the day from a sheet…", self._update_day, icon="sheet")

    def context_entries(self) -> list[QAction]:
        """For the right-click menu of the selected stop or route."""
        if self._document.problem.under_way is None or self._document.is_closed:
            return []
        for_stop = [self.collected, self.failed, self.cancelled, self.copy_for_supplier]
        for_van = [self.late, self.out_of_service, self.copy_for_driver]
        return for_stop * bool(self._supplier()) + for_van * bool(self._route())

    def outdated_sheets(self) -> list[int]:
        schedule = self._document.schedule
        return outdated_sheets(self._document.problem, schedule) if schedule else []

    def _enable(self) -> None:
        document, state = self._document, self._document.problem.under_way
        is_free = document.can_change
        has_plan = is_free and document.plan is not None
        for entry in (self.set_time, *self.reports, self.new_order, self.replan, self.copy_for_driver):
            if entry:
                entry.setEnabled(has_plan)
        self.copy_for_supplier.setEnabled(has_plan)
        for entry in (self.back_in_service, self.goods):
            entry.setVisible(bool(state and any(log.out_of_service for log in state.logs)))
        self.print_changes.setEnabled(has_plan and bool(self.outdated_sheets()))
        self.clear.setEnabled(is_free and state is not None)
        self.update_day.setEnabled(is_free and bool(document.problem.suppliers))

    # The selection and the clock

    def _supplier(self) -> str | None:
        selected = self._document.selection.suppliers
        return min(selected) if len(selected) == 1 else None

    def _routes(self) -> tuple[RouteSchedule, ...]:
        return self._document.schedule.routes if self._document.schedule else ()

    def _route(self) -> RouteSchedule | None:
        routes, index = self._routes(), self._document.selection.route
        holders = (route for route in routes if self._supplier() in route.route.stops)
        return next(holders, None if index is None else routes[index])

    def _clock(self) -> float:
        clock = _computer_time()
        return time_of_day(self._document.problem, 60.0 * clock.hour + clock.minute)

    def _likely_now(self) -> float:
        """The computer's time, unless the day is another's, or the user has been typing other times."""
        problem, clock = self._document.problem, self._clock()
        state, (opens, closes) = problem.under_way, problem.horizon
        is_today = problem.real_units and problem.date in (None, _computer_time().date()) and opens <= clock <= closes
        earliest = state.now if state else opens
        return max(clock, earliest) if (is_today if self._is_live is None else self._is_live) else earliest

    def _forget_clock(self) -> None:
        self._is_live = None

    # Commands

    def _set_time(self) -> None:
        from gui.under_way.reports import TimeDialog

        commit_typing()
        document = self._document
        self._run(TimeDialog(self._window, document.project, self._likely_now(), document.evaluator), "set the time")

    def _report(self, kind: str) -> None:
        from gui.under_way.reports import DIALOGS

        commit_typing()
        route, document = self._route(), self._document
        van = route.label if route else None
        dialog = DIALOGS[kind](
            self._window, document.project, self._likely_now(), self._supplier(), van, document.evaluator
        )
        self._run(dialog, dialog.undo_name)

    def _replan(self, now: float | None = None, call_back: bool = False) -> None:
        from gui.under_way.replanning import ReplanDialog

        commit_typing()
        document, now = self._document, self._likely_now() if now is None else now
        dialog = ReplanDialog(self._window, document.project, now, document.evaluator)
        dialog.call_back.setChecked(call_back)
        self._run(dialog, "replan the rest")

    def _take_order(self) -> None:
        from gui.under_way.new_order import NewOrderDialog

        commit_typing()
        project, evaluator, has_map = self._document.project, self._document.evaluator, self.pick_point is not None
        self._ask_for_order(
            NewOrderDialog(
                self._window, project, self._likely_now(), self._supplier(), has_map=has_map, evaluator=evaluator
            )
        )

    def _ask_for_order(self, dialog: NewOrderDialog) -> None:
        from gui.under_way.new_order import WANTS_POSITION

        def go_on(position: Point) -> None:
            dialog.set_position(position)
            dialog.project = self._document.project
            if dialog.project.plan is not None:
                # The map is still handling the click.
                QTimer.singleShot(0, self, partial(self._ask_for_order, dialog))

        answer = dialog.exec()
        if answer == WANTS_POSITION and self.pick_point:
            dialog.move(dialog.pos())  # so that it comes back where it was
            self.pick_point("Click where the new order is", go_on)
        else:
            self._finish(dialog, "add an order")

    def _run(self, dialog: PreviewDialog, undo_name: str) -> None:
        dialog.exec()
        self._finish(dialog, undo_name)

    def _finish(self, dialog: PreviewDialog, undo_name: str) -> None:
        dialog.deleteLater()
        project = dialog.outcome
        if dialog.result() != QDialog.DialogCode.Accepted or not (project and project.problem.under_way):
            return
        now = project.problem.under_way.now
        self._is_live = project.problem.real_units and abs(now - self._clock()) <= _LIVE_MINUTES
        self._document.edit(undo_name, project, dialog.evaluator)
        if dialog.wants_replanning:
            QTimer.singleShot(0, self, partial(self._replan, now, dialog.call_back.isChecked()))

    def _print_changes(self) -> None:
        if state := self._document.problem.under_way:
            self._output.print_revised(self.outdated_sheets(), state.now)

    def _note_issued(self, indexes: list[int]) -> None:
        if self._document.problem.under_way and not self._document.is_closed:
            issued = with_sheets_issued(self._document.project, [self._routes()[index] for index in indexes])
            self._document.edit("hand out changed sheets", issued)

    def _copy_for_driver(self) -> None:
        from tdvrp.exports.messages import driver_message

        routes = {route_title(one): one for one in self._routes() if one.activities}
        chosen = self._route() or routes.get(self._ask("Which van?", list(routes)))
        if chosen:
            self._copy(driver_message(self._document.problem, chosen), chosen.driver or chosen.label)

    def _copy_for_supplier(self) -> None:
        from tdvrp.exports.messages import supplier_message

        problem = self._document.problem
        ids = {f"{one.label} ({one.id})": one.id for one in problem.suppliers if problem.is_active(one)}
        if chosen := self._supplier() or ids.get(self._ask("Which supplier?", sorted(ids))):
            route = next((one for one in self._routes() if chosen in one.route.stops), None)
            self._copy(supplier_message(problem, route, chosen), problem.supplier(chosen).label)

    def _ask(self, question: str, options: list[str]) -> str:
        return messages.ask_for_item(self._window, "Copy a text message", question, options) or ""

    def _copy(self, text: str, receiver: str) -> None:
        QApplication.clipboard().setText(text)
        self.message.emit(f"Copied a message for {receiver}. Paste it into a text or an email.")

    def _show_goods(self) -> None:
        from gui.under_way.goods import show_goods

        if schedule := self._document.schedule:
            show_goods(self._window, self._document.problem, schedule)

    def _clear(self) -> None:
        question = "Forget all that was recorded today, and go back to the morning's plan? New orders are kept."
        if messages.confirm(self._window, "Back to the morning", question):
            self._document.edit("go back to the morning", without_progress(self._document.project))

    def _update_day(self) -> None:
        from gui.importing.update import update_from

        commit_typing()
        if chosen := ask_what_to_open(self._window, "Update the day", last_folder(), f"Sheets ({SHEET_PATTERNS})"):
            update_from(self._window, self._document, Path(chosen))
