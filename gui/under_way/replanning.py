"""The dialog that replans the rest of the day, and shows the changes before they are accepted."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtWidgets import QDialogButtonBox, QWidget

from gui.session.background import Job
from gui.under_way.dialog import PreviewDialog
from tdvrp.model import Project
from tdvrp.replanning.advancing import advance
from tdvrp.replanning.changes import describe_totals
from tdvrp.replanning.past import plan_of
from tdvrp.replanning.rest import default_generations, replan_rest
from tdvrp.schedule import evaluate
from tdvrp.solver.progress import Outcome

_LONGER_SEARCH = 5


class ReplanDialog(PreviewDialog):
    def __init__(self, parent: QWidget, project: Project, now: float) -> None:
        super().__init__(parent, "Replan the rest of the day", project, now, "&Accept the changes")
        self.resize(860, 540)
        self._job: Job | None = None
        self._before, self._effort = project, 1
        self.longer = self.buttons.addButton("Search &longer", QDialogButtonBox.ButtonRole.ActionRole)
        self.longer.clicked.connect(self._search_longer)
        self.finished.connect(self._give_up)

    def preview(self) -> None:
        self._give_up()
        self._before = advance(self.project, self.read_now())
        search = self.project.search
        generations = default_generations(self._before.problem) if search.generations is None else search.generations
        search = replace(search, algorithm="memetic", time_limit=None, generations=generations * self._effort)
        project, call_back = replace(self._before, search=search), self.offer_call_back(self._before)
        self.say("Replanning…", "Each van goes on from where it is. Nothing changes until you accept.")
        self._job = job = Job(lambda job: replan_rest(project, call_back=call_back, should_stop=job.cancelled))
        job.succeeded.connect(self._show_outcome)
        job.failed.connect(self._show_failure)
        job.begin()

    def _search_longer(self) -> None:
        self._effort = _LONGER_SEARCH
        self.refresh()

    def _give_up(self) -> None:
        if self._job:
            self._job.cancel()
        self._job = None
        self.longer.setEnabled(False)

    def _show_outcome(self, outcome: Outcome) -> None:
        if self._job is None or self.sender() is not self._job:
            return
        problem = self._before.problem
        before, after = (evaluate(problem, plan) for plan in (plan_of(self._before), outcome.plan))
        is_same = outcome.plan == self._before.plan
        totals = (
            "No better plan was found, so the routes stay as they are."
            if is_same
            else describe_totals(problem, before, after)
        )
        advice = "For those without a van: accept, then take a late offer under Problems, or add a van or a trip."
        replanned = replace(self._before, plan=outcome.plan, plan_is_stale=False)
        self.show_changes(self._before, replanned, totals, advice * bool(after.unassigned))
        self.accept_button.setText("&Keep the plan" if is_same else "&Accept the changes")
        self.longer.setEnabled(self._effort == 1)
        self.offer(replanned)

    def _show_failure(self, text: str) -> None:
        if self._job is not None and self.sender() is self._job:
            self.say(text, fault=True)
