"""The rules that the `paper` and `exact` algorithms support. A day that uses any other is refused."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import MISSING, fields
from typing import Any

from tdvrp.errors import Fault
from tdvrp.model import Problem, Supplier, VehicleType
from tdvrp.model.fields import fields_of

# The rules that both algorithms honour. Any other field is refused, unless it only travels.
_SUPPORTED = {
    Problem: "name date depot suppliers fleet traffic roads objective geographic real_units finish_by_closing"
    " late_price loyalty",
    Supplier: "id position load windows service needs priority skipped days",
    VehicleType: "count capacity shift fixed_cost distance_cost hourly_cost speed_factor features available"
    " unload_time",
}
# A rule and how to do without it, where a field's own noun and "Remove it" would not do.
_WORDS = {
    "safety": ("a safety margin", "Set the margin to none"),
    "other_depots": ("further depots or homes", "Keep one depot"),
    "under_way": ("a day under way", "Plan it from the morning"),
    "trips": ("second trips", "Allow one trip"),
    "deliver": ("deliveries", "Remove them"),
    "deliver_counts": ("deliveries", "Remove them"),
    "counts": ("loads in named units", "Remove them"),
    "max_counts": ("a capacity in named units", "Remove that limit"),
    "setup": ("the set-up time", "Add it to the loading time"),
}


def available_types(problem: Problem) -> list[VehicleType]:
    return [vehicle for vehicle in problem.fleet if vehicle.count_today != 0]


def refusal(algorithm: str, rule: str, remedy: str) -> Fault:
    return Fault(
        cause=f"The {algorithm} algorithm does not cover {rule}.", remedy=f"{remedy}, or use the memetic algorithm."
    )


def uncovered_rules(problem: Problem, algorithm: str) -> Iterator[Fault]:
    """One fault for each unsupported rule in use, naming the first vehicle or supplier that uses it."""
    suppliers = [supplier for supplier in problem.suppliers if problem.is_active(supplier)]
    yield from _uncovered_fields(VehicleType, available_types(problem), algorithm)
    yield from _uncovered_fields(Supplier, suppliers, algorithm)
    for field in sorted(fields(Problem), key=lambda field: field.name):
        default = field.default if field.default_factory is MISSING else field.default_factory()
        if field.name not in _SUPPORTED[Problem].split() and getattr(problem, field.name) != default:
            unnamed = f'"{field.name.replace("_", " ")}"', "Remove that rule"
            yield refusal(algorithm, *_WORDS.get(field.name, unnamed))


def _uncovered_fields(record_type: type, records: Sequence[Any], algorithm: str) -> Iterator[Fault]:
    for key, field in sorted(fields_of(record_type).items()):
        if field.travels or key in _SUPPORTED[record_type].split():
            continue
        if user := next(filter(field.is_used_by, records), None):
            rule, remedy = _WORDS.get(key, (f"the {field.noun}", "Remove it"))
            yield refusal(algorithm, f"{rule} of {user.name or user.id}", remedy)
