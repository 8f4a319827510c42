"""Keeps the road table and the geometry in step with the day, in the background."""

from __future__ import annotations

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

from PySide6.QtCore import QCoreApplication, QObject, QTimer, Signal

from gui.roads.choices import choices
from gui.session.background import Job
from gui.session.document import Document
from tdvrp.display.units import fixed
from tdvrp.errors import CancelledError, PlannerError
from tdvrp.model import LegTable, Problem
from tdvrp.roads.attach import routers_for
from tdvrp.roads.describe import describe_roads
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.roads.maps import map_of
from tdvrp.roads.measure import is_measured, measure_all, positions_of, with_table
from tdvrp.roads.on_map import measure_on_map
from tdvrp.roads.osrm.graph import osrm_folder
from tdvrp.roads.osrm.router import Router
from tdvrp.roads.progress import ProgressToken
from tdvrp.roads.tracing import GeometryBuilder
from tdvrp.schedule import RouteSchedule

_DELAY_MS = 60
_SLOW_SECONDS = 1.0


@dataclass(frozen=True)
class _Update:
    """What one job found for `problem`. `tables` is empty if nothing was measured."""

    problem: Problem
    geometry: MapGeometry
    tables: tuple[LegTable, ...] = ()
    notes: tuple[str, ...] = ()
    trouble: str = ""


class _Source:
    """One map or server, and what has been drawn with it. Only one job at a time uses it."""

    def __init__(self, key: tuple[str, ...], allowed_server: str) -> None:
        self.key, self._allowed = key, [allowed_server]
        self._server: Router | None = None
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
        day, tables, notes = problem, tuple[LegTable, ...](), tuple[str, ...]()
        try:
            if may_ask and may_measure and not is_measured(problem):
                tables, notes = self._measure(problem, progress)
                day = with_table(problem, *tables) if tables else problem
            geometry = self._builder.make(day, routes, self._routers(day) if may_ask else {}, progress)
            return _Update(problem, geometry, tables, notes)
        except CancelledError:
            raise
        except PlannerError as error:
            return _Update(problem, self._builder.make(day, (), {}), tables, notes, str(error))

    def _measure(self, problem: Problem, progress: ProgressToken) -> tuple[tuple[LegTable, ...], tuple[str, ...]]:
        table = problem.roads.table
        if table and (prepared := map_of(table)) and osrm_folder():
            return measure_on_map(problem, prepared, table.profile, progress)
        routers = list(self._routers(problem).values())
        return measure_all(problem, routers, progress) if routers else ((), ())

    def _routers(self, problem: Problem) -> dict[str, Router]:
        """A server's is kept, since it learns that server's limits."""
        if self._server:
            return {self._server.profile: self._server}
        routers = routers_for(problem, self._allowed)
        self._server = next((router for router in routers.values() if router.kind == "server"), None)
        return routers


class RoadTableUpdater(QObject):
    """Measures new and moved places, and traces routes. `backdrop` shows while the day has no map or server."""

    message = Signal(str)
    noted = Signal(tuple)
    settled = Signal()  # it has caught up with the day, or cannot

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.backdrop = MapGeometry()
        self._source: _Source | None = None
        self._job: Job | None = None
        self._is_behind = self._search_used_estimates = False
        self._failed_at: object = None
        self._asked: object = None
        self._started = 0.0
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
        elif self._job and self._is_slow() and self._asked != _question(self._document.problem):
            self._job.cancel()

    def _retire(self) -> None:
        """A job that began while the program ends would abort it."""
        self._timer.blockSignals(True)

    def _start(self) -> None:
        document, self._is_behind = self._document, False
        problem, table = document.problem, document.problem.roads.table
        if table is None or table.kind not in ("map", "server") or not problem.geographic:
            self._source = None
            self._show(self.backdrop)
            self.settled.emit()
            return
        key = (table.kind, table.source, table.profile)
        if self._source is None or self._source.key != key:
            self._source, self._failed_at = _Source(key, choices().allowed_server), None
        routes = document.schedule.routes if document.schedule else ()
        source, searching = self._source, document.searching
        self._search_used_estimates |= searching and not is_measured(problem)
        # A server is spared a search's passing plans, and a question that it has just failed.
        may_ask = not (searching and table.kind == "server") and self._failed_at != _question(problem)
        self._asked, self._started = _question(problem), time.monotonic()

        def work(job: Job) -> _Update:
            progress = ProgressToken(lambda *step: job.progressed.emit(step), job.cancelled)
            return source.update(problem, routes, progress, may_ask=may_ask, may_measure=not searching)

        self._job = job = Job(work)
        job.progressed.connect(self._show_step)
        job.succeeded.connect(self._apply)
        job.failed.connect(self.message)
        job.finished.connect(self._finish)
        job.begin()

    def _is_slow(self) -> bool:
        return self._job is not None and time.monotonic() - self._started > _SLOW_SECONDS

    def _show_step(self, step: tuple[str, float]) -> None:
        """Widening a map, or preparing it for a truck, takes a while."""
        if self._is_slow():
            self.message.emit(f"{step[0]}… {fixed(100 * step[1])}%")

    def _apply(self, update: _Update) -> None:
        document = self._document
        if self._job is None or self._job.cancelled():
            return
        if update.trouble:
            self._failed_at = _question(update.problem)
            self.message.emit(f"Straight lines stand in for what is new. {update.trouble}")
        if document.problem.roads.table is not update.problem.roads.table:
            return
        if update.tables and not document.searching and _question(document.problem) == _question(update.problem):
            self._adopt(update.tables)
            if update.notes:
                self.noted.emit(update.notes)
            if update.notes or self._is_slow():
                self.message.emit(" ".join(update.notes) or describe_roads(document.problem))
        self._show(update.geometry)

    def _adopt(self, tables: tuple[LegTable, ...]) -> None:
        """Not an undo step: it completes the edit that moved or added a place, and one Undo takes back both."""
        project = self._document.project
        stale = project.plan_is_stale or (self._search_used_estimates and project.plan is not None)
        self._search_used_estimates = False
        self._document.show(replace(project, problem=with_table(project.problem, *tables), plan_is_stale=stale))

    def _show(self, geometry: MapGeometry) -> None:
        shown = self._document.map_geometry
        if geometry.streets is not shown.streets or _lines(geometry) != _lines(shown):
            self._document.set_map_geometry(geometry)

    def _finish(self) -> None:
        self._job = None
        if self._is_behind:
            self._timer.start()
        else:
            self.settled.emit()


def _question(problem: Problem) -> object:
    """All of a day that decides its road tables."""
    return positions_of(problem), {vehicle.profile for vehicle in problem.fleet}


def _lines(geometry: MapGeometry) -> list[int]:
    return [id(line) for paths in (geometry.paths, *geometry.other_paths.values()) for line in paths.values()]
