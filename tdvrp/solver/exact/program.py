"""A mixed-integer program, and one run of HiGHS on it."""

from __future__ import annotations

import math
import threading
from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import highspy
import numpy as np

# A coefficient for each of some columns.
Terms = dict[int, float]

_POLL_SECONDS = 0.02
_WIND_DOWN_SECONDS = 0.1
_LARGEST_OPTION = 2**31 - 1
_OPTIONS = {
    "output_flag": False,
    "mip_rel_gap": 1e-7,
    # The first plan is usually the best, so HiGHS's own heuristics, restarts and trial branches only delay the proof.
    "mip_heuristic_effort": 0.0,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
}


class Program:
    """Columns and rows, added one by one. Every column runs from 0 up."""

    def __init__(self) -> None:
        self._upper: list[float] = []
        self._is_whole: list[bool] = []
        self._rows: list[tuple[Terms, float, float]] = []

    def column(self, upper: float, *, whole: bool = False) -> int:
        self._upper.append(upper)
        self._is_whole.append(whole)
        return len(self._upper) - 1

    def require(self, terms: Terms, *, least: float = -math.inf, most: float = math.inf) -> None:
        self._rows.append((terms, least, most))

    def minimising(self, objective: Terms) -> Any:
        model = highspy.HighsLp()
        model.num_col_, model.num_row_ = len(self._upper), len(self._rows)
        model.col_cost_ = np.array([objective.get(column, 0.0) for column in range(len(self._upper))])
        model.col_lower_, model.col_upper_ = np.zeros(len(self._upper)), np.array(self._upper)
        kinds = highspy.HighsVarType.kContinuous, highspy.HighsVarType.kInteger
        model.integrality_ = [kinds[is_whole] for is_whole in self._is_whole]
        rows, lower, upper = zip(*self._rows, strict=True)
        model.row_lower_, model.row_upper_ = np.array(lower, float), np.array(upper, float)
        matrix = model.a_matrix_
        matrix.format_ = highspy.MatrixFormat.kRowwise
        matrix.start_ = np.cumsum([0, *map(len, rows)]).tolist()
        matrix.index_ = [column for row in rows for column in row]
        matrix.value_ = [value for row in rows for value in row.values()]
        return model


@dataclass
class Result:
    """What HiGHS has found so far: the `solutions` not yet looked at, worst first. None is below `bound`."""

    solutions: deque[np.ndarray] = field(default_factory=deque)
    bound: float = -math.inf
    is_optimal: bool = False


def solve(
    model: Any,
    start: Mapping[int, float],
    *,
    seed: int,
    seconds: float,
    nodes: int | None,
    is_over: Callable[[Result], bool],
) -> Result:
    """Runs HiGHS until `is_over`. It can be deaf for seconds, so it has a thread that is left to wind down."""
    result, halt = Result(), threading.Event()
    solver = highspy.Highs()
    options = {
        **_OPTIONS,
        "time_limit": seconds,
        "random_seed": seed % _LARGEST_OPTION,
        "mip_max_nodes": _LARGEST_OPTION if nodes is None else min(nodes, _LARGEST_OPTION),
    }
    for name, value in options.items():
        solver.setOptionValue(name, value)
    solver.passModel(model)
    if start:
        # Given the whole-number columns, HiGHS works out the rest.
        solver.setSolution(len(start), np.array(list(start), np.int32), np.array(list(start.values())))

    def note_solution(event: Any) -> None:
        result.solutions.append(np.array(event.data_out.mip_solution))

    def note_bound(event: Any) -> None:
        result.bound = event.data_out.mip_dual_bound
        event.interrupt(halt.is_set())

    def run() -> None:
        solver.run()
        if solver.getInfo().primal_solution_status == highspy.kSolutionStatusFeasible:
            result.solutions.append(np.array(solver.getSolution().col_value))
            result.bound = solver.getInfo().mip_dual_bound
            result.is_optimal = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
        # On Windows, a thread that ends with HiGHS's own workers alive can hang.
        _reset_scheduler()

    solver.cbMipImprovingSolution.subscribe(note_solution)
    solver.cbMipInterrupt.subscribe(note_bound)
    thread = threading.Thread(target=run, name="HiGHS")
    thread.start()
    try:
        while thread.is_alive() and not is_over(result):
            thread.join(_POLL_SECONDS)
    finally:
        halt.set()
    thread.join(_WIND_DOWN_SECONDS)
    return result


def _reset_scheduler() -> None:
    # highspy 1.15 has only the second name.
    (getattr(highspy.Highs, "resetThreadScheduler", None) or highspy.Highs.resetGlobalScheduler)(False)
