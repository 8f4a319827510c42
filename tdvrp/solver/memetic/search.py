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

_MOST_DEFAULT_THREADS = 8


def search_memetic(
    subproblem: Subproblem,
    settings: SearchSettings,
    parameters: Parameters,
    on_progress: Callable[[Progress], None] | None,
    should_stop: Callable[[], bool],
) -> Outcome:
    budget = Budget(settings, should_stop)
    parameters = parameters.for_day(len(subproblem.suppliers), len(subproblem.classes))
    day = pack(
        subproblem.evaluator,
        subproblem.suppliers,
        parameters,
        classes=subproblem.classes,
        pins=subproblem.pins,
        should_stop=should_stop,
    )
    reporter = Reporter(day, subproblem, budget, on_progress)
    threads = settings.threads or _default_threads()
    run = Run(day, parameters, budget, seed=settings.seed, threads=threads, reporter=reporter)
    try:
        best = _run_phases(run, reporter.start_tours())
    finally:
        run.pool.close()
    return Outcome(
        plan=reporter.plan(best), seconds=budget.seconds, generations=budget.generation, steps=run.pool.steps
    )


def _default_threads() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_DEFAULT_THREADS)


def _run_phases(run: Run, start: Sequence[Tour]) -> Individual:
    budget, parameters = run.budget, run.parameters
    seed = run.new_seed()

    def first_plan(worker: SearchWorker) -> Individual:
        worker.seed(seed)
        worker.load(start)
        return worker.completed()

    run.offer(run.pool.together([first_plan], whole=True)[0])
    began = budget.seconds
    anneal_in_parallel(run, run.best, budget.fraction + parameters.opening_share, parameters.warm, parameters.warm / 3)
    steps_a_second = run.pool.steps / max(budget.seconds - began, 1e-3)
    is_complete = serve_more(run)
    if run.day.minimises_fleet and parameters.reduces_fleet:
        reduce_fleet(run)
    if budget.generations is None:
        steps_left = steps_a_second * budget.seconds_left
    else:
        steps_left = (budget.generations - budget.generation) * run.generation_steps * run.pool.size
    # A plan that the user has worked on is refined, not melted down.
    hot = parameters.warm if start else parameters.hot
    if run.best.tours and (founders := founder_count(run, steps_left)):
        Evolution(run, founders, steps_left, hot, is_complete=is_complete).evolve()
    else:
        anneal_in_parallel(run, run.best, 1.0, hot, parameters.cold)
    return run.shown if budget.is_cut_short else run.best
