"""The Roads menu, and what its commands do to the day."""

from __future__ import annotations

import os
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMenu, QMessageBox, QWidget

from gui.roads import tasks
from gui.roads.choices import choices, remember
from gui.roads.online_dialog import OnlineDialog
from gui.roads.progress import ProgressDialog
from gui.roads.review import ReviewDialog
from gui.roads.source_dialog import SourceDialog
from gui.roads.table_updater import RoadTableUpdater
from gui.roads.tasks import Findings
from gui.roads.tile_layer import TileLayer
from gui.session.document import Document
from gui.views.canvas import RouteCanvas
from gui.widgets.messages import message_box
from tdvrp.display.units import fixed, plural
from tdvrp.errors import InputError
from tdvrp.roads.addresses.locate import sure_positions, unlocated_places
from tdvrp.roads.describe import describe_roads
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.roads.drawing.projection import Projection
from tdvrp.roads.maps import PreparedMap, is_extract, map_named, map_of
from tdvrp.roads.measure import positions_of, with_table
from tdvrp.roads.progress import ProgressToken

_HOW_TO_FIND = (
    "To have them found, drop a map extract on the window, or turn on the address server under Roads > Online services."
)


class RoadsController(QObject):
    message = Signal(str)

    def __init__(self, document: Document, canvas: RouteCanvas, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._canvas, self._window = document, canvas, parent
        self.progress: ProgressDialog | None = None
        self._awaits_depot: Findings | None = None
        self.table_updater = RoadTableUpdater(document, self)
        self.review = ReviewDialog(parent, document, canvas)
        self.tiles = TileLayer(document, canvas.view_box)
        self.table_updater.message.connect(self.message)
        self.tiles.message.connect(self.message)
        self.menu = QMenu("&Roads", parent)
        self.source_action = self.menu.addAction("&Choose a map, server or matrix…", self.choose_source)
        self.again_action = self.menu.addAction("&Measure the roads again", self.measure_again)
        self.addresses_action = self.menu.addAction("Find &addresses…", self.find_addresses)
        self.menu.addSeparator()
        self.menu.addAction("&Online services…", self.choose_online_services)
        document.problem_changed.connect(self._follow_day)
        document.opened.connect(self._drop_last_day)
        # Queued, so that the window has finished opening the day.
        document.opened.connect(self._start_day, Qt.ConnectionType.QueuedConnection)
        self._follow_day()
        self._use_tiles()

    def accepts(self, path: str | os.PathLike[str]) -> bool:
        return is_extract(path)

    def open_file(self, path: str | os.PathLike[str], vehicle: str = "") -> None:
        problem, name, vehicle = self._document.problem, os.path.abspath(path), vehicle or choices().vehicle

        def use(findings: Findings) -> None:
            remember(map_path=name, vehicle=vehicle, usual_map=findings.prepared.source if findings.prepared else "")
            self._apply(findings)

        self._run(lambda progress: tasks.from_extract(problem, name, vehicle, progress), use)

    def use_server(self, address: str) -> None:
        problem = self._document.problem

        def use(findings: Findings) -> None:
            remember(allowed_server=findings.table.source if findings.table else "", usual_map="")
            self._apply(findings)

        self._run(lambda progress: tasks.from_server(problem, address, progress), use)

    def use_matrix(self, path: str) -> None:
        problem = self._document.problem
        self._run(lambda progress: tasks.from_matrix(problem, path, progress), self._apply)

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
        if table and (prepared := map_of(table)) and prepared.can_route(table.profile):
            self._use_map(prepared, table.profile)
        elif table and table.kind == "server" and table.source == choices().allowed_server:
            self.use_server(table.source)
        else:
            self.choose_source()

    def find_addresses(self) -> None:
        problem, chosen = self._document.problem, choices()
        prepared = map_of(problem.roads.table) or map_named(chosen.usual_map)
        server = chosen.address_server if chosen.address_server_on else ""
        if prepared or server:
            self._run(lambda progress: tasks.from_addresses(problem, prepared, server, progress), self._apply)
        else:
            self.review.review({})
            self._tell(f"These addresses can be placed by hand. {_HOW_TO_FIND}", QMessageBox.Icon.Information)

    def _use_map(self, prepared: PreparedMap, vehicle: str, on_failure: Callable[[str], None] | None = None) -> None:
        problem = self._document.problem
        self._run(lambda progress: tasks.from_map(problem, prepared, vehicle, progress), self._apply, on_failure)

    def _run(
        self,
        work: Callable[[ProgressToken], Findings],
        on_done: Callable[[Findings], None],
        on_failure: Callable[[str], None] | None = None,
    ) -> None:
        if self.progress:
            self.progress.reject()
        self.progress = ProgressDialog(self._window, work, on_done, on_failure or self._report_failure)
        self.progress.finished.connect(self._forget_progress)

    def _forget_progress(self) -> None:
        self.progress = None

    def _report_failure(self, text: str) -> None:
        self._tell(f"{text}\n\nThe day is unchanged.")

    def _apply(self, findings: Findings) -> None:
        document = self._document
        document.edit_problem(
            "change the roads" if findings.table else "find addresses", findings.applied_to(document.problem)
        )
        if findings.table or findings.prepared:
            self._awaits_depot = None if findings.table else findings
            self._show_backdrop(findings.backdrop)
        news = [describe_roads(document.problem)] if findings.table else []
        if findings.prepared and not findings.table:
            news.append(f"{findings.prepared.name} is ready. The roads are measured once the depot has a position.")
        if findings.matches:
            news.insert(
                0, f"Found {fixed(len(sure_positions(findings.matches)))} of {fixed(len(findings.matches))} addresses."
            )
            self.review.review(findings.matches)
        self.message.emit(" ".join(news))
        if findings.notes:
            self._tell("\n\n".join(findings.notes), QMessageBox.Icon.Information)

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
            self._use_map(waiting.prepared, waiting.vehicle)
            self._awaits_depot = None

    def _drop_last_day(self) -> None:
        if self.progress:
            self.progress.reject()
        self._awaits_depot, self.table_updater.backdrop = None, MapGeometry()

    def _start_day(self) -> None:
        """A new sheet gets the usual map. A project keeps the roads that it was saved with."""
        document, chosen = self._document, choices()
        problem, table = document.problem, document.problem.roads.table
        is_new = table is None and document.path is None and document.plan is None and not self.progress
        if is_new and problem.geographic and (usual := map_named(chosen.usual_map)) and usual.can_route(chosen.vehicle):
            unused = f"Straight lines are used instead of {usual.name}."
            self._use_map(usual, chosen.vehicle, lambda text: self.message.emit(f"{unused} {text}"))
        elif problem.geographic and (wanted := unlocated_places(problem)):
            self.message.emit(f"{plural(len(wanted), 'place')} with an address only. Use Roads > Find addresses.")
        elif table and table.kind == "map" and map_of(table) is None:
            self.message.emit("The day's map is not on this computer. Its figures hold; routes are drawn straight.")
        elif table and table.kind == "server" and table.source != chosen.allowed_server:
            self.message.emit(
                "The day's figures came from a server, which is not called unless you choose it in Roads."
            )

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
