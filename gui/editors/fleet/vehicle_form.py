"""The fields of the selected vehicles."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from gui.editors import references
from gui.editors.controls import Disclosure, button, line_of
from gui.editors.fleet.vehicle_values import Value, count_limit, values_of
from gui.editors.form import Field, Form, Options
from gui.editors.named_units import MOST_NAMED_UNITS, ask_for_unit, offered_units
from gui.session.document import Document
from tdvrp.display.region import region
from tdvrp.model import LAST_STOP, VehicleType
from tdvrp.model.loads import no_limit

_PLAIN = VehicleType()
_ROADS = {"": "As the day's", "van": "For vans", "truck": "For trucks"}


class VehicleForm(Form):
    """`places` gives the selected vehicles' places in the fleet, with the one on show first.

    `field` and `options` have each control by the name of what it sets. A rare rule's row shows once any vehicle uses
    it, or under More.
    """

    def __init__(self, document: Document, places: Callable[[], list[int]]) -> None:
        super().__init__()
        self._document, self._places = document, places
        self._values = values_of(document.problem)
        self._units: list[str] = []
        self._in_use: set[str] = set()
        self.field = {key: self._field(partial(self._value, key)) for key in self._values}
        self.field["name"] = Field(lambda: self.vehicle.name, self._rename)
        self.field["driver"] = Field(lambda: self.vehicle.driver, self._set_driver, blank="anyone")
        self.options = {key: Options(partial(self._choose, key)) for key in ("start", "end", "profile")}
        self.unit_fields = [self._field(partial(self._unit_value, slot)) for slot in range(MOST_NAMED_UNITS)]
        self.more = Disclosure("Show the rules that few fleets need")
        self.unit_button = button("Another unit…", "Limit the load in crates, cages or the like", self._add_unit)
        self._controls: dict[str, QWidget] = {**self.field, **self.options}
        self._add_rows(_USUAL_ROWS)
        self._add_rows(_RARE_ROWS)
        for slot in range(0, MOST_NAMED_UNITS, 2):
            self.add(*(("", field) for field in self.unit_fields[slot : slot + 2]))
        self.addLayout(line_of(self.more, None, self.unit_button), self.rowCount(), 0, 1, 4)
        for key, value in self._values.items():
            self.field[key].setPlaceholderText(value.blank)
        for key, hint in _HINTS.items():
            self.field[key].set_hint(hint)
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
        self._values = values_of(problem)
        for key, titles in _TITLES.items():
            words = {"unit": region().distance_word, "units": "miles" if region().miles else "km"}
            self.set_title(self.field[key], titles[not problem.real_units].format(**words))
        bases = {"" if depot is problem.depot else depot.id: depot.label for depot in problem.depots}
        start, end = ("" if base == problem.depot.id else base for base in (vehicle.start, vehicle.end))
        self.options["start"].present(bases, start)
        self.options["end"].present(bases | {LAST_STOP: "The last stop"}, end)
        self.options["profile"].present(_ROADS, vehicle.profile)
        for key in ("name", "driver"):
            self.field[key].setEnabled(len(self._places()) == 1)
        self._show_rare_rows()
        super().refresh(force=force)

    def _add_rows(self, rows: tuple[dict[str, str], ...]) -> None:
        for row in rows:
            self.add(*((title, self._controls[key]) for key, title in row.items()))

    def _show_rare_rows(self) -> None:
        """A row stays when its value is cleared, so that it does not vanish from under the cursor."""
        problem, is_open = self._document.problem, self.more.isChecked()
        has_depots = len(problem.unloading_depots(_PLAIN)) > 1
        self._in_use |= {"start"} if problem.other_depots else set()
        self._in_use |= {"features"} if any(supplier.needs for supplier in problem.suppliers) else set()
        for row in _RARE_ROWS:
            self._in_use |= {key for key in row if any(getattr(v, key) != getattr(_PLAIN, key) for v in problem.fleet)}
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
        return count_limit(self._units[slot] if slot < len(self._units) else "")

    def _field(self, value: Callable[[], Value]) -> Field:
        return Field(
            lambda: value().text(self.vehicle),
            lambda text: self._change(value().what, lambda van: value().read(van, text)),
        )

    def _choose(self, key: str, choice: str) -> None:
        changes: dict[str, Any] = {key: choice}
        self._change("roads" if key == "profile" else key, lambda van: replace(van, **changes))

    def _change(self, what: str, change: Callable[[VehicleType], VehicleType]) -> None:
        problem, places = self._document.problem, self._places()
        fleet = tuple(change(one) if place in places else one for place, one in enumerate(problem.fleet))
        change_fleet(self._document, f"change vehicle {what}", fleet)

    def _rename(self, name: str) -> None:
        project = references.with_vehicle_name(self._document.project, self.vehicle.name, name)
        references.commit(self._document, "rename a vehicle", project, stale=False)

    def _set_driver(self, driver: str) -> None:
        project = self._document.project
        if driver and self.vehicle.count not in (0, 1):
            project = references.listed_one_by_one(project, self.vehicle.name)
        project = references.with_driver(project, project.problem.fleet[self._places()[0]].name, driver)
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


_USUAL_ROWS = (
    {"name": "Name", "count": "How many"},
    {"driver": "Driver", "trips": "Most trips"},
    {"weight": "", "volume": ""},
    {"shift": "Shift", "longest_shift": "Longest shift"},
    {"break_length": "Break of", "break_hours": "taken"},
    {"distance_cost": "", "hourly_cost": ""},
)
_RARE_ROWS = (
    {"features": "Features"},
    {"fixed_cost": "Cost a day", "speed_factor": "Speed, %"},
    {"unload_time": "Unloading", "profile": "Roads"},
    {"start": "Starts at", "end": "Ends at"},
    {"unload_at": "Unloads at"},
    {"max_stops": "Most stops", "max_distance": ""},
)
# For a real day, and for a benchmark file.
_TITLES = {
    "weight": ("Carries, kg", "Capacity"),
    "volume": ("Space, m³", "Volume"),
    "distance_cost": ("Cost a {unit}", "Distance cost"),
    "hourly_cost": ("Cost an hour", "Cost per 60 time units"),
    "max_distance": ("Most {units}", "Most distance"),
}
_HINTS = {
    "count": "Leave it blank to use as many as the day needs.",
    "driver": "Shown with the route and printed on its sheet. Naming a driver gives each van a row of its own.",
    "trips": "A full van can unload at a depot and go out again. Type 1 for a single trip.",
    "shift": "When it may be on the road, such as 7-15:30 or 22-06.",
    "longest_shift": "The most time from leaving to returning, such as 9 h.",
    "break_length": "The driver's break, such as 30 min. A route that ends before it is due takes none.",
    "break_hours": 'By the clock, such as "11:30-14", or after so much work at the latest, such as "after 6 h".',
    "features": "A supplier that needs a feature is served only by vehicles that have it.",
    "fixed_cost": "Paid once for each vehicle that leaves the depot.",
    "speed_factor": "Its speed as a share of the traffic's: 80 for a slow lorry.",
    "unload_time": "The time at the depot between two trips.",
    "unload_at": "The names of the depots at which it may unload, with commas between them.",
    "max_stops": "In the whole day.",
    "max_distance": "In the whole day.",
}
