"""The best plan that can be put together from routes seen so far: set partitioning, solved by HiGHS."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import highspy
import numpy as np

from tdvrp.solver.memetic.individual import Individual, Tour
from tdvrp.solver.packing.day import PackedDay
from tdvrp.solver.parameters import Parameters

Column = tuple[Tour, float]


class RoutePool:
    """The cheapest known order for each vehicle type and set of stops."""

    def __init__(self, parameters: Parameters) -> None:
        self._capacity = parameters.most_pooled
        self._columns: dict[tuple[int, frozenset[int]], Column] = {}

    def add(self, plan: Individual) -> None:
        for tour, cost in zip(plan.tours, plan.costs, strict=True):
            key = tour.vehicle, frozenset(tour.stops)
            known = self._columns.pop(key, None)
            self._columns[key] = known if known and known[1] <= cost else (tour, cost)
        while len(self._columns) > self._capacity:
            del self._columns[next(iter(self._columns))]

    def columns(self) -> list[Column]:
        return list(self._columns.values())


def recombine(
    day: PackedDay,
    parameters: Parameters,
    columns: list[Column],
    best: Individual,
    seconds: float,
    is_halted: Callable[[], bool],
) -> list[Tour]:
    """Serves the same stops as `best`, which is the answer too if nothing better is found."""
    served = set(best.served)
    own = list(zip(best.tours, best.costs, strict=True))
    columns = own + [column for column in columns if served.issuperset(column[0].stops) and column[0] not in best.tours]
    relaxation = _solver(day, columns, best, served, seconds / 2, is_halted, whole=False)
    relaxation.run()
    if relaxation.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return list(best.tours)
    # No route whose reduced cost is above the gap can be part of a better plan.
    gap = sum(best.costs) - _shared_cost(day) * len(own) - relaxation.getInfo().objective_function_value
    reduced = np.array(relaxation.getSolution().col_dual)
    promising = [
        index for index in np.argsort(reduced, kind="stable")[: parameters.most_columns] if reduced[index] < gap
    ]
    if gap < 1e-6 * day.leg_cost or is_halted():
        return list(best.tours)
    columns = own + [columns[index] for index in promising if index >= len(own)]
    solver = _solver(day, columns, best, served, seconds - relaxation.getRunTime(), is_halted, whole=True)
    solver.setOptionValue("mip_max_nodes", parameters.most_nodes)
    start = highspy.HighsSolution()
    start.col_value = [1.0] * len(own) + [0.0] * (len(columns) - len(own))
    solver.setSolution(start)
    solver.run()
    chosen = [tour for (tour, _), value in zip(columns, solver.getSolution().col_value, strict=False) if value > 0.5]
    is_partition = sorted(stop for tour in chosen for stop in tour.stops) == sorted(served)
    return chosen if is_partition else list(best.tours)


def _shared_cost(day: PackedDay) -> float:
    """What every route pays. The count of routes is limited instead, which keeps the model's numbers small."""
    return day.vehicle_penalty if day.minimises_fleet else 0.0


def _solver(
    day: PackedDay,
    columns: list[Column],
    best: Individual,
    served: set[int],
    seconds: float,
    is_halted: Callable[[], bool],
    *,
    whole: bool,
) -> Any:
    """Row 0 counts routes, row k visits stop k, and the last rows count the vehicles of each type."""
    places = len(day.suppliers) + 1
    visits = [float(stop in served) for stop in range(1, places)]
    model = highspy.HighsLp()
    model.num_col_, model.num_row_ = len(columns), places + len(day.vehicle_counts)
    model.col_cost_ = np.array([cost - _shared_cost(day) for _, cost in columns])
    model.col_lower_, model.col_upper_ = np.zeros(len(columns)), np.full(len(columns), 1.0 if whole else np.inf)
    model.row_lower_ = np.array([0.0, *visits, *(0.0 for _ in day.vehicle_counts)])
    model.row_upper_ = np.array(
        [len(best.tours) if day.minimises_fleet else places, *visits, *day.vehicle_counts], float
    )
    rows = [row for tour, _ in columns for row in (0, *tour.stops, places + tour.vehicle)]
    model.a_matrix_.start_ = np.cumsum([0, *(len(tour.stops) + 2 for tour, _ in columns)])
    model.a_matrix_.index_, model.a_matrix_.value_ = np.array(rows), np.ones(len(rows))
    solver = highspy.Highs()
    options = {"output_flag": False, "time_limit": max(seconds, 0.01), "presolve": "off"}
    for name, value in options.items():
        solver.setOptionValue(name, value)
    if whole:
        model.integrality_ = [highspy.HighsVarType.kInteger] * len(columns)
        solver.cbMipInterrupt.subscribe(lambda event: event.interrupt(is_halted()))
    solver.passModel(model)
    return solver
