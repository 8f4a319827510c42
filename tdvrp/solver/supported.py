"""The rules that the `paper` and `exact` algorithms support. A day that uses any other is refused."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import MISSING, fields
from typing import Any

from tdvrp.errors import Fault
from tdvrp.model import Problem, Supplier, VehicleType

# The fields of the model that both algorithms honour, or that do not bear on a plan. A new field is refused until it
# is listed here.
_SUPPORTED = {
    Problem: "name date depot suppliers fleet traffic roads objective geographic real_units finish_by_closing"
    " late_price loyalty",
    Supplier: "id name position load windows service needs priority skipped address contact phone notes days fault",
    VehicleType: "name count capacity shift fixed_cost distance_cost hourly_cost speed_factor features driver"
    " available unload_time",
}
# What people call a field, and how to do without it.
_WORDS = {
    "driver_break": ("the driver's break", "Remove the break"),
    "longest_shift": ("the longest shift", "Remove that limit"),
    "safety": ("a safety margin", "Set the margin to none"),
    "trips": ("second trips", "Allow one trip"),
    "other_depots": ("further depots or homes", "Keep one depot"),
    "under_way": ("a day under way", "Plan it from the morning"),
    "deliver": ("deliveries", "Remove them"),
    "deliver_counts": ("deliveries", "Remove them"),
    "counts": ("loads in named units", "Remove them"),
    "max_counts": ("a capacity in named units", "Remove that limit"),
    "due_at_depot": ("the cut-off", "Remove it"),
    "ready_at_depot": ("the release time", "Remove it"),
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
    groups: list[tuple[type, Sequence[Any]]] = [
        (VehicleType, available_types(problem)),
        (Supplier, suppliers),
        (Problem, [problem]),
    ]
    for kind, values in groups:
        for field in sorted(fields(kind), key=lambda field: field.name):
            if field.name in _SUPPORTED[kind].split():
                continue
            default = field.default if field.default_factory is MISSING else field.default_factory()
            for value in values:
                if _is_in_use(getattr(value, field.name), default):
                    rule, remedy = _WORDS.get(field.name, (f'"{field.name.replace("_", " ")}"', "Remove that rule"))
                    owner = "" if value is problem else f" of {value.name or value.id}"
                    yield refusal(algorithm, rule + owner, remedy)
                    break


def _is_in_use(value: object, default: object) -> bool:
    return any(value) if isinstance(value, tuple) and not default else value != default
