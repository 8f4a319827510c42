"""The way in to the exact algorithm."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from tdvrp.display.units import Units, plural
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
        return Outcome(plan=start, seconds=budget.seconds, notes=("The search ended before the proof could begin.",))
    proof = Proof(evaluator, ArcFlowModel(problem, suppliers, arcs), start, settings, budget, ticker)
    verdict = proof.run()
    return Outcome(
        plan=settle_ties(evaluator, proof.plan, should_stop),
        seconds=budget.seconds,
        proven=verdict.proven,
        bound=verdict.least_value if verdict.proven or verdict.least_value else None,
        notes=() if verdict.proven else _doubts(problem, proof.schedule, verdict),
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


def _doubts(problem: Problem, schedule: Schedule, verdict: Verdict) -> tuple[str, ...]:
    """What is left unproven, in plain words."""
    notes = [] if verdict.most_are_served else ["A plan that serves more suppliers has not been ruled out."]
    plans = "No plan"
    if schedule.unassigned:
        plans += " that serves as many suppliers"
    if problem.objective == "vehicles":
        plans += f" with at most {plural(schedule.vehicles, 'vehicle')}"
        if verdict.least_vehicles < schedule.vehicles:
            notes.append(
                f"A plan with as few as {plural(max(verdict.least_vehicles, 1), 'vehicle')} has not been ruled out."
            )
    if not verdict.least_value:
        return (*notes, "The search ended before it found a lower bound.")
    units = Units.of(problem)
    verb, show = {"distance": ("drives", units.distance), "duration": ("takes", units.duration)}.get(
        problem.objective, ("costs", units.cost)
    )
    return (*notes, f"{plans} {verb} less than {show(verdict.least_value)}; this one {verb} {show(schedule.value)}.")
