"""How a declared field is shown as text, and how typed text changes it. Tables and forms share this."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from gui.editors import names, typed
from tdvrp.display.region import WEEKDAYS
from tdvrp.display.units import Units
from tdvrp.errors import bad_input
from tdvrp.formats.weekdays import parse_days
from tdvrp.model import Plan, Problem
from tdvrp.model.fields import Field

_YES, _NO = ("yes", "y", "x", "1", "true"), ("", "no", "n", "0", "false")


def _rank(value: Any) -> Any:
    """Puts "Unit 9" before "Unit 10", and None last."""
    if isinstance(value, str):
        parts = re.split(r"([0-9]{1,18})", value.casefold())
        return [int(part) if place % 2 else part for place, part in enumerate(parts)]
    return sorted(value) if isinstance(value, frozenset) else (value is None, value)


class Scope(NamedTuple):
    """The day in which text is read, and the named units that are on show."""

    problem: Problem
    plan: Plan | None = None
    named_units: Sequence[str] = ()


@dataclass(frozen=True)
class Value:
    """A field, or one amount of it, as a cell or a box holds it.

    `field` says what is shown, and `attribute` where the record keeps it. `parse` gets the text and the old value.
    """

    key: str
    field: Field
    attribute: str
    title: str
    show: Callable[[Any], str]
    parse: Callable[[str, Any], Any]
    rank: Callable[[Any], Any] = _rank

    def text(self, record: Any) -> str:
        return self.show(getattr(record, self.attribute))

    def read(self, record: Any, text: str) -> Any:
        """Raises InputError for text that will not do."""
        return replace(record, **{self.attribute: self.parse(text, getattr(record, self.attribute))})

    def order(self, record: Any) -> Any:
        return self.rank(getattr(record, self.attribute))


def values_of(field: Field, scope: Scope) -> list[Value]:
    """One for each amount of goods, and otherwise one."""
    if field.kind == "load":
        return [_amount(field, place, Units.of(scope.problem)) for place in range(len(field.parts))]
    if field.kind == "counts":
        return [count_value(field, unit) for unit in scope.named_units]
    return [value_of(field, scope)]


def value_of(field: Field, scope: Scope, *, bare: bool = False) -> Value:
    """A `bare` duration is a number of minutes, with the unit in its title."""
    units = Units.of(scope.problem)
    show, read = _codec(field, scope, units)
    unit = {"number": field.unit, "duration": "min" if bare else ""}.get(field.kind, "")
    title = f"{field.label}, %" if field.kind == "share" else _with_unit(field.label, unit, units)
    hides_zero = bool(field.blank) or not field.is_usual

    def shown(value: Any) -> str:
        if value is None or (hides_zero and not value and field.default is not None):
            return ""
        return typed.number_text(value) if bare and field.kind == "duration" else show(value)

    def parse(text: str, _old: Any) -> Any:
        return field.default if not field.default and text.lower() in ("", field.blank) else read(text)

    return Value(field.key, field, field.key, title, shown, parse)


def count_key(attribute: str, unit: str) -> str:
    return f"{attribute}:{unit}"


def count_value(field: Field, unit: str) -> Value:
    """The amount in a named unit."""
    return Value(
        count_key(field.key, unit),
        replace(field, kind="number"),
        field.key,
        f"{field.label} {unit}" if field.label else unit.capitalize(),
        lambda counts: typed.number_text(counts.get(unit)),
        lambda text, counts: typed.with_count(counts, unit, text),
        lambda counts: counts.get(unit, 0.0),
    )


def _amount(field: Field, place: int, units: Units) -> Value:
    """The weight or the volume. One that is left out is nothing, or no limit."""
    part, missing = field.parts[place], math.inf if field.blank == "no limit" else 0.0

    def padded(amounts: Sequence[float]) -> list[float]:
        return [*amounts, missing, missing][:2]

    def show(amounts: Sequence[float]) -> str:
        amount = padded(amounts)[place]
        return "" if amount == missing and place >= len(field.default) else typed.number_text(amount)

    def parse(text: str, old: Sequence[float]) -> tuple[float, ...]:
        amounts = padded(old)
        amounts[place] = typed.read_number(text, part.unit) if text else missing
        while amounts and amounts[-1] == missing:
            amounts.pop()
        return tuple(amounts)

    key = "weight" if field.is_usual and not place else part.key
    title = _with_unit(part.label, part.unit, units)
    return Value(key, part, field.key, title, show, parse, lambda amounts: padded(amounts)[place])


def _codec(field: Field, scope: Scope, units: Units) -> tuple[Callable[[Any], str], Callable[[str], Any]]:
    """How a value of the field's kind is written and read."""
    problem = scope.problem
    match field.kind:
        case "flag":
            return lambda flag: "yes" if flag else "", _read_flag
        case "whole":
            return typed.number_text, typed.read_whole
        case "number" | "degrees":
            return typed.number_text, lambda text: typed.read_number(text or "0", field.unit)
        case "share":
            return typed.percent_text, typed.read_speed
        case "duration":
            read = read_hours if field.unit == "h" else typed.read_duration
            return lambda length: typed.duration_text(length, units), lambda text: read(text or "0", units)
        case "time":
            return lambda time: typed.time_text(time, units), lambda text: typed.read_time(text, units)
        case "window":
            return lambda window: typed.windows_text([window], units), lambda text: typed.read_window(text, units)
        case "windows":
            return lambda windows: typed.windows_text(windows, units), lambda text: typed.read_windows(text, units)
        case "position":
            on_earth = problem.geographic
            return lambda point: typed.position_text(point, on_earth), lambda text: typed.read_position(text, on_earth)
        case "date":
            return typed.date_text, typed.read_date
        case "weekdays":
            return lambda days: ", ".join(WEEKDAYS[day][:3] for day in sorted(days)), parse_days
        case "features":
            return typed.features_text, typed.read_features
        case "van":
            return str, lambda text: names.read_van(text, problem, scope.plan)
        case "vans":
            return typed.features_text, lambda text: frozenset(names.read_vans(text, problem, scope.plan))
        case "depots":
            return lambda ids: names.depots_text(ids, problem), lambda text: names.read_depots(text, problem)
        case "text" | "choice" | "depot":
            return str, str
    raise TypeError(f"{field.key} is of the kind {field.kind}, which needs controls of its own.")


def read_hours(text: str, units: Units) -> float:
    """Nobody means nine minutes of work by "9"."""
    length = typed.read_duration(text, units)
    return length * 60 if units.real and length <= 24 and text.replace(",", "").replace(".", "").isdigit() else length


def _read_flag(text: str) -> bool:
    if text.lower() not in (*_YES, *_NO):
        raise bad_input(f'"{text}" is neither yes nor no.', 'Type "yes" or "no".')
    return text.lower() in _YES


def _with_unit(label: str, unit: str, units: Units) -> str:
    return f"{label}, {unit}" if unit and units.real else label
