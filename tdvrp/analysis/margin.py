"""What a safety margin buys, and its price."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from tdvrp.analysis.price import describe_extra, extra_cost
from tdvrp.analysis.risk import simulate
from tdvrp.analysis.series import SearchSeries
from tdvrp.display.message import Message
from tdvrp.model import Plan, Problem, SearchSettings, Uncertainty
from tdvrp.model.safety import RECOMMENDED_SAFETY
from tdvrp.schedule import Schedule, evaluate

MARGINS = (0.0, 0.25, 0.5, 0.75, 1.0)


@dataclass(frozen=True, kw_only=True)
class MarginTrial:
    """The plan found with this margin, priced on the expected day."""

    safety: float
    plan: Plan
    schedule: Schedule
    expected_late_stops: float
    vans_at_risk: int = 0

    def extra_cost(self, plain: MarginTrial) -> float:
        """As a share of the cost without a margin."""
        return extra_cost(self.schedule, plain.schedule)


def try_margins(
    problem: Problem,
    settings: SearchSettings,
    uncertainty: Uncertainty,
    margins: Sequence[float] = MARGINS,
    *,
    start: Plan | None = None,
    on_progress: Callable[[float], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> tuple[MarginTrial, ...]:
    """Plans the day with each margin, afresh or from `start`, and drives every plan on the same simulated days."""
    series = SearchSeries(settings, len(margins), on_progress, should_stop, start)
    days = (replace(problem, safety=safety) for safety in margins)
    return tuple(judge(day, series.plan(day), uncertainty) for day in days)


def judge(problem: Problem, plan: Plan, uncertainty: Uncertainty) -> MarginTrial:
    risk = simulate(problem, plan, uncertainty)
    return MarginTrial(
        safety=problem.safety,
        plan=plan,
        schedule=evaluate(problem, plan),
        expected_late_stops=risk.expected_late_stops,
        vans_at_risk=sum(risk.at_risk),
    )


def price_of_margin(
    problem: Problem,
    settings: SearchSettings,
    uncertainty: Uncertainty,
    *,
    start: Plan | None = None,
    on_progress: Callable[[float], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> str:
    """Plans with the day's margin, or the recommended one if it has none, and without, and says the difference."""
    margins = 0.0, problem.safety or RECOMMENDED_SAFETY
    plain, trial = try_margins(
        problem, settings, uncertainty, margins, start=start, on_progress=on_progress, should_stop=should_stop
    )
    return describe_price(trial, plain)


def describe_price(trial: MarginTrial, plain: MarginTrial) -> str:
    at_risk: Message | str = ""
    if trial.vans_at_risk != plain.vans_at_risk:
        at_risk = Message("price:vans_at_risk", old=plain.vans_at_risk, new=trial.vans_at_risk)
    old, new = plain.expected_late_stops, trial.expected_late_stops
    price = describe_extra(trial.schedule, plain.schedule)
    return str(Message("price:margin", margin=trial.safety, old=old, new=new, at_risk=at_risk, price=price))
