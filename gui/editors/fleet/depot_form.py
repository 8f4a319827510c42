"""The fields of a depot or home, and of the day itself."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QLabel

from gui.editors import references, typed
from gui.editors.controls import button, line_of
from gui.editors.form import Field, Form
from gui.editors.values import Scope, Value, value_of
from gui.session.document import Document
from tdvrp.model import LAST_STOP, Depot, Point
from tdvrp.model.basics import require
from tdvrp.model.fields import fields_of

if TYPE_CHECKING:
    from gui.views.canvas import RouteCanvas

_FIELDS = fields_of(Depot)
# Any other declared field gets a row below these.
_PLACED = ("name", "hours", "address", "position", "id")


class DepotForm(Form):
    """`place` gives the place in `Problem.depots` of the one on show."""

    def __init__(self, document: Document, canvas: RouteCanvas, place: Callable[[], int]) -> None:
        super().__init__()
        self._document, self._canvas, self._place = document, canvas, place
        self.field = {key: self._field(key) for key, declared in _FIELDS.items() if declared.columns}
        self.name, self.hours, self.address, self.position, self.id = (self.field[key] for key in _PLACED)
        self.place_button = button("Place", "Click its position on the map", self.place_on_map)
        self.add(self._entry("name"), self._entry("hours"))
        self.add(self._entry("address"))
        row = self.rowCount()
        self.addWidget(QLabel(_FIELDS["position"].label), row, 0)
        self.addLayout(line_of(self.position, self.place_button, growing=self.position), row, 1, 1, 3)
        self.position.setAccessibleName("Depot position")
        self.watch(self.position)
        for key in ("id", *(key for key in self.field if key not in _PLACED)):
            self.add(self._entry(key), wide=False)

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
                depot = self._document.problem.depot_of(depot_id)
                self._change("position", depot, replace(depot, position=point))

        name = self.depot.label if self._document.problem.other_depots else "the depot"
        self._canvas.pick_point(f"Click where {name} is.", place)

    def _entry(self, key: str) -> tuple[str, Field]:
        return self._value(key).title, self.field[key]

    def _value(self, key: str) -> Value:
        return value_of(_FIELDS[key], Scope(self._document.problem))

    def _field(self, key: str) -> Field:
        def text() -> str:
            return "" if key == "hours" and self.depot.is_home else self._value(key).text(self.depot)

        return Field(text, partial(self._write, key), blank=_FIELDS[key].blank, hint=_FIELDS[key].hint)

    def _write(self, key: str, text: str) -> None:
        depot = self.depot
        text = text or {"id": "depot", "name": "Home" if depot.is_home else "Depot"}.get(key, "")
        require((key, text) != ("id", LAST_STOP), f'"{LAST_STOP}" is kept for vans that end there.', "Give another id.")
        self._change(key, depot, self._value(key).read(depot, text))

    def _change(self, key: str, before: Depot, after: Depot) -> None:
        project = references.with_depot(self._document.project, before.id, after)
        step = f"change the {'home' if before.is_home else 'depot'}'s {_FIELDS[key].noun}"
        references.commit(self._document, step, project, stale=key != "id" and not _FIELDS[key].travels)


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
