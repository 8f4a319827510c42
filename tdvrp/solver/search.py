"""The way in to every algorithm: a problem and settings in, a plan out."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from tdvrp.display.message import Message
from tdvrp.errors import bad_input
from tdvrp.model import Plan, Problem, Route, SearchSettings
from tdvrp.model.safety import cautious
from tdvrp.schedule import Evaluator
from tdvrp.schedule.objective import rank
from tdvrp.solver.handover import swap_back
from tdvrp.solver.margin import MarginSearch
from tdvrp.solver.parameters import Parameters
from tdvrp.solver.progress import Outcome, Progress
from tdvrp.solver.subproblem import Subproblem
from tdvrp.solver.supported import available_types
from tdvrp.solver.ties import settle_ties
from tdvrp.solver.warm_up import warm_up


def search(
    problem: Problem,
    settings: SearchSettings,
    *,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    parameters: Parameters | None = None,
) -> Outcome:
    """With `start`, keeps its locks and pins and returns nothing worse. Stopping keeps the best plan so far."""
    evaluator = Evaluator(problem)
    _require_located_depots(evaluator)
    should_stop = should_stop or (lambda: False)
    with_margin = Evaluator(cautious(problem)) if problem.safety else evaluator
    subproblem = Subproblem(evaluator, start, merges_types=True)
    if not subproblem.suppliers:
        return Outcome(plan=subproblem.plan([]))
    if settings.algorithm != "memetic" and any(map(_is_fixed, subproblem.start.routes)):
        cause = f'The "{settings.algorithm}" algorithm cannot keep locked routes, pinned stops or set departures.'
        raise bad_input(cause, "Use the default algorithm, or release them.")
    warm_up(should_stop)
    # Each algorithm is imported only now, because numba and HiGHS are slow to load.
    if settings.algorithm == "paper":
        from tdvrp.solver.paper.search import search_paper

        outcome = search_paper(problem, settings, on_progress=on_progress, should_stop=should_stop)
    elif settings.algorithm == "exact":
        from tdvrp.solver.exact.search import search_exact

        outcome = search_exact(problem, settings, on_progress=on_progress, should_stop=should_stop, warm_start=search)
    else:
        search_day = partial(_search_day, parameters or Parameters())
        if problem.safety:
            outcome = MarginSearch(evaluator, search_day, settings, on_progress, should_stop).run(with_margin, start)
        else:
            outcome = search_day(evaluator, settings, start, on_progress, should_stop)
    if start is not None and not _is_better(evaluator, with_margin, outcome.plan, subproblem.start):
        notes = *outcome.notes, Message("search:unchanged").note()
        return replace(outcome, plan=subproblem.start, notes=notes)
    return outcome


def _search_day(
    parameters: Parameters,
    evaluator: Evaluator,
    settings: SearchSettings,
    start: Plan | None,
    on_progress: Callable[[Progress], None] | None,
    should_stop: Callable[[], bool],
) -> Outcome:
    """The default search of the evaluator's day."""
    from tdvrp.solver.memetic.search import search_memetic

    subproblem = Subproblem(evaluator, start, merges_types=True)
    if not subproblem.suppliers:
        return Outcome(plan=subproblem.plan([]))
    outcome = search_memetic(subproblem, settings, parameters, on_progress, should_stop)
    plan = settle_ties(evaluator, outcome.plan, should_stop)
    return replace(outcome, plan=swap_back(evaluator, subproblem.start, plan) if start else plan)


def _is_fixed(route: Route) -> bool:
    return route.locked or bool(route.pinned) or route.departure is not None


def _require_located_depots(evaluator: Evaluator) -> None:
    problem = evaluator.problem
    if not evaluator.legs.is_located(0):
        raise bad_input("The depot has no position.", "Place it on the map, or give --depot LAT,LON.")
    for vehicle in available_types(problem):
        for depot in (problem.start_of(vehicle), problem.end_of(vehicle)):
            if depot and not evaluator.legs.is_located(problem.number_of(depot)):
                cause = f"{depot.label}, where {vehicle.name} starts or ends, has no position."
                raise bad_input(cause, "Give its coordinates, or look up its address.")


def _is_better(evaluator: Evaluator, with_margin: Evaluator, plan: Plan, other: Plan) -> bool:
    problem = evaluator.problem
    if problem.safety:
        # A safer plan may cost more, so long as it serves no fewer.
        served, others_served = (rank(problem, evaluator.schedule(one))[:-2] for one in (plan, other))
        if served != others_served:
            return served < others_served
    return rank(problem, with_margin.schedule(plan)) < rank(problem, with_margin.schedule(other))
