"""The addresses that need a person: each is accepted or placed by hand, one at a time."""

from __future__ import annotations

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QHBoxLayout, QPushButton, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from gui.roads.guess_mark import GuessMark
from gui.session.document import Document
from gui.views.canvas import RouteCanvas
from gui.widgets.messages import plain_label, tooltip
from tdvrp.display.units import plural
from tdvrp.model import Point
from tdvrp.roads.addresses.locate import NOT_LOOKED_UP, Match, Unlocated, unlocated_places, with_positions
from tdvrp.roads.drawing.projection import Projection
from tdvrp.roads.osrm.router import OSM_CREDIT

_CLOSE_UP = 0.5  # plane units around a guess


class ReviewDialog(QDialog):
    """Stays open beside the map. It lists whatever has an address and no position, so Undo brings a row back."""

    def __init__(self, parent: QWidget, document: Document, canvas: RouteCanvas) -> None:
        super().__init__(parent)
        self.setWindowTitle("Check addresses")
        self._document, self._canvas = document, canvas
        self._matches: dict[str, Match] = {}
        self._places: list[Unlocated] = []
        self._mark = GuessMark(canvas.view_box)
        self.summary, self.details = plain_label(), plain_label()
        for label in (self.summary, self.details):
            label.setWordWrap(True)
        self.details.setMinimumHeight(5 * self.fontMetrics().lineSpacing())
        self.details.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.list = QTreeWidget()
        self.list.setHeaderLabels(["Place", "Address"])
        self.list.setAccessibleName("Addresses to check")
        self.list.setRootIsDecorated(False)
        self.list.setColumnWidth(0, 140)
        self.list.currentItemChanged.connect(self._show_current)
        self.accept_button, self.place_button = QPushButton("&Use the guess"), QPushButton("&Place on the map")
        close = QPushButton("Close")
        self.accept_button.clicked.connect(self._use_guess)
        self.place_button.clicked.connect(self._place_by_hand)
        close.clicked.connect(self.close)
        self._lay_out(close)
        document.problem_changed.connect(self._refresh)
        document.opened.connect(self._forget)

    def review(self, matches: dict[Unlocated, Match]) -> None:
        self._matches |= {place.address: match for place, match in matches.items()}
        self._refresh()
        if self._places:
            if not self.isVisible() and (window := self.parentWidget()):
                # Over the tables, so that the map stays clear.
                self.move(window.window().geometry().left() + 8, window.window().geometry().top() + 90)
            self.show()
            self.raise_()
            self._show_current()

    def done(self, result: int) -> None:
        self._mark.show_at(None)
        super().done(result)

    def _lay_out(self, close: QPushButton) -> None:
        buttons = QHBoxLayout()
        for button in (self.accept_button, self.place_button, close):
            button.setAutoDefault(False)
            buttons.addWidget(button)
        buttons.insertStretch(2)
        credit = plain_label(f"Addresses {OSM_CREDIT}")
        credit.setForegroundRole(self.palette().ColorRole.PlaceholderText)
        column = QVBoxLayout(self)
        for widget in (self.summary, self.list, self.details):
            column.addWidget(widget)
        column.addLayout(buttons)
        column.addWidget(credit)
        self.resize(390, 420)

    def _forget(self) -> None:
        self._matches = {}
        self.close()

    def _refresh(self) -> None:
        if (places := unlocated_places(self._document.problem)) == self._places:
            return
        row, self._places = max(self.list.currentIndex().row(), 0), []
        self.list.clear()
        self._places = places
        for place in places:
            item = QTreeWidgetItem(self.list, [" ".join(text.split()) for text in (place.label, place.address)])
            item.setToolTip(1, tooltip(place.address))
        self.summary.setText(f"{plural(len(places), 'place')} cannot be planned until you say where to go.")
        if item_here := self.list.topLevelItem(min(row, len(places) - 1)):
            self.list.setCurrentItem(item_here)
        else:
            self.close()

    def _current(self) -> tuple[Unlocated, Match] | None:
        item = self.list.currentItem()
        if item is None or not self._places:
            return None
        place = self._places[self.list.indexOfTopLevelItem(item)]
        return place, self._matches.get(place.address, NOT_LOOKED_UP)

    def _show_current(self) -> None:
        if not self.isVisible() or not (current := self._current()):
            return
        place, match = current
        guess = f"Guess, ringed on the map: {match.found}" if match.position else "There is no guess."
        self.details.setText("\n".join(filter(None, [" ".join(place.address.split())[:200], match.doubt, guess])))
        self.accept_button.setEnabled(match.position is not None)
        point = Projection(True).to_plane(np.array(match.position)) if match.position else None
        self._mark.show_at(point)
        if point is not None:
            x_range, y_range = zip(point - _CLOSE_UP, point + _CLOSE_UP, strict=True)
            self._canvas.view_box.setRange(xRange=x_range, yRange=y_range)
            self._canvas.view_box.sigRangeChangedManually.emit([True, True])

    def _use_guess(self) -> None:
        if (current := self._current()) and current[1].position:
            self._put(current[0], current[1].position)

    def _place_by_hand(self) -> None:
        if current := self._current():
            place = current[0]
            self._canvas.window().activateWindow()
            self._canvas.pick_point(f"Click where {place.label} is: {place.address}", lambda at: self._put(place, at))

    def _put(self, place: Unlocated, position: Point) -> None:
        self._document.edit_problem("place an address", with_positions(self._document.problem, {place: position}))
