"""How likely a plan is to run late, from driving it on many simulated days."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tdvrp.analysis.driving import arrival, latest_arrival, latest_departure, start_of
from tdvrp.display.units import format_number, plural
from tdvrp.errors import CancelledError
from tdvrp.model import TOLERANCE, Plan, Problem, Uncertainty
from tdvrp.model.basics import require
from tdvrp.schedule import Evaluator, RouteSchedule
from tdvrp.schedule.steps import Drive, Task
from tdvrp.schedule.timing import Trip

SAFE_SHARE = 0.9
_WHOLE_DAY, _DRIVE_THERE, _LOADING, _DRIVE_HOME = range(4)


@dataclass(frozen=True, kw_only=True)
class Risk:
    """Chances run from 0 to 1, and expectations are for one day. `late_chance` is by supplier id.

    `latest_safe_departure` has an entry for each route of the plan: the last time to leave that keeps opening hours,
    the break and the end of the shift on 9 days in 10. It is None if the route is empty or no time is that safe.
    """

    late_chance: dict[str, float]
    expected_late_stops: float
    expected_minutes_late: float
    latest_safe_departure: tuple[float | None, ...]
    assumptions: str


class Visit(NamedTuple):
    """One stop on every simulated day."""

    arrive: np.ndarray
    start: np.ndarray
    leave: np.ndarray
    late: np.ndarray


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
    evaluator, days = Evaluator(problem), Days(problem, uncertainty, seed)
    late_chance, minutes_late = {}, 0.0
    departures: list[float | None] = []
    for route in evaluator.routes(plan.routes):
        if should_stop and should_stop():
            raise CancelledError("The simulation was stopped.")
        trip = evaluator.trip(route.route)
        for stop, visit in zip(route.stops, days.drive(route, trip), strict=True):
            late_chance[stop.id] = int(np.count_nonzero(visit.late)) / uncertainty.days
            minutes_late += float(visit.late.mean())
        departures.append(days.latest_safe_departure(route, trip) if route.stops else None)
    return Risk(
        late_chance=late_chance,
        expected_late_stops=math.fsum(late_chance.values()),
        expected_minutes_late=minutes_late,
        latest_safe_departure=tuple(departures),
        assumptions=describe(uncertainty),
    )


def describe(uncertainty: Uncertainty) -> str:
    driving, loading, whole_day = (
        format_number(100 * spread, 1) for spread in (uncertainty.driving, uncertainty.loading, uncertainty.whole_day)
    )
    return (
        f"From {plural(uncertainty.days, 'simulated day')}, on which each drive typically varies by {driving}%, "
        f"each loading by {loading}%, and a whole day's driving by a further {whole_day}%. "
        "A safe departure is on time throughout on 9 days in 10."
    )


class Days:
    """Each time is its planned length times a log-normal factor whose mean is 1.

    Luck belongs to a supplier and not to a place in the plan, so that two plans are judged on the same days.
    """

    def __init__(self, problem: Problem, uncertainty: Uncertainty, seed: int) -> None:
        self._problem, self._uncertainty, self._seed = problem, uncertainty, seed
        self._whole_day = self._factors(0, _WHOLE_DAY, uncertainty.whole_day)

    def drive(self, route: RouteSchedule, trip: Trip) -> Iterator[Visit]:
        """The driver rests at the planned stop, and serves a supplier even when late."""
        time = np.full(self._uncertainty.days, route.depart)
        for index, stop in enumerate(route.stops):
            drive, loading = _steps_of_stop(trip, index)
            rest = route.rest if route.rest and route.rest.stop_index == index else None
            arrive = time = arrival(drive, time, self._stretch(stop.id, _DRIVE_THERE))
            if trip.rest and rest and rest.before_loading:
                time = start_of(trip.rest, time)[0] + trip.rest.length
            length, overrun = self._loading(stop.id, loading)
            start, late = start_of(loading, time, overrun)
            time = start + length
            if trip.rest and rest and not rest.before_loading:
                time = start_of(trip.rest, time)[0] + trip.rest.length
            yield Visit(arrive, start, time, late)

    def latest_safe_departure(self, route: RouteSchedule, trip: Trip) -> float | None:
        latest = float(np.quantile(self._latest_departures(route, trip), 1 - SAFE_SHARE, method="lower"))
        return latest if latest >= self._problem.working_hours(route.vehicle).opens - TOLERANCE else None

    def _latest_departures(self, route: RouteSchedule, trip: Trip) -> np.ndarray:
        """Works back from the end of the shift, with one row of deadlines for a driver who has yet to rest."""
        rest, home = trip.rest, trip.steps[-1]
        assert isinstance(home, Drive)
        due = rest.windows[0].closes if rest else math.inf
        back_by = np.array([[trip.back_by], [min(trip.back_by, due)]] if rest else [[trip.back_by]])

        def with_chance_to_rest(deadline: np.ndarray) -> np.ndarray:
            if rest:
                deadline[1] = np.maximum(deadline[1], latest_arrival(rest, deadline[0] - rest.length))
            return deadline

        deadline = latest_departure(home, back_by, self._stretch(route.stops[-1].id, _DRIVE_HOME))
        for index, stop in reversed(list(enumerate(route.stops))):
            drive, loading = _steps_of_stop(trip, index)
            length, overrun = self._loading(stop.id, loading)
            deadline = latest_arrival(loading, with_chance_to_rest(deadline) - length, overrun)
            deadline = latest_departure(drive, with_chance_to_rest(deadline), self._stretch(stop.id, _DRIVE_THERE))
        if route.depart < due:
            return deadline[-1]
        # A route that leaves after the break is due takes none.
        return np.where(deadline[0] >= due - TOLERANCE, deadline[0], deadline[1])

    def _stretch(self, supplier_id: str, kind: int) -> np.ndarray:
        return self._whole_day * self._factors(self._problem.numbers[supplier_id], kind, self._uncertainty.driving)

    def _loading(self, supplier_id: str, task: Task) -> tuple[np.ndarray, np.ndarray | float]:
        """How long it takes, and how much earlier than planned it must therefore start."""
        length = task.length * self._factors(self._problem.numbers[supplier_id], _LOADING, self._uncertainty.loading)
        return length, length - task.length if self._problem.finish_by_closing else 0.0

    def _factors(self, place: int, kind: int, spread: float) -> np.ndarray:
        sigma = math.sqrt(math.log1p(spread**2))
        draws = np.random.default_rng([place, kind, self._seed]).standard_normal(self._uncertainty.days)
        return np.exp(sigma * draws - sigma**2 / 2)


def _steps_of_stop(trip: Trip, index: int) -> tuple[Drive, Task]:
    drive, loading = trip.steps[2 * index : 2 * index + 2]
    assert isinstance(drive, Drive) and isinstance(loading, Task)
    return drive, loading
