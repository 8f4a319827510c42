"""A vehicle's fields as the form shows them. Only the break and distances need more than their declarations."""

from __future__ import annotations

import re
from dataclasses import replace

from gui.editors import typed
from gui.editors.values import Scope, Value, read_hours, values_of
from tdvrp.display.region import region
from tdvrp.display.units import Units
from tdvrp.model import Break, Problem, VehicleType, Window
from tdvrp.model.fields import Field, fields_of

_USUAL_BREAK_MINUTES = 30.0
_AFTER_WORK = re.compile(r"(?:after|within)? ?(\d[\d.,]*(?: ?(?:h|hours?|min)(?: ?\d+(?: ?min)?)?)?)(?: of work)?")
_DECLARED = fields_of(VehicleType)
# Where a box means something else than a sheet's cell does.
_FIELDS = {
    **_DECLARED,
    "trips": replace(_DECLARED["trips"], blank="any", default=None),
    "unload_time": replace(_DECLARED["unload_time"], blank="", is_usual=True),
    "driver": replace(
        _DECLARED["driver"],
        hint="Shown with the route and printed on its sheet. Naming a driver gives each van a row of its own.",
    ),
}
_BENCHMARK_TITLES = {
    "weight": "Capacity",
    "volume": "Volume",
    "distance_cost": "Distance cost",
    "hourly_cost": "Cost per 60 time units",
    "max_distance": "Most distance",
}


def vehicle_values(problem: Problem, vehicle: VehicleType) -> dict[str, Value]:
    """By key, without the named units. A new break is put in the middle of `vehicle`'s day."""
    units = Units.of(problem)
    values: dict[str, Value] = {}
    for field in _FIELDS.values():
        if field.kind == "break":
            values |= _break_values(field, units, problem.working_hours(vehicle))
        elif field.columns:
            values |= {value.key: value for value in values_of(field, Scope(problem))}
    values |= _distance_values(values["distance_cost"], values["max_distance"], units)
    titles = {} if units.real else _BENCHMARK_TITLES
    return {key: replace(value, title=titles.get(key, value.title)) for key, value in values.items()}


def _distance_values(cost: Value, limit: Value, units: Units) -> dict[str, Value]:
    """In the unit that the user has chosen."""
    scale, unit = units.distance_scale, units.distance(0).rpartition(" ")[2] if units.real else ""

    def read_limit(text: str, _old: float | None) -> float | None:
        return None if text.lower() in ("", limit.field.blank) else typed.read_number(text, unit) * scale

    return {
        cost.key: replace(
            cost,
            field=replace(cost.field, hint=""),
            title=f"Cost a {region().distance_word}",
            show=lambda price: typed.number_text(price * scale, 4),
            parse=lambda text, _old: typed.read_number(text or "0") / scale,
        ),
        limit.key: replace(
            limit,
            title="Most miles" if region().miles else "Most km",
            show=lambda km: "" if km is None else typed.number_text(km / scale, 2),
            parse=read_limit,
        ),
    }


def _break_values(field: Field, units: Units, working_hours: Window) -> dict[str, Value]:
    length = replace(
        field,
        noun="break",
        blank="none",
        hint="The driver's break, such as 30 min. A route that ends before it is due takes none.",
    )
    time = replace(
        field,
        noun="break",
        hint='By the clock, such as "11:30-14", or after so much work at the latest, such as "after 6 h".',
    )
    values = (
        Value(
            "break_length", length, field.key, "Break of",
            lambda old: typed.duration_text(old.length, units) if old else "",
            lambda text, old: _with_length(old, text, units, working_hours),
        ),
        Value(
            "break_hours", time, field.key, "taken",
            lambda old: _time_text(old, units) if old else "",
            lambda text, old: _with_time(old, text, units) if text else None,
        ),
    )  # fmt: skip
    return {value.key: value for value in values}


def _time_text(driver_break: Break, units: Units) -> str:
    if driver_break.after is None:
        return typed.windows_text([driver_break.window], units)
    return f"after {typed.duration_text(driver_break.after, units)}"


def _with_length(old: Break | None, text: str, units: Units, working_hours: Window) -> Break | None:
    length = 0 if text.lower() in ("", "none") else typed.read_duration(text, units)
    if not length:
        return None
    if old:
        return replace(old, length=length)
    middle, half = round(sum(working_hours) / 60) * 30, max(60, length)
    return Break(length=length, window=Window(max(middle - half, 0), middle + half))


def _with_time(old: Break | None, text: str, units: Units) -> Break:
    if work := _AFTER_WORK.fullmatch(text.lower()):
        return Break(length=old.length if old else _USUAL_BREAK_MINUTES, after=read_hours(work[1], units))
    window = typed.read_window(text, units)
    return Break(length=old.length if old else min(_USUAL_BREAK_MINUTES, window.closes - window.opens), window=window)
