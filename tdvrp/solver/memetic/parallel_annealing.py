"""Annealing by all threads: the search for large days and short runs, where a population cannot pay."""

from __future__ import annotations

import math
from itertools import chain, islice

from tdvrp.solver.memetic.cooling import Cooling
from tdvrp.solver.memetic.run import Run

_FEWEST_ROUNDS = 8


def anneal(
    run: Run, until: float, hot: float, cold: float, *, sheds: bool = False, strains: bool = False, apart: bool = False
) -> None:
    """The threads share one `Cooling` of the best plan, or work `apart`, each on its own."""
    budget, count = run.budget, run.pool.size if apart else 1
    coolings = [Cooling(run, until, hot, cold, sheds=sheds, strains=strains) for _ in range(count)]
    longest = budget.stage_seconds * (until - budget.fraction) / _FEWEST_ROUNDS if budget.is_timed else math.inf
    while not budget.is_spent and budget.fraction < until:
        rounds = [cooling.next_round(run.pool.size // count) for cooling in coolings]
        results = iter(run.pool.together(list(chain(*rounds)), seconds=min(run.round_seconds, longest)))
        for cooling, tasks in zip(coolings, rounds, strict=True):
            cooling.take(list(islice(results, len(tasks))))
        budget.generation += 1
