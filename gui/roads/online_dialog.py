"""Turns the two online services on or off."""

from __future__ import annotations

from PySide6.QtWidgets import QCheckBox, QWidget

from gui.roads.choices import choices, remember
from gui.roads.forms import ADDRESS_HELP, CheckedDialog, hint, line_edit, row
from gui.widgets.messages import plain_label
from tdvrp.errors import bad_input
from tdvrp.roads.drawing.tiles import tile_address
from tdvrp.roads.web import server_address

_TILE_HELP = (
    "The server learns which area you look at. Tiles are kept on disk, and are not printed. For light use there is "
    "OpenStreetMap's https://tile.openstreetmap.org/{z}/{x}/{y}.png, under its "
    '<a href="https://operations.osmfoundation.org/policies/tiles/">tile usage policy</a>.'
)


class OnlineDialog(CheckedDialog):
    """OK stores the choices."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, "Online services")
        chosen = choices()
        self.tiles_on = QCheckBox("Show an online &map behind the routes")
        self.tiles_on.setChecked(chosen.tiles_on)
        self.tile_address = line_edit(chosen.tile_address, "Tile address", "Tile address, with {z}, {x} and {y}")
        self.tile_credit = line_edit(chosen.tile_credit, "Credit")
        self.addresses_on = QCheckBox("Look up &addresses online")
        self.addresses_on.setChecked(chosen.address_server_on)
        self.address_server = line_edit(chosen.address_server, "Address server")
        credit = row(plain_label("Credit on the map"), self.tile_credit)
        self.add_option(self.tiles_on, self.tile_address, credit, hint(_TILE_HELP))
        self.add_option(self.addresses_on, self.address_server, hint(ADDRESS_HELP))
        self.add_buttons()
        self.accepted.connect(self._store)

    def check(self) -> None:
        if self.tiles_on.isChecked():
            tile_address(self.tile_address.text())
            if not self.tile_credit.text().strip():
                raise bad_input("The online map has no credit.", "Give the one that its provider asks for.")
        if self.addresses_on.isChecked():
            server_address(self.address_server.text())

    def _store(self) -> None:
        remember(
            tiles_on=self.tiles_on.isChecked(),
            tile_address=self.tile_address.text().strip(),
            tile_credit=self.tile_credit.text().strip(),
            address_server_on=self.addresses_on.isChecked(),
            address_server=self.address_server.text().strip(),
        )
