"""The genetic algorithm proper. Children are collected in the order they were started, so that runs repeat."""

from __future__ import annotations

import math
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from functools import partial

from tdvrp.solver.memetic.crossover import exchange_routes, insert_segment
from tdvrp.solver.memetic.individual import Individual, Tour
from tdvrp.solver.memetic.population import Population
from tdvrp.solver.memetic.recombination import Column, RoutePool, recombine
from tdvrp.solver.memetic.run import Run
from tdvrp.solver.memetic.worker import SearchWorker
from tdvrp.solver.strain import first_prices, wanted_strains

# What a task gives back: plans whose routes are worth pooling, the best last.
Brood = list[Individual]
Task = Callable[[SearchWorker], Brood]


def founder_count(run: Run, steps_left: float) -> int:
    """How many members the search can afford; none if it is better spent on a single plan."""
    parameters = run.parameters
    affordable = int(steps_left * parameters.founding_share / max(parameters.founder_steps * run.size**3, 500))
    count = min(affordable, parameters.largest_population)
    return count if parameters.evolves and count >= parameters.smallest_population else 0


class Evolution:
    """Founds a population by annealing, then breeds, educates and recombines until the budget is spent."""

    def __init__(self, run: Run, founders: int, steps_left: float, hot: float, *, is_complete: bool) -> None:
        """If the best plan `is_complete`, the stops that it lacks cannot be served, and are not tried again."""
        self._run, self._founders, self._hot = run, founders, hot
        self._founder_steps = int(steps_left * run.parameters.founding_share / founders)
        self._population, self._route_pool = Population(run.parameters), RoutePool(run.parameters)
        self._recombine_at = deque(() if run.day.pinned_routes else run.parameters.recombine_at)
        self._members = run.best.served if is_complete else None
        self._outside_prize = run.best.absent_prize if is_complete else 0
        self._started = 0

    def evolve(self) -> None:
        run, budget = self._run, self._run.budget
        self._population.add(run.best, self._founders)
        first_generation = budget.generation
        in_hand: dict[Future[Brood], int] = {}
        steps_done = 0
        while not budget.is_spent:
            # More tasks than threads, so that none waits for this loop.
            while len(in_hand) <= run.pool.size:
                task, steps = self._next_task()
                in_hand[run.pool.submit(task)] = steps
            # Against the clock no run repeats anyway, so a slow task need not hold up the others.
            future = run.pool.first_done(list(in_hand) if budget.is_timed else list(in_hand)[:1])
            if future is None:
                return
            steps_done += in_hand.pop(future)
            budget.generation = first_generation + steps_done // (run.generation_steps * run.pool.size)
            self._adopt(future.result())

    def _adopt(self, brood: Brood) -> None:
        for plan in brood:
            self._route_pool.add(plan)
        if brood:
            left = (1 - self._run.budget.fraction) / (1 - self._run.parameters.founding_share)
            capacity = math.ceil(self._founders * min(left * 1.5, 1.0))
            self._population.add(brood[-1], max(capacity, self._run.parameters.smallest_population))
            self._run.offer(brood[-1])

    def _next_task(self) -> tuple[Task, int]:
        run, parameters = self._run, self._run.parameters
        self._started += 1
        most_routes = len(run.best.tours) if run.day.minimises_fleet and self._members else None
        educate = partial(self._educate, run.new_seed(), most_routes)
        if self._started <= self._founders:
            is_fresh = not run.day.pinned_routes and run.random.random() < parameters.fresh_share
            tours = () if is_fresh else run.best.tours
            return partial(educate, self._founder_steps, self._hot, tours, is_founder=True), self._founder_steps
        if self._recombine_at and run.budget.fraction >= self._recombine_at[0]:
            self._recombine_at.popleft()
            polish = partial(educate, run.generation_steps, parameters.cold)
            return partial(self._recombine, polish, self._route_pool.columns(), run.best), run.generation_steps
        return partial(educate, run.generation_steps, parameters.warm, self._child()), run.generation_steps

    def _child(self) -> Sequence[Tour]:
        run = self._run
        mother, father = self._population.parents(run.random)
        # A crossover could split a pinned route in two.
        if run.day.pinned_routes or not father.tours:
            return mother.tours
        if run.random.random() < run.parameters.route_exchange_share:
            return exchange_routes(mother, father, run.day, run.random)
        return insert_segment(mother, father, run.random)

    def _educate(
        self,
        seed: int,
        most_routes: int | None,
        steps: int,
        hot: float,
        tours: Sequence[Tour],
        worker: SearchWorker,
        *,
        is_founder: bool = False,
    ) -> Brood:
        parameters = self._run.parameters
        cold = parameters.cold
        worker.seed(seed)
        worker.load(tours, members=self._members, most_routes=most_routes)
        worker.insert_absent()
        if most_routes is not None:
            worker.anneal_out_absences(steps if worker.absent_count else 0, parameters.fleet_temperature)
        if self._members:
            worker.prices = first_prices(parameters)
        brood: Brood = []
        routes = worker.route_count
        slices = math.ceil(steps / parameters.slice_steps)
        for index in range(slices):
            first, last = (hot * (cold / hot) ** (edge / slices) for edge in (index, index + 1))
            # Only a founder has the steps to come back from many strains.
            strains = wanted_strains(parameters, routes, index / slices if is_founder else 1.0)
            worker.anneal(steps // slices, first, last, strains)
            if worker.has_new_best or not brood:
                brood.append(worker.best().also_lacking(self._outside_prize))
                self._run.show(brood[-1])
            if worker.halted:
                break
        return brood

    def _recombine(
        self, polish: Callable[..., Brood], columns: list[Column], best: Individual, worker: SearchWorker
    ) -> Brood:
        budget, parameters = self._run.budget, self._run.parameters
        seconds = min(budget.stage_seconds * parameters.recombination_share, budget.seconds_left)
        seconds = seconds if budget.is_timed else math.inf
        return polish(recombine(self._run.day, parameters, columns, best, seconds, lambda: worker.halted), worker)
