"""One plan annealed by all threads: the search for large days and short runs, where a population cannot pay."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from tdvrp.solver.memetic.fleet import fewest_routes, victim_of
from tdvrp.solver.memetic.individual import Individual, Tour
from tdvrp.solver.memetic.run import Run
from tdvrp.solver.memetic.worker import UNTIL_HALTED, SearchWorker


class _Part(NamedTuple):
    tours: list[Tour]
    members: list[int] | None = None
    vehicles: list[int] | None = None


def anneal_in_parallel(
    run: Run, plan: Individual, until: float, hot: float, cold: float, *, sheds: bool = False
) -> None:
    """Cools from `hot` to `cold` while the search's fraction runs up to `until`. If it `sheds`, it gives up routes."""
    budget, began, parameters = run.budget, run.budget.fraction, run.parameters
    patience = parameters.shedding_patience * sheds

    def temperature(fraction: float) -> float:
        return hot * (cold / hot) ** min((fraction - began) / (until - began), 1.0)

    while not budget.is_spent and budget.fraction < until:
        first = last = temperature(budget.fraction)
        steps = UNTIL_HALTED
        if budget.generations:
            steps, last = run.generation_steps, temperature(budget.fraction + 1 / budget.generations)
        seconds = min(run.round_seconds, budget.stage_seconds * (until - began) / 8) if budget.is_timed else np.inf
        parts = _split(run, plan)
        work = partial(_shed, run) if patience and budget.fraction < parameters.shedding_share else _anneal
        tasks = [partial(work, part, run.new_seed(), steps, first, last) for part in parts]
        bests, presents = zip(*run.pool.together(tasks, seconds=seconds), strict=True)
        combine = _fittest if parts[0].members is None else _joined
        before, plan = plan, combine(presents)
        if patience:
            patience = parameters.shedding_patience if len(plan.tours) < len(before.tours) else patience - 1
        budget.generation += 1
        run.offer(_fittest((combine(bests), plan)))


def _anneal(
    part: _Part, seed: int, steps: int, first: float, last: float, worker: SearchWorker
) -> tuple[Individual, ...]:
    worker.seed(seed)
    worker.load(part.tours, members=part.members, vehicles=part.vehicles)
    worker.anneal(steps, first, last)
    return worker.best(), worker.completed()


def _shed(
    run: Run, part: _Part, seed: int, steps: int, first: float, last: float, worker: SearchWorker
) -> tuple[Individual, ...]:
    """Anneals without one route after another. A stop pays more the longer it is out, so the plan stays short.

    Stops that are still out in the end get their route back.
    """
    parameters = run.parameters
    worker.seed(seed)
    worker.load(part.tours, members=part.members, vehicles=part.vehicles)
    plan = worker.completed()
    members, lacking, bound = plan.served, plan.absent_prize, fewest_routes(run.day, plan)
    while len(plan.tours) > bound and not worker.halted:
        tours = list(plan.tours)
        tours.remove(victim_of(run.day, plan, 0))
        worker.load(tours, members=members, vehicles=part.vehicles, most_routes=len(tours))
        is_nearly_full = bound > parameters.nearly_full * len(tours)
        worker.allow_absence(parameters.full_shedding_price if is_nearly_full else parameters.shedding_price)
        worker.anneal_out_absences(steps, first)
        worker.allow_more_routes()
        found = worker.completed().also_lacking(lacking)
        if found.absent_prize > lacking or len(found.tours) > len(tours):
            is_no_worse = (found.absent_prize, len(found.tours)) <= (lacking, len(plan.tours))
            return _fittest((plan, found)), found if is_no_worse else plan
        plan = found
    return _anneal(part._replace(tours=list(plan.tours)), seed, steps, first, last, worker)


def _fittest(plans: tuple[Individual, ...]) -> Individual:
    return min(plans, key=lambda plan: plan.rank)


def _joined(parts: tuple[Individual, ...]) -> Individual:
    tours = tuple(tour for part in parts for tour in part.tours)
    costs = tuple(cost for part in parts for cost in part.costs)
    return Individual(tours, costs, sum(part.absent_prize for part in parts))


def _split(run: Run, plan: Individual) -> list[_Part]:
    """Cuts the map into bands, each with whole routes and its share of the spare vehicles and absent stops."""
    count = min(run.pool.size, len(plan.tours) // run.parameters.fewest_routes_a_thread)
    if count < 2:
        return [_Part(list(plan.tours))] * run.pool.size
    along = np.subtract(*(run.day.distances_from(run.random.randint(1, run.size)) for _ in range(2)))
    positions = along.tolist()
    served = set(plan.served)
    absent = [Tour(-1, (stop,)) for stop in range(1, run.size + 1) if stop not in served]
    ordered = sorted(
        [*plan.tours, *absent], key=lambda tour: sum(map(positions.__getitem__, tour.stops)) / len(tour.stops)
    )
    tours: list[list[Tour]] = [[] for _ in range(count)]
    members: list[list[int]] = [[] for _ in range(count)]
    vehicles = np.zeros((count, len(run.day.vehicle_counts)), int)
    passed = 0.0
    for tour in ordered:
        index = int((passed + len(tour.stops) / 2) * count / run.size)
        passed += len(tour.stops)
        members[index] += tour.stops
        if tour.vehicle >= 0:
            tours[index].append(tour)
            vehicles[index, tour.vehicle] += 1
    spare = np.array(run.day.vehicle_counts) - vehicles.sum(axis=0)
    vehicles += spare // count
    vehicles[run.random.randrange(count)] += spare % count
    return list(map(_Part, tours, members, vehicles.tolist()))
