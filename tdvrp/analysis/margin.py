"""What a safety margin buys, and its price."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from tdvrp.analysis.risk import simulate
from tdvrp.analysis.series import SearchSeries
from tdvrp.display.units import fixed, plural
from tdvrp.model import Plan, Problem, SearchSettings, Uncertainty
from tdvrp.schedule import Schedule, evaluate

MARGINS = (0.0, 0.25, 0.5, 0.75, 1.0)


@dataclass(frozen=True, kw_only=True)
class MarginTrial:
    """The plan found with this margin, priced on the expected day."""

    safety: float
    plan: Plan
    schedule: Schedule
    expected_late_stops: float

    def extra_cost(self, plain: MarginTrial) -> float:
        """As a share of the cost without a margin."""
        return self.schedule.cost / plain.schedule.cost - 1 if plain.schedule.cost else 0.0


def try_margins(
    problem: Problem,
    settings: SearchSettings,
    uncertainty: Uncertainty,
    margins: Sequence[float] = MARGINS,
    *,
    on_progress: Callable[[float], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> tuple[MarginTrial, ...]:
    """Plans the day afresh with each margin, and drives every plan on the same simulated days."""
    series = SearchSeries(settings, len(margins), on_progress, should_stop)
    days = (replace(problem, safety=safety) for safety in margins)
    return tuple(judge(day, series.plan(day), uncertainty) for day in days)


def judge(problem: Problem, plan: Plan, uncertainty: Uncertainty) -> MarginTrial:
    late = simulate(problem, plan, uncertainty).expected_late_stops
    return MarginTrial(safety=problem.safety, plan=plan, schedule=evaluate(problem, plan), expected_late_stops=late)


def describe_price(trial: MarginTrial, plain: MarginTrial) -> str:
    extra, vans = trial.extra_cost(plain), trial.schedule.vehicles - plain.schedule.vehicles
    text = (
        f"A margin of {trial.safety:.0%} takes expected late stops from {fixed(plain.expected_late_stops, 1)} to "
        f"{fixed(trial.expected_late_stops, 1)} a day, for {fixed(100 * abs(extra), 1)}% "
        f"{'less' if extra < 0 else 'more'} cost"
    )
    text += f" and {plural(abs(vans), 'van')} {'more' if vans > 0 else 'fewer'}." if vans else "."
    if (dropped := len(trial.schedule.unassigned) - len(plain.schedule.unassigned)) > 0:
        text += f" It leaves out {plural(dropped, 'supplier')} more."
    return text
