"""What the window shows once there is a day: its panes, under any news about it."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtWidgets import QVBoxLayout, QWidget

from gui.roads.controller import RoadsController
from gui.shell.controllers import Controllers
from gui.shell.panes import Panes
from gui.under_way.bar import TodayBar
from gui.week.one_off import OneOffBanner
from gui.week.strip import DateStrip
from gui.week.wording import describe_day
from gui.widgets.actions import action
from gui.widgets.banner import Banner
from tdvrp.display.names import question_position
from tdvrp.display.units import plural
from tdvrp.model import Supplier
from tdvrp.model.far_places import far_places
from tdvrp.replanning.usual import describe_stayed
from tdvrp.roads.addresses.locate import unlocated_places
from tdvrp.solver.progress import Outcome

_OUT_OF_DATE = "The plan is out of date: its routes predate your changes."


class DayPage(QWidget):
    def __init__(self, controllers: Controllers) -> None:
        super().__init__()
        self._document = document = controllers.document
        self._was_stale = False
        self._missing = 0, False
        self._far: list[str] = []
        self.notice = Banner("accent")
        self.stale_notice = Banner("warning", controllers.search.improve)
        self.one_off = OneOffBanner(document)
        self.panes = Panes(controllers, self.stale_notice, self.one_off)
        self.roads = RoadsController(document, self.panes.canvas, controllers.window)
        self.today_bar = TodayBar(document, controllers.today)
        controllers.today.pick_point = self.panes.canvas.pick_point
        self.address_notice = Banner("warning", action(self, "Find them…", self.roads.find_addresses))
        self.depot_notice = Banner("accent", action(self, "Set the depot…", self.roads.place_depot))
        self.far_notice = Banner("warning", action(self, "Show it", self._go_to_far_place))
        self.dates = DateStrip(document, controllers.week)
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 6, 6, 0)
        column.setSpacing(5)
        for strip in (self.dates, self.today_bar, self.notice, self.address_notice, self.depot_notice, self.far_notice):
            column.addWidget(strip)
        column.addWidget(self.panes, 1)
        self.panes.restore_layout()
        for signal in (document.schedule_changed, document.searching_changed):
            signal.connect(self._show_staleness)
        controllers.planner.finished.connect(self._show_outcome)
        self.roads.noted.connect(self._show_road_notes)
        controllers.search.locate_first = self.roads.locate_first
        document.date_changed.connect(self._describe_date)
        document.problem_changed.connect(self._show_missing_places)
        for signal in (document.problem_changed, document.units_changed):
            signal.connect(self._question_positions)

    def begin_day(self, notes: tuple[str, ...]) -> None:
        self._introduce(notes)
        self.panes.canvas.setFocus()

    def _introduce(self, notes: tuple[str, ...]) -> None:
        self.notice.say(notes)
        self.panes.problems.set_notes("Reading the day", notes)
        self._was_stale = False
        self.stale_notice.hide()
        self._show_staleness()
        self._show_missing_places(is_new_day=True)
        self._question_positions(is_new_day=True)

    def _describe_date(self) -> None:
        workspace, day = self._document.workspace, self._document.day
        self._introduce(tuple(describe_day(workspace, day)) if workspace and day else ())

    def _show_missing_places(self, *, is_new_day: bool = False) -> None:
        """Once dismissed, each banner stays away until what it says has changed."""
        problem = self._document.problem
        is_on_map = problem.geographic and not (problem.roads.table and problem.roads.table.positions is None)
        count = len(unlocated_places(problem)) * is_on_map
        lacks_depot = is_on_map and problem.depot.position is None and not count and not self.panes.canvas.is_asking
        if is_new_day or (count, lacks_depot) != self._missing:
            self._missing = count, lacks_depot
            addresses = f"{plural(count, 'place')} {'has' if count == 1 else 'have'} only an address."
            self.address_notice.say([addresses] * bool(count))
            self.depot_notice.say(["Where do the vans start?"] * lacks_depot)

    def _question_positions(self, *, is_new_day: bool = False) -> None:
        document = self._document
        questions: list[str] = [question_position(far, document.units) for far in far_places(document.problem)]
        if is_new_day or questions != self._far:
            self._far = questions
            self.far_notice.say(questions)
            self.panes.problems.set_notes("Positions", questions)

    def _go_to_far_place(self) -> None:
        panes = self.panes
        ids = [far.place.id for far in far_places(self._document.problem) if isinstance(far.place, Supplier)]
        self._document.select(ids[:1])
        panes.canvas.fit()
        panes.show_tab(panes.suppliers if ids else panes.fleet)

    def _show_road_notes(self, notes: Sequence[str]) -> None:
        self.panes.problems.set_notes("Roads", notes)
        if notes:
            self.notice.say(notes)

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
        self.panes.problems.set_notes("Planning", notes)
        self.notice.say(notes)
