"""The prices of strains and absences. They follow the search, so that it keeps crossing the border of the rules."""

from __future__ import annotations

from tdvrp.solver.kernels.compiler import kernel, leaf
from tdvrp.solver.kernels.records import Day, Work


@leaf
def price_of_absence(day: Day, work: Work, stop: int) -> float:
    """A stop pays more the longer it has been out, so the hard ones get in first."""
    return work.state.absence_price * work.failures[stop] / day.tuning.first_failures


@leaf
def _steered(day: Day, work: Work, price: float, payers: int, unit: float) -> float:
    """A little higher while more routes or stops pay it than are wanted, and lower while fewer do."""
    if not price:
        return 0.0
    wanted, tuning = work.state.wanted_strains, day.tuning
    surplus = min((payers - wanted) / (wanted + 0.5), 1.0)
    steered = price * (1 + tuning.price_change * surplus / work.state.member_count)
    return min(max(steered, tuning.least_price * unit), tuning.highest_price * unit)


@kernel
def steer_prices(day: Day, work: Work) -> None:
    state, rules = work.state, day.rules
    state.overload_price = _steered(day, work, state.overload_price, state.overloaded_count, rules.overload_unit)
    state.overtime_price = _steered(day, work, state.overtime_price, state.overtime_count, rules.overtime_unit)
    if not state.counts_absences:
        state.absence_price = _steered(day, work, state.absence_price, state.absent_count, rules.absence_unit)
