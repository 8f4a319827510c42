"""Results in words and rows, the same in the window and on the command line."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from tdvrp.display.message import Message, sentences
from tdvrp.display.region import region
from tdvrp.display.units import Units, fixed
from tdvrp.model import Window

if TYPE_CHECKING:
    from tdvrp.analysis.compare import Comparison, DrivenPlan
    from tdvrp.analysis.learn import LearntCurve
    from tdvrp.analysis.margin import MarginTrial
    from tdvrp.analysis.risk import Risk
    from tdvrp.schedule import Schedule

PLAN_TITLES = {"with_traffic": "With traffic", "average_speed": "At average speed", "free_flow": "For empty roads"}
ROUTE_RISK_HEADINGS = ("Route", "Leaves", "On time", "Late stops")
MARGIN_HEADINGS = ("Margin", "Late stops", "At risk", "Vans", "Extra cost")
PERIOD_HEADINGS = ("Period", "Speed", "Give or take", "Trips")


def compared_plans(comparison: Comparison) -> dict[str, DrivenPlan]:
    return {title: getattr(comparison, name) for name, title in PLAN_TITLES.items()}


def comparison_figures(comparison: Comparison, units: Units) -> dict[str, list[str]]:
    """Each figure of the three plans. Rare troubles are listed only if one of the plans has them."""
    plans = compared_plans(comparison).values()
    figures = {
        "Missed windows": [fixed(plan.missed_windows) for plan in plans],
        "Late by": [units.duration(plan.minutes_late) for plan in plans],
        "Hours" if units.real else "Duration": [units.duration(plan.schedule.duration) for plan in plans],
        "Distance": [units.distance(plan.schedule.distance) for plan in plans],
        "Vans": [fixed(plan.schedule.vehicles) for plan in plans],
        "Cost": [units.cost(plan.schedule.cost) for plan in plans],
    }
    troubles = {
        "Missed cut-offs": [plan.missed_cut_offs for plan in plans],
        "Broken shifts": [plan.broken_shifts for plan in plans],
        "Left out": [len(plan.schedule.unassigned) for plan in plans],
    }
    return figures | {title: [fixed(count) for count in counts] for title, counts in troubles.items() if any(counts)}


def describe_comparison(comparison: Comparison) -> str:
    ours, average, free = compared_plans(comparison).values()
    if ours is average is free:
        return str(Message("compare:no_traffic"))
    is_uneven = len({len(plan.schedule.unassigned) for plan in (ours, average, free)}) > 1
    return sentences(
        Message("compare:missed", count=free.missed_windows, average=average.missed_windows, ours=ours.missed_windows),
        Message("compare:uneven") if is_uneven else None,
    )


def describe_risk(risk: Risk, units: Units) -> str:
    stops, minutes = Message("count:stops", count=len(risk.late_chance)), risk.expected_minutes_late
    return str(Message("risk:expected", units, late=risk.expected_late_stops, stops=stops, minutes=minutes))


def on_time_share(late_chance: float) -> str:
    """Rounded down, so that a van at risk never reads 90%."""
    return f"{math.floor(100 * (1 - late_chance) + 1e-9)}% of days"


def route_risk_rows(risk: Risk, schedule: Schedule, units: Units) -> dict[int, tuple[str, ...]]:
    """By each route's place in the plan. A route is on time on the days when it misses nothing."""
    return {
        index: (
            route.label,
            units.time(route.depart),
            on_time_share(chance),
            fixed(sum(risk.late_chance[stop.id] for stop in route.stops), 2),
        )
        for index, (route, chance) in enumerate(zip(schedule.routes, risk.route_chance, strict=True))
        if route.stops
    }


def margin_rows(trials: Sequence[MarginTrial]) -> list[tuple[str, ...]]:
    """The first trial is the one without a margin."""
    return [
        (
            f"{trial.safety:.0%}",
            fixed(trial.expected_late_stops, 1),
            fixed(trial.vans_at_risk),
            fixed(trial.schedule.vehicles),
            f"{trial.extra_cost(trials[0]):+.1%}".replace(".", region().decimal_mark) if trial.safety else "",
        )
        for trial in trials
    ]


def period_rows(curve: LearntCurve) -> list[tuple[str, str, str, str]]:
    return [
        (
            Units().window(Window(period.start, period.end)),
            "too little data" if period.factor is None else f"{period.factor:.0%}",
            "" if period.margin is None else f"{max(period.margin, 0.01):.0%}",
            fixed(period.trips),
        )
        for period in curve.periods
    ]


def describe_fit(curve: LearntCurve) -> str:
    tested = Message("learn:untested")
    if curve.error is not None and curve.flat_error is not None:
        tested = Message("learn:error", error=100 * curve.error, flat_error=100 * curve.flat_error)
    return sentences(
        Message("learn:outliers", trips=Message("count:trips", count=curve.trips), outliers=curve.outliers),
        tested,
        Message("learn:thin_periods") if any(period.factor is None for period in curve.periods) else None,
    )
