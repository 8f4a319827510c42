"""Leads from a day with only addresses to one that can be planned: get a map or server, locate, review, go on."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Protocol

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from gui.roads import tasks
from gui.roads.choices import choices, remember
from gui.roads.locate_dialog import LocateDialog
from gui.roads.pin_keeper import PinKeeper
from gui.roads.progress import ProgressDialog
from gui.roads.review import ReviewDialog
from gui.roads.table_updater import RoadTableUpdater
from gui.session.document import Document
from gui.views.canvas import RouteCanvas
from gui.widgets.messages import ask_for_text
from tdvrp.roads.addresses.locate import Match, Unlocated, typed_position, unlocated_places
from tdvrp.roads.maps import PreparedMap, map_named, map_of
from tdvrp.roads.measure import is_measured, positions_of
from tdvrp.roads.progress import ProgressToken


class RoadJobs(Protocol):
    """What `RoadsController` does for this flow."""

    progress: ProgressDialog | None
    table_updater: RoadTableUpdater

    def open_file(self, path: str) -> None: ...
    def use_map(self, prepared: PreparedMap, vehicle: str) -> None: ...
    def run(self, work: Callable[[ProgressToken], object], on_done: Callable[[Any], None] | None = None) -> None: ...


class Locating(QObject):
    """Holds the step, such as planning, that waits for the places to be found."""

    message = Signal(str)

    def __init__(
        self, roads: RoadJobs, pins: PinKeeper, document: Document, canvas: RouteCanvas, window: QWidget
    ) -> None:
        super().__init__(window)
        self._roads, self._document, self._canvas, self._window = roads, document, canvas, window
        self._pins = pins
        self._next_step: Callable[[], object] | None = None
        self._left_out: set[Unlocated] = set()
        self._is_going_on = False
        self.review = ReviewDialog(window, document, canvas, self._has_landmarks)
        self.review.search_wanted.connect(self._search)
        self.review.rejected.connect(self.give_up)
        self.review.rest_left_out.connect(self._leave_out)
        self._check = QTimer(self, singleShot=True, interval=0)
        self._check.timeout.connect(self._go_on)
        roads.table_updater.settled.connect(self._check.start)
        document.opened.connect(self._forget_day)

    def locate_first(self, then: Callable[[], object]) -> bool:
        if self._missing():
            self._pins.recall()
        if self._is_going_on or not (self._is_busy() or self._lacks_depot() or self._missing()):
            return False
        self._next_step = then
        if not self._is_busy():
            self._ask_next()
        elif not self._roads.progress:
            self.message.emit("Planning starts as soon as the roads are measured.")
        return True

    def give_up(self) -> None:
        self._next_step = None

    def find_addresses(self) -> None:
        self._pins.recall()
        if not unlocated_places(self._document.problem):
            self._check.start()
            return
        problem, prepared, server = self._document.problem, self._map(), self._server()
        if prepared and not server and problem.roads.table is None:
            self._roads.use_map(prepared, choices().vehicle)
        elif prepared or server:
            self._roads.run(lambda progress: tasks.from_addresses(problem, prepared, server, progress))
        else:
            dialog = LocateDialog(self._window, len(unlocated_places(problem)))
            dialog.accepted.connect(lambda: self._use(dialog.kind, dialog.source))
            dialog.rejected.connect(self.give_up)
            dialog.finished.connect(dialog.deleteLater)
            dialog.open()

    def place_depot(self) -> None:
        """A click is asked for only where the canvas shows something to go by."""
        problem = self._document.problem
        if problem.geographic and problem.depot.address.strip():
            self.find_addresses()
        elif not problem.geographic or self._has_landmarks():
            self._canvas.ask_for_depot()
        else:
            question = "Where do the vans start? Give the depot's address, or its latitude and longitude."
            if not (text := (ask_for_text(self._window, "Depot", question, "") or "").strip()):
                self.give_up()
                return
            position = typed_position(text)
            depot = replace(problem.depot, position=position, address="" if position else text)
            self._document.edit_problem("place the depot", replace(self._document.problem, depot=depot))
            if unlocated_places(self._document.problem):
                self.find_addresses()

    def show_matches(self, matches: dict[Unlocated, Match]) -> None:
        """Opens the review for those that are not sure."""
        self.review.review(matches, can_leave_out=self._next_step is not None)

    def after_job(self) -> None:
        if self._next_step and self._missing():
            self.show_matches({})
        self._check.start()

    def _use(self, kind: str, source: str) -> None:
        if kind == "map":
            self._roads.open_file(source)
        elif kind == "server":
            remember(address_server_on=True, address_server=source)
            self.find_addresses()
        else:
            self.show_matches({})

    def _search(self, place: Unlocated, text: str) -> None:
        problem, prepared, server = self._document.problem, self._map(), self._server()
        if position := typed_position(text):
            self.review.show_guess(place, Match(position, text))
        elif prepared or server:
            self._roads.run(
                lambda progress: tasks.address_finder(problem, prepared, server, progress)(text, place.name),
                lambda match: self.review.show_guess(place, match),
            )
        else:
            self.review.show_guess(place, Match(doubt="With no map, give coordinates, such as 41.1496, -8.6109."))

    def _ask_next(self) -> None:
        if self._lacks_depot() and not (self._missing() and (self._map() or self._server())):
            self.place_depot()
        else:
            self.find_addresses()

    def _go_on(self) -> None:
        if self._next_step is None or self._is_busy() or self._missing():
            return
        if self._lacks_depot():
            self.place_depot()
            return
        step, self._next_step, self._is_going_on = self._next_step, None, True
        try:
            step()
        finally:
            self._is_going_on = False

    def _leave_out(self) -> None:
        self._left_out |= set(unlocated_places(self._document.problem))
        self._check.start()

    def _forget_day(self) -> None:
        self._next_step, self._left_out = None, set()

    def _is_busy(self) -> bool:
        problem, table = self._document.problem, self._document.problem.roads.table
        is_behind = table is not None and table.kind in ("map", "server") and not is_measured(problem)
        return self._roads.progress is not None or (is_behind and not self._roads.table_updater.is_idle)

    def _lacks_depot(self) -> bool:
        table = self._document.problem.roads.table
        return self._document.problem.depot.position is None and (table is None or table.positions is not None)

    def _missing(self) -> list[Unlocated]:
        """Places that the day needs and has no legs for, unless the user has chosen to plan without them."""
        problem, table = self._document.problem, self._document.problem.roads.table
        if not problem.geographic:
            return []
        unneeded: set[str | None] = {one.id for one in problem.suppliers if not problem.is_active(one)}
        if table and table.positions is None:
            unneeded |= {None, *table.ids}
        return [
            place for place in unlocated_places(problem) if place.id not in unneeded and place not in self._left_out
        ]

    def _has_landmarks(self) -> bool:
        has_streets = any(map(len, self._document.map_geometry.streets))
        return has_streets or choices().tiles_on or bool(positions_of(self._document.problem))

    def _map(self) -> PreparedMap | None:
        return map_of(self._document.problem.roads.table) or map_named(choices().usual_map)

    def _server(self) -> str:
        return choices().address_server if choices().address_server_on else ""
