"""What it costs to give drivers working days of like length."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from tdvrp.analysis.price import describe_extra
from tdvrp.analysis.series import SearchSeries
from tdvrp.display.message import Message
from tdvrp.display.units import Units
from tdvrp.model import Plan, Problem, SearchSettings
from tdvrp.schedule import Schedule, evaluate


def price_of_balance(
    problem: Problem,
    settings: SearchSettings,
    *,
    start: Plan | None = None,
    on_progress: Callable[[float], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> str:
    """Plans with the day's balance, or the fullest if it has none, and without, and says the difference."""
    series = SearchSeries(settings, 2, on_progress, should_stop, start)
    days = replace(problem, balance=0.0), replace(problem, balance=problem.balance or 1.0)
    plain, balanced = (evaluate(day, series.plan(day)) for day in days)
    return describe_balance(balanced, plain, Units.of(problem))


def describe_balance(balanced: Schedule, plain: Schedule, units: Units) -> str:
    if max(balanced.vehicles, plain.vehicles) < 2:
        return str(Message("price:nothing_to_balance"))
    even, uneven = day_lengths(balanced, units), day_lengths(plain, units)
    return str(Message("price:balance", balanced=even, plain=uneven, price=describe_extra(balanced, plain)))


def day_lengths(schedule: Schedule, units: Units) -> str:
    """The shortest and the longest working day."""
    lengths = [route.duration for route in schedule.routes if route.is_used] or [0.0]
    shortest, longest = units.duration(min(lengths)), units.duration(max(lengths))
    return shortest if shortest == longest else str(Message("price:day_lengths", shortest=shortest, longest=longest))
