"""Results in words and rows, the same in the window and on the command line."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING

from tdvrp.display.region import region
from tdvrp.display.units import Units, fixed, plural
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
        return "This day has no traffic, so the three plans are the same. Choose a traffic pattern to see its effect."
    is_uneven = len({len(plan.schedule.unassigned) for plan in (ours, average, free)}) > 1
    return (
        f"In real traffic, a plan made for empty roads misses {plural(free.missed_windows, 'window')}, one made at "
        f"the day's average speed misses {average.missed_windows or 'none'}, and one made with traffic misses "
        f"{ours.missed_windows or 'none'}. Costs include no charge for being late."
        + " The plans do not all serve the same number of suppliers."
        * is_uneven
    )


def describe_risk(risk: Risk, units: Units) -> str:
    return (
        f"Expect {fixed(risk.expected_late_stops, 1)} of {plural(len(risk.late_chance), 'stop')} to be late "
        f"on an average day, by {units.duration(risk.expected_minutes_late)} in all."
    )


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
    text = f"{plural(curve.trips, 'trip')}, of which {fixed(curve.outliers)} were too far from the rest to count. "
    if curve.error is None or curve.flat_error is None:
        text += "They are too few to test the curve on."
    else:
        text += (
            f"On trips held out, the curve's times are typically {fixed(100 * curve.error, 1)}% off; "
            f"one speed all day is {fixed(100 * curve.flat_error, 1)}% off."
        )
    if any(period.factor is None for period in curve.periods):
        text += " Periods with too little data keep the day's present speeds, or free flow if it has none."
    return text
