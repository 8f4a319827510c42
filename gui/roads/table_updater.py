"""Keeps the road table and the geometry in step with the day, in the background."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QCoreApplication, QObject, QTimer, Signal

from gui.roads.choices import choices
from gui.session.background import Job
from gui.session.document import Document
from tdvrp.errors import CancelledError, PlannerError
from tdvrp.model import LegTable, Point, Problem
from tdvrp.roads.attach import router_for
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.roads.drawing.paths import GeometryBuilder
from tdvrp.roads.measure import is_measured, measure, positions_of, with_table
from tdvrp.roads.osrm.router import Router
from tdvrp.roads.progress import ProgressToken
from tdvrp.schedule import RouteSchedule

_DELAY_MS = 60


@dataclass(frozen=True)
class _Update:
    """What one job found for `problem`. `table` is None if nothing was measured."""

    problem: Problem
    geometry: MapGeometry
    table: LegTable | None = None
    notes: tuple[str, ...] = ()
    trouble: str = ""


class _Source:
    """One table's router and what has been drawn with it. Only one job at a time uses it."""

    def __init__(self, key: tuple[str, ...], allowed_server: str) -> None:
        self.key, self._allowed = key, [allowed_server]
        self._router: Router | None = None
        self._builder = GeometryBuilder()

    def update(
        self,
        problem: Problem,
        routes: Sequence[RouteSchedule],
        progress: ProgressToken,
        *,
        may_ask: bool,
        may_measure: bool,
    ) -> _Update:
        day, table, notes = problem, None, tuple[str, ...]()
        try:
            if may_ask and self._router is None:
                self._router = router_for(problem.roads.table, self._allowed)
            router = self._router if may_ask else None
            if router and may_measure and not is_measured(problem):
                table, notes = measure(problem, router, progress)
                day = with_table(problem, table)
            return _Update(
                problem,
                self._builder.make(day, routes, {router.profile: router} if router else {}, progress),
                table,
                notes,
            )
        except CancelledError:
            raise
        except PlannerError as error:
            return _Update(problem, self._builder.make(day, (), {}), table, notes, str(error))


class RoadTableUpdater(QObject):
    """`backdrop` is shown while the day has no map or server of its own."""

    message = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.backdrop = MapGeometry()
        self._source: _Source | None = None
        self._job: Job | None = None
        self._is_behind = self._search_used_estimates = False
        self._failed_at: list[Point] | None = None
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._start)
        document.schedule_changed.connect(self.catch_up)
        document.searching_changed.connect(self.catch_up)
        document.opened.connect(self.start_afresh)
        if application := QCoreApplication.instance():
            application.aboutToQuit.connect(self._retire)
        self.catch_up()

    @property
    def is_idle(self) -> bool:
        return self._job is None and not self._timer.isActive()

    def start_afresh(self) -> None:
        if self._job:
            self._job.cancel()
        self._source = self._failed_at = None
        self._search_used_estimates = False
        self.catch_up()

    def catch_up(self) -> None:
        self._is_behind = True
        if self.is_idle:
            self._timer.start()

    def _retire(self) -> None:
        """A job that began while the program ends would abort it."""
        self._timer.blockSignals(True)

    def _start(self) -> None:
        document, self._is_behind = self._document, False
        problem, table = document.problem, document.problem.roads.table
        if table is None or table.kind not in ("map", "server") or not problem.geographic:
            self._source = None
            self._show(self.backdrop)
            return
        key = (table.kind, table.source, table.profile)
        if self._source is None or self._source.key != key:
            self._source, self._failed_at = _Source(key, choices().allowed_server), None
        routes = document.schedule.routes if document.schedule else ()
        source, searching = self._source, document.searching
        self._search_used_estimates |= searching and not is_measured(problem)
        # A server is spared a search's passing plans, and a question that it has just failed.
        may_ask = not (searching and table.kind == "server") and self._failed_at != positions_of(problem)
        self._job = job = Job(
            lambda job: source.update(
                problem, routes, ProgressToken(should_stop=job.cancelled), may_ask=may_ask, may_measure=not searching
            )
        )
        job.succeeded.connect(self._apply)
        job.failed.connect(self.message)
        job.finished.connect(self._finish)
        job.begin()

    def _apply(self, update: _Update) -> None:
        document = self._document
        if self._job is None or self._job.cancelled():
            return
        if update.trouble:
            self._failed_at = positions_of(update.problem)
            self.message.emit(f"Straight lines stand in for what is new. {update.trouble}")
        if document.problem.roads.table is not update.problem.roads.table:
            return
        if update.table and not document.searching and positions_of(document.problem) == positions_of(update.problem):
            self._adopt(update.table)
            if update.notes:
                self.message.emit(" ".join(update.notes))
        self._show(update.geometry)

    def _adopt(self, table: LegTable) -> None:
        """Not an undo step: it completes the edit that moved or added a place, and one Undo takes back both."""
        project = self._document.project
        stale = project.plan_is_stale or (self._search_used_estimates and project.plan is not None)
        self._search_used_estimates = False
        self._document.show(replace(project, problem=with_table(project.problem, table), plan_is_stale=stale))

    def _show(self, geometry: MapGeometry) -> None:
        shown = self._document.scenery
        same_paths = list(map(id, geometry.paths.values())) == list(map(id, shown.paths.values()))
        if geometry.streets is not shown.streets or not same_paths:
            self._document.set_scenery(geometry)

    def _finish(self) -> None:
        self._job = None
        if self._is_behind:
            self._timer.start()
