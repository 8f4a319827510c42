"""The fields of the selected vehicles."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QWidget

from gui.editors import references
from gui.editors.controls import Disclosure, button, line_of
from gui.editors.fleet.vehicle_values import vehicle_values
from gui.editors.form import Field, Form, Options
from gui.editors.named_units import MOST_NAMED_UNITS, ask_for_unit, offered_units
from gui.editors.values import Value, count_value
from gui.session.document import Document
from tdvrp.model import LAST_STOP, VehicleType
from tdvrp.model.drivers import with_driver
from tdvrp.model.fields import fields_of
from tdvrp.model.loads import no_limit

_PLAIN = VehicleType()
_ROADS = {"": "As the day's", "van": "For vans", "truck": "For trucks"}
_USUAL_ROWS = (
    ("name", "count"),
    ("driver", "trips"),
    ("weight", "volume"),
    ("shift", "longest_shift"),
    ("break_length", "break_hours"),
    ("distance_cost", "hourly_cost"),
)
# A declared field that has no place in these rows gets a row of its own below them.
_RARE_ROWS = (
    ("features",),
    ("fixed_cost", "speed_factor"),
    ("unload_time", "profile"),
    ("start", "end"),
    ("unload_at",),
    ("max_stops", "max_distance"),
)


class VehicleForm(Form):
    """`places` gives the selected vehicles' places in the fleet, with the one on show first.

    `field` and `options` have each control by the name of what it sets. A rare rule's row shows once any vehicle uses
    it, or under More.
    """

    def __init__(self, document: Document, places: Callable[[], list[int]]) -> None:
        super().__init__()
        self._document, self._places = document, places
        self._values = vehicle_values(document.problem, document.problem.fleet[0])
        self._units: list[str] = []
        self._in_use: set[str] = set()
        chosen = [key for key, value in self._values.items() if value.field.kind in ("depot", "choice")]
        self.options = {key: Options(partial(self._write, partial(self._value, key))) for key in chosen}
        self.field = {key: self._field(partial(self._value, key)) for key in self._values if key not in chosen}
        self.field["name"] = Field(lambda: self.vehicle.name, self._rename)
        self.field["driver"] = Field(lambda: self.vehicle.driver, self._set_driver)
        self.unit_fields = [self._field(partial(self._unit_value, slot)) for slot in range(MOST_NAMED_UNITS)]
        self.more = Disclosure("Show the rules that few fleets need")
        self.unit_button = button("Another unit…", "Limit the load in crates, cages or the like", self._add_unit)
        self._controls: dict[str, QWidget] = {**self.field, **self.options}
        placed = {key for row in (*_USUAL_ROWS, *_RARE_ROWS) for key in row}
        self._rare_rows = (*_RARE_ROWS, *((key,) for key in self._values if key not in placed))
        for row in (*_USUAL_ROWS, *self._rare_rows):
            self.add(*(("", self._controls[key]) for key in row))
        for slot in range(0, MOST_NAMED_UNITS, 2):
            self.add(*(("", field) for field in self.unit_fields[slot : slot + 2]))
        self.addLayout(line_of(self.more, None, self.unit_button), self.rowCount(), 0, 1, 4)
        for key, field in self.field.items():
            field.setPlaceholderText(self._values[key].field.blank)
            field.set_hint(self._values[key].field.hint)
        self.field["features"].setPlaceholderText("such as tail lift, chilled")
        self.more.toggled.connect(self._forget_unused)
        self.more.clicked.connect(self._enter_rare_rows)

    @property
    def vehicle(self) -> VehicleType:
        return self._document.problem.fleet[self._places()[0]]

    def start_afresh(self) -> None:
        self.more.setChecked(False)
        self._forget_unused()

    def refresh(self, *, force: bool = False) -> None:
        problem, vehicle = self._document.problem, self.vehicle
        self._values = vehicle_values(problem, vehicle)
        for key, value in self._values.items():
            self.set_title(self._controls[key], value.title)
        for key in self.options:
            self._present(key)
        for key in ("name", "driver"):
            self.field[key].setEnabled(len(self._places()) == 1)
        self._show_rare_rows()
        super().refresh(force=force)

    def _present(self, key: str) -> None:
        problem, field, chosen = self._document.problem, self._values[key].field, getattr(self.vehicle, key)
        if field.kind == "depot":
            words = {"" if depot is problem.depot else depot.id: depot.label for depot in problem.depots}
            words |= {LAST_STOP: "The last stop"} if key == "end" else {}
            chosen = "" if chosen == problem.depot.id else chosen
        else:
            words = _ROADS if key == "profile" else {choice: choice.capitalize() for choice in field.choices}
        self.options[key].present(words, chosen)

    def _show_rare_rows(self) -> None:
        """A row stays when its value is cleared, so that it does not vanish from under the cursor."""
        problem, is_open = self._document.problem, self.more.isChecked()
        has_depots = len(problem.unloading_depots(_PLAIN)) > 1
        self._in_use |= {"start"} if problem.other_depots else set()
        self._in_use |= {"features"} if any(supplier.needs for supplier in problem.suppliers) else set()
        for row in self._rare_rows:
            declared = {key: fields_of(VehicleType)[self._values[key].attribute] for key in row}
            self._in_use |= {key for key in row if any(map(declared[key].is_used_by, problem.fleet))}
            is_asked = is_open and (has_depots or "unload_at" not in row)
            for key in row:
                self.set_shown(self._controls[key], is_asked or not self._in_use.isdisjoint(row))
        units = offered_units(problem, self._units, suggest=is_open)
        is_moved, self._units = units[: len(self._units)] != self._units, units
        for slot, field in enumerate(self.unit_fields):
            self.set_shown(field, slot < len(units))
            self.set_title(field, units[slot].capitalize() if slot < len(units) else "")
            field.setPlaceholderText("no limit")
            field.refresh(force=is_moved)
        self.unit_button.setVisible(is_open)

    def _forget_unused(self) -> None:
        self._in_use, self._units = set(), []
        self.refresh()

    def _enter_rare_rows(self, is_open: bool) -> None:
        """They open above the button, so Tab would pass them by."""
        if is_open:
            self.field["features"].setFocus()

    def _add_unit(self) -> None:
        if unit := ask_for_unit(self.unit_button, self._document.problem):
            self._units = [unit, *(one for one in self._units if one != unit)]
            self.refresh(force=True)
            self.unit_fields[self._units.index(unit)].setFocus()

    def _value(self, key: str) -> Value:
        return self._values[key]

    def _unit_value(self, slot: int) -> Value:
        return count_value(fields_of(VehicleType)["max_counts"], self._units[slot] if slot < len(self._units) else "")

    def _field(self, value: Callable[[], Value]) -> Field:
        return Field(lambda: value().text(self.vehicle), partial(self._write, value))

    def _write(self, value_now: Callable[[], Value], text: str) -> None:
        """Into every selected vehicle."""
        problem, value = self._document.problem, value_now()
        fleet = list(problem.fleet)
        for place in self._places():
            fleet[place] = vehicle_values(problem, fleet[place]).get(value.key, value).read(fleet[place], text)
        change_fleet(self._document, f"change vehicle {value.field.noun}", fleet)

    def _rename(self, name: str) -> None:
        project = references.with_vehicle_name(self._document.project, self.vehicle.name, name)
        references.commit(self._document, "rename a vehicle", project, stale=False)

    def _set_driver(self, driver: str) -> None:
        project = self._document.project
        if driver and self.vehicle.count not in (0, 1):
            project = references.listed_one_by_one(project, self.vehicle.name)
        project = with_driver(project, (project.problem.fleet[self._places()[0]].name, 1), driver)
        references.commit(self._document, "change a driver", project, stale=False)


def change_fleet(document: Document, step: str, fleet: Sequence[VehicleType]) -> None:
    """Taking away vans that the plan does not use leaves it up to date."""
    problem, routes = document.problem, document.plan.routes if document.plan else ()

    def loses_only_spares(before: VehicleType, after: VehicleType) -> bool:
        in_use = max((route.number for route in routes if route.stops and route.vehicle_type == before.name), default=0)
        is_alike = replace(after, count=before.count, available=before.available) == before
        return is_alike and in_use <= no_limit(after.count_today) <= no_limit(before.count_today)

    stale = not all(old == new or loses_only_spares(old, new) for old, new in zip(problem.fleet, fleet, strict=True))
    document.edit_problem(step, replace(problem, fleet=tuple(fleet)), stale=stale)
