"""The objects that act on the open day, which the window, its menus and its panes share."""

from __future__ import annotations

from PySide6.QtWidgets import QWidget

from gui.output.actions import OutputActions
from gui.planning.plan_actions import PlanActions
from gui.planning.plan_edits import PlanEdits
from gui.planning.planner import Planner
from gui.planning.search_controls import SearchControls
from gui.session.document import Document
from gui.shell.files import Files
from gui.under_way.actions import TodayActions
from gui.week.actions import WeekActions


class Controllers:
    """`window` owns them all, and is the parent of their dialogs."""

    def __init__(self, window: QWidget) -> None:
        self.window = window
        self.document = document = Document(parent=window)
        self.planner = Planner(document, window)
        self.files = Files(document, self.planner, window)
        self.edits = PlanEdits(document, window)
        self.plan_actions = PlanActions(document, self.edits, self.planner, window)
        self.search = SearchControls(document, self.planner, window)
        self.output = OutputActions(document, window)
        self.week = week = WeekActions(document, window)
        self.today = today = TodayActions(document, self.output, week, window)
        week.sheet_wanted.connect(self.files.ask_and_add)
        self.plan_actions.more_entries = lambda: [*today.context_entries(), *week.context_entries()]
        self.search.replan_needed.connect(today.replan.trigger)
