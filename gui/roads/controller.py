"""The Roads menu, and what its commands do to the day."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMenu, QMessageBox, QWidget

from gui.importing.list_columns import matrix_columns
from gui.roads import tasks
from gui.roads.choices import choices, remember
from gui.roads.locating import Locating
from gui.roads.online_dialog import OnlineDialog
from gui.roads.pin_keeper import PinKeeper
from gui.roads.progress import ProgressDialog
from gui.roads.source_dialog import SourceDialog
from gui.roads.street_name_layer import StreetNameLayer
from gui.roads.table_updater import RoadTableUpdater
from gui.roads.tasks import Findings
from gui.roads.tile_layer import TileLayer
from gui.session.document import Document
from gui.views.canvas import RouteCanvas
from gui.widgets.messages import ask_for_text, confirm, message_box
from tdvrp.display.units import fixed
from tdvrp.errors import InputError, OutputError
from tdvrp.notes import kind_of
from tdvrp.roads.addresses.locate import sure_positions, unlocated_places
from tdvrp.roads.addresses.pins import forget_pins, remembered_pins
from tdvrp.roads.describe import describe_roads
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.roads.drawing.projection import Projection
from tdvrp.roads.extracts.file import is_extract
from tdvrp.roads.maps import PreparedMap, map_named, map_of
from tdvrp.roads.measure import positions_of, with_table
from tdvrp.roads.osrm.graph import osrm_folder
from tdvrp.roads.progress import ProgressToken
from tdvrp.roads.snapping import MINOR_TROUBLES


class RoadsController(QObject):
    """The Roads menu and its jobs. `progress` is the dialog of the one that runs."""

    message = Signal(str)
    noted = Signal(tuple)  # what the roads have to say of this day, for the list of problems

    def __init__(self, document: Document, canvas: RouteCanvas, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._canvas, self._window = document, canvas, parent
        self.progress: ProgressDialog | None = None
        self._awaits_depot: Findings | None = None
        self._news: tuple[str, ...] = ()
        self.table_updater = RoadTableUpdater(document, self)
        self._pins = PinKeeper(document, self)
        self._locating = Locating(self, self._pins, document, canvas, parent)
        self.review = self._locating.review
        self.tiles = TileLayer(document, canvas.view_box)
        self.street_names = StreetNameLayer(document, canvas)
        for source in (self.table_updater, self.tiles, self._pins, self._locating):
            source.message.connect(self.message)
        self.table_updater.noted.connect(self.noted)
        self.menu = QMenu("&Roads", parent)
        self.source_action = self.menu.addAction("&Choose a map, server or matrix…", self.choose_source)
        self.again_action = self.menu.addAction("&Measure the roads again", self.measure_again)
        self.addresses_action = self.menu.addAction("Find &addresses…", self.find_addresses)
        self.forget_action = self.menu.addAction("&Forget remembered positions…", self._forget_pins)
        self.menu.addSeparator()
        self.menu.addAction("&Online services…", self.choose_online_services)
        self.menu.aboutToShow.connect(lambda: self.forget_action.setEnabled(bool(remembered_pins())))
        document.problem_changed.connect(self._follow_day)
        document.opened.connect(self._drop_last_day)
        # Queued, so that the window has finished opening the day.
        document.opened.connect(self._start_day, Qt.ConnectionType.QueuedConnection)
        self._follow_day()
        self._use_tiles()

    def accepts(self, path: str | os.PathLike[str]) -> bool:
        return is_extract(path)

    def locate_first(self, then: Callable[[], object]) -> bool:
        """False if the day can be planned now. Otherwise it leads the user to that point, and calls `then`."""
        return self._locating.locate_first(then)

    def find_addresses(self) -> None:
        self._locating.find_addresses()

    def place_depot(self) -> None:
        self._locating.place_depot()

    def open_file(self, path: str | os.PathLike[str], vehicle: str = "", town: str = "") -> None:
        problem, name, vehicle = self._document.problem, os.path.abspath(path), vehicle or choices().vehicle

        def use(findings: Findings) -> None:
            if findings.prepared:
                remember(map_path=name, vehicle=vehicle, usual_map=findings.prepared.source)
                self._apply(findings)
                return
            reason = f'The map has no town "{town}".' if town else "This map is large, so only your area is prepared."
            if answer := ask_for_text(self._window, "Roads", f"{reason} In or near which town is the depot?", town):
                self.open_file(name, vehicle, answer)
            else:
                self._locating.give_up()

        self.run(lambda progress: tasks.from_extract(problem, name, vehicle, town, progress), use)

    def use_map(self, prepared: PreparedMap, vehicle: str) -> None:
        self.run(partial(tasks.from_map, self._document.problem, prepared, vehicle))

    def use_server(self, address: str) -> None:
        problem = self._document.problem

        def use(findings: Findings) -> None:
            remember(allowed_server=findings.tables[0].source, usual_map="")
            self._apply(findings)

        self.run(lambda progress: tasks.from_server(problem, address, progress), use)

    def use_matrix(self, path: str) -> None:
        problem = self._document.problem
        if (columns := matrix_columns(self._window, path, problem)) is not None:
            self.run(lambda progress: tasks.from_matrix(problem, path, columns, progress))

    def use_straight_lines(self) -> None:
        """This also withdraws the leave to call a server."""
        remember(allowed_server="", usual_map="")
        self._drop_last_day()
        self._document.edit_problem("use straight lines", with_table(self._document.problem, None))
        self.table_updater.start_afresh()
        self.message.emit(describe_roads(self._document.problem))

    def choose_source(self) -> None:
        dialog = SourceDialog(self._window, self._document.problem)
        uses: dict[str, Callable[[str], None]] = {
            "lines": lambda _: self.use_straight_lines(),
            "map": lambda path: self.open_file(path, dialog.vehicle.currentData()),
            "server": self.use_server,
            "matrix": self.use_matrix,
        }
        dialog.accepted.connect(lambda: uses[dialog.kind](dialog.source))
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def choose_online_services(self) -> None:
        dialog = OnlineDialog(self._window)
        dialog.accepted.connect(self._use_tiles)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def measure_again(self) -> None:
        """Asks first if the day's source is not prepared or allowed on this computer."""
        table = self._document.problem.roads.table
        if table and (prepared := map_of(table)):
            self.use_map(prepared, table.profile)
        elif table and table.kind == "server" and table.source == choices().allowed_server:
            self.use_server(table.source)
        else:
            self.choose_source()

    def run(
        self,
        work: Callable[[ProgressToken], object],
        on_done: Callable[[Any], None] | None = None,
        on_failure: Callable[[str], None] | None = None,
    ) -> None:
        """Runs a job in place of any other. With no `on_done`, it gives `Findings` for the day."""

        def fail(text: str) -> None:
            self._locating.give_up()
            (on_failure or self._report_failure)(text)

        if self.progress:
            self.progress.accept()
        self.progress = ProgressDialog(self._window, work, on_done or self._apply, fail)
        self.progress.finished.connect(self._forget_progress)
        self.progress.rejected.connect(self._locating.give_up)

    def _forget_progress(self) -> None:
        self.progress = None

    def _report_failure(self, text: str) -> None:
        self._tell(f"{text}\n\nThe day is unchanged.")

    def _apply(self, findings: Findings, *, is_routine: bool = False) -> None:
        """The usual map's notes are much the same each morning, so when it `is_routine` they open no box."""
        document = self._document
        if findings.tables or findings.prepared:
            self._awaits_depot = None if findings.tables else findings
        # What a map is sure of, it will find again.
        with self._pins.looking_away() if findings.prepared else contextlib.nullcontext():
            name = "change the roads" if findings.tables else "find addresses"
            document.edit_problem(name, findings.applied_to(document.problem))
        if findings.tables or findings.prepared:
            self._show_backdrop(findings.backdrop)
        recalled, self._news = self._news, ()
        news = [*recalled]
        if findings.matches:
            found = fixed(len(sure_positions(findings.matches)))
            news.append(f"Addresses found: {found} of {fixed(len(findings.matches))}.")
            self._locating.show_matches(findings.matches)
        if findings.tables:
            news.append(describe_roads(document.problem))
        elif findings.prepared:
            news.append(f"{findings.prepared.name} is ready. The roads are measured once the depot has a position.")
        self.message.emit(" ".join(news))
        if findings.tables:
            self.noted.emit((*recalled, *findings.notes))
        if not is_routine and any(kind_of(note) not in MINOR_TROUBLES for note in findings.notes):
            self._tell("\n\n".join(findings.notes), QMessageBox.Icon.Information)
        self._locating.after_job()

    def _show_backdrop(self, backdrop: MapGeometry) -> None:
        self.table_updater.backdrop = backdrop
        self.table_updater.start_afresh()
        if any(map(len, backdrop.streets)) and not positions_of(self._document.problem):
            points = Projection(True).to_plane(np.concatenate(backdrop.streets))
            x_range, y_range = np.nanpercentile(points, [2, 98], axis=0).T.tolist()
            self._canvas.view_box.setRange(xRange=x_range, yRange=y_range)
            self._canvas.view_box.sigRangeChangedManually.emit([True, True])

    def _follow_day(self) -> None:
        problem = self._document.problem
        table = problem.roads.table
        self.again_action.setEnabled(table is not None and table.kind in ("map", "server"))
        self.addresses_action.setEnabled(problem.geographic and bool(unlocated_places(problem)))
        if (waiting := self._awaits_depot) and waiting.prepared and problem.depot.position:
            self._awaits_depot = None
            self.use_map(waiting.prepared, waiting.vehicle)

    def _drop_last_day(self) -> None:
        if self.progress:
            self.progress.reject()
        self._awaits_depot, self.table_updater.backdrop = None, MapGeometry()

    def _start_day(self) -> None:
        """A new sheet gets the remembered pins and the usual map. A project keeps what it was saved with."""
        document, chosen, table = self._document, choices(), self._document.problem.roads.table
        is_sheet = document.plan in (None, document.project.baseline)
        is_new = is_sheet and table is None and document.path is None and document.problem.geographic
        self._news = self._pins.recall(moves=is_new) if document.path is None else ()
        if self._news:
            self.message.emit(" ".join(self._news))
            self.noted.emit(self._news)
        wants_map = is_new and bool(chosen.usual_map) and not self.progress and osrm_folder() is not None
        if wants_map and (usual := map_named(chosen.usual_map)):
            unused = f"Straight lines are used instead of {usual.name}."
            work = partial(tasks.from_map, document.problem, usual, chosen.vehicle)
            self.run(work, partial(self._apply, is_routine=True), lambda text: self.message.emit(f"{unused} {text}"))
        elif wants_map and os.path.isfile(chosen.map_path):
            # An earlier version prepared it, or the cache was emptied.
            self.open_file(chosen.map_path)
        elif table and table.kind == "map" and map_of(table) is None:
            self.message.emit(
                "The day's map is not prepared here, so its saved legs are used. Choose it in Roads to see streets."
            )
        elif table and table.kind == "server" and table.source != chosen.allowed_server:
            self.message.emit(
                "The day's figures came from a server, which is not called unless you choose it in Roads."
            )

    def _forget_pins(self) -> None:
        text = "Forget every address that you have confirmed and every pin that you have moved? This day keeps its own."
        if confirm(self._window, "Roads", text):
            self._document.unsaved_pins = {}
            try:
                forget_pins()
            except (OSError, OutputError) as error:
                self._tell(str(error))

    def _use_tiles(self) -> None:
        chosen = choices()
        try:
            self.tiles.use(chosen.tile_address if chosen.tiles_on else "", chosen.tile_credit)
        except InputError as error:
            self.message.emit(str(error))

    def _tell(self, text: str, icon: QMessageBox.Icon = QMessageBox.Icon.Warning) -> None:
        box = message_box(self._window, icon, "Roads", text)
        box.addButton(QMessageBox.StandardButton.Ok)
        box.finished.connect(box.deleteLater)
        box.open()
