"""One solver on one instance, with its plan priced by the evaluator."""

from __future__ import annotations

from dataclasses import dataclass, replace

from benchmarks.quality.peers import PEERS
from benchmarks.quality.suites import Instance
from tdvrp import Plan, Problem, Route, read
from tdvrp.model import Objective, SearchSettings
from tdvrp.model.presets import traffic_preset
from tdvrp.schedule import Evaluator
from tdvrp.solver.parameters import Parameters
from tdvrp.solver.progress import Progress
from tdvrp.solver.search import search

# The default search, and the same with one part taken out.
VARIANTS = {
    "tdvrp": Parameters(),
    "no-population": Parameters(largest_population=1),
    "no-srex": Parameters(route_exchange_share=0.0),
    "no-rix": Parameters(route_exchange_share=1.0),
    "no-fleet-reduction": Parameters(reduces_fleet=False),
    "no-recombination": Parameters(recombine_at=()),
}
_SAME_VALUE = 1e-6


@dataclass(frozen=True)
class Job:
    instance: Instance
    solver: str
    objective: Objective
    seconds: float
    threads: int
    seed: int
    stops_at_published: bool
    traced: bool


@dataclass(frozen=True)
class Result:
    job: Job
    is_valid: bool
    vehicles: int
    value: float
    trace: list[tuple[float, float]]

    @property
    def gap(self) -> float:
        """Per cent above the published value."""
        return 100 * (self.value / self.job.instance.value - 1)

    @property
    def matches_published(self) -> bool:
        return self.is_valid and _reaches(self.job, self.vehicles, self.value)


def run(job: Job) -> Result:
    problem = replace(read(job.instance.path), objective=job.objective)
    if job.instance.profile:
        problem = replace(problem, traffic=traffic_preset(job.instance.profile, problem))
    plan, trace = _run_ours(job, problem) if job.solver in VARIANTS else _run_peer(job, problem)
    schedule = Evaluator(problem).schedule(plan)
    return Result(job, not (schedule.violations or schedule.unassigned), schedule.vehicles, schedule.value, trace)


def _reaches(job: Job, vehicles: int, value: float) -> bool:
    fleets = (vehicles, job.instance.vehicles) if job.objective == "vehicles" else (0, 0)
    return (fleets[0], value) <= (fleets[1], job.instance.value * (1 + _SAME_VALUE))


def _run_ours(job: Job, problem: Problem) -> tuple[Plan, list[tuple[float, float]]]:
    evaluator, seen, reached = Evaluator(problem), [], []

    def watch(progress: Progress) -> None:
        if seen and seen[-1].plan is progress.plan:
            return
        seen.append(progress)
        if job.stops_at_published:
            schedule = evaluator.schedule(progress.plan)
            reached.append(not schedule.unassigned and _reaches(job, schedule.vehicles, schedule.value))

    settings = SearchSettings(time_limit=job.seconds, threads=job.threads, seed=job.seed)
    outcome = search(
        problem, settings, on_progress=watch, should_stop=lambda: any(reached), parameters=VARIANTS[job.solver]
    )
    traced = seen[:: len(seen) // 40 + 1] if job.traced else []
    points = [*((progress.seconds, progress.plan) for progress in traced), (outcome.seconds, outcome.plan)]
    return outcome.plan, [(seconds, evaluator.schedule(plan).value) for seconds, plan in points]


def _run_peer(job: Job, problem: Problem) -> tuple[Plan, list[tuple[float, float]]]:
    routes, trace = PEERS[job.solver](problem, job.instance.path, job.seconds, job.seed)
    plan = Plan(
        routes=tuple(
            Route(vehicle_type=problem.fleet[0].name, number=number, stops=[problem.suppliers[k - 1].id for k in route])
            for number, route in enumerate(filter(None, routes), 1)
        )
    )
    return plan, trace
