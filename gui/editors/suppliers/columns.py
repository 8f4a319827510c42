"""The supplier table's columns, in order."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from gui.editors import typed
from gui.editors.suppliers.column import Column, number_column
from gui.editors.suppliers.rule_columns import load_columns, tie_columns, time_columns
from tdvrp.display.units import Units
from tdvrp.errors import bad_input
from tdvrp.model import Plan, Problem, Supplier


def columns_of(problem: Problem, plan: Plan | None, named_units: Iterable[str]) -> tuple[Column, ...]:
    """The optional ones included. The first three fit a narrow pane."""
    units = Units.of(problem)
    weight, volume, minutes = (", kg", ", m³", ", min") if units.real else ("", "", "")
    coordinates = [("y", "Latitude"), ("x", "Longitude")] if problem.geographic else [("x", "X"), ("y", "Y")]
    return (
        _words("name", "Name", 20),
        Column(
            "hours",
            "Opening hours",
            "opening hours",
            lambda one: typed.windows_text(one.windows, units),
            lambda one, text: replace(one, windows=typed.read_windows(text, units)),
            lambda one: one.windows,
            14,
        ),
        number_column(
            "weight",
            f"Load{weight}",
            "load",
            lambda one: one.weight,
            lambda one, text: replace(one, load=(typed.read_number(text or "0", "kg"), *one.load[1:])),
        ),
        *load_columns(units, named_units),
        number_column(
            "service",
            f"Loading{minutes}",
            "loading time",
            lambda one: one.service,
            lambda one, text: replace(one, service=typed.read_duration(text or "0", units)),
        ),
        *time_columns(units),
        *tie_columns(problem, plan),
        Column("skipped", "Skip", "skipping", lambda one: "yes" * one.skipped, _read_skip, lambda one: one.skipped, 5),
        number_column(
            "volume",
            f"Volume{volume}",
            "volume",
            lambda one: one.volume if len(one.load) > 1 else None,
            lambda one, text: replace(one, load=(one.weight, typed.read_number(text, "m³")) if text else one.load[:1]),
        ),
        Column(
            "needs",
            "Needs",
            "needs",
            lambda one: typed.features_text(one.needs),
            lambda one, text: replace(one, needs=typed.read_features(text)),
            lambda one: sorted(one.needs),
            12,
        ),
        number_column(
            "priority",
            "Priority",
            "priority",
            lambda one: one.priority or None,
            lambda one, text: replace(one, priority=typed.read_whole(text or "0")),
        ),
        *(_coordinate(axis, title) for axis, title in coordinates),
        _words("id", "Id", 8),
        _words("address", "Address", 28),
        _words("contact", "Contact", 16),
        _words("phone", "Phone", 16),
        _words("notes", "Notes", 32),
    )


def _words(key: str, title: str, letters: int) -> Column:
    def read(supplier: Supplier, text: str) -> Supplier:
        change: dict[str, Any] = {key: text}
        return replace(supplier, **change)

    def order(supplier: Supplier) -> list[str | int]:
        """Puts "Unit 9" before "Unit 10"."""
        text = supplier.label if key == "name" else getattr(supplier, key)
        parts = re.split(r"([0-9]{1,18})", text.casefold())
        return [int(part) if place % 2 else part for place, part in enumerate(parts)]

    return Column(key, title, key, lambda one: getattr(one, key), read, order, letters, affects_routes=False)


def _coordinate(axis: str, title: str) -> Column:
    return number_column(axis, title, "position", lambda one: getattr(one.position, axis, None), None)


def _read_skip(supplier: Supplier, text: str) -> Supplier:
    if text.lower() in ("yes", "y", "x", "1", "true", "skip"):
        return replace(supplier, skipped=True)
    if text.lower() in ("", "no", "n", "0", "false"):
        return replace(supplier, skipped=False, fault="")
    raise bad_input(f'"{text}" is neither yes nor no.', 'Type "yes" to skip the supplier today.')
