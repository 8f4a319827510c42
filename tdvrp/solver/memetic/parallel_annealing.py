"""One plan annealed by all threads: the search for large days and short runs, where a population cannot pay."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from tdvrp.solver.memetic.individual import Individual, fittest
from tdvrp.solver.memetic.parts import joined, split
from tdvrp.solver.memetic.rounds import Round, anneal_part, shed_routes
from tdvrp.solver.memetic.run import Run
from tdvrp.solver.memetic.worker import UNTIL_HALTED
from tdvrp.solver.strain import NO_STRAIN, Prices, first_prices, steered, wanted_strains

_FEWEST_ROUNDS = 8


class ParallelAnnealing:
    """Cools the best plan from `hot` to `cold` while the search's fraction runs up to `until`.

    If it `sheds`, it first gives up routes. If it `strains`, it leaves alone the stops that the plan lacks.
    """

    def __init__(
        self, run: Run, until: float, hot: float, cold: float, *, sheds: bool = False, strains: bool = False
    ) -> None:
        self._run, self._plan, self._hot, self._cold = run, run.best, hot, cold
        self._began, self._until = run.budget.fraction, until
        self._members: Sequence[int] = run.best.served if strains else range(1, run.size + 1)
        self._outside_prize = run.best.absent_prize if strains else 0
        self._prices = first_prices(run.parameters) if strains else NO_STRAIN
        self._failures = np.full(run.size + 1, run.parameters.first_failures)
        self._patience = run.parameters.shedding_patience * sheds
        self._mended_at = self._began  # when a round last gave a plan as complete as the best, on as few vehicles

    def anneal(self) -> None:
        budget = self._run.budget
        while not budget.is_spent and budget.fraction < self._until:
            if budget.fraction - self._mended_at > 2 * self._run.parameters.longest_strain:
                self._go_back()
            self._take(*self._round())
            budget.generation += 1

    def _progress(self, fraction: float) -> float:
        return min((fraction - self._began) / (self._until - self._began), 1.0)

    def _temperature(self, fraction: float) -> float:
        return self._hot * (self._cold / self._hot) ** self._progress(fraction)

    def _orders(self, parts: int) -> Round:
        run, fraction = self._run, self._run.budget.fraction
        generations, prices = run.budget.generations, self._prices
        strains = wanted_strains(run.parameters, len(self._plan.tours), self._progress(fraction)) / parts
        if fraction - self._mended_at > run.parameters.longest_strain:
            prices, strains = Prices(absence=prices.absence), 0.0
        steps, ends = (run.generation_steps, fraction + 1 / generations) if generations else (UNTIL_HALTED, fraction)
        return Round(steps, self._temperature(fraction), self._temperature(ends), prices, strains, self._failures)

    def _round(self) -> tuple[Individual, Individual]:
        """Its best plan and its last."""
        run, budget = self._run, self._run.budget
        parts = split(run, self._plan, self._members)
        orders = self._orders(len(parts))
        is_shedding = self._patience and budget.fraction < run.parameters.shedding_share
        work = partial(shed_routes, run) if is_shedding else anneal_part
        # Threads compete on a plan that stays whole.
        shares, combine = (parts, joined) if len(parts) > 1 else (parts * run.pool.size, fittest)
        longest = budget.stage_seconds * (self._until - self._began) / _FEWEST_ROUNDS if budget.is_timed else math.inf
        results = run.pool.together(
            [partial(work, orders, part, run.new_seed()) for part in shares], seconds=min(run.round_seconds, longest)
        )
        bests, presents, prices, failures = zip(*results, strict=True)
        self._prices, self._failures = steered(self._prices, prices), np.max(failures, axis=0)
        return combine(*bests).also_lacking(self._outside_prize), combine(*presents)

    def _take(self, best: Individual, present: Individual) -> None:
        run = self._run
        if self._patience:
            has_shed = len(present.tours) < len(self._plan.tours)
            self._patience = run.parameters.shedding_patience if has_shed else self._patience - 1
        self._plan = present
        run.offer(best)
        needs_more_vehicles = run.day.minimises_fleet and len(best.tours) > len(run.best.tours)
        if self._prices == NO_STRAIN or not (needs_more_vehicles or best.absent_prize > run.best.absent_prize):
            self._mended_at = run.budget.fraction

    def _go_back(self) -> None:
        """The strained plan is past mending. Goes on from the best with absences alone, and the next time with none."""
        self._plan, self._mended_at = self._run.best, self._run.budget.fraction
        self._prices = Prices(absence=self._prices.absence) if self._prices.overload else NO_STRAIN
