"""Several searches of equal effort, shown as one job."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from tdvrp.errors import CancelledError
from tdvrp.model import Plan, Problem, SearchSettings
from tdvrp.model.edits import without_stops
from tdvrp.solver.progress import Progress


class SearchSeries:
    """Runs searches with the same settings, each from `start` if there is one.

    Stopping gives no result, because a search that was cut short would be no fair match for the others.
    """

    def __init__(
        self,
        settings: SearchSettings,
        length: int,
        on_progress: Callable[[float], None] | None,
        should_stop: Callable[[], bool] | None,
        start: Plan | None = None,
    ) -> None:
        # A target is a value of one day, and would end the easier days' searches early.
        self._settings = replace(settings, target=None)
        self._length, self._done, self._start = length, 0, start
        self._on_progress, self._should_stop = on_progress, should_stop

    def plan(self, problem: Problem) -> Plan:
        from tdvrp.solver.search import search

        outcome = search(
            problem, self._settings, start=self._start, on_progress=self._report, should_stop=self._should_stop
        )
        if self._should_stop and self._should_stop():
            raise CancelledError("The searches were stopped before all had had their time.")
        self._done += 1
        return outcome.plan

    def _report(self, progress: Progress) -> None:
        if self._on_progress:
            self._on_progress((self._done + progress.fraction) / self._length)


def decisions_in(problem: Problem, plan: Plan | None) -> Plan | None:
    """What a fresh search must keep of a plan: locked routes, pinned stops, set departures, and a day under way."""
    if plan is None or problem.under_way:
        return plan
    if not any(route.locked or route.pinned or (route.stops and route.departure is not None) for route in plan.routes):
        return None
    return Plan(
        routes=tuple(one if one.locked else without_stops(one, set(one.stops) - one.pinned) for one in plan.routes)
    )
