"""The addresses that need a person: good guesses are accepted together, and the rest one at a time."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QPushButton, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from gui.roads.forms import line_edit, row
from gui.roads.guess_mark import GuessMark
from gui.session.document import Document
from gui.views.canvas import RouteCanvas
from gui.widgets.messages import plain_label, tooltip
from tdvrp.display.units import fixed, plural
from tdvrp.model import Point
from tdvrp.roads.addresses.locate import NOT_LOOKED_UP, Match, Unlocated, unlocated_places, with_positions
from tdvrp.roads.drawing.projection import Projection
from tdvrp.roads.osrm.router import OSM_CREDIT

_CLOSE_UP = 0.5  # plane units around a guess


class ReviewDialog(QDialog):
    """Stays open beside the map. It lists whatever has an address and no position, so Undo brings a row back."""

    search_wanted = Signal(object, str)  # a place, and the address or coordinates typed for it
    rest_left_out = Signal()

    def __init__(
        self, parent: QWidget, document: Document, canvas: RouteCanvas, has_landmarks: Callable[[], bool]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Check addresses")
        self._document, self._canvas, self._has_landmarks = document, canvas, has_landmarks
        self._matches: dict[Unlocated, Match] = {}
        self._places: list[Unlocated] = []
        self._mark = GuessMark(canvas.view_box)
        self.summary, self.details = plain_label(), plain_label()
        for label in (self.summary, self.details):
            label.setWordWrap(True)
        self.details.setMinimumHeight(4 * self.fontMetrics().lineSpacing())
        self.details.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.list = QTreeWidget()
        self.list.setHeaderLabels(["Place", "Guess", "Address"])
        self.list.setAccessibleName("Addresses to check")
        self.list.setRootIsDecorated(False)
        self.list.setColumnWidth(0, 150)
        self.list.setColumnWidth(1, self.fontMetrics().horizontalAdvance("Doubtful") + 16)
        self.list.currentItemChanged.connect(self._show_current)
        self.typed = line_edit("", "Address or coordinates")
        self.typed.returnPressed.connect(self._search)
        self.good_button = _button("", self._use_good_guesses)
        self.search_button = _button("&Look again", self._search)
        self.accept_button = _button("&Use the guess", self._use_guess)
        self.place_button = _button("&Place on the map", self._place_by_hand)
        self.leave_button = _button("Plan &without these", self._leave_out)
        self._lay_out()
        document.problem_changed.connect(self._refresh)
        document.map_geometry_changed.connect(self._offer_placing)
        document.opened.connect(self._forget)

    def review(self, matches: dict[Unlocated, Match], *, can_leave_out: bool = False) -> None:
        self._matches |= matches
        self._list_places()
        self.leave_button.setVisible(can_leave_out)
        if self._places:
            if not self.isVisible() and (window := self.parentWidget()):
                # Over the tables, so that the map stays clear.
                self.move(window.window().geometry().left() + 8, window.window().geometry().top() + 90)
            self.show()
            self.raise_()
            self._show_current()

    def show_guess(self, place: Unlocated, match: Match) -> None:
        """What was found for the typed text. The sheet's own address stays, so that it is known again tomorrow."""
        self._matches[place] = match
        text = self.typed.text()
        self._list_places()
        self.typed.setText(text)

    def done(self, result: int) -> None:
        self._mark.show_at(None)
        if result and self.isVisible():
            self._canvas.fit()
        super().done(result)

    def _lay_out(self) -> None:
        credit = plain_label(f"Addresses {OSM_CREDIT}")
        credit.setForegroundRole(self.palette().ColorRole.PlaceholderText)
        choice, ending = (
            row(self.accept_button, self.place_button),
            row(self.leave_button, _button("Close", self.reject)),
        )
        choice.addStretch()
        ending.insertStretch(0)
        column = QVBoxLayout(self)
        for widget in (self.summary, self.good_button, self.list):
            column.addWidget(widget)
        column.addLayout(row(self.typed, self.search_button))
        column.addWidget(self.details)
        column.addLayout(choice)
        column.addWidget(credit)
        column.addLayout(ending)
        self.resize(440, 500)

    def _forget(self) -> None:
        self._matches = {}
        self.close()

    def _refresh(self) -> None:
        if unlocated_places(self._document.problem) != self._places:
            self._list_places()

    def _list_places(self) -> None:
        problem, at = self._document.problem, max(self.list.currentIndex().row(), 0)
        self._places = []
        self.list.clear()
        self._places = places = unlocated_places(problem)
        for place in places:
            texts = place.label, _quality(self._matches.get(place, NOT_LOOKED_UP)), place.address
            item = QTreeWidgetItem(self.list, [" ".join(text.split()) for text in texts])
            item.setToolTip(2, tooltip(place.address))
        self.summary.setText(
            f"{plural(len(places), 'place')} cannot be planned until you say where to go. "
            "Your answers are remembered for other days."
        )
        good = len(self._good_guesses())
        self.good_button.setText(f"Use &all {fixed(good)} good guesses")
        self.good_button.setVisible(good > 1)
        self.leave_button.setEnabled(problem.depot.position is not None)
        if item_here := self.list.topLevelItem(min(at, len(places) - 1)):
            self.list.setCurrentItem(item_here)
        else:
            self.accept()

    def _good_guesses(self) -> dict[Unlocated, Point]:
        matches = ((place, self._matches.get(place, NOT_LOOKED_UP)) for place in self._places)
        return {place: match.position for place, match in matches if match.position and _is_good(match)}

    def _current(self) -> tuple[Unlocated, Match] | None:
        item = self.list.currentItem()
        if item is None or not self._places:
            return None
        place = self._places[self.list.indexOfTopLevelItem(item)]
        return place, self._matches.get(place, NOT_LOOKED_UP)

    def _show_current(self) -> None:
        if not self.isVisible() or not (current := self._current()):
            return
        place, match = current
        self.typed.setText(" ".join(place.address.split()))
        self.typed.setCursorPosition(0)
        advice = "Correct the address above, or paste its coordinates there, and look again."
        guess = f"Guess, ringed on the map: {match.found}" if match.position else advice
        self.details.setText("\n".join(filter(None, [match.doubt, guess])))
        self.accept_button.setEnabled(match.position is not None)
        self._offer_placing()
        point = Projection(True).to_plane(np.array(match.position)) if match.position else None
        self._mark.show_at(point)
        if point is not None:
            x_range, y_range = zip(point - _CLOSE_UP, point + _CLOSE_UP, strict=True)
            self._canvas.view_box.setRange(xRange=x_range, yRange=y_range)
            self._canvas.view_box.sigRangeChangedManually.emit([True, True])

    def _offer_placing(self) -> None:
        if self.isVisible():
            self.place_button.setEnabled(self._has_landmarks())

    def _search(self) -> None:
        if (current := self._current()) and (text := self.typed.text().strip()):
            self.search_wanted.emit(current[0], text)

    def _use_guess(self) -> None:
        if (current := self._current()) and current[1].position:
            self._put({current[0]: current[1].position})

    def _use_good_guesses(self) -> None:
        self._put(self._good_guesses())

    def _place_by_hand(self) -> None:
        if current := self._current():
            place = current[0]
            self._canvas.window().activateWindow()
            self._canvas.pick_point(f"Click where {place.label} is: {place.address}", lambda at: self._put({place: at}))

    def _leave_out(self) -> None:
        self.accept()
        self.rest_left_out.emit()

    def _put(self, positions: dict[Unlocated, Point]) -> None:
        name = "place an address" if len(positions) == 1 else "use the good guesses"
        self._document.edit_problem(name, with_positions(self._document.problem, positions))


def _button(text: str, on_click: Callable[[], object]) -> QPushButton:
    button = QPushButton(text)
    button.setAutoDefault(False)
    button.clicked.connect(on_click)
    return button


def _is_good(match: Match) -> bool:
    return match.is_good or not match.doubt


def _quality(match: Match) -> str:
    return "None" if match.position is None else "Good" if _is_good(match) else "Doubtful"
