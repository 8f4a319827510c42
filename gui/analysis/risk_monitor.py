"""Keeps the plan's risk of running late up to date."""

from __future__ import annotations

from PySide6.QtCore import QObject, QTimer, Signal

from gui.session.background import Job
from gui.session.document import Document
from tdvrp.analysis.risk import Risk, simulate

# Long enough for a burst of edits to cost one simulation.
_QUIET_MILLISECONDS = 120


class RiskMonitor(QObject):
    """Simulates the plan in the background after each edit.

    `risk` belongs to the plan on show. It is None while out of date, and during a search.
    """

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.failure = ""
        self._document = document
        self._risk: Risk | None = None
        self._job: Job | None = None
        self._subject = self._present_subject()
        self._timer = QTimer(self, singleShot=True, interval=_QUIET_MILLISECONDS)
        self._timer.timeout.connect(self._simulate)
        for signal in (document.schedule_changed, document.settings_changed, document.searching_changed):
            signal.connect(self._refresh)
        self._timer.start()

    @property
    def risk(self) -> Risk | None:
        # A view may hear of an edit before this object does.
        return self._risk if self._is_current() else None

    def _present_subject(self) -> tuple[object, ...]:
        document = self._document
        return document.problem, document.plan, document.project.uncertainty, document.searching

    def _is_current(self) -> bool:
        return all(then is now for then, now in zip(self._subject, self._present_subject(), strict=True))

    def _refresh(self) -> None:
        if self._is_current():
            return
        self._subject = self._present_subject()
        if self._job:
            self._job.cancel()
            self._job = None
        self._timer.start()
        if self._risk or self.failure:
            self._risk, self.failure = None, ""
            self.changed.emit()

    def _simulate(self) -> None:
        document = self._document
        problem, plan, uncertainty = document.problem, document.plan, document.project.uncertainty
        if plan is None or document.searching:
            return
        self._job = Job(lambda job: (job, simulate(problem, plan, uncertainty, should_stop=job.cancelled)))
        self._job.succeeded.connect(self._accept)
        self._job.failed.connect(self._fail)
        self._job.begin()

    def _accept(self, result: tuple[Job, Risk]) -> None:
        job, risk = result
        if job is self._job:
            self._risk = risk
            self.changed.emit()

    def _fail(self, message: str) -> None:
        if self.sender() is self._job:
            self.failure = message
            self.changed.emit()
