"""One plan's way from hot to cold, round by round."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from tdvrp.solver.memetic.individual import fittest
from tdvrp.solver.memetic.parts import joined, split
from tdvrp.solver.memetic.rounds import Result, Round, anneal_part, shed_routes
from tdvrp.solver.memetic.run import Run
from tdvrp.solver.memetic.worker import UNTIL_HALTED, SearchWorker
from tdvrp.solver.strain import NO_STRAIN, Prices, first_prices, steered, wanted_strains


class Cooling:
    """Takes the best plan from `hot` to `cold` while the search's fraction runs up to `until`.

    If it `sheds`, it first gives up routes. If it `strains`, it leaves alone the stops that the plan lacks.
    """

    def __init__(self, run: Run, until: float, hot: float, cold: float, *, sheds: bool, strains: bool) -> None:
        self._run, self._plan, self._hot, self._cold = run, run.best, hot, cold
        self._began, self._until = run.budget.fraction, until
        self._members: Sequence[int] = run.best.served if strains else range(1, run.size + 1)
        self._outside_prize = run.best.absent_prize if strains else 0
        self._prices = first_prices(run.parameters) if strains else NO_STRAIN
        self._failures = np.full(run.size + 1, run.parameters.first_failures)
        self._patience = run.parameters.shedding_patience * sheds
        self._mended_at = self._began  # when a round last gave a plan as complete as the best, on as few vehicles
        self._is_split = False

    def next_round(self, threads: int) -> list[Callable[[SearchWorker], Result]]:
        """A task for each part of the plan. Threads compete on a plan that stays whole."""
        run, budget = self._run, self._run.budget
        if budget.fraction - self._mended_at > 2 * run.parameters.longest_strain:
            self._go_back()
        parts = split(run, self._plan, self._members, threads)
        orders, self._is_split = self._orders(len(parts)), len(parts) > 1
        is_shedding = self._patience and budget.fraction < run.parameters.shedding_share
        work = partial(shed_routes, run) if is_shedding else anneal_part
        return [partial(work, orders, part, run.new_seed()) for part in (parts if self._is_split else parts * threads)]

    def take(self, results: Sequence[Result]) -> None:
        """Goes on from the round's last plan, and offers its best."""
        run, combine = self._run, joined if self._is_split else fittest
        bests, presents, prices, failures = zip(*results, strict=True)
        self._prices, self._failures = steered(self._prices, prices), np.max(failures, axis=0)
        best, present = combine(*bests).also_lacking(self._outside_prize), combine(*presents)
        if self._patience:
            has_shed = len(present.tours) < len(self._plan.tours)
            self._patience = run.parameters.shedding_patience if has_shed else self._patience - 1
        self._plan = present
        run.offer(best)
        needs_more_vehicles = run.day.minimises_fleet and len(best.tours) > len(run.best.tours)
        if self._prices == NO_STRAIN or not (needs_more_vehicles or best.absent_prize > run.best.absent_prize):
            self._mended_at = run.budget.fraction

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

    def _go_back(self) -> None:
        """The strained plan is past mending. Goes on from the best with absences alone, and the next time with none."""
        self._plan, self._mended_at = self._run.best, self._run.budget.fraction
        self._prices = Prices(absence=self._prices.absence) if self._prices.overload else NO_STRAIN
