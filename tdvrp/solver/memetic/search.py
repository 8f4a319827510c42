"""The default search: a first plan, fewer vehicles if those count, then evolution or one long annealing."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence

from tdvrp.model import SearchSettings
from tdvrp.solver.budget import Budget
from tdvrp.solver.memetic.evolution import Evolution, founder_count
from tdvrp.solver.memetic.fleet import reduce_fleet, serve_more
from tdvrp.solver.memetic.individual import Individual, Tour
from tdvrp.solver.memetic.parallel_annealing import anneal_in_parallel
from tdvrp.solver.memetic.reporter import Reporter
from tdvrp.solver.memetic.run import Run
from tdvrp.solver.memetic.worker import SearchWorker
from tdvrp.solver.packing.day import pack
from tdvrp.solver.parameters import Parameters
from tdvrp.solver.progress import Outcome, Progress
from tdvrp.solver.subproblem import Subproblem

# Spent on tidying the first plan, which also measures the speed of the search.
_OPENING_SHARE = 0.02
_MOST_DEFAULT_THREADS = 8


def search_memetic(
    assignment: Subproblem,
    settings: SearchSettings,
    parameters: Parameters,
    on_progress: Callable[[Progress], None] | None,
    should_stop: Callable[[], bool],
) -> Outcome:
    budget = Budget(settings, should_stop)
    if sum(map(bool, assignment.vehicle_counts)) > 1:
        parameters = parameters.for_mixed_fleet()
    day = pack(
        assignment.problem,
        assignment.suppliers,
        parameters,
        vehicle_counts=assignment.vehicle_counts,
        pins=assignment.pins,
        should_stop=should_stop,
    )
    reporter = Reporter(day, assignment, budget, on_progress)
    threads = settings.threads or _default_threads()
    run = Run(day, parameters, budget, seed=settings.seed, threads=threads, report=reporter.report)
    numbers = {supplier.id: number for number, supplier in enumerate(day.suppliers, 1)}
    start = [Tour(vehicle, tuple(map(numbers.__getitem__, stops))) for vehicle, stops in assignment.start_visits()]
    try:
        best = _run_phases(run, start)
    finally:
        run.crew.close()
    return Outcome(
        plan=reporter.plan(best), seconds=budget.seconds, generations=budget.generation, steps=run.crew.steps
    )


def _default_threads() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_DEFAULT_THREADS)


def _run_phases(run: Run, start: Sequence[Tour]) -> Individual:
    budget, parameters = run.budget, run.parameters
    seed = run.new_seed()

    def first_plan(shop: SearchWorker) -> Individual:
        shop.seed(seed)
        shop.load(start)
        return shop.completed()

    run.offer(run.crew.together([first_plan], whole=True)[0])
    began = budget.seconds
    anneal_in_parallel(run, run.best, budget.fraction + _OPENING_SHARE, parameters.warm, parameters.warm / 3)
    steps_a_second = run.crew.steps / max(budget.seconds - began, 1e-3)
    is_complete = serve_more(run)
    if run.day.vehicle_penalty and parameters.reduces_fleet:
        reduce_fleet(run)
    if budget.generations is None:
        steps_left = steps_a_second * budget.seconds_left
    else:
        steps_left = (budget.generations - budget.generation) * run.generation_steps * run.crew.size
    # A plan that the user has worked on is refined, not melted down.
    hot = parameters.warm if start else parameters.hot
    if run.best.tours and (founders := founder_count(run, steps_left)):
        Evolution(run, founders, steps_left, hot, is_complete=is_complete).evolve()
    else:
        anneal_in_parallel(run, run.best, 1.0, hot, parameters.cold)
    return run.shown if budget.is_cut_short else run.best
