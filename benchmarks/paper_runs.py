"""One search of one of Solomon's instances, priced by the evaluator."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from tdvrp.importing.loading import load
from tdvrp.model import Plan, Problem, Route, SearchSettings
from tdvrp.schedule import Evaluator, Schedule
from tdvrp.solver.exact.search import search_exact
from tdvrp.solver.paper.search import search_paper
from tdvrp.solver.progress import Outcome, Progress
from tdvrp.solver.search import search

_SEARCHES: dict[str, Callable[..., Outcome]] = {
    "memetic": search,
    "paper": search_paper,
    "exact": partial(search_exact, warm_start=search),
}


@dataclass(frozen=True)
class Run:
    """`history` has the seconds, vehicles and distance of the best plan as the search went on."""

    problem: Problem
    outcome: Outcome
    schedule: Schedule
    history: list[tuple[float, int, float]]


def solve(path: Path, settings: SearchSettings) -> Run:
    problem = load(path).project.problem
    reports: list[Progress] = []
    outcome = _SEARCHES[settings.algorithm](problem, settings, on_progress=reports.append)
    evaluator = Evaluator(problem)
    moments = [*((report.seconds, report.plan) for report in reports), (outcome.seconds, outcome.plan)]
    priced = [(seconds, evaluator.schedule(plan)) for seconds, plan in moments]
    history = [(seconds, one.vehicles, one.distance) for seconds, one in priced if not one.unassigned]
    return Run(problem, outcome, _checked(priced[-1][1], f"{path.stem}, {settings.algorithm}"), history)


def best_known(path: Path) -> Schedule:
    """The published plan that lies beside the instance."""
    problem = load(path).project.problem
    lines = path.with_suffix(".sol").read_text(encoding="utf-8").splitlines()
    tours = [line.partition(":")[2].split() for line in lines if line.startswith("Route")]
    routes = (
        Route(vehicle_type=problem.fleet[0].name, stops=tuple(problem.suppliers[int(stop) - 1].id for stop in tour))
        for tour in tours
    )
    return _checked(Evaluator(problem).schedule(Plan(routes=tuple(routes))), f"{path.stem}, best known")


def _checked(schedule: Schedule, what: str) -> Schedule:
    """A plan that leaves stops out would look short."""
    if schedule.violations or schedule.unassigned:
        raise SystemExit(f"{what}: the plan breaks a rule or leaves stops out, so it cannot be compared.")
    return schedule
