"""The way in to the exact algorithm."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence

from tdvrp.display.message import Message
from tdvrp.display.units import Units
from tdvrp.errors import CancelledError, InputError
from tdvrp.model import Plan, Problem, SearchSettings, Supplier
from tdvrp.schedule import Evaluator, Schedule
from tdvrp.solver.budget import Budget
from tdvrp.solver.exact.model import ArcFlowModel
from tdvrp.solver.exact.network import Arc, usable_arcs
from tdvrp.solver.exact.proof import Proof, Verdict
from tdvrp.solver.paper.reporting import Ticker
from tdvrp.solver.progress import Outcome, Progress
from tdvrp.solver.subproblem import Subproblem
from tdvrp.solver.supported import refusal, uncovered_rules
from tdvrp.solver.ties import settle_ties
from tdvrp.solver.warm_up import warm_up

MOST_SUPPLIERS = 100
MOST_PIECES = 50_000
_WARM_GENERATIONS = 3
_WARM_SHARE = 0.25  # of the time limit, at most
_BOUND_CODES = {"distance": "search:least_distance", "duration": "search:least_duration"}


def search_exact(
    problem: Problem,
    settings: SearchSettings,
    *,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] = lambda: False,
    warm_start: Callable[..., Outcome] | None = None,
) -> Outcome:
    """Solves the day with HiGHS. Stopping keeps the best plan so far.

    `warm_start` is a search, called as `solver.search.search` is, whose short run gives HiGHS its first plan.
    """
    evaluator = Evaluator(problem)
    suppliers = Subproblem(evaluator, None).suppliers
    faults = list(uncovered_rules(problem, "exact"))
    if len(suppliers) > MOST_SUPPLIERS:
        faults.append(refusal("exact", f"{len(suppliers):,} suppliers", f"Keep at most {MOST_SUPPLIERS}"))
    if faults:
        raise InputError(faults)
    if warm_start:
        warm_up(should_stop)
    budget = Budget(settings, should_stop)
    arcs = _arcs(problem, suppliers, should_stop)
    if not any(arc.origin == 0 for arc in arcs):
        return Outcome(plan=Plan(), seconds=budget.seconds, proven=True, bound=0.0)
    ticker = Ticker(budget, on_progress)
    start = _short_search(warm_start, problem, settings, budget, ticker) if warm_start else Plan()
    if budget.is_cut_short:
        return Outcome(plan=start, seconds=budget.seconds, notes=(Message("search:no_proof").note(),))
    proof = Proof(evaluator, ArcFlowModel(problem, suppliers, arcs), start, settings, budget, ticker)
    verdict = proof.run()
    return Outcome(
        plan=settle_ties(evaluator, proof.plan, should_stop),
        seconds=budget.seconds,
        proven=verdict.proven,
        bound=verdict.least_value if verdict.proven or verdict.least_value else None,
        notes=() if verdict.proven else tuple(doubt.note() for doubt in _doubts(problem, proof.schedule, verdict)),
    )


def _arcs(problem: Problem, suppliers: Sequence[Supplier], should_stop: Callable[[], bool]) -> list[Arc]:
    arcs, pieces = [], 0
    for arc in usable_arcs(problem, suppliers):
        if should_stop():
            raise CancelledError
        arcs.append(arc)
        pieces += len(arc.pieces)
        if pieces > MOST_PIECES:
            size = f"a day with over {MOST_PIECES:,} combinations of leg, traffic period and vehicle type"
            raise InputError([refusal("exact", size, "Keep fewer suppliers, periods or types")])
    return arcs


def _short_search(
    search: Callable[..., Outcome], problem: Problem, settings: SearchSettings, budget: Budget, ticker: Ticker
) -> Plan:
    seconds = budget.seconds_left * _WARM_SHARE if budget.time_limit < math.inf else None
    short = SearchSettings(generations=_WARM_GENERATIONS, time_limit=seconds, seed=settings.seed, threads=1)
    return search(
        problem,
        short,
        on_progress=lambda progress: ticker.tick(lambda: progress.plan),
        should_stop=lambda: budget.is_stopped,
    ).plan


def _doubts(problem: Problem, schedule: Schedule, verdict: Verdict) -> Iterator[Message]:
    """What is left unproven."""
    counts_vehicles = problem.objective == "vehicles"
    if not verdict.most_are_served:
        yield Message("search:may_serve_more")
    if counts_vehicles and verdict.least_vehicles < schedule.vehicles:
        yield Message("search:may_need_fewer", count=max(verdict.least_vehicles, 1))
    if not verdict.least_value:
        yield Message("search:no_bound")
        return
    yield Message(
        _BOUND_CODES.get(problem.objective, "search:least_cost"),
        Units.of(problem),
        serving=Message("search:serving_as_many") if schedule.unassigned else "",
        fleet=Message("search:with_at_most", count=schedule.vehicles) if counts_vehicles else "",
        bound=verdict.least_value,
        value=schedule.value,
    )
