"""How likely a plan is to run late, from driving it on many simulated days."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from tdvrp.analysis.simulated_days import SimulatedDays
from tdvrp.display.message import Message
from tdvrp.display.units import format_number
from tdvrp.errors import CancelledError
from tdvrp.model import Plan, Problem, Uncertainty
from tdvrp.model.basics import require
from tdvrp.schedule import Evaluator

# What is late on more days than this is tight, or at risk.
RISKY_SHARE = 0.1


@dataclass(frozen=True, kw_only=True)
class Risk:
    """The outcome of a simulation. Chances run from 0 to 1, and expectations are for one day.

    `late_chance` is by supplier id; for a stop in the past it is 0 or 1. `tight_stops` are those still ahead that are
    late on more than 1 day in 10. The tuples have an entry for each route of the plan. `route_chance` is that of
    missing any opening hours, cut-off, break or end of shift. `latest_safe_departure` is the last time to leave that
    keeps them all on 9 days in 10: None if the route is empty or has left, or if no time is that safe.
    """

    late_chance: dict[str, float]
    expected_late_stops: float
    expected_minutes_late: float
    latest_safe_departure: tuple[float | None, ...]
    assumptions: str
    route_chance: tuple[float, ...] = ()
    tight_stops: frozenset[str] = field(default_factory=frozenset)

    @property
    def at_risk(self) -> tuple[bool, ...]:
        """For each route, whether it misses something on more than 1 day in 10."""
        return tuple(chance > RISKY_SHARE for chance in self.route_chance)


def simulate(
    problem: Problem,
    plan: Plan,
    uncertainty: Uncertainty = Uncertainty(),  # noqa: B008
    *,
    seed: int = 0,
    should_stop: Callable[[], bool] | None = None,
) -> Risk:
    """Drives the plan, leaving at its planned times, on days whose driving and loading times vary at random.

    The same seed gives the same days. Raises CancelledError once `should_stop` returns true.
    """
    require(seed >= 0, f"The seed is {seed}.", "Give a whole number from 0 up.")
    evaluator = Evaluator(problem)
    days = SimulatedDays(evaluator, uncertainty, seed)
    late_chance: dict[str, float] = {}
    minutes_late, route_chance, tight = 0.0, [], set()
    departures: list[float | None] = []
    for route in evaluator.routes(plan.routes):
        if should_stop and should_stop():
            raise CancelledError("The simulation was stopped.")
        visits = days.drive(route.route)
        for stop in route.stops:
            late = visits[stop.id].late if stop.id in visits else np.array([stop.late])
            late_chance[stop.id] = int(np.count_nonzero(late)) / len(late)
            minutes_late += float(late.mean())
        tight |= {stop for stop in visits if late_chance[stop] > RISKY_SHARE}
        chance, latest = days.leeway(route.route, RISKY_SHARE)
        route_chance.append(max([chance, *(late_chance[stop] for stop in visits)]))
        departures.append(latest)
    return Risk(
        late_chance=late_chance,
        expected_late_stops=math.fsum(late_chance.values()),
        expected_minutes_late=minutes_late,
        latest_safe_departure=tuple(departures),
        assumptions=describe(uncertainty),
        route_chance=tuple(route_chance),
        tight_stops=frozenset(tight),
    )


def describe(uncertainty: Uncertainty) -> str:
    driving, loading, whole_day = (
        format_number(100 * spread, 1) for spread in (uncertainty.driving, uncertainty.loading, uncertainty.whole_day)
    )
    return str(Message("risk:assumed", count=uncertainty.days, driving=driving, loading=loading, whole_day=whole_day))
