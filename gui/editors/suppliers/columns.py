"""The supplier table's columns: one for each declared field that a sheet can give."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter

from gui.editors import typed
from gui.editors.suppliers.column import Column
from gui.editors.values import Scope, Value, count_key, value_of, values_of
from tdvrp.model import Plan, Problem, Supplier
from tdvrp.model.fields import Field, fields_of

# The first three fit a narrow pane. Any other column joins the group that stands here in brackets.
_ORDER = (
    "name", "hours", "weight", "deliver", "(counts)", "deliver_volume", "service", "(rules)", "skipped", "volume",
    "needs", "priority", "(position)", "id", "(details)",
)  # fmt: skip
# Widths, by a column's key or else by its kind.
_LETTERS = {
    "name": 20, "id": 8, "address": 28, "notes": 32,
    "text": 16, "flag": 5, "time": 9, "features": 12, "van": 12, "vans": 12,
}  # fmt: skip
_NUMBERS = ("whole", "number", "duration")


def columns_of(problem: Problem, plan: Plan | None, named_units: Sequence[str]) -> tuple[Column, ...]:
    """The optional ones included."""
    scope = Scope(problem, plan, named_units)
    fields = [field for field in fields_of(Supplier).values() if field.columns]
    counts = {count_key(field.key, unit): place for place, unit in enumerate(named_units) for field in fields}

    def place(field: Field, column: Column) -> tuple[int, int]:
        group = field.kind if field.kind in ("counts", "position") else "details" if field.travels else "rules"
        return _ORDER.index(column.key if column.key in _ORDER else f"({group})"), counts.get(column.key, 0)

    placed = [(place(field, column), column) for field in fields for column in _columns(field, scope)]
    return tuple(column for _, column in sorted(placed, key=lambda pair: pair[0]))


def _columns(field: Field, scope: Scope) -> list[Column]:
    if field.kind == "position":
        axes = {"y": "Latitude", "x": "Longitude"} if scope.problem.geographic else {"x": "X", "y": "Y"}
        return [_coordinate(axis, title) for axis, title in axes.items()]
    values = [value_of(field, scope, bare=True)] if field.kind == "duration" else values_of(field, scope)
    return [_adapted(_column(field, value), value) for value in values]


def _column(field: Field, value: Value) -> Column:
    is_number = value.field.kind in _NUMBERS

    def is_used_by(suppliers: Sequence[Supplier]) -> bool:
        held = map(attrgetter(field.key), suppliers)
        return any(map(value.show, held if field.default is None else filter(None, held)))

    return Column(
        value.key,
        value.title,
        value.field.noun,
        value.text,
        value.read,
        value.order,
        _LETTERS.get(value.key) or _LETTERS.get(value.field.kind, 8 if is_number else 14),
        is_number=is_number,
        affects_routes=not field.travels,
        is_optional=not field.is_usual,
        hint=value.field.hint,
        is_used_by=is_used_by,
    )


def _adapted(column: Column, value: Value) -> Column:
    """Where the table does more than the declaration says."""

    def read_skip(supplier: Supplier, text: str) -> Supplier:
        supplier = value.read(supplier, "yes" if text.lower() == "skip" else text)
        return supplier if supplier.skipped else replace(supplier, fault="")

    match column.key:
        case "name":
            return replace(column, order=lambda supplier: value.rank(supplier.label))
        case "windows":
            return replace(column, key="hours")
        case "skipped":
            return replace(column, read=read_skip)
        case "id":
            return replace(column, affects_routes=False)  # the plan follows it
    return column


def _coordinate(axis: str, title: str) -> Column:
    def text(supplier: Supplier) -> str:
        return typed.number_text(getattr(supplier.position, axis, None))

    def order(supplier: Supplier) -> float:
        return getattr(supplier.position, axis, -math.inf)

    return Column(axis, title, "position", text, None, order, 11, is_number=True)
