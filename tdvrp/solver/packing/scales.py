"""A day's own measures of cheap and dear, by which temperatures and prices suit any units."""

from __future__ import annotations

import numpy as np

from tdvrp.model import Problem
from tdvrp.schedule.objective import BALANCE_POWER, preferences
from tdvrp.solver.kernels.records import LEEWAY, NEVER
from tdvrp.solver.packing.jobs import Jobs
from tdvrp.solver.packing.roads import PackedRoads


def typical_leg(roads: PackedRoads, pace: float, near: np.ndarray, vehicles: np.ndarray) -> tuple[float, float]:
    """The cost and the minutes of a leg between neighbours."""
    ends = np.arange(len(near))[:, None], near[:, :5]
    times = roads.times(*ends)
    costs = vehicles["distance_cost"].mean() * roads.distances(*ends) + vehicles["time_cost"].mean() * pace * times
    usable = (times < roads.no_road) & (costs > 0)
    return _trimmed_mean(costs[usable]), pace * _trimmed_mean(times[usable])


def _trimmed_mean(values: np.ndarray) -> float:
    return float(np.minimum(values, np.quantile(values, 0.95)).mean()) if values.size else 1.0


def note_strain_units(jobs: Jobs, vehicles: np.ndarray, rules: np.ndarray, leg_cost: float, leg_minutes: float) -> None:
    """Each charges a leg cost for a typical stop too many, or is 0 if the day cannot have that strain."""
    stop_minutes = max(leg_minutes + float(jobs.table["service"][1 : rules["stop_count"] + 1].mean()), LEEWAY)
    # With grace, exact pricing would buy punctuality with overtime that the route need not have.
    has_shifts = (vehicles["longest_shift"] < NEVER).any() and not rules["has_grace"]
    # A strained route is mended by taking stops off it, which pins could prevent.
    if rules["reserved_slots"] == rules["type_count"]:
        rules["overload_unit"], rules["overtime_unit"] = leg_cost, leg_cost / stop_minutes * has_shifts
    rules["absence_unit"] = 0.0 if rules["opens_routes"] else leg_cost


def vehicle_penalty(problem: Problem, roads: PackedRoads, jobs: Jobs, vehicles: np.ndarray, rules: np.ndarray) -> float:
    """More than one vehicle could ever save."""
    span = min(max(problem.horizon.closes - problem.horizon.opens, 0.0), 1e6)
    dearest = vehicles["distance_cost"].max() * roads.farthest + vehicles["time_cost"].max() * span
    dearest += (
        np.ptp(vehicles["route_cost"])
        + rules["balance_price"] * min(span, vehicles["longest_shift"].max()) ** BALANCE_POWER
    )
    dearest += rules["late_price"] * np.maximum(jobs.table["closes"] - jobs.table["punctual"], 0).max()
    dearest += preferences(problem, problem.fleet[0]).stranger * rules["has_surcharges"]
    return float(dearest * 2 * (rules["stop_count"] + 1) + 1)
