"""Rounding each leg of a benchmark instance, as its published values do."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Literal

import numpy as np

from tdvrp.model import LegTable, Problem
from tdvrp.model.basics import require

Rounding = Literal["none", "integer", "tenths-down", "thousandths"]
_RULES: dict[str, Callable[[np.ndarray], np.ndarray]] = {
    "integer": lambda lengths: np.floor(lengths + 0.5),
    # The small addition keeps a length that is already in tenths, such as 2.3, from losing one.
    "tenths-down": lambda lengths: np.floor(10 * lengths + 1e-9) / 10,
    "thousandths": lambda lengths: np.round(lengths, 3),
}


def with_rounded_legs(problem: Problem, rounding: Rounding) -> Problem:
    """The day with a table of rounded lengths. Driving times follow them."""
    if rounding == "none":
        return problem
    require(rounding in _RULES, f'"{rounding}" is no way of rounding.', f"Use none, {', '.join(_RULES)}.")
    table = problem.roads.table
    is_instance = not problem.real_units and not problem.geographic and (table is None or table.kind == "instance")
    require(is_instance, "Only the legs of a benchmark instance can be rounded.", "Leave out --round.")
    table = table or _straight_lines(problem)
    table = replace(table, distance=_RULES[rounding](table.distance))
    return replace(problem, roads=replace(problem.roads, table=table))


def _straight_lines(problem: Problem) -> LegTable:
    positions = tuple(place.position for place in problem.places)
    require(all(positions), "A place has no position, so its legs cannot be rounded.", "Leave out --round.")
    x, y = np.array(positions).T
    return LegTable(
        kind="instance",
        source=problem.name,
        ids=tuple(place.id for place in problem.places[1:]),
        positions=positions,
        distance=np.hypot(x[:, None] - x, y[:, None] - y) * problem.roads.detour,
    )
