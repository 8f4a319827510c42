"""How each field of a vehicle is shown, and how typed text changes it."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from gui.editors import typed
from tdvrp.display.units import Units
from tdvrp.errors import bad_input
from tdvrp.model import Break, Problem, VehicleType, Window

_USUAL_BREAK_MINUTES = 30.0
_AFTER_WORK = re.compile(r"(?:after|within)? ?(\d[\d.,]*(?: ?(?:h|hours?|min)(?: ?\d+(?: ?min)?)?)?)(?: of work)?")


class Value(NamedTuple):
    """`what` completes "change vehicle ...", and `blank` says what an empty field means."""

    what: str
    text: Callable[[VehicleType], str]
    read: Callable[[VehicleType, str], VehicleType]
    blank: str = ""


def values_of(problem: Problem) -> dict[str, Value]:
    units = Units.of(problem)
    scale = units.distance_scale

    def plain(key: str, what: str, show: Callable[[Any], str], read: Callable[[str], Any], blank: str = "") -> Value:
        """A field with words for `blank` holds None when it is empty."""

        def change(van: VehicleType, text: str) -> VehicleType:
            changes: dict[str, Any] = {key: None if blank and text.lower() in ("", blank) else read(text)}
            return replace(van, **changes)

        return Value(what, lambda van: "" if (value := getattr(van, key)) is None else show(value), change, blank)

    def cost(key: str, per: float = 1.0) -> Value:
        return plain(
            key,
            "cost",
            lambda cost: typed.number_text(cost * per, 4),
            lambda text: typed.read_number(text or "0") / per,
        )

    def duration(minutes: float) -> str:
        return typed.duration_text(minutes, units)

    return {
        "count": plain("count", "number", typed.number_text, typed.read_whole, "as needed"),
        "trips": plain("trips", "trips", typed.number_text, typed.read_whole, "any"),
        "weight": _capacity(0, "kg"),
        "volume": _capacity(1, "m³"),
        "shift": plain(
            "shift",
            "shift",
            lambda shift: typed.windows_text([shift], units),
            lambda text: typed.read_window(text, units),
            "depot hours",
        ),
        "longest_shift": plain(
            "longest_shift", "longest shift", duration, lambda text: _read_hours(text, units), "no limit"
        ),
        "break_length": Value(
            "break",
            lambda van: duration(van.driver_break.length) if van.driver_break else "",
            lambda van, text: _with_break_length(van, text, problem),
            "none",
        ),
        "break_hours": Value(
            "break", lambda van: _break_time(van, units), lambda van, text: _with_break_time(van, text, units)
        ),
        "features": plain("features", "features", typed.features_text, typed.read_features)._replace(
            blank="such as tail lift, chilled"
        ),
        "distance_cost": cost("distance_cost", scale),
        "hourly_cost": cost("hourly_cost"),
        "fixed_cost": cost("fixed_cost"),
        "speed_factor": plain("speed_factor", "speed", typed.percent_text, typed.read_speed),
        "unload_time": plain(
            "unload_time", "unloading time", duration, lambda text: typed.read_duration(text or "0", units)
        ),
        "unload_at": plain(
            "unload_at",
            "unloading depots",
            lambda ids: ", ".join(depot.label for depot in problem.depots if depot.id in ids),
            lambda text: _read_depots(text, problem),
        )._replace(blank="any depot"),
        "max_stops": plain("max_stops", "most stops", typed.number_text, typed.read_whole, "no limit"),
        "max_distance": plain(
            "max_distance",
            "longest distance",
            lambda km: typed.number_text(km / scale, 2),
            lambda text: typed.read_number(text, units.distance(0).rpartition(" ")[2] * units.real) * scale,
            "no limit",
        ),
    }


def count_limit(unit: str) -> Value:
    """The capacity in a named unit."""

    def read(van: VehicleType, text: str) -> VehicleType:
        return replace(van, max_counts=typed.with_count(van.max_counts, unit, text))

    return Value("capacity", lambda van: typed.number_text(van.max_counts.get(unit)), read, "no limit")


def _capacity(part: int, unit: str) -> Value:
    def read(van: VehicleType, text: str) -> VehicleType:
        capacity = [van.max_weight, van.max_volume]
        capacity[part] = typed.read_number(text, unit) if text else math.inf
        while capacity and capacity[-1] == math.inf:
            capacity.pop()
        return replace(van, capacity=tuple(capacity))

    return Value("capacity", lambda van: typed.number_text((van.max_weight, van.max_volume)[part]), read, "no limit")


def _read_hours(text: str, units: Units) -> float:
    """Nobody means nine minutes of work by "9"."""
    length = typed.read_duration(text, units)
    return length * 60 if units.real and length <= 24 and text.replace(",", "").replace(".", "").isdigit() else length


def _break_time(van: VehicleType, units: Units) -> str:
    if (rest := van.driver_break) is None:
        return ""
    if rest.after is None:
        return typed.windows_text([rest.window], units)
    return f"after {typed.duration_text(rest.after, units)}"


def _with_break_length(van: VehicleType, text: str, problem: Problem) -> VehicleType:
    length = 0 if text.lower() in ("", "none") else typed.read_duration(text, Units.of(problem))
    if not length:
        return replace(van, driver_break=None)
    if van.driver_break:
        return replace(van, driver_break=replace(van.driver_break, length=length))
    middle, half = round(sum(problem.working_hours(van)) / 60) * 30, max(60, length)
    return replace(van, driver_break=Break(length=length, window=Window(max(middle - half, 0), middle + half)))


def _with_break_time(van: VehicleType, text: str, units: Units) -> VehicleType:
    if not text:
        return replace(van, driver_break=None)
    rest = van.driver_break
    if work := _AFTER_WORK.fullmatch(text.lower()):
        rest = Break(length=rest.length if rest else _USUAL_BREAK_MINUTES, after=_read_hours(work[1], units))
    else:
        window = typed.read_window(text, units)
        length = rest.length if rest else min(_USUAL_BREAK_MINUTES, window.closes - window.opens)
        rest = Break(length=length, window=window)
    return replace(van, driver_break=rest)


def _read_depots(text: str, problem: Problem) -> frozenset[str]:
    if text.lower() in ("any", "any depot"):
        return frozenset()
    depots = [depot for depot in problem.depots if not depot.is_home]
    ids = {name.casefold(): depot.id for depot in depots for name in (depot.id, depot.label)}
    names = typed.split_names(text, lambda name: name.casefold() in ids)
    if unknown := next((name for name in names if name.casefold() not in ids), None):
        raise bad_input(f'There is no depot "{unknown}".', f"Choose from {', '.join(one.label for one in depots)}.")
    return frozenset(ids[name.casefold()] for name in names)
