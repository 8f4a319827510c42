"""The day's speed curve, learnt from a log of past trips."""

from __future__ import annotations

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise
from pathlib import Path

import numpy as np

from tdvrp.analysis.fitting import FEWEST_TRIPS, SLOT, SLOTS, Trips, fit_curve, predict
from tdvrp.analysis.free_flow import free_flow_times
from tdvrp.display.message import Message
from tdvrp.display.units import plural
from tdvrp.errors import bad_input
from tdvrp.formats.trips.reader import read_trips
from tdvrp.model import DAY, Problem, SpeedCurve, Traffic
from tdvrp.model.basics import require

_HELD_OUT_SHARE = 0.2
_FEWEST_TO_TEST = 5 * FEWEST_TRIPS
_BELIEVABLE_FACTORS = (0.08, 5.0)


@dataclass(frozen=True, kw_only=True)
class LearntPeriod:
    """One period of a learnt curve.

    `start` and `end` are minutes after midnight, and `factor` is the share of free-flow speed.
    The factor is within `margin` of the truth, 19 times in 20. Both are None where there is too little data.
    """

    start: float
    end: float
    trips: int
    factor: float | None
    margin: float | None


@dataclass(frozen=True, kw_only=True)
class LearntCurve:
    """The speeds learnt for one kind of day.

    `traffic` is ready to plan with: periods with too little data keep the speeds that the day had before.
    `error` is the median error in a trip's time, as a share of it, on a fifth of the trips that a trial fit was not
    shown. `flat_error` is the same for one speed all day. Both are None if there are too few trips to test.
    `observed` is each trip's (time of day, share of free-flow speed), outliers included.
    """

    traffic: Traffic
    periods: tuple[LearntPeriod, ...]
    trips: int
    outliers: int
    error: float | None
    flat_error: float | None
    observed: tuple[tuple[float, float], ...] = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class LearntTraffic:
    """The curves learnt from a log.

    A kind of day with too few trips is None, but never both. `notes` are sentences for the user.
    """

    weekdays: LearntCurve | None
    weekends: LearntCurve | None
    notes: tuple[str, ...]


def learn_traffic(
    path: str | os.PathLike[str], *, problem: Problem | None = None, columns: Mapping[str, str] | None = None
) -> LearntTraffic:
    """Fits speed curves to a sheet with a departure, an arrival, and a distance or two ends for each trip.

    `problem` gives the places that the log names and the meaning of free flow; without it that is 40 km/h.
    `columns` say which of the log's columns is which.
    """
    problem = problem or Problem()
    require(problem.real_units, "A benchmark file has no clock times to learn speeds for.", "Open a real day.")
    log = read_trips(path, columns)
    free_time, measure_notes = free_flow_times(log.trips, problem)
    # An absurd distance stays an outlier, without upsetting the arithmetic.
    free_time = np.clip(free_time, 0.01, 10 * DAY)
    trips = Trips(*np.array([(trip.departure, trip.duration) for trip in log.trips]).T, free_time)  # type: ignore[call-arg]
    measured, weekend = np.isfinite(free_time), np.array([trip.weekend for trip in log.trips])
    if not measured.any():
        raise bad_input(
            f"No trip has a known length. {measure_notes[-1]}",
            "Add a distance_km column, or give the day that has these suppliers.",
            path=path,
        )
    _require_believable(trips.only(measured), path)
    notes, curves = [*log.notes, *measure_notes], {}
    for kind, chosen in (("weekdays", measured & ~weekend), ("weekends", measured & weekend)):
        curves[kind] = _learn(trips.only(chosen), f"{Path(path).stem} ({kind})", problem)
        if chosen.any() and curves[kind] is None:
            code = "learn:too_few_weekdays" if kind == "weekdays" else "learn:too_few_weekends"
            notes.append(Message(code, trips=Message("count:trips", count=int(chosen.sum()))).note())
    if not any(curves.values()):
        raise bad_input(
            f"There is too little to learn from in {plural(int(measured.sum()), 'trip')}.",
            f"Give a longer log: a period needs at least {FEWEST_TRIPS} trips within two hours, whose speeds agree.",
            path=path,
        )
    return LearntTraffic(**curves, notes=tuple(notes))


def _require_believable(trips: Trips, path: str | os.PathLike[str]) -> None:
    usual = float(np.median(trips.factor))
    if not _BELIEVABLE_FACTORS[0] <= usual <= _BELIEVABLE_FACTORS[1]:
        raise bad_input(
            f"The usual trip runs at {usual:.2g} times free-flow speed, so a column must be in another unit.",
            'Name the unit in its heading, as in "distance (m)" or "duration (s)".',
            path=path,
        )


def _learn(trips: Trips, name: str, problem: Problem) -> LearntCurve | None:
    if len(trips.duration) < FEWEST_TRIPS or not (fit := fit_curve(trips)).known.any():
        return None
    periods = [
        LearntPeriod(
            start=first * SLOT,
            end=last * SLOT,
            trips=int(count),
            factor=round(float(factor), 3) if known else None,
            margin=round(float(factor * margin), 3) if known else None,
        )
        for (first, last), count, factor, margin, known in zip(
            pairwise(fit.edges), fit.trips, fit.factors, fit.margins, fit.known, strict=True
        )
    ]
    error, flat_error = _held_out_errors(trips)
    return LearntCurve(
        traffic=Traffic(name=name, curves=(_as_curve(periods, problem),)),
        periods=tuple(_with_gaps_joined(periods)),
        trips=len(trips.duration),
        outliers=int(fit.is_outlier.sum()),
        error=error,
        flat_error=flat_error,
        observed=tuple(zip(trips.middle.tolist(), trips.factor.tolist(), strict=True)),
    )


def _with_gaps_joined(periods: Sequence[LearntPeriod]) -> list[LearntPeriod]:
    joined = []
    for is_gap, group in groupby(periods, lambda period: period.factor is None):
        run = list(group)
        trips = sum(period.trips for period in run)
        gap = LearntPeriod(start=run[0].start, end=run[-1].end, trips=trips, factor=None, margin=None)
        joined += [gap] if is_gap else run
    return joined


def _held_out_errors(trips: Trips) -> tuple[float | None, float | None]:
    count = len(trips.duration)
    if count < _FEWEST_TO_TEST:
        return None, None
    # Sorted first, so that the order of the rows does not change the figure.
    shuffled = np.lexsort(trips)[np.random.default_rng(0).permutation(count)]
    hidden, shown = map(trips.only, np.split(shuffled, [round(count * _HELD_OUT_SHARE)]))

    def error(by_slot: np.ndarray) -> float:
        return float(np.median(abs(predict(hidden, by_slot) / hidden.duration - 1)))

    return error(fit_curve(shown).by_slot), error(np.full(SLOTS, np.median(shown.factor)))


def _as_curve(periods: Sequence[LearntPeriod], problem: Problem) -> SpeedCurve:
    """Runs on into the next morning if the day's work does."""
    before = problem.traffic.curves[0]
    days = min(max(math.ceil(problem.horizon.closes / DAY), 1), 2)
    steps = []
    for midnight in (day * DAY for day in range(days)):
        for period in periods:
            start, end = midnight + period.start, midnight + period.end
            if period.factor is None:
                times = (start, *(change for change in before.changes if start < change < end))
                steps += [(time, before.factor_at(time)) for time in times]
            else:
                steps.append((start, period.factor))
    needed = (step for step in steps if step[0] < max(DAY, problem.horizon.closes))
    starts, factors = zip(*(next(run) for _, run in groupby(needed, lambda step: step[1])), strict=True)
    return SpeedCurve(changes=starts[1:], factors=factors)
