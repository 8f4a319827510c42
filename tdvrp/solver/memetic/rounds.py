"""What one thread does to its part of a plan between two meetings."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from tdvrp.solver.memetic.fleet import fewest_routes, victim_of
from tdvrp.solver.memetic.individual import Individual, fittest
from tdvrp.solver.memetic.parts import Part
from tdvrp.solver.memetic.run import Run
from tdvrp.solver.memetic.worker import SearchWorker
from tdvrp.solver.strain import NO_STRAIN, Prices


class Round(NamedTuple):
    """The orders for every thread. `strains` are those wanted in one part, and `failures` is as a worker's."""

    steps: int
    first_temperature: float
    last_temperature: float
    prices: Prices
    strains: float
    failures: np.ndarray


class Result(NamedTuple):
    """A part's best plan, which keeps every rule, and all that the next round goes on from."""

    best: Individual
    present: Individual
    prices: Prices
    failures: np.ndarray


def anneal_part(orders: Round, part: Part, seed: int, worker: SearchWorker) -> Result:
    worker.seed(seed)
    worker.load(part.tours, members=part.members, vehicles=part.vehicles, prices=orders.prices)
    if worker.prices.absence:
        worker.allow_no_more_routes()
    worker.failures[:] = orders.failures
    worker.anneal(orders.steps, orders.first_temperature, orders.last_temperature, orders.strains)
    found = () if worker.best_is_strained else (worker.best(),)
    if orders.prices == NO_STRAIN:
        present = worker.completed()
        return Result(fittest(*found, present), present, NO_STRAIN, orders.failures)
    present, prices, failures = worker.present(), worker.prices, worker.failures.copy()
    mended = _mended(present, part, worker) if worker.best_is_strained or worker.absent_count else present
    return Result(fittest(*found, mended), present, prices, failures)


def _mended(plan: Individual, part: Part, worker: SearchWorker) -> Individual:
    """Without strain: the stops that caused it are put elsewhere, on a further route if need be."""
    worker.load(plan.tours, members=part.members, vehicles=part.vehicles)
    return worker.completed()


def shed_routes(run: Run, orders: Round, part: Part, seed: int, worker: SearchWorker) -> Result:
    """Anneals without one route after another. A stop pays more the longer it is out, so the plan stays short.

    Stops that have no place in the end get their route back.
    """
    parameters = run.parameters
    worker.seed(seed)
    worker.load(part.tours, members=part.members, vehicles=part.vehicles)
    plan = worker.completed()
    served, lacking, bound = part._replace(members=plan.served), plan.absent_prize, fewest_routes(run.day, plan)
    while len(plan.tours) > bound and not worker.halted:
        tours = list(plan.tours)
        tours.remove(victim_of(run.day, plan, 0))
        load = partial(worker.load, members=served.members, vehicles=part.vehicles, most_routes=len(tours))
        prices = Prices(absence=parameters.shedding_price)
        if bound > parameters.nearly_full * len(tours):
            # Overload flows to where there is room, and scrambles the plan far less than absences would.
            load(tours, prices=prices._replace(overload=parameters.shedding_price))
            worker.anneal_out_absences(parameters.spreading_steps * len(served.members), orders.first_temperature)
            tours = list(worker.present().tours)
        load(tours, prices=prices)
        worker.anneal_out_absences(orders.steps, orders.first_temperature)
        found = _mended(worker.present(), served, worker).also_lacking(lacking)
        if found.absent_prize > lacking or len(found.tours) > len(tours):
            is_no_worse = (found.absent_prize, len(found.tours)) <= (lacking, len(plan.tours))
            return Result(fittest(plan, found), found if is_no_worse else plan, NO_STRAIN, orders.failures)
        plan = found
    return anneal_part(orders._replace(prices=NO_STRAIN), part._replace(tours=plan.tours), seed, worker)
