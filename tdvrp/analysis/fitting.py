"""Fits a day's speed curve to trips, by the planner's own rule that speed changes mid-leg.

The error of a trip is the logarithm of its real over its predicted time, since noise grows with length. Gauss-Newton
steps minimise Tukey's biweight of that, which ignores wild trips. Half hours are then joined while the trips cannot
tell their speeds apart, so that each period rests on as many trips as it can.
"""

from __future__ import annotations

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tdvrp.analysis.driving import Road
from tdvrp.model import DAY

SLOT = 30.0
SLOTS = round(DAY / SLOT)
FEWEST_TRIPS = 10
_MOST_POOLED_SLOTS = 4
_WIDEST_MARGIN = 0.15
_TUKEY_LIMIT = 4.685
_MAD_TO_DEVIATION = 1.4826
# Clocks are read to the minute, so even perfect trips differ by about this much.
_LEAST_SPREAD = 0.01
# Worth a fiftieth of a trip: it only steadies periods that hardly any trip touches.
_PULL_TO_START = 0.02
_STEPS = 12
# The squared standard errors by which two neighbours must differ to stay apart.
_DISTINCT = 12.0


class Trips(NamedTuple):
    """Logged trips as arrays. Minutes after midnight, and minutes of up to a day."""

    departure: np.ndarray
    duration: np.ndarray
    free_time: np.ndarray

    def only(self, chosen: np.ndarray) -> Trips:
        return Trips(*(values[chosen] for values in self))

    @property
    def middle(self) -> np.ndarray:
        return (self.departure + self.duration / 2) % DAY

    @property
    def factor(self) -> np.ndarray:
        return self.free_time / self.duration


class Fit(NamedTuple):
    """A fitted speed curve.

    Period i spans slots `edges[i]` to `edges[i + 1]`. `margins` are 95% intervals, as shares of the factor.
    """

    edges: list[int]
    factors: np.ndarray
    margins: np.ndarray
    trips: np.ndarray
    known: np.ndarray
    is_outlier: np.ndarray

    @property
    def by_slot(self) -> np.ndarray:
        return np.repeat(self.factors, np.diff(self.edges))


class _Solution(NamedTuple):
    log_factors: np.ndarray
    covariance: np.ndarray
    spread: float
    is_outlier: np.ndarray


def predict(trips: Trips, by_slot: np.ndarray) -> np.ndarray:
    """Each trip's duration. The curve is laid out twice, for trips that pass midnight."""
    road = Road(np.arange(1, 2 * SLOTS) * SLOT, np.tile(by_slot, 2))
    return road.shift(trips.departure, trips.free_time) - trips.departure


