"""Notices each pin that a person confirms or moves, and has it remembered for later days once the day is saved."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from gui.session.document import Document
from tdvrp.errors import OutputError
from tdvrp.model import Place, Point
from tdvrp.roads.addresses.pins import pin_keys, remember_pins, remembered_pins, with_remembered_pins


class PinKeeper(QObject):
    """Follows the undo stack, so that Undo also takes back what was to be remembered."""

    message = Signal(str)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._is_looking = True
        self._restart()
        document.opened.connect(self._restart)
        document.saved.connect(self._keep)
        document.undo_stack.indexChanged.connect(self._follow)

    @contextlib.contextmanager
    def looking_away(self) -> Iterator[None]:
        """For edits that no person has checked."""
        self._is_looking = False
        try:
            yield
        finally:
            self._is_looking = True

    def recall(self, *, moves: bool = False) -> tuple[str, ...]:
        """Puts the day's places where they are remembered, as `with_remembered_pins` does, and gives its notes."""
        document = self._document
        if document.is_sample:
            return ()
        problem, notes = with_remembered_pins(document.problem, moves=moves, unsaved=document.unsaved_pins)
        with self.looking_away():
            document.edit_problem("use remembered positions", problem)
        return notes

    def _restart(self) -> None:
        self._last = self._places()
        self._first_positions: dict[tuple[str, ...], Point | None] = {}
        # For a place and a position that it has left: what was remembered while it stood there.
        self._earlier: dict[tuple[tuple[str, ...], Point | None], dict[str, Point | None]] = {}

    def _places(self) -> dict[tuple[str, ...], Place]:
        """A workspace's are those of its register, which are the same whichever day is on show."""
        workspace, places = self._document.workspace, self._document.problem.places
        if workspace:
            places = (*workspace.register.base.problem.depots, *(site.details for site in workspace.register.sites))
        return {(place.id, place.label, place.address): place for place in places}

    def _follow(self) -> None:
        before, self._last = self._last, self._places()
        moves = {
            key: (before[key].position, place)
            for key, place in self._last.items()
            if key in before and before[key].position != place.position
        }
        for key, (old, _) in moves.items():
            self._first_positions.setdefault(key, old)
        # An empty stack is another day; many moves at once, or other changes with them, come from a sheet.
        is_by_hand = sum(bool(old and place.position) for old, place in moves.values()) <= 1
        is_by_hand &= all(replace(place, position=old) == before[key] for key, (old, place) in moves.items())
        if (
            moves
            and is_by_hand
            and before.keys() == self._last.keys()
            and self._is_looking
            and self._document.undo_stack.count()
        ):
            self._note(moves)

    def _note(self, moves: dict[tuple[str, ...], tuple[Point | None, Place]]) -> None:
        document = self._document
        if document.is_sample or not (document.problem.geographic and document.problem.real_units):
            return
        remembered = remembered_pins()
        pins, changes = {**remembered, **document.unsaved_pins}, dict(document.unsaved_pins)
        for key, (old, place) in moves.items():
            keys = pin_keys(replace(place, position=self._first_positions[key]))
            keys += pin_keys(replace(place, position=None)) if place.address else []
            self._earlier.setdefault((key, old), {one: pins.get(one) for one in keys})
            if (key, place.position) in self._earlier:
                changes |= self._earlier[key, place.position]
            elif place.position:
                changes |= dict.fromkeys(keys, place.position)
        document.unsaved_pins = {key: at for key, at in changes.items() if at != remembered.get(key)}

    def _keep(self) -> None:
        try:
            if self._document.unsaved_pins and (notes := remember_pins(self._document.unsaved_pins)):
                self.message.emit(" ".join(notes))
            self._document.unsaved_pins = {}
        except OutputError as error:
            self.message.emit(f"The position holds today, but could not be remembered for other days. {error}")
