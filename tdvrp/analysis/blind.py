"""The day as a tool that ignores rush hours sees it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tdvrp.model import Plan, Problem, SpeedCurve, Traffic, Window
from tdvrp.roads.measure import with_table
from tdvrp.schedule import Evaluator


def at_free_flow(problem: Problem) -> Problem:
    table = problem.roads.table
    if table and table.period_times is not None:
        problem = with_table(problem, replace(table, period_changes=(), period_times=None))
    return problem if problem.traffic.is_free_flow else replace(problem, traffic=Traffic())


def at_average_speed(problem: Problem, hours: Window) -> Problem:
    """The day at steady speeds.

    Each class of road, zone and measured leg keeps its own speed, averaged over these hours.
    """

    def level(curve: SpeedCurve) -> SpeedCurve:
        if len(set(curve.factors)) == 1:
            return curve
        return SpeedCurve(factors=(float(_shares(curve.changes, hours) @ curve.factors),))

    table, traffic = problem.roads.table, problem.traffic
    if table and table.period_times is not None:
        shares = _shares(table.period_changes, hours)
        with np.errstate(divide="ignore"):
            time = 1 / np.tensordot(shares[shares > 0], 1 / table.period_times[shares > 0], axes=1)
        table = replace(table, time=time, road_class=None, period_changes=(), period_times=None)
        problem = with_table(problem, table)
    zones = tuple(replace(zone, curve=level(zone.curve)) for zone in traffic.zones)
    return replace(problem, traffic=replace(traffic, curves=tuple(map(level, traffic.curves)), zones=zones))


def with_departures(believed: Problem, plan: Plan) -> Plan:
    """The plan as its drivers get it: with the times to leave that the believed day suggests."""
    routes = Evaluator(believed).routes(plan.routes)
    return Plan(routes=tuple(replace(route.route, departure=route.depart) for route in routes))


def _shares(changes: Sequence[float], hours: Window) -> np.ndarray:
    """The part of the hours that each period covers."""
    closes = max(hours.closes, hours.opens + 1e-3)
    lengths = np.diff(np.clip([-np.inf, *changes, np.inf], hours.opens, closes))
    return lengths / lengths.sum()
