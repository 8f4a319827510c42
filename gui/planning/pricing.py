"""Evaluates plans off the window's thread, which a large one would hold up for seconds."""

from __future__ import annotations

from PySide6.QtCore import QObject, Signal

from gui.session.background import Job
from gui.session.document import Priced
from tdvrp.errors import CancelledError
from tdvrp.model import Plan, Problem
from tdvrp.schedule import Evaluator

_ROUTES_AT_ONCE = 50


class Pricer(QObject):
    """Works on one plan at a time: `plan`, or None while it is idle."""

    priced = Signal(object)  # Priced
    failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.plan: Plan | None = None
        self._job: Job | None = None

    def price(self, problem: Problem, plan: Plan) -> None:
        """Gives up any other plan."""
        self.cancel()
        self.plan, self._job = plan, Job(lambda job: _price(problem, plan, job))
        self._job.succeeded.connect(self._hand_over)
        self._job.failed.connect(self._fail)
        self._job.begin()

    def cancel(self) -> None:
        if self._job:
            self._job.cancel()
        self.plan = self._job = None

    def _hand_over(self, priced: Priced) -> None:
        if self._job and self.sender() is self._job:
            self.cancel()
            self.priced.emit(priced)

    def _fail(self, text: str) -> None:
        if self._job and self.sender() is self._job:
            self.cancel()
            self.failed.emit(text)


def _price(problem: Problem, plan: Plan, job: Job) -> Priced:
    # An evaluator of its own, since the document takes it over and no two threads may share one.
    evaluator = Evaluator(problem)
    for first in range(0, len(plan.routes), _ROUTES_AT_ONCE):
        if job.cancelled():
            raise CancelledError
        evaluator.routes(plan.routes[first : first + _ROUTES_AT_ONCE])
    return Priced(evaluator, plan, evaluator.schedule(plan))
