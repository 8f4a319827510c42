"""The price of the safety margin in the plan on show."""

from __future__ import annotations

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from gui.session.background import Job
from gui.session.document import Document
from tdvrp.analysis.margin import MarginTrial, describe_price, judge, try_margins
from tdvrp.model import Project

_LONGEST_SEARCH = 3.0  # seconds; it starts from a good plan


class PlanPrice(QObject):
    """Improves the plan without its margin, in the background. `plain` is that plan, and `text` says the price."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self.plain: MarginTrial | None = None
        self.text = ""
        self._document = document
        self._subject: Project | None = None
        self._job: Job | None = None
        for signal in (document.schedule_changed, document.settings_changed, document.searching_changed):
            signal.connect(self._forget_if_outdated)

    def find(self) -> None:
        """Starts the search, unless there is no price to find or it is already known."""
        self._forget_if_outdated()
        project = self._document.project
        if self._subject or self._document.searching or project.plan_is_stale:
            return
        if project.problem.safety and project.plan and project.plan.routes:
            self._subject, self.text = project, "Working out what this margin costs…"
            self._job = Job(lambda job: _trials(project, job))
            self._job.succeeded.connect(self._accept)
            self._job.failed.connect(self._fail)
            self._job.begin()

    def _forget_if_outdated(self) -> None:
        if self._subject is not self._document.project or self._document.searching:
            if self._job:
                self._job.cancel()
            self._subject, self._job, self.plain, self.text = None, None, None, ""

    def _accept(self, trials: tuple[MarginTrial, MarginTrial]) -> None:
        if self.sender() is self._job:
            self.plain, self.text = trials[1], describe_price(*trials)
            self.changed.emit()

    def _fail(self, message: str) -> None:
        if self.sender() is self._job:
            self.text = message
            self.changed.emit()


def _trials(project: Project, job: Job) -> tuple[MarginTrial, MarginTrial]:
    assert project.plan
    problem, saved = project.problem, project.search
    settings = replace(saved, algorithm="memetic", time_limit=min(saved.time_limit or _LONGEST_SEARCH, _LONGEST_SEARCH))
    [plain] = try_margins(problem, settings, project.uncertainty, [0.0], start=project.plan, should_stop=job.cancelled)
    return judge(problem, project.plan, project.uncertainty), plain
