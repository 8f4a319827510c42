"""Asks where the day's distances and times should come from."""

from __future__ import annotations

from PySide6.QtWidgets import QComboBox, QRadioButton, QWidget

from gui.roads.choices import choices
from gui.roads.forms import DOWNLOAD_HELP, MAP_PATTERNS, CheckedDialog, browse_button, hint, line_edit, row, typed_path
from gui.widgets.file_choice import (
    SHEET_PATTERNS,
)
from gui.widgets.messages import plain_label
from tdvrp.errors import bad_input
from tdvrp.model import Problem
from tdvrp.roads.describe import describe_roads
from tdvrp.roads.osrm.graph import VEHICLES, require_osrm
from tdvrp.roads.web import server_address

_MAP_HELP = (
    f"Works offline, draws the streets and finds addresses. {DOWNLOAD_HELP} "
    "The size beside it holds for vehicles that have none of their own under Fleet."
)
_SERVER_HELP = "The positions of the depot and the suppliers are sent to this server, now and whenever they change."
_MATRIX_HELP = (
    "A CSV or Excel file with supplier ids along the top and down the side, and <b>km</b> or <b>minutes</b> in the "
    "corner; or with the columns <b>from, to, km, minutes</b>."
)


class SourceDialog(CheckedDialog):
    def __init__(self, parent: QWidget, problem: Problem) -> None:
        super().__init__(parent, "Roads")
        table, chosen = problem.roads.table, choices()
        titles = {
            "lines": "&Straight lines",
            "map": "A &map extract",
            "server": "An &OSRM server",
            "matrix": "A matri&x",
        }
        self.options = {kind: QRadioButton(title) for kind, title in titles.items()}
        server = table.source if table and table.kind == "server" else chosen.allowed_server
        self.fields = {
            "map": line_edit(chosen.map_path, "Map file"),
            "server": line_edit(server, "Server address", "Such as http://localhost:5000"),
            "matrix": line_edit("", "Matrix file"),
        }
        self.vehicle = QComboBox()
        self.vehicle.setAccessibleName("Vehicle")
        for name, size in VEHICLES.items():
            self.vehicle.addItem(f"{name.title()}: {size['weight'] / 1000:g} t, {size['height']:g} m high", name)
        vehicle = table.profile if table and table.kind == "map" else chosen.vehicle
        self.vehicle.setCurrentIndex(max(self.vehicle.findData(vehicle), 0))
        now = plain_label(f"Now: {describe_roads(problem)}")
        now.setWordWrap(True)
        self.column.addWidget(now)
        self.column.addSpacing(8)
        self.add_option(self.options["lines"], hint("Quick estimates that need no set-up."))
        map_row = row(self.fields["map"], browse_button(self.fields["map"], MAP_PATTERNS), self.vehicle)
        self.add_option(self.options["map"], map_row, hint(_MAP_HELP))
        self.add_option(self.options["server"], self.fields["server"], hint(_SERVER_HELP))
        matrix_row = row(self.fields["matrix"], browse_button(self.fields["matrix"], f"Sheets ({SHEET_PATTERNS})"))
        self.add_option(self.options["matrix"], matrix_row, hint(_MATRIX_HELP))
        self.add_buttons()
        self.options.get(table.kind if table else "lines", self.options["matrix"]).setChecked(True)
        for kind, field in self.fields.items():
            field.textChanged.connect(self.options[kind].click)
        self.vehicle.activated.connect(self.options["map"].click)

    @property
    def kind(self) -> str:
        return next(kind for kind, option in self.options.items() if option.isChecked())

    @property
    def source(self) -> str:
        return typed_path(self.fields[self.kind]) if self.kind in self.fields else ""

    def check(self) -> None:
        if self.kind == "map":
            require_osrm()
        if self.kind == "server":
            server_address(self.source)
        elif self.kind != "lines" and not self.source:
            raise bad_input(f"No {self.kind} file is chosen.", "Press Browse to pick one.")
