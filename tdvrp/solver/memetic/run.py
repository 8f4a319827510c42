"""What the phases of one search share."""

from __future__ import annotations

import math
import random

from tdvrp.solver.budget import Budget
from tdvrp.solver.memetic.individual import Individual
from tdvrp.solver.memetic.reporter import Reporter
from tdvrp.solver.memetic.worker_pool import WorkerPool
from tdvrp.solver.packing.day import PackedDay
from tdvrp.solver.parameters import Parameters


class Run:
    """One search's day, budget, threads and best plan.

    `best` changes only on the calling thread and in a fixed order; `shown` may be ahead of it.
    """

    def __init__(
        self,
        day: PackedDay,
        parameters: Parameters,
        budget: Budget,
        *,
        seed: int,
        threads: int,
        reporter: Reporter,
    ) -> None:
        self.day, self.parameters, self.budget = day, parameters, budget
        self.random = random.Random(seed)
        self.pool = WorkerPool(day, threads, budget, self.report, gives_way=parameters.gives_way)
        self.size = len(day.suppliers)
        self.best = self.shown = Individual((), (), 1 << 63)
        self.reporter = reporter
        fewest, most = parameters.generation_steps
        self.generation_steps = min(max(parameters.child_steps * self.size, fewest), most)

    @property
    def round_seconds(self) -> float:
        """How long all threads work between meetings; without a clock, a count of steps decides."""
        seconds = max(self.parameters.round_seconds, self.parameters.round_seconds_a_stop * self.size)
        return seconds if self.budget.is_timed else math.inf

    def new_seed(self) -> int:
        return self.random.getrandbits(63)

    def offer(self, individual: Individual) -> None:
        if individual.rank < self.best.rank:
            self.best = individual
            self.budget.note_improvement(
                lambda: self.reporter.schedule(individual).value, serves_all=individual.absent_prize == 0
            )
        self.show(individual)
        self.report()

    def show(self, individual: Individual) -> None:
        """From any thread."""
        if individual.rank < self.shown.rank:
            self.shown = individual

    def report(self) -> None:
        if self.shown.tours:
            self.reporter.report(self.shown)
