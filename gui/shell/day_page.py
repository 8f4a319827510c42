"""What the window shows once there is a day: the workspace, under any news about it."""

from __future__ import annotations

from PySide6.QtWidgets import QVBoxLayout, QWidget

from gui.roads.controller import RoadsController
from gui.shell.controllers import Controllers
from gui.shell.workspace import Workspace
from gui.under_way.bar import TodayBar
from gui.widgets.banner import Banner
from tdvrp.replanning.usual import describe_stayed
from tdvrp.solver.progress import Outcome

_OUT_OF_DATE = "The plan is out of date. Its times follow your changes, but its routes do not."


class DayPage(QWidget):
    def __init__(self, controllers: Controllers) -> None:
        super().__init__()
        self._document = document = controllers.document
        self._was_stale = False
        self.notice = Banner("accent")
        self.stale_notice = Banner("warning", controllers.search.improve)
        self.workspace = Workspace(controllers, self.stale_notice)
        self.roads = RoadsController(document, self.workspace.canvas, controllers.window)
        self.today_bar = TodayBar(document, controllers.today)
        controllers.today.pick_point = self.workspace.canvas.pick_point
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 6, 6, 0)
        column.setSpacing(5)
        column.addWidget(self.today_bar)
        column.addWidget(self.notice)
        column.addWidget(self.workspace, 1)
        self.workspace.restore_layout()
        for signal in (document.schedule_changed, document.searching_changed):
            signal.connect(self._show_staleness)
        controllers.planner.finished.connect(self._show_outcome)
        for source in (controllers.search, self.workspace.canvas):
            source.depot_needed.connect(self.workspace.canvas.ask_for_depot)

    def begin_day(self, notes: tuple[str, ...]) -> None:
        self.notice.say(notes)
        self.workspace.problems.set_notes("Reading the day", notes)
        self._was_stale = False
        self.stale_notice.hide()
        self._show_staleness()
        self.workspace.canvas.setFocus()

    def _show_staleness(self) -> None:
        """Once dismissed, it stays away until the plan has been up to date again."""
        document = self._document
        is_stale = document.project.plan_is_stale and not (document.searching or document.problem.under_way)
        if is_stale != self._was_stale:
            self._was_stale = is_stale
            self.stale_notice.say([_OUT_OF_DATE] * is_stale)

    def _show_outcome(self, outcome: Outcome) -> None:
        document = self._document
        notes = [*outcome.notes, *filter(None, [describe_stayed(document.problem, document.plan or outcome.plan)])]
        self.workspace.problems.set_notes("Planning", notes)
        self.notice.say(notes)
