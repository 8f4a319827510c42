"""The safety margin: a plan is made for a harder day than the one expected."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from tdvrp.model.basics import Window
from tdvrp.model.fleet import VehicleType
from tdvrp.model.places import Supplier
from tdvrp.model.problem import Problem

# Wide enough that the vans of the sample days are on time on 9 days in 10.
RECOMMENDED_SAFETY = 1.0
# Both at the widest margin. On town days spare minutes prevent the most lateness for their cost, and longer loading
# the least; slower driving makes the margin grow with the length of a route.
_EXTRA_DRIVING = 0.1
_SPARE_MINUTES = 26.0
# A benchmark file has no minutes, so its horizon stands for a working day of this many.
_WORKING_DAY = 14 * 60.0


def cautious(problem: Problem, known: Mapping[str, Supplier] | None = None) -> Problem:
    """The harder day. Whatever keeps its rules, leaving at the same time, keeps those of `problem` too.

    `known` holds any of its suppliers that are worked out already, by id.
    """
    minute = 1.0 if problem.real_units else max(problem.horizon.closes - problem.horizon.opens, 0.0) / _WORKING_DAY
    spare = problem.safety * _SPARE_MINUTES * minute
    fleet = tuple(_slower(problem, vehicle, spare) for vehicle in problem.fleet)
    known = known or {}
    suppliers = tuple(known.get(one.id) or _closing_early(problem, one, spare) for one in problem.suppliers)
    return replace(problem, suppliers=suppliers, fleet=fleet, safety=0.0)


def yielding(problem: Problem, *, is_slower: bool) -> Problem:
    """A day on which the margin before each supplier's last closing is grace, so that it can be used at a price.

    If it `is_slower`, all else is as on the harder day. If not, it allows just what `problem` allows.
    """
    harder = cautious(problem)
    suppliers = []
    for real, early in zip(problem.suppliers, harder.suppliers, strict=True):
        supplier = early if is_slower else real
        if hours := problem.opening_hours(real):
            windows = (*(early.windows if is_slower else hours)[:-1], early.windows[-1])
            supplier = replace(supplier, windows=windows, grace=real.grace + hours[-1].closes - windows[-1].closes)
        suppliers.append(supplier)
    return replace(harder if is_slower else problem, suppliers=tuple(suppliers), safety=0.0)


def _slower(problem: Problem, vehicle: VehicleType, spare: float) -> VehicleType:
    """Drives slower, and is back before the end of its shift by up to a tenth of it."""
    opens, closes = problem.working_hours(vehicle)
    shift = Window(opens, closes - min(spare, (closes - opens) / 10)) if opens < closes else vehicle.shift
    return replace(vehicle, speed_factor=vehicle.speed_factor / (1 + problem.safety * _EXTRA_DRIVING), shift=shift)


def _closing_early(problem: Problem, supplier: Supplier, spare: float) -> Supplier:
    """Closes early, but keeps at least half of the time in which loading could start. A cut-off comes early too."""
    needed = supplier.service if problem.finish_by_closing else 0.0
    windows = tuple(
        Window(opens, closes - min(spare, max(closes - opens - needed, 0.0) / 2))
        for opens, closes in problem.opening_hours(supplier)
    )
    if supplier.due_at_depot is None:
        return replace(supplier, windows=windows)
    due = problem.trip_hours(supplier).closes
    return replace(supplier, windows=windows, due_at_depot=due - min(spare, max(due - problem.horizon.opens, 0.0) / 2))
