"""The fields of one vehicle type."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from gui.editors import typed
from gui.editors.form import Field, Form
from gui.session.document import Document
from tdvrp.display.region import region
from tdvrp.model import Break, VehicleType, Window
from tdvrp.model.edits import rename

_USUAL_BREAK_MINUTES = 30.0


class VehicleForm(Form):
    """`place` gives the type's place in the fleet. `field` has each field by the name of what it sets."""

    def __init__(self, document: Document, place: Callable[[], int]) -> None:
        super().__init__()
        self._document, self._place = document, place
        self.field: dict[str, Field] = {}
        self.add(
            ("Name", self._field("name", "name", lambda van: van.name, str)),
            ("How many", self._field("count", "number", lambda van: typed.number_text(van.count), _count, "as needed")),
        )
        self.add(("", self._capacity("weight", 0, "kg")), ("", self._capacity("volume", 1, "m³")))
        self.add(
            ("Shift", self._field("shift", "shift", self._shift_text, self._read_shift, "depot hours")),
            (
                "Longest shift",
                self._field("longest_shift", "longest shift", self._longest, self._read_longest, "no limit"),
            ),
        )
        self.field["break_length"] = Field(self._break_length, self._set_break_length, blank="none")
        self.field["break_hours"] = Field(self._break_hours, self._set_break_hours)
        self.add(("Break of", self.field["break_length"]), ("taken within", self.field["break_hours"]))
        features = self._field(
            "features", "features", lambda van: typed.features_text(van.features), typed.read_features
        )
        features.setPlaceholderText("such as tail lift, chilled")
        self.add(("Features", features))
        self.add(
            ("", self._cost("distance_cost", lambda: document.units.distance_scale)), ("", self._cost("hourly_cost"))
        )
        speed = self._field("speed_factor", "speed", lambda van: typed.percent_text(van.speed_factor), typed.read_speed)
        self.add(("Cost a day", self._cost("fixed_cost")), ("Speed, %", speed))
        for key, hint in _HINTS.items():
            self.field[key].set_hint(hint)

    @property
    def vehicle(self) -> VehicleType:
        return self._document.problem.fleet[self._place()]

    def refresh(self, *, force: bool = False) -> None:
        real = self._document.problem.real_units
        for key, titles in _TITLES.items():
            self.set_title(self.field[key], titles[not real].format(unit=region().distance_word))
        super().refresh(force=force)

    def _change(self, what: str, **changes: Any) -> None:
        problem, before = self._document.problem, self.vehicle
        after = replace(before, **changes)
        fleet = tuple(after if one is before else one for one in problem.fleet)
        problem, plan = replace(problem, fleet=fleet), self._document.project.plan
        if after.name != before.name:
            plan = plan and rename(plan, suppliers={}, vehicle_types={before.name: after.name})
            self._document.edit_problem("rename a vehicle type", problem, plan=plan, stale=False)
        else:
            self._document.edit_problem(f"change vehicle {what}", problem)

    def _field(
        self, key: str, what: str, show: Callable[[VehicleType], str], read: Callable[[str], object], blank: str = ""
    ) -> Field:
        field = Field(lambda: show(self.vehicle), lambda text: self._change(what, **{key: read(text)}), blank=blank)
        return self.field.setdefault(key, field)

    def _cost(self, key: str, scale: Callable[[], float] = lambda: 1.0) -> Field:
        return self._field(
            key,
            "cost",
            lambda van: typed.number_text(getattr(van, key) * scale(), 4),
            lambda text: typed.read_number(text or "0") / scale(),
        )

    def _capacity(self, key: str, part: int, unit: str) -> Field:
        def limits() -> list[float]:
            return [self.vehicle.max_weight, self.vehicle.max_volume]

        def apply(text: str) -> None:
            capacity = limits()
            capacity[part] = typed.read_number(text, unit) if text else math.inf
            while capacity and capacity[-1] == math.inf:
                capacity.pop()
            self._change("capacity", capacity=tuple(capacity))

        return self.field.setdefault(key, Field(lambda: typed.number_text(limits()[part]), apply, blank="no limit"))

    def _shift_text(self, vehicle: VehicleType) -> str:
        return typed.windows_text([vehicle.shift] if vehicle.shift else [], self._document.units)

    def _read_shift(self, text: str) -> Window | None:
        return typed.read_window(text, self._document.units) if text else None

    def _longest(self, vehicle: VehicleType) -> str:
        return typed.duration_text(vehicle.longest_shift, self._document.units)

    def _read_longest(self, text: str) -> float | None:
        if not text:
            return None
        units = self._document.units
        length = typed.read_duration(text, units)
        # Nobody means a shift of nine minutes by "9".
        return (
            length * 60 if units.real and length <= 24 and text.replace(",", "").replace(".", "").isdigit() else length
        )

    def _break_length(self) -> str:
        rest = self.vehicle.driver_break
        return typed.duration_text(rest.length if rest else None, self._document.units)

    def _break_hours(self) -> str:
        rest = self.vehicle.driver_break
        return typed.windows_text([rest.window] if rest else [], self._document.units)

    def _set_break_length(self, text: str) -> None:
        length = typed.read_duration(text, self._document.units) if text else 0
        if not length:
            self._change("break", driver_break=None)
            return
        rest = self.vehicle.driver_break
        window = rest.window if rest else self._middle_of_shift(length)
        self._change("break", driver_break=Break(length=length, window=window))

    def _set_break_hours(self, text: str) -> None:
        if not text:
            self._change("break", driver_break=None)
            return
        rest, window = self.vehicle.driver_break, typed.read_window(text, self._document.units)
        length = rest.length if rest else min(_USUAL_BREAK_MINUTES, window.closes - window.opens)
        self._change("break", driver_break=Break(length=length, window=window))

    def _middle_of_shift(self, length: float) -> Window:
        middle = round(sum(self._document.problem.working_hours(self.vehicle)) / 60) * 30
        half = max(60, length)
        return Window(max(middle - half, 0), middle + half)


def _count(text: str) -> int | None:
    return None if text.lower() in ("", "as needed") else typed.read_whole(text)


# For a real day, and for a benchmark file.
_TITLES = {
    "weight": ("Carries, kg", "Capacity"),
    "volume": ("Space, m³", "Volume"),
    "distance_cost": ("Cost a {unit}", "Distance cost"),
    "hourly_cost": ("Cost an hour", "Cost of 60"),
}
_HINTS = {
    "count": "Leave it blank to use as many as the day needs.",
    "shift": "When it may be on the road, such as 7-15:30 or 22-06.",
    "longest_shift": "The most time from leaving the depot to returning, such as 9 h.",
    "break_length": "The driver's break, such as 30 min. A route that ends before it is due takes none.",
    "break_hours": "The whole break lies within these hours.",
    "features": "A supplier that needs a feature is served only by vehicles that have it.",
    "fixed_cost": "Paid once for each vehicle that leaves the depot.",
    "speed_factor": "Its speed as a share of the traffic's: 80 for a slow lorry.",
}
