"""The fields of a depot or home, and of the day itself."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QLabel

from gui.editors import references, typed
from gui.editors.controls import button, line_of
from gui.editors.form import Field, Form
from gui.session.document import Document
from tdvrp.model import LAST_STOP, Depot, Point
from tdvrp.model.basics import require

if TYPE_CHECKING:
    from gui.views.canvas import RouteCanvas


class DepotForm(Form):
    """`place` gives the place in `Problem.depots` of the one on show."""

    def __init__(self, document: Document, canvas: RouteCanvas, place: Callable[[], int]) -> None:
        super().__init__()
        self._document, self._canvas, self._place = document, canvas, place
        self.name = Field(
            lambda: self.depot.name,
            lambda text: self._change("name", name=text or ("Home" if self.depot.is_home else "Depot")),
        )
        self.address = Field(lambda: self.depot.address, lambda text: self._change("address", address=text))
        self.id = Field(lambda: self.depot.id, self._set_id, hint="What it is called in your own files.")
        self.hours = Field(
            lambda: "" if self.depot.is_home else typed.windows_text([self.depot.hours], document.units),
            lambda text: self._change("hours", hours=typed.read_window(text, document.units)),
            hint="Vans leave, unload and return within these hours, such as 6-20 or 22-06.",
        )
        self.position = Field(
            lambda: typed.position_text(self.depot.position, document.problem.geographic),
            lambda text: self._change("position", position=typed.read_position(text, document.problem.geographic)),
        )
        self.place_button = button("Place", "Click its position on the map", self.place_on_map)
        self.add(("Name", self.name), ("Opening hours", self.hours))
        self.add(("Address", self.address))
        row = self.rowCount()
        self.addWidget(QLabel("Position"), row, 0)
        self.addLayout(line_of(self.position, self.place_button, growing=self.position), row, 1, 1, 3)
        self.position.setAccessibleName("Depot position")
        self.watch(self.position)
        self.add(("Id", self.id), wide=False)

    @property
    def depot(self) -> Depot:
        return self._document.problem.depots[self._place()]

    def refresh(self, *, force: bool = False) -> None:
        self.position.setPlaceholderText("latitude, longitude" if self._document.problem.geographic else "x, y")
        self.hours.setEnabled(not self.depot.is_home)
        super().refresh(force=force)

    def place_on_map(self) -> None:
        depot_id = self.depot.id

        def place(point: Point) -> None:
            # Another may have been selected, or this one deleted, while the map waited.
            if depot_id in self._document.problem.depot_numbers:
                self._change("position", self._document.problem.depot_of(depot_id), position=point)

        name = self.depot.label if self._document.problem.other_depots else "the depot"
        self._canvas.pick_point(f"Click where {name} is.", place)

    def _set_id(self, text: str) -> None:
        require(text != LAST_STOP, f'"{LAST_STOP}" is kept for vans that end there.', "Give another id.")
        self._change("id", id=text or "depot")

    def _change(self, what: str, depot: Depot | None = None, **changes: Any) -> None:
        depot = depot or self.depot
        project = references.with_depot(self._document.project, depot.id, replace(depot, **changes))
        step = f"change the {'home' if depot.is_home else 'depot'}'s {what}"
        references.commit(self._document, step, project, stale=what in ("hours", "position"))


class DayForm(Form):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.name = Field(lambda: document.problem.name, lambda text: self._change("name", name=text))
        self.date = Field(
            lambda: typed.date_text(document.problem.date),
            lambda text: self._change("date", date=typed.read_date(text)),
            hint=f'Printed on the route sheets. Type it like {typed.example_date()}, or "today" or "tomorrow".',
        )
        self.add(("Name", self.name), ("Date", self.date))

    def _change(self, what: str, **changes: Any) -> None:
        problem = self._document.problem
        stale = what == "date" and any(supplier.days for supplier in problem.suppliers)
        self._document.edit_problem(f"change the day's {what}", replace(problem, **changes), stale=stale)
