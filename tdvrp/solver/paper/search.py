"""The way in to the paper's genetic algorithm."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import lru_cache

from tdvrp.errors import CancelledError, Fault, InputError
from tdvrp.model import Plan, Problem, SearchSettings
from tdvrp.model.problem import MOST_SUPPLIERS
from tdvrp.schedule import Evaluator
from tdvrp.solver.budget import Budget
from tdvrp.solver.packing.day import pack
from tdvrp.solver.paper.reporting import Ticker
from tdvrp.solver.parameters import Parameters
from tdvrp.solver.progress import Outcome, Progress
from tdvrp.solver.subproblem import Subproblem
from tdvrp.solver.supported import available_types, refusal, uncovered_rules

# Members times suppliers; each costs eight bytes.
_MOST_GENES = 25_000_000
_POLL_SECONDS = 0.05
_PACKING = Parameters(neighbour_count=1, largest_matrix=MOST_SUPPLIERS + 1, tie_weight=0.0)


def search_paper(
    problem: Problem,
    settings: SearchSettings,
    *,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Outcome:
    """Runs on one thread. Stopping keeps the best plan so far."""
    subproblem = Subproblem(Evaluator(problem), None)
    if faults := _faults(problem, settings, len(subproblem.suppliers)):
        raise InputError(faults)
    types = available_types(problem)
    suppliers = [supplier for supplier in subproblem.suppliers if types and supplier.needs <= types[0].features]
    if not suppliers:
        return Outcome(plan=Plan())
    _wait_for_kernels(should_stop)
    from tdvrp.solver.paper.population import Population

    budget = Budget(settings, should_stop)
    day = pack(problem, suppliers, _PACKING, should_stop=should_stop)
    vehicle = problem.fleet.index(types[0])
    population = Population(day, vehicle, settings.paper, settings.seed)
    ticker = Ticker(budget, on_progress)

    @lru_cache(maxsize=1)
    def plan_of(routes: tuple[tuple[int, ...], ...]) -> Plan:
        return subproblem.plan((vehicle, tuple(day.suppliers[stop - 1].id for stop in stops)) for stops in routes)

    def best_plan() -> Plan:
        return plan_of(tuple(population.routes))

    def is_cut_short() -> bool:
        if population.routes:
            ticker.tick(best_plan)
        return budget.is_cut_short

    population.found(is_cut_short)
    noted = None
    while not is_cut_short():
        if population.fitness != noted:
            noted = population.fitness
            budget.note_improvement(lambda: subproblem.evaluator.schedule(best_plan()).value, serves_all=not noted[0])
        if budget.is_spent or not population.advance(is_cut_short):
            break
        budget.generation += 1
    return Outcome(plan=best_plan(), seconds=budget.seconds, generations=budget.generation, steps=population.judged)


def _faults(problem: Problem, settings: SearchSettings, supplier_count: int) -> list[Fault]:
    faults = list(uncovered_rules(problem, "paper"))
    if len(types := available_types(problem)) > 1:
        names = ", ".join(vehicle.name for vehicle in types)
        faults.append(refusal("paper", f"several vehicle types ({names})", "Keep one type"))
    if settings.paper.population * supplier_count > _MOST_GENES:
        size = f"a population of {settings.paper.population:,} with {supplier_count:,} suppliers"
        faults.append(refusal("paper", size, f"Give at most {_MOST_GENES // supplier_count:,}"))
    return faults


def _wait_for_kernels(should_stop: Callable[[], bool]) -> None:
    """They compile on another thread, which is left to finish if the user stops."""
    executor = ThreadPoolExecutor(1)
    loading = executor.submit(_load_kernels)
    executor.shutdown(wait=False)
    while wait([loading], _POLL_SECONDS).not_done:
        if should_stop():
            raise CancelledError
    loading.result()


def _load_kernels() -> None:
    from tdvrp.solver.paper.population import load_kernels

    load_kernels()
