"""Routes driven on many days whose times vary. Each array has one entry a day."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tdvrp.analysis.driving import arrival, latest_arrival, latest_departure, start_of
from tdvrp.model import TOLERANCE, Route, Supplier, Uncertainty, Window
from tdvrp.schedule import Evaluator
from tdvrp.schedule.itinerary import Step
from tdvrp.schedule.steps import Drive, Task
from tdvrp.schedule.timing import Itinerary

_WHOLE_DAY, _DRIVE_THERE, _LOADING, _DRIVE_ON, _UNLOADING = range(5)


class Visit(NamedTuple):
    """One stop on every simulated day."""

    start: np.ndarray
    finish: np.ndarray
    late: np.ndarray


class _Varied(NamedTuple):
    """A step, and the factor by which its time differs from the plan."""

    step: Step
    factor: np.ndarray | float


class SimulatedDays:
    """Days on which each time is its planned length times a log-normal factor whose mean is 1.

    The factors belong to a supplier and not to a place in the plan, so that two plans are judged on the same days.
    """

    def __init__(self, evaluator: Evaluator, uncertainty: Uncertainty, seed: int) -> None:
        self._evaluator, self._problem, self._uncertainty, self._seed = evaluator, evaluator.problem, uncertainty, seed
        self._whole_day = self._factors(0, _WHOLE_DAY, uncertainty.whole_day)

    def drive(self, route: Route) -> dict[str, Visit]:
        """The stops still ahead, by id. The driver rests at the planned place, and serves a supplier even when late."""
        departure, steps = self._evaluator.driven(route)
        time, visits = np.full(self._uncertainty.days, departure), {}
        for step, factor in self._varied(steps):
            if isinstance(step.action, Drive):
                time = arrival(step.action, time, factor)
                continue
            start, late = start_of(step.action, time, self._overrun(step, step.action, factor))
            time = start + step.action.length * factor
            if step.role == "work" and isinstance(step.place, Supplier):
                visits[step.place.id] = Visit(start, time, late)
        return visits

    def leeway(self, route: Route, share: float) -> tuple[float, float | None]:
        """The chance that the route misses a deadline, and the last departure that does so on no more than `share`."""
        departure, driven = self._evaluator.driven(route)
        if not driven:
            return 0.0, None
        itinerary, steps = self._evaluator.itinerary(replace(route, departure=None))
        if itinerary.rest_is_relative:
            # A break after hours of work moves with the departure, so it keeps its place and has no deadline.
            itinerary, steps = itinerary._replace(rest=None), [_without_deadline(step) for step in driven]
        latest = self._latest_departures(itinerary, steps, departure)
        chance = float(np.mean(latest < departure - TOLERANCE))
        safe = float(np.quantile(latest, share, method="lower"))
        has_left = self._evaluator.start_state(route).began is not None
        return chance, None if has_left or safe < itinerary.departures.opens - TOLERANCE else safe

    def _latest_departures(self, itinerary: Itinerary, steps: Sequence[Step], departure: float) -> np.ndarray:
        """Works back from the end of the shift, with a second row of deadlines for a driver who has yet to rest."""
        rest, back_by = itinerary.rest, itinerary.back_by
        ends = [back_by, min(back_by, rest.windows[0].closes)] if rest else [back_by]
        deadline = np.repeat(np.array(ends)[:, None], self._uncertainty.days, axis=1)
        for index, (step, factor) in reversed(list(enumerate(self._varied(steps)))):
            action = step.action
            if isinstance(action, Drive):
                deadline = latest_departure(action, deadline, factor)
            else:
                deadline = latest_arrival(
                    action, deadline - action.length * factor, self._overrun(step, action, factor)
                )
            if rest and index in itinerary.rest_places:
                deadline[1] = np.maximum(deadline[1], latest_arrival(rest, deadline[0] - rest.length))
        if not rest or departure < itinerary.rest_waived_from:
            return deadline[-1]
        return np.where(deadline[0] >= itinerary.rest_waived_from - TOLERANCE, deadline[0], deadline[1])

    def _varied(self, steps: Sequence[Step]) -> Iterator[_Varied]:
        """The drive to a depot and the unloading there take their factors from the stop before."""
        number, uncertainty = 0, self._uncertainty
        for step in steps:
            is_stop = isinstance(step.place, Supplier)
            number = self._problem.number_of(step.place) if is_stop else number
            if step.role == "drive":
                own = self._factors(number, _DRIVE_THERE if is_stop else _DRIVE_ON, uncertainty.driving)
                yield _Varied(step, self._whole_day * own)
            elif step.role in ("setup", "work"):
                yield _Varied(step, self._factors(number, _LOADING if is_stop else _UNLOADING, uncertainty.loading))
            else:
                yield _Varied(step, 1.0)

    def _overrun(self, step: Step, task: Task, factor: np.ndarray | float) -> np.ndarray | float:
        """How much earlier than planned a loading must start, where it has to finish by closing."""
        must_finish = self._problem.finish_by_closing and step.role == "work" and isinstance(step.place, Supplier)
        return task.length * (factor - 1) if must_finish else 0.0

    def _factors(self, place: int, kind: int, spread: float) -> np.ndarray:
        sigma = math.sqrt(math.log1p(spread**2))
        draws = np.random.default_rng([place, kind, self._seed]).standard_normal(self._uncertainty.days)
        return np.exp(sigma * draws - sigma**2 / 2)


def _without_deadline(step: Step) -> Step:
    if step.role != "break" or not isinstance(step.action, Task):
        return step
    return step._replace(action=Task((Window(step.action.windows[0].opens, math.inf),), step.action.length))
