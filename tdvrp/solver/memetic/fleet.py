"""Fitting more stops into the routes there are: to save a vehicle, or to serve more with a fleet that is too small.

Stops without a place count their absences, and the search prefers to leave out those that have been out least
(Christiaens and Vanden Berghe 2020). So the hard ones get in first, and the gap wanders until it closes.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np

from tdvrp.solver.kernels.records import NONE
from tdvrp.solver.memetic.individual import Individual, Tour
from tdvrp.solver.memetic.run import Run
from tdvrp.solver.memetic.worker import UNTIL_HALTED, SearchWorker
from tdvrp.solver.packing.day import PackedDay


def fewest_routes(day: PackedDay, plan: Individual) -> int:
    """A lower bound from the loads, loading times and number of the stops that this plan serves."""
    arrays, served, vehicles = day.arrays, plan.served, day.arrays.vehicles
    jobs, trips = arrays.jobs[served], vehicles["max_trips"]
    hours = np.minimum(vehicles["ends"] - vehicles["starts"], vehicles["longest_shift"])
    needs = [(jobs[load].sum(), vehicles[f"max_{load}"]) for load in ("weight", "volume")]
    needs += [(jobs["service"].sum(), np.maximum(hours, 0)), (len(served), vehicles["max_stops"])]
    for loads in (arrays.collected, arrays.delivered):
        needs += zip(loads[served].sum(axis=0), arrays.capacity.T * trips, strict=True)
    counts = np.minimum(day.vehicle_counts, len(plan.tours))
    offers = ((np.cumsum(np.sort(np.repeat(room, counts))[::-1]), need) for need, room in needs)
    return max(day.pinned_routes, *(int(np.searchsorted(total, need)) + 1 for total, need in offers))


def serve_more(run: Run) -> bool:
    """Whether every stop that is still left out is one that no plan could serve."""

    def is_complete() -> bool:
        return run.best.absent_prize == 0 or run.reporter.lacks_only_impossible(run.best)

    if is_complete():
        return True
    _minimise_absences(run, [run.best.tours] * run.pool.size, None, None)
    return is_complete()


def reduce_fleet(run: Run) -> None:
    """Each thread tries to do without a route of its own; the first to succeed restarts them all."""
    bound = fewest_routes(run.day, run.best)
    while len(run.best.tours) > bound:
        plan = run.best
        victims = [victim_of(run.day, plan, run.new_seed()) for _ in range(run.pool.size)]
        starts = [[tour for tour in plan.tours if tour is not victim] for victim in victims]
        if not _minimise_absences(run, starts, plan.served, len(plan.tours) - 1):
            return


def _minimise_absences(
    run: Run, starts: Sequence[Sequence[Tour]], members: list[int] | None, most_routes: int | None
) -> bool:
    """Whether all members got a place. The further from that it stays, the sooner it gives up."""
    budget, parameters, began = run.budget, run.parameters, run.budget.fraction
    outside_prize = 0 if members is None else run.best.absent_prize
    steps = UNTIL_HALTED if budget.is_timed else run.generation_steps
    fewest_absent = run.size

    def press(start: Sequence[Tour] | None, seed: int, worker: SearchWorker) -> Individual:
        if start is not None:
            worker.seed(seed)
            worker.load(start, members=members, most_routes=most_routes)
        worker.anneal_out_absences(steps, parameters.fleet_temperature)
        return worker.best()

    tasks = [partial(press, start, run.new_seed()) for start in starts]
    while not budget.is_spent and budget.fraction < parameters.fleet_share:
        results = run.pool.together(tasks, seconds=run.round_seconds / 2, race=budget.is_timed)
        tasks = [partial(press, None, 0)] * run.pool.size
        budget.generation += 1
        for result in results:
            run.offer(result.also_lacking(outside_prize))
            fewest_absent = min(fewest_absent, (run.size if members is None else len(members)) - len(result.served))
        if fewest_absent == 0:
            return True
        if budget.fraction - began > parameters.fleet_share / min(fewest_absent, parameters.hopeless_absences):
            break
    return False


def victim_of(day: PackedDay, plan: Individual, seed: int) -> Tour:
    """One of the shorter routes without a pinned stop; with a seed of 0, the shortest."""
    pinned = day.arrays.jobs["pinned_slot"] != NONE
    free = sorted((tour for tour in plan.tours if not pinned[list(tour.stops)].any()), key=lambda tour: len(tour.stops))
    return free[seed % (len(free) // 3 + 1)]
