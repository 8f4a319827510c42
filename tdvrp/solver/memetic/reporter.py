"""Turns the search's best individual into a plan, and tells the caller a few times a second."""

from __future__ import annotations

import math
from collections.abc import Callable

from tdvrp.model import Plan, Unload
from tdvrp.schedule import Schedule
from tdvrp.solver.budget import Budget
from tdvrp.solver.memetic.individual import Individual, Tour
from tdvrp.solver.packing.day import PackedDay
from tdvrp.solver.progress import Progress
from tdvrp.solver.subproblem import Subproblem

_REPORT_SECONDS = 0.1


class Reporter:
    """Translates between the search's numbers and the day's names."""

    def __init__(
        self, day: PackedDay, subproblem: Subproblem, budget: Budget, on_progress: Callable[[Progress], None] | None
    ) -> None:
        # Negative visits count from the end.
        unloads = (Unload(0, depot.id) for depot in reversed(day.depots))
        self._calls: list[str | Unload] = ["", *(supplier.id for supplier in day.suppliers), *unloads]
        self._subproblem, self._budget, self._on_progress = subproblem, budget, on_progress
        self._reported_at = -math.inf
        self._last: tuple[Individual, Plan] | None = None

    def plan(self, best: Individual) -> Plan:
        if self._last is None or self._last[0] is not best:
            visits = ((vehicle, tuple(map(self._calls.__getitem__, stops))) for vehicle, stops in best.tours)
            self._last = best, self._subproblem.plan(visits)
        return self._last[1]

    def schedule(self, best: Individual) -> Schedule:
        return self._subproblem.evaluator.schedule(self.plan(best))

    def lacks_only_impossible(self, best: Individual) -> bool:
        ours = set(self._calls)
        return all(entry.impossible for entry in self.schedule(best).unassigned if entry.id in ours)

    def start_tours(self) -> list[Tour]:
        numbers: dict[str | Unload, int] = {
            call: number for number, call in enumerate(self._calls) if isinstance(call, str)
        }
        numbers |= {call: at - len(self._calls) for at, call in enumerate(self._calls) if isinstance(call, Unload)}
        visits = self._subproblem.start_visits()
        return [Tour(vehicle, tuple(numbers[call] for call in calls if call in numbers)) for vehicle, calls in visits]

    def report(self, best: Individual) -> None:
        budget = self._budget
        if self._on_progress and budget.seconds - self._reported_at >= _REPORT_SECONDS:
            plan, fraction = self.plan(best), budget.whole_fraction
            self._on_progress(
                Progress(plan=plan, seconds=budget.seconds, fraction=fraction, generation=budget.generation)
            )
            self._reported_at = budget.seconds
