"""What the phases of one search share."""

from __future__ import annotations

import math
import random
from collections.abc import Callable

from tdvrp.solver.budget import Budget
from tdvrp.solver.memetic.individual import Individual
from tdvrp.solver.memetic.worker_pool import WorkerPool
from tdvrp.solver.packing.day import PackedDay
from tdvrp.solver.parameters import Parameters

_ROUND_SECONDS = 0.05
_ROUND_SECONDS_A_STOP = 6e-5
_GENERATION_STEPS = (1000, 20_000)


class Run:
    """`best` changes only on the calling thread and in a fixed order; `shown` may be ahead of it."""

    def __init__(
        self,
        day: PackedDay,
        parameters: Parameters,
        budget: Budget,
        *,
        seed: int,
        threads: int,
        report: Callable[[Individual], None],
    ) -> None:
        self.day, self.parameters, self.budget = day, parameters, budget
        self.random = random.Random(seed)
        self.crew = WorkerPool(day, threads, budget, self.report)
        self.size = len(day.suppliers)
        self.best = self.shown = Individual((), (), 1 << 63)
        self._report = report
        fewest, most = _GENERATION_STEPS
        self.generation_steps = min(max(parameters.child_steps * self.size, fewest), most)

    @property
    def round_seconds(self) -> float:
        """How long all threads work between meetings; without a clock, a count of steps decides."""
        return max(_ROUND_SECONDS, _ROUND_SECONDS_A_STOP * self.size) if self.budget.is_timed else math.inf

    def new_seed(self) -> int:
        return self.random.getrandbits(63)

    def offer(self, individual: Individual) -> None:
        if individual.rank < self.best.rank:
            self.best = individual
            value = sum(individual.costs) - self.day.vehicle_penalty * len(individual.tours)
            self.budget.note_improvement(value, serves_all=individual.absent_worth == 0)
        self.show(individual)
        self.report()

    def show(self, individual: Individual) -> None:
        """From any thread."""
        if individual.rank < self.shown.rank:
            self.shown = individual

    def report(self) -> None:
        if self.shown.tours:
            self._report(self.shown)
