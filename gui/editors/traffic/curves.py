"""Changes to a speed curve. Periods are kept by their edges, so none of these can make an overlap or a gap."""

from __future__ import annotations

import math
from bisect import bisect_right

from tdvrp.model import DAY, Problem, SpeedCurve, Window


def span_of(curve: SpeedCurve, problem: Problem) -> Window:
    """The stretch of time worth drawing: the whole day, with some room for the first and last period."""
    first, last = (0.0, max(DAY, problem.horizon.closes)) if problem.real_units else problem.horizon
    room = (last - first) / 24
    if curve.changes and curve.changes[0] <= first:
        first = curve.changes[0] - room
    if curve.changes and curve.changes[-1] >= last:
        last = curve.changes[-1] + room
    return Window(first, last)


def period_at(curve: SpeedCurve, time: float) -> int:
    return bisect_right(curve.changes, time)


def limits_of_edge(curve: SpeedCurve, edge: int) -> Window:
    """Its neighbours. Edge 0 ends the first period."""
    edges = (-math.inf, *curve.changes, math.inf)
    return Window(edges[edge], edges[edge + 2])


def with_edge(curve: SpeedCurve, edge: int, time: float) -> SpeedCurve:
    return SpeedCurve(changes=(*curve.changes[:edge], time, *curve.changes[edge + 1 :]), factors=curve.factors)


def with_factor(curve: SpeedCurve, period: int, factor: float) -> SpeedCurve:
    return SpeedCurve(changes=curve.changes, factors=(*curve.factors[:period], factor, *curve.factors[period + 1 :]))


def split_at(curve: SpeedCurve, time: float) -> SpeedCurve:
    """Both halves keep the speed."""
    if time in curve.changes:
        return curve
    period = period_at(curve, time)
    factors = (*curve.factors[: period + 1], *curve.factors[period:])
    return SpeedCurve(changes=tuple(sorted((*curve.changes, time))), factors=factors)


def without_period(curve: SpeedCurve, period: int) -> SpeedCurve:
    """The period before takes over its time; for the first, the one after does."""
    if not curve.changes:
        return curve
    edge = max(period - 1, 0)
    return SpeedCurve(
        changes=curve.changes[:edge] + curve.changes[edge + 1 :],
        factors=curve.factors[:period] + curve.factors[period + 1 :],
    )