def fit_curve(trips: Trips) -> Fit:
    slots = (trips.middle // SLOT).astype(int)
    start = _rough_curve(trips, slots)
    solution = _solve(trips, list(range(SLOTS + 1)), start)
    edges, known = _pool(np.bincount(slots[~solution.is_outlier], minlength=SLOTS))
    edges, known = _join_alike(edges, known, _solve(trips, edges, start))
    solution = _solve(trips, edges, start)
    kept = ~solution.is_outlier
    # Logarithms find the middle trip, but plans and their simulation use the average one.
    factors = np.exp(solution.log_factors - solution.spread**2 / 2)
    margins = 1.96 * np.sqrt(np.diag(solution.covariance))
    counts = np.add.reduceat(np.bincount(slots[kept], minlength=SLOTS), edges[:-1])
    return Fit(edges, factors, margins, counts, np.array(known) & (margins <= _WIDEST_MARGIN), solution.is_outlier)


def _rough_curve(trips: Trips, slots: np.ndarray) -> np.ndarray:
    """Medians, which outliers cannot drag, for the steps to start from."""
    logs = np.log(trips.factor)
    curve = np.full(SLOTS, np.median(logs))
    for slot in range(SLOTS):
        for reach in (0, 1):
            if len(near := logs[abs(slots - slot) <= reach]) >= FEWEST_TRIPS // 2:
                curve[slot] = np.median(near)
                break
    return curve


def _solve(trips: Trips, edges: list[int], start_by_slot: np.ndarray) -> _Solution:
    widths = np.diff(edges)
    logs = start = np.add.reduceat(start_by_slot, edges[:-1]) / widths
    for _ in range(_STEPS):
        by_slot = np.repeat(np.exp(logs), widths)
        predicted = predict(trips, by_slot)
        errors = np.log(trips.duration / predicted)
        spread = max(_MAD_TO_DEVIATION * float(np.median(abs(errors))), _LEAST_SPREAD)
        weights = np.maximum(1 - (errors / (_TUKEY_LIMIT * spread)) ** 2, 0) ** 2
        shares = _shares_of_time(trips, predicted, edges)
        speed_on_arrival = by_slot[((trips.departure + predicted) // SLOT).astype(int) % SLOTS]
        slopes = shares * np.exp(logs) / speed_on_arrival[:, None]
        # Not the @ operator: its threads take longer to meet on a busy computer than these small sums take.
        weighted = slopes * weights[:, None]
        information = np.einsum("ti,tj->ij", weighted, slopes) + _PULL_TO_START * np.eye(len(logs))
        step = np.linalg.solve(information, _PULL_TO_START * (start - logs) - np.einsum("ti,t->i", weighted, errors))
        logs = logs + np.clip(step, -0.3, 0.3)
        if abs(step).max() < 1e-3:
            break
    return _Solution(logs, spread**2 * np.linalg.inv(information), spread, weights == 0)


def _shares_of_time(trips: Trips, duration: np.ndarray, edges: list[int]) -> np.ndarray:
    """A row for each trip and a column for each period."""
    times = np.array(edges) * SLOT
    leaves, arrives = trips.departure[:, None], (trips.departure + duration)[:, None]
    spent = np.diff(np.clip(times, leaves, arrives)) + np.diff(np.clip(times + DAY, leaves, arrives))
    return spent / duration[:, None]


def _pool(counts: np.ndarray) -> tuple[list[int], list[bool]]:
    """Periods of up to two hours that hold enough trips, and between them the stretches that do not."""
    edges, known = [0], list[bool]()
    while (first := edges[-1]) < SLOTS:
        totals = np.cumsum(counts[first : first + _MOST_POOLED_SLOTS])
        width = int(totals.searchsorted(FEWEST_TRIPS)) + 1
        # A stray trip must not borrow the speed of a busy half hour nearby.
        enough = width <= len(totals) and counts[first] > 0 and (width == 1 or counts[first + width - 1] < FEWEST_TRIPS)
        if not enough and known and not known[-1]:
            edges[-1] += 1
        else:
            edges.append(first + (width if enough else 1))
            known.append(bool(enough))
    return edges, known


def _join_alike(edges: list[int], known: list[bool], solution: _Solution) -> tuple[list[int], list[bool]]:
    """Joins the two most alike neighbours, again and again, updating the others as a new fit would."""
    edges, known = list(edges), list(known)
    logs, covariance = solution.log_factors, solution.covariance
    while len(logs) > 1:
        variances = np.diag(covariance)[:-1] + np.diag(covariance)[1:] - 2 * np.diag(covariance, 1)
        contrasts = np.where([a and b for a, b in pairwise(known)], np.diff(logs) ** 2 / variances, math.inf)
        left = int(contrasts.argmin())
        if contrasts[left] > _DISTINCT:
            break
        influence = covariance[left + 1] - covariance[left]
        logs = np.delete(logs - influence * (logs[left + 1] - logs[left]) / variances[left], left)
        covariance = covariance - np.outer(influence, influence) / variances[left]
        covariance = np.delete(np.delete(covariance, left, 0), left, 1)
        del edges[left + 1], known[left]
    return edges, known
