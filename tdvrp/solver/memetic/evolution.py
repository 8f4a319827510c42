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

# What a task gives back: plans whose routes are worth pooling, the best last.
Brood = list[Individual]
Task = Callable[[SearchWorker], Brood]

_SMALLEST_POPULATION = 4
_RECOMBINE_AT = (0.55, 0.7, 0.82, 0.93)
_RECOMBINATION_SHARE = 0.05
_SLICE_STEPS = 2000


def founder_count(run: Run, steps_left: float) -> int:
    """How many members the search can afford; none if it is better spent on a single plan."""
    parameters = run.parameters
    affordable = int(steps_left * parameters.founding_share / max(parameters.founder_steps * run.size**3, 500))
    count = min(affordable, parameters.largest_population)
    return count if count >= _SMALLEST_POPULATION else 0


class Evolution:
    def __init__(self, run: Run, founders: int, steps_left: float, hot: float, *, is_complete: bool) -> None:
        """If the best plan `is_complete`, the stops that it lacks cannot be served, and are not tried again."""
        self._run, self._founders, self._hot = run, founders, hot
        self._founder_steps = int(steps_left * run.parameters.founding_share / founders)
        self._population, self._pool = Population(), RoutePool()
        self._recombine_at = deque(_RECOMBINE_AT if run.parameters.recombines and not run.day.pinned_routes else ())
        self._members = run.best.served if is_complete else None
        self._outside_worth = run.best.absent_worth if is_complete else 0
        self._started = 0

    def evolve(self) -> None:
        run, budget = self._run, self._run.budget
        self._population.add(run.best, self._founders)
        first_generation = budget.generation
        in_hand: dict[Future[Brood], int] = {}
        steps_done = 0
        while not budget.is_spent:
            # More tasks than threads, so that none waits for this loop.
            while len(in_hand) <= run.crew.size:
                task, steps = self._next_task()
                in_hand[run.crew.submit(task)] = steps
            # Against the clock no run repeats anyway, so a slow task need not hold up the others.
            future = run.crew.first_done(list(in_hand) if budget.is_timed else list(in_hand)[:1])
            if future is None:
                return
            steps_done += in_hand.pop(future)
            budget.generation = first_generation + steps_done // (run.generation_steps * run.crew.size)
            self._adopt(future.result())

    def _adopt(self, brood: Brood) -> None:
        for plan in brood:
            self._pool.add(plan)
        if brood:
            left = (1 - self._run.budget.fraction) / (1 - self._run.parameters.founding_share)
            self._population.add(brood[-1], max(math.ceil(self._founders * min(left * 1.5, 1.0)), _SMALLEST_POPULATION))
            self._run.offer(brood[-1])

    def _next_task(self) -> tuple[Task, int]:
        run, parameters = self._run, self._run.parameters
        self._started += 1
        most_routes = len(run.best.tours) if run.day.vehicle_penalty and self._members else None
        educate = partial(self._educate, run.new_seed(), most_routes)
        if self._started <= self._founders:
            is_fresh = not run.day.pinned_routes and run.random.random() < parameters.fresh_share
            tours = () if is_fresh else run.best.tours
            return partial(educate, self._founder_steps, self._hot, tours), self._founder_steps
        if self._recombine_at and run.budget.fraction >= self._recombine_at[0]:
            self._recombine_at.popleft()
            polish = partial(educate, run.generation_steps, parameters.cold)
            return partial(self._recombine, polish, self._pool.columns(), run.best), run.generation_steps
        return partial(educate, run.generation_steps, parameters.warm, self._child()), run.generation_steps

    def _child(self) -> Sequence[Tour]:
        run = self._run
        mother, father = self._population.parents(run.random)
        # A crossover could split a pinned route in two.
        if run.day.pinned_routes or not father.tours:
            return mother.tours
        if run.random.random() < run.parameters.route_exchange_share:
            return exchange_routes(mother, father, run.day.arrays.distance, run.random)
        return insert_segment(mother, father, run.random)

    def _educate(
        self, seed: int, most_routes: int | None, steps: int, hot: float, tours: Sequence[Tour], shop: SearchWorker
    ) -> Brood:
        parameters = self._run.parameters
        cold = parameters.cold
        shop.seed(seed)
        shop.load(tours, members=self._members, most_routes=most_routes)
        shop.insert_absent()
        if most_routes is not None:
            shop.anneal_out_absences(steps if shop.absent_count else 0, parameters.squeezing)
            shop.allow_absence(parameters.absence_price)
        brood: Brood = []
        slices = math.ceil(steps / _SLICE_STEPS)
        for index in range(slices):
            shop.anneal(steps // slices, *(hot * (cold / hot) ** (edge / slices) for edge in (index, index + 1)))
            if shop.has_new_best or not brood:
                brood.append(shop.best().also_lacking(self._outside_worth))
                self._run.show(brood[-1])
            if shop.halted:
                break
        return brood

    def _recombine(
        self, polish: Callable[..., Brood], columns: list[Column], best: Individual, shop: SearchWorker
    ) -> Brood:
        budget = self._run.budget
        seconds = min(budget.time_limit * _RECOMBINATION_SHARE, budget.seconds_left) if budget.is_timed else math.inf
        return polish(recombine(self._run.day, columns, best, seconds, lambda: shop.halted), shop)
