"""The columns of rules that most days do without. Each shows when the day uses it, or the user asks for it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from gui.editors import typed
from gui.editors.suppliers.column import Column, number_column
from tdvrp.display.region import WEEKDAYS
from tdvrp.display.units import Units
from tdvrp.errors import bad_input
from tdvrp.formats.weekdays import parse_days
from tdvrp.model import Plan, Problem, Supplier

_MOST_NAMES_TOLD = 6


def unit_key(unit: str, field: str = "counts") -> str:
    return f"{field}:{unit}"


def load_columns(units: Units, named_units: Iterable[str]) -> list[Column]:
    """Deliveries, and both directions in each named unit."""

    def delivery(key: str, title: str, part: int, unit: str) -> Column:
        def read(one: Supplier, text: str) -> Supplier:
            amounts = [*one.deliver, 0.0, 0.0][:2]
            amounts[part] = typed.read_number(text or "0", unit)
            while amounts and not amounts[-1]:
                amounts.pop()
            return replace(one, deliver=tuple(amounts))

        title += f", {unit}" * units.real
        return number_column(key, title, "delivery", lambda one: (*one.deliver, 0, 0)[part] or None, read)

    def counted(unit: str, field: str, title: str, what: str) -> Column:
        return number_column(
            unit_key(unit, field),
            title,
            what,
            lambda one: getattr(one, field).get(unit),
            lambda one, text: _with(one, field, typed.with_count(getattr(one, field), unit, text)),
        )

    brought = "Brought from the depot to this stop: returns, empty crates."
    columns = [_rare(delivery("deliver", "Deliver", 0, "kg"), brought)]
    for unit in named_units:
        collected = f"Collected here. Set how many {unit} a van holds under Fleet > More."
        columns.append(_rare(counted(unit, "counts", unit.capitalize(), "load"), collected))
        columns.append(_rare(counted(unit, "deliver_counts", f"Deliver {unit}", "delivery"), brought))
    return [*columns, _rare(delivery("deliver_volume", "Deliver", 1, "m³"), brought)]


def time_columns(units: Units) -> list[Column]:
    def moment(key: str, title: str, what: str) -> Column:
        return Column(
            key,
            title,
            what,
            lambda one: "" if (time := getattr(one, key)) is None else typed.time_text(time, units),
            lambda one, text: _with(one, key, typed.read_time(text, units) if text else None),
            lambda one: (getattr(one, key) is None, getattr(one, key) or 0),
            9,
        )

    def length(key: str, title: str, what: str) -> Column:
        return number_column(
            key,
            title + ", min" * units.real,
            what,
            lambda one: getattr(one, key) or None,
            lambda one, text: _with(one, key, typed.read_duration(text or "0", units)),
        )

    return [
        _rare(moment("due_at_depot", "Due at depot", "the cut-off"), "The cut-off: the goods reach a depot by then."),
        _rare(
            moment("ready_at_depot", "Ready at depot", "the release time"),
            "The trip that delivers here cannot leave the depot earlier.",
        ),
        _rare(length("setup", "Set-up", "set-up time"), "Parking and reporting in, once for all orders at one gate."),
        _rare(
            length("grace", "Grace", "the grace period"),
            "Loading may start this much after closing, at the price of a late minute in Settings.",
        ),
    ]


def tie_columns(problem: Problem, plan: Plan | None) -> list[Column]:
    """The vans that may or should call, and the weekdays."""

    def is_known(name: str) -> bool:
        last = name.rpartition(" ")[2]
        number = int(last) if last.isascii() and last.isdigit() and len(last) < 9 and int(last) else 1
        drivers = {route.driver.casefold() for route in plan.routes if route.driver} if plan else set()
        vans = (van.answers_to(name, min(number, van.count or number)) for van in problem.fleet)
        return name.casefold() in drivers or any(vans)

    def read_names(text: str) -> list[str]:
        names = typed.split_names(text, is_known)
        if unknown := next((name for name in names if not is_known(name)), None):
            known = [van.driver or van.label(1) for van in problem.fleet[:_MOST_NAMES_TOLD]]
            raise bad_input(f'The fleet has no van or driver "{unknown}".', f"Type one such as {', '.join(known)}.")
        return names

    def read_usual(one: Supplier, text: str) -> Supplier:
        if len(names := read_names(text)) > 1:
            raise bad_input("A supplier has one usual van.", "Give one name.")
        return replace(one, usual_vehicle="".join(names))

    only = Column(
        "only_vehicles",
        "Only van",
        "the vans that may call",
        lambda one: ", ".join(sorted(one.only_vehicles)),
        lambda one, text: replace(one, only_vehicles=frozenset(read_names(text))),
        lambda one: sorted(one.only_vehicles),
        12,
    )
    usual = Column(
        "usual_vehicle",
        "Usual van",
        "the usual van",
        lambda one: one.usual_vehicle,
        read_usual,
        lambda one: one.usual_vehicle.casefold(),
        12,
    )
    days = Column(
        "days",
        "Weekdays",
        "weekdays",
        lambda one: ", ".join(WEEKDAYS[day][:3] for day in sorted(one.days)),
        lambda one, text: replace(one, days=parse_days(text)),
        lambda one: sorted(one.days),
        14,
    )
    return [
        _rare(only, "The vans or drivers that may call here, with commas between them."),
        _rare(usual, "The van or driver that should call here, where that costs little."),
        _rare(days, "The days on which the row applies, such as Mon-Fri. The day's date is under Fleet."),
    ]


def _rare(column: Column, hint: str) -> Column:
    return replace(column, is_optional=True, hint=hint)


def _with(supplier: Supplier, field: str, value: Any) -> Supplier:
    return replace(supplier, **{field: value})
