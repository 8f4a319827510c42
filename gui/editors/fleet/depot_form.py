"""The fields of the depot and of the day itself."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QLabel

from gui.editors import typed
from gui.editors.controls import button, line_of
from gui.editors.form import Field, Form
from gui.session.document import Document
from tdvrp.model import Depot

if TYPE_CHECKING:
    from gui.views.canvas import RouteCanvas


class DepotForm(Form):
    def __init__(self, document: Document, canvas: RouteCanvas) -> None:
        super().__init__()
        self._document = document
        self.name = Field(lambda: self._depot.name, lambda text: self._change("name", name=text or "Depot"))
        self.address = Field(lambda: self._depot.address, lambda text: self._change("address", address=text))
        self.id = Field(
            lambda: self._depot.id,
            lambda text: self._change("id", id=text or "depot"),
            hint="What the depot is called in your own files.",
        )
        self.hours = Field(
            lambda: typed.windows_text([self._depot.hours], document.units),
            lambda text: self._change("hours", hours=typed.read_window(text, document.units)),
            hint="Every route leaves and returns within these hours, such as 6-20 or 22-06.",
        )
        self.position = Field(
            lambda: typed.position_text(self._depot.position, document.problem.geographic),
            lambda text: self._change("position", position=typed.read_position(text, document.problem.geographic)),
        )
        self.place_button = button(
            "Place",
            "Click the depot's position on the map",
            lambda: canvas.pick_point(
                "Click where the depot is.", lambda point: self._change("position", position=point)
            ),
        )
        self.add(("Name", self.name), ("Opening hours", self.hours))
        self.add(("Address", self.address))
        row = self.rowCount()
        self.addWidget(QLabel("Position"), row, 0)
        self.addLayout(line_of(self.position, self.place_button, growing=self.position), row, 1, 1, 3)
        self.position.setAccessibleName("Depot position")
        self.watch(self.position)
        self.add(("Id", self.id), wide=False)

    @property
    def _depot(self) -> Depot:
        return self._document.problem.depot

    def refresh(self, *, force: bool = False) -> None:
        self.position.setPlaceholderText("latitude, longitude" if self._document.problem.geographic else "x, y")
        super().refresh(force=force)

    def _change(self, what: str, **changes: Any) -> None:
        problem = replace(self._document.problem, depot=replace(self._depot, **changes))
        self._document.edit_problem(f"change the depot's {what}", problem, stale=what in ("hours", "position"))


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
        self._document.edit_problem(f"change the day's {what}", replace(self._document.problem, **changes), stale=False)
