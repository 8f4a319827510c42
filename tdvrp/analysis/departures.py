"""How long a route takes, for each time at which it could leave."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

import numpy as np

from tdvrp.errors import CancelledError
from tdvrp.model import Problem, Route, Window
from tdvrp.schedule import Evaluator, RouteSchedule
from tdvrp.schedule.results import RULES_OF_TIME

_SAMPLES = 120
_HALVINGS = 8


@dataclass(frozen=True, kw_only=True)
class DepartureCurve:
    """A route's duration by departure. `on_time` lists the spans of departures that keep every rule of time.

    A van that has already left has only the departure that it made.
    """

    departures: tuple[float, ...]
    durations: tuple[float, ...]
    on_time: tuple[Window, ...]
    planned: RouteSchedule


def departure_curve(problem: Problem, route: Route, should_stop: Callable[[], bool] | None = None) -> DepartureCurve:
    """Covers the shift from its start until the route could no longer be back in it."""
    evaluator = Evaluator(problem)
    planned = evaluator.route(route)
    if evaluator.start_state(route).began is not None:
        return DepartureCurve(departures=(planned.depart,), durations=(planned.duration,), on_time=(), planned=planned)

    def leaving_at(departure: float) -> RouteSchedule:
        if should_stop and should_stop():
            raise CancelledError("The curve is no longer needed.")
        return evaluator.route(replace(route, departure=departure))

    opens, closes = problem.working_hours(planned.vehicle)
    opens = max(opens, problem.under_way.now) if problem.under_way else opens
    last = max(closes - (planned.duration - planned.waiting), planned.depart + (closes - opens) / 10)
    times = {*np.linspace(opens, last, _SAMPLES).tolist(), planned.depart}
    trips = {time: leaving_at(time) for time in sorted(times)}
    for early, late in pairwise(list(trips)):
        if _is_on_time(trips[early]) != _is_on_time(trips[late]):
            for _ in range(_HALVINGS):
                middle = (early + late) / 2
                trips[middle] = leaving_at(middle)
                early, late = (
                    (middle, late) if _is_on_time(trips[middle]) == _is_on_time(trips[early]) else (early, middle)
                )
    departures = tuple(sorted(trips))
    runs = [list(run) for on_time, run in groupby(departures, lambda time: _is_on_time(trips[time])) if on_time]
    return DepartureCurve(
        departures=departures,
        durations=tuple(trips[time].duration for time in departures),
        on_time=tuple(Window(run[0], run[-1]) for run in runs),
        planned=planned,
    )


def _is_on_time(route: RouteSchedule) -> bool:
    return RULES_OF_TIME.isdisjoint(violation.rule for violation in route.violations)
