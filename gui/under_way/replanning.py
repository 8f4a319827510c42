"""The dialog that replans the rest of the day, and shows the changes before they are accepted."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QDialogButtonBox, QWidget

from gui.session.background import Job
from gui.session.collector import spare_the_window
from gui.under_way.change_list import ChangeList, change_list
from gui.under_way.dialog import PreviewDialog
from tdvrp.errors import CancelledError
from tdvrp.model import Plan, Project
from tdvrp.replanning.changes import describe_totals
from tdvrp.replanning.past import plan_of
from tdvrp.replanning.rest import default_generations, replan_rest
from tdvrp.schedule import Evaluator

_LONGER_SEARCH = 5


class _Proposal(NamedTuple):
    """A new plan with all that the dialog shows of it, so that none of that is worked out on the window's thread."""

    plan: Plan
    evaluator: Evaluator
    changes: ChangeList
    details: tuple[str, ...]


class ReplanDialog(PreviewDialog):
    def __init__(self, parent: QWidget, project: Project, now: float, evaluator: Evaluator | None = None) -> None:
        super().__init__(parent, "Replan the rest of the day", project, now, "&Accept the changes", evaluator)
        self.resize(860, 540)
        self._job: Job | None = None
        self._before, self._effort = project, 1
        self.longer = self.buttons.addButton("Search &longer", QDialogButtonBox.ButtonRole.ActionRole)
        self.longer.clicked.connect(self._search_longer)
        self.finished.connect(self._give_up)

    def preview(self) -> None:
        self._give_up()
        self._before = self.day_at(self.read_now())
        search = self.project.search
        generations = default_generations(self._before.problem) if search.generations is None else search.generations
        search = replace(search, algorithm="memetic", time_limit=None, generations=generations * self._effort)
        project, call_back = replace(self._before, search=search), self.offer_call_back(self._before)
        self.say("Replanning…", "Each van goes on from where it is. Nothing changes until you accept.")
        self._job = job = Job(partial(_replan, project, self.evaluator.copy(), call_back))
        job.succeeded.connect(self._show_proposal)
        job.failed.connect(self._show_failure)
        spare_the_window(True)
        job.begin()

    def _search_longer(self) -> None:
        self._effort = _LONGER_SEARCH
        self.refresh()

    def _give_up(self) -> None:
        if self._job:
            self._job.cancel()
            spare_the_window(False)
        self._job = None
        self.longer.setEnabled(False)

    def _show_proposal(self, proposal: _Proposal) -> None:
        if self._job is None or self.sender() is not self._job:
            return
        self.evaluator = proposal.evaluator
        self.show_changes(proposal.changes, *proposal.details)
        self.accept_button.setText("&Keep the plan" if proposal.plan == self._before.plan else "&Accept the changes")
        self.longer.setEnabled(self._effort == 1)
        self.offer(replace(self._before, plan=proposal.plan, plan_is_stale=False))

    def _show_failure(self, text: str) -> None:
        if self._job is not None and self.sender() is self._job:
            self.say(text, fault=True)


def _replan(project: Project, evaluator: Evaluator, call_back: bool, job: Job) -> _Proposal:
    problem = project.problem
    plan = replan_rest(project, call_back=call_back, should_stop=job.cancelled, evaluator=evaluator).plan
    if job.cancelled():
        raise CancelledError
    old, new = evaluator.schedule(plan_of(project)), evaluator.schedule(plan)
    totals = (
        "No better plan was found, so the routes stay as they are."
        if plan == project.plan
        else describe_totals(problem, old, new)
    )
    advice = "For those without a van: accept, then take a late offer under Problems, or add a van or a trip."
    details = (totals, advice) if new.unassigned else (totals,)
    return _Proposal(plan, evaluator, change_list(problem, old, problem, new), details)
