"""The default search: a first plan, fewer vehicles if those count, then evolution or one long annealing."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence

from tdvrp.model import SearchSettings
from tdvrp.solver.budget import Budget
from tdvrp.solver.memetic.evolution import Evolution, founder_count
from tdvrp.solver.memetic.fleet import reduce_fleet, serve_more
from tdvrp.solver.memetic.individual import Individual, Tour
from tdvrp.solver.memetic.parallel_annealing import anneal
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
    has_hours = any(supplier.windows for supplier in subproblem.suppliers)
    parameters = parameters.for_day(len(subproblem.suppliers), len(subproblem.classes), has_hours=has_hours)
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
        worker.insert_absent(builds_routes=not start and run.size >= parameters.builds_routes_from)
        return worker.best()

    run.offer(run.pool.together([first_plan], whole=True)[0])
    for ends in _stage_ends(run):
        run.pool.drop_submitted()
        budget.begin_stage(ends)
        # A plan that the user has worked on is refined, not melted down.
        _run_stage(run, parameters.warm if start else parameters.hot)
        if budget.is_cut_short:
            run.offer(run.shown)
        if budget.is_stopped:
            break
    return run.best


def _stage_ends(run: Run) -> list[float]:
    """A long search first runs as a short one would, so that stopping it never returns a plan that is still hot."""
    limit, parameters = run.budget.time_limit, run.parameters
    early = [ends for ends in parameters.stage_ends if ends * parameters.stage_growth <= limit]
    return [*(early if run.budget.is_timed else ()), limit]


def _tidy(run: Run) -> float:
    """Anneals the best plan briefly, and returns the steps made a second."""
    budget, parameters = run.budget, run.parameters
    began, steps = budget.seconds, run.pool.steps
    anneal(run, budget.fraction + parameters.opening_share, *parameters.opening_heat)
    return (run.pool.steps - steps) / max(budget.seconds - began, 1e-3)


def _run_stage(run: Run, hot: float) -> None:
    """Tidies the best plan, fits more stops into fewer routes, then evolves or anneals it until the stage ends."""
    budget, parameters = run.budget, run.parameters
    lacking = run.best.absent_prize
    steps_a_second = _tidy(run)
    is_complete = serve_more(run)
    if run.best.absent_prize < lacking:
        # Steps are several times as slow while stops lack a place.
        steps_a_second = _tidy(run)

    def steps_left() -> float:
        if budget.generations is None:
            return steps_a_second * budget.seconds_left
        return (budget.generations - budget.generation) * run.generation_steps * run.pool.size

    # Where steps are scarce, neither a scrambled plan nor a hot one could be mended in time.
    plenty = min(steps_left() / run.size / parameters.plenty_of_steps, 1.0)
    reduces_fleet = run.day.minimises_fleet and parameters.reduces_fleet
    sheds = reduces_fleet and plenty < parameters.sheds_below and run.size >= parameters.builds_routes_from
    if reduces_fleet and not sheds:
        reduce_fleet(run)
    if run.best.tours and (founders := founder_count(run, steps_left())):
        Evolution(run, founders, steps_left(), hot, is_complete=is_complete).evolve()
    else:
        hot = max(min(hot, parameters.hot * plenty**parameters.scarcity_power), parameters.cold)
        strains = is_complete and plenty >= parameters.strains_from
        settling = min(parameters.settling_heat, hot)
        # Half of a small plan leaves a stop too few routes to go to, so there the best of several tries wins.
        apart = run.size < parameters.apart_below and plenty >= parameters.apart_from
        anneal(run, 1 - parameters.settling_share, hot, settling, sheds=sheds, strains=strains, apart=apart)
        anneal(run, 1.0, settling, parameters.cold)
