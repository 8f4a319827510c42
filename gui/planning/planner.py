"""Runs searches off the window's thread, shows their plans as they come, and makes each search one undo step."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from gui.planning.pricing import Pricer
from gui.session.background import Job
from gui.session.collector import spare_the_window
from gui.session.document import Document, Priced
from tdvrp.display.numbering import stop_numbers
from tdvrp.display.units import fixed
from tdvrp.model import Plan, Problem
from tdvrp.model.edits import fit_to
from tdvrp.planning.day_search import search_day
from tdvrp.schedule import Evaluator, Schedule
from tdvrp.solver.parameters import Parameters
from tdvrp.solver.progress import Outcome, Progress

# From the start of one preview to the start of the next. Pricing and drawing a plan take time from the search, so on a
# large day they come less often.
_SHORTEST_GAP, _LONGEST_GAP = 0.2, 1.5
_GAP_PER_PREVIEW_TIME = 8
# After Stop, the last plan reported is kept if the search has not handed over its own by then.
_STOP_GRACE_MS = 120
_BREATH_MS = 60
# Suppliers. Pricing and drawing so many takes long enough without waiting for a core.
_GIVES_WAY_FROM = 3000


class Planner(QObject):
    search_started = Signal()
    progressed = Signal(object)  # Progress
    previewed = Signal(float)  # the second of the search at which the plan now on show was found
    finished = Signal(object)  # Outcome, once its plan is the document's
    failed = Signal(str)
    message = Signal(str)

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._job: Job | None = None
        self._undo_name = ""
        self._is_search = False
        self.improved_from: Schedule | None = None  # where the last search began, unless it planned afresh
        self._problem = document.problem
        self._latest: Progress | None = None
        self._outcome: Outcome | None = None  # of a search that is over, while its plan is priced
        self._pricing_began = self._found_at = 0.0
        self._pricer = Pricer(self)
        self._pricer.priced.connect(self._show)
        self._pricer.failed.connect(self._fail)
        self._preview_gap = QTimer(self, singleShot=True)
        self._preview_gap.timeout.connect(self._preview)
        self._stop_grace = QTimer(self, singleShot=True, interval=_STOP_GRACE_MS)
        self._stop_grace.timeout.connect(self._keep_latest)
        document.problem_changed.connect(self.stop)

    def plan(self) -> None:
        self._search("plan the day", None)

    def improve(self) -> None:
        self._search("improve the plan", self._document.plan)

    def insert(self, ids: Sequence[str]) -> None:
        problem, plan = self._document.problem, self._document.plan or Plan()
        self._start("insert at the best place", lambda job: _insert_each(problem, plan, ids, job), is_search=False)

    def stop(self) -> None:
        """Keeps the best plan so far."""
        if self._job and not self._job.cancelled():
            self._job.cancel()
            self._stop_grace.start()

    def stop_now(self) -> None:
        """As `stop`, but over by the time that it returns."""
        if self._job:
            self._end(self._outcome or self._latest_outcome())

    def _search(self, undo_name: str, start: Plan | None) -> None:
        problem, settings = self._document.problem, self._document.project.search
        workspace, day = self._document.workspace, self._document.day
        if not self._job:
            self.improved_from = self._document.schedule if start else None

        def work(job: Job) -> Outcome:
            from tdvrp.solver.search import search

            parameters = Parameters(gives_way=len(problem.suppliers) >= _GIVES_WAY_FROM)
            run = partial(search_day, workspace, day) if workspace and day else partial(search, problem)
            report = job.progressed.emit
            return run(settings, start=start, on_progress=report, should_stop=job.cancelled, parameters=parameters)

        self._start(undo_name, work, is_search=True)

    def _start(self, undo_name: str, work: Callable[[Job], Outcome], *, is_search: bool) -> None:
        if self._job:
            return
        self._undo_name, self._is_search, self._problem = undo_name, is_search, self._document.problem
        self._job = job = Job(work)
        job.progressed.connect(self._on_progress)
        job.succeeded.connect(self._on_outcome)
        job.failed.connect(self._on_failure)
        job.finished.connect(self._on_thread_end)
        spare_the_window(True)
        self._document.set_searching(True)
        if is_search:
            self.search_started.emit()
        job.begin()

    def _is_from_present_job(self) -> bool:
        """A job that was given up may still have signals on their way."""
        return self._job is not None and self._outcome is None and self.sender() is self._job

    def _on_progress(self, progress: Progress) -> None:
        if self._is_from_present_job():
            self._latest = progress
            self.progressed.emit(progress)
            if not self._preview_gap.isActive():
                self._preview()

    def _preview(self) -> None:
        latest, document = self._latest, self._document
        if self._outcome:
            self._end(self._outcome)
        elif (
            latest and latest.plan is not document.plan and not self._pricer.plan and document.problem is self._problem
        ):
            self._pricing_began, self._found_at = time.perf_counter(), latest.seconds
            self._pricer.price(self._problem, latest.plan)

    def _show(self, priced: Priced) -> None:
        if self._document.problem is self._problem:
            self._document.preview(priced)
        if self._outcome and self._outcome.plan is not priced.plan:
            self._pricer.price(self._problem, self._outcome.plan)
            return
        if self._outcome:
            # In a turn of its own, since drawing a large plan takes about as long as the window may stand still.
            self._preview_gap.start(_BREATH_MS)
            return
        self.previewed.emit(self._found_at)
        # Whoever heard of it may have ended the search.
        if self._job:
            taken = time.perf_counter() - self._pricing_began
            gap = min(max(_GAP_PER_PREVIEW_TIME * taken, _SHORTEST_GAP), _LONGEST_GAP)
            self._preview_gap.start(round(max(gap - taken, 0) * 1000))

    def _on_outcome(self, outcome: Outcome) -> None:
        if self._is_from_present_job():
            self._finish(outcome)

    def _on_failure(self, text: str) -> None:
        if self._is_from_present_job():
            self._fail(text)

    def _fail(self, text: str) -> None:
        self._end(None, has_failed=True)
        self.failed.emit(text)

    def _on_thread_end(self) -> None:
        if self._is_from_present_job():
            self._keep_latest()

    def _latest_outcome(self) -> Outcome | None:
        latest = self._latest
        return Outcome(plan=latest.plan, seconds=latest.seconds, generations=latest.generation) if latest else None

    def _keep_latest(self) -> None:
        if self._outcome is None:
            self._finish(self._latest_outcome())

    def _finish(self, outcome: Outcome | None) -> None:
        """Ends the search, as soon as its plan is priced."""
        if outcome is None or outcome.plan is self._document.plan or self._document.problem is not self._problem:
            self._end(outcome)
            return
        self._outcome = outcome
        self._preview_gap.stop()
        # Unless the user is waiting after Stop, a plan that is half priced is still shown.
        is_stopped = self._job is not None and self._job.cancelled()
        if self._pricer.plan is None or (is_stopped and self._pricer.plan is not outcome.plan):
            self._pricer.price(self._problem, outcome.plan)

    def _end(self, outcome: Outcome | None, *, has_failed: bool = False) -> None:
        document = self._document
        if self._job:
            self._job.cancel()
        self._job = self._latest = self._outcome = None
        self._pricer.cancel()
        self._preview_gap.stop()
        self._stop_grace.stop()
        if outcome:
            is_same_day = document.problem is self._problem
            plan = outcome.plan if is_same_day else fit_to(outcome.plan, document.problem)
            is_stale = not is_same_day or (document.project.plan_is_stale and not self._is_search)
            document.edit(self._undo_name, replace(document.project, plan=plan, plan_is_stale=is_stale))
        if document.plan is not document.project.plan:
            document.preview(None)
        document.set_searching(False)
        spare_the_window(False)
        if outcome and self._is_search:
            self.finished.emit(outcome)
        elif outcome:
            self.message.emit(" ".join(outcome.notes))
        elif not has_failed:
            self.message.emit("Stopped before there was a plan. Nothing has changed.")


def _insert_each(problem: Problem, plan: Plan, ids: Sequence[str], job: Job) -> Outcome:
    from tdvrp.schedule.insertion import insert_best

    evaluator, placed = Evaluator(problem), []
    for done, supplier_id in enumerate(sorted(ids, key=lambda one: -problem.supplier(one).priority)):
        if job.cancelled():
            break
        if fuller := insert_best(evaluator, plan, supplier_id, call_back=False):
            plan = fuller
            placed.append(supplier_id)
            job.progressed.emit(Progress(plan=plan, seconds=0.0, fraction=(done + 1) / len(ids), generation=0))
    return Outcome(plan=plan, notes=(_insertion_note(problem, plan, ids, placed),))


def _insertion_note(problem: Problem, plan: Plan, ids: Sequence[str], placed: list[str]) -> str:
    advice = "Improve the plan, or drag it onto a route anyway."
    if len(ids) > 1:
        rest = " The others fit nowhere without breaking a rule." * (len(placed) < len(ids))
        return f"Inserted {fixed(len(placed))} of {fixed(len(ids))} suppliers.{rest}"
    label = problem.supplier(ids[0]).label
    for route in plan.routes:
        if ids[0] in route.stops:
            van = problem.vehicle_type(route.vehicle_type).label(route.number)
            return f"Inserted {label} as stop {stop_numbers(problem, route)[ids[0]].call} of {van}."
    return f"{label} fits nowhere without breaking a rule. {advice}"
