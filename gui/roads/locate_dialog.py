"""Asks how addresses should be found, when there is neither a map nor an address server."""

from __future__ import annotations

from PySide6.QtWidgets import QRadioButton, QWidget

from gui.roads.choices import choices
from gui.roads.forms import (
    ADDRESS_HELP,
    DOWNLOAD_HELP,
    MAP_PATTERNS,
    CheckedDialog,
    browse_button,
    hint,
    line_edit,
    row,
    typed_path,
)
from gui.widgets.messages import plain_label
from tdvrp.display.units import plural
from tdvrp.errors import bad_input
from tdvrp.roads.osrm.graph import osrm_folder, require_osrm
from tdvrp.roads.web import server_address


class LocateDialog(CheckedDialog):
    """`kind` is "map", "server" or "hand"."""

    def __init__(self, parent: QWidget, count: int) -> None:
        super().__init__(parent, "Find the addresses")
        chosen = choices()
        titles = {"map": "On a &map of my region (best)", "server": "On an address &server", "hand": "By &hand"}
        self.options = {kind: QRadioButton(title) for kind, title in titles.items()}
        self.fields = {
            "map": line_edit(chosen.map_path, "Map file"),
            "server": line_edit(chosen.address_server, "Address server"),
        }
        has = "has" if count == 1 else "have"
        question = plain_label(f"{plural(count, 'place')} {has} an address, but no position yet. Choose how to look.")
        self.column.addWidget(question)
        self.column.addSpacing(8)
        map_row = row(self.fields["map"], browse_button(self.fields["map"], MAP_PATTERNS))
        map_help = f"The map also gives real driving times, and needs no network. {DOWNLOAD_HELP}"
        self.add_option(self.options["map"], map_row, hint(map_help))
        self.add_option(self.options["server"], self.fields["server"], hint(ADDRESS_HELP))
        self.add_option(self.options["hand"], hint("Paste each one's coordinates from an online map."))
        self.add_buttons()
        self.options["map" if osrm_folder() else "server"].setChecked(True)
        for kind, field in self.fields.items():
            field.textChanged.connect(self.options[kind].click)

    @property
    def kind(self) -> str:
        return next(kind for kind, option in self.options.items() if option.isChecked())

    @property
    def source(self) -> str:
        return typed_path(self.fields[self.kind]) if self.kind in self.fields else ""

    def check(self) -> None:
        if self.kind == "server":
            server_address(self.source)
        elif self.kind == "map":
            require_osrm()
            if not self.source:
                raise bad_input("No map file is chosen.", "Download one, then press Browse to pick it.")
