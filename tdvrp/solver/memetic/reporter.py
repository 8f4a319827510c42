"""Turns the search's best individual into a plan, and tells the caller a few times a second."""

from __future__ import annotations

import math
from collections.abc import Callable

from tdvrp.model import Plan
from tdvrp.solver.budget import Budget
from tdvrp.solver.memetic.individual import Individual
from tdvrp.solver.packing.day import PackedDay
from tdvrp.solver.progress import Progress
from tdvrp.solver.subproblem import Subproblem

_REPORT_SECONDS = 0.1


class Reporter:
    def __init__(
        self, day: PackedDay, assignment: Subproblem, budget: Budget, on_progress: Callable[[Progress], None] | None
    ) -> None:
        self._ids = ["", *(supplier.id for supplier in day.suppliers)]
        self._assignment, self._budget, self._on_progress = assignment, budget, on_progress
        self._reported_at = -math.inf
        self._last: tuple[Individual, Plan] | None = None

    def plan(self, best: Individual) -> Plan:
        if self._last is None or self._last[0] is not best:
            visits = ((vehicle, tuple(map(self._ids.__getitem__, stops))) for vehicle, stops in best.tours)
            self._last = best, self._assignment.plan(visits)
        return self._last[1]

    def report(self, best: Individual) -> None:
        budget = self._budget
        if self._on_progress and budget.seconds - self._reported_at >= _REPORT_SECONDS:
            fraction = max(budget.fraction, min(budget.seconds / budget.time_limit, 1.0) if budget.time_limit else 1.0)
            plan = self.plan(best)
            self._on_progress(
                Progress(plan=plan, seconds=budget.seconds, fraction=fraction, generation=budget.generation)
            )
            self._reported_at = budget.seconds
