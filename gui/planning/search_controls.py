"""Plan, Improve, Stop and the effort choice."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QComboBox, QWidget

from gui.planning.planner import Planner
from gui.session.document import Document
from gui.widgets import messages
from gui.widgets.actions import action, commit_typing
from tdvrp.display.units import format_number
from tdvrp.solver.budget import DEFAULT_SECONDS

_EFFORTS = {3.0: "Quick, 3 s", 10.0: "Normal, 10 s", 60.0: "Thorough, 1 min", 300.0: "Very thorough, 5 min"}


class SearchControls(QObject):
    replan_needed = Signal()  # the day is under way, and a search from the morning would forget what was driven

    def __init__(self, document: Document, planner: Planner, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._planner, self._window = document, planner, parent
        # True if it leads the user through finding addresses first, and then calls what it was given.
        self.locate_first: Callable[[Callable[[], None]], bool] = lambda then: False
        self.plan = action(self, "&Plan", self._plan, "F5; Ctrl+Return", icon="plan", tip="Plan the day afresh")
        self.improve = action(
            self,
            "&Improve this plan",
            self._improve,
            "F6",
            icon="improve",
            tip="Start from the present plan, and keep its locks, pins and drivers",
        )
        self.stop = action(self, "&Stop", planner.stop, "Esc", icon="stop", tip="Stop, and keep the best plan so far")
        self.effort = QComboBox()
        self.effort.setAccessibleName("Effort")
        self.effort.setToolTip("How long to search. Longer finds better plans on large days.")
        self.effort.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.effort.activated.connect(self._choose_effort)
        for signal in (document.schedule_changed, document.searching_changed):
            signal.connect(self._enable)
        document.settings_changed.connect(self._show_effort)
        self._enable()
        self._show_effort()

    def _enable(self) -> None:
        document = self._document
        can_plan = document.can_change and any(map(document.problem.is_active, document.problem.suppliers))
        self.plan.setEnabled(can_plan)
        self.effort.setEnabled(can_plan)
        self.improve.setEnabled(can_plan and document.plan is not None)
        self.stop.setEnabled(document.searching)

    def _show_effort(self) -> None:
        search = self._document.project.search
        seconds = DEFAULT_SECONDS if search.time_limit is None else search.time_limit
        self.effort.clear()
        for limit, title in _EFFORTS.items():
            self.effort.addItem(title, limit)
        if search.generations is None and seconds in _EFFORTS:
            self.effort.setCurrentText(_EFFORTS[seconds])
        else:
            self.effort.addItem(f"{format_number(seconds)} s" if search.generations is None else "As in Settings")
            self.effort.setCurrentIndex(len(_EFFORTS))

    def _choose_effort(self) -> None:
        if seconds := self.effort.currentData():
            project = self._document.project
            search = replace(project.search, time_limit=seconds, generations=None)
            self._document.edit("change the effort", replace(project, search=search))

    def _is_ready(self, again: Callable[[], None]) -> bool:
        """Otherwise something else has taken over, which may call `again`."""
        commit_typing()
        if self._document.problem.under_way and self._document.plan:
            self.replan_needed.emit()
            return False
        return not self.locate_first(again)

    def _plan(self) -> None:
        if not self._is_ready(self._plan):
            return
        routes = self._document.plan.routes if self._document.plan else ()
        project = self._document.project
        is_next_morning = project.plan_is_stale and any(one.usual_vehicle for one in project.problem.suppliers)
        if routes and is_next_morning and not self._document.workspace:
            # The next morning: starting from yesterday's routes keeps drivers on their vans and in their areas.
            self._planner.improve()
            return
        answer: str | None = "Plan afresh"
        if any(route.locked or route.pinned or route.driver or route.departure is not None for route in routes):
            text = "Planning afresh forgets this plan's locks, pins, drivers and set times. Improving keeps them."
            answer = messages.choose(self._window, "Keep your changes?", text, "Improve this plan", "Plan afresh")
        if answer == "Plan afresh":
            self._planner.plan()
        elif answer:
            self._planner.improve()

    def _improve(self) -> None:
        if self._is_ready(self._improve):
            self._planner.improve()
