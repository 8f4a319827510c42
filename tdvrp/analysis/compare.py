"""What it costs to plan as if there were no rush hours."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from tdvrp.analysis.blind import at_average_speed, at_free_flow, with_departures
from tdvrp.analysis.series import SearchSeries, decisions_in
from tdvrp.model import Plan, Problem, SearchSettings, Window
from tdvrp.schedule import Schedule, evaluate


@dataclass(frozen=True, kw_only=True)
class DrivenPlan:
    """A plan, and its `schedule` in the day's real traffic."""

    plan: Plan
    schedule: Schedule

    @property
    def missed_windows(self) -> int:
        return sum(violation.rule == "late" for violation in self.schedule.violations)

    @property
    def minutes_late(self) -> float:
        return sum(stop.late for route in self.schedule.routes for stop in route.stops)

    @property
    def missed_cut_offs(self) -> int:
        """The calls at a depot that come after a cut-off, or after it has closed."""
        return sum(violation.rule in ("cut-off", "depot hours") for violation in self.schedule.violations)

    @property
    def broken_shifts(self) -> int:
        """The routes that overrun the working day or the longest shift, or miss the break."""
        rules = {"shift", "longest shift", "break"}
        return sum(any(violation.rule in rules for violation in route.violations) for route in self.schedule.routes)


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """Three plans of one day: for its traffic, for its average speed while the vans are out, and for empty roads."""

    with_traffic: DrivenPlan
    average_speed: DrivenPlan
    free_flow: DrivenPlan


def compare(
    problem: Problem,
    *,
    settings: SearchSettings | None = None,
    keeping: Plan | None = None,
    on_progress: Callable[[float], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Comparison:
    """Plans the day three times, each with the whole of `settings`, and drives each plan through its traffic.

    A traffic-blind plan's vans leave when that plan says. All three keep the locks, pins and past of `keeping`.
    `on_progress` gets the share done, from 0 to 1. Raises CancelledError once `should_stop` returns true.
    """
    series = SearchSeries(settings or SearchSettings(), 3, on_progress, should_stop, decisions_in(problem, keeping))
    ours = _driven(problem, series.plan(problem))

    def planned_for(believed: Problem) -> DrivenPlan:
        # A second search of the same day would show only the search's own luck.
        if believed == problem:
            return ours
        return _driven(problem, with_departures(believed, series.plan(believed)))

    busy = [route for route in ours.schedule.routes if route.stops]
    hours = Window(min(route.depart for route in busy), max(route.back for route in busy)) if busy else problem.horizon
    return Comparison(
        with_traffic=ours,
        average_speed=planned_for(at_average_speed(problem, hours)),
        free_flow=planned_for(at_free_flow(problem)),
    )


def _driven(problem: Problem, plan: Plan) -> DrivenPlan:
    return DrivenPlan(plan=plan, schedule=evaluate(problem, plan))
