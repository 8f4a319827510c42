"""Replans what is left of a day under way, with as few changes as serve."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from tdvrp.model import TOLERANCE, Plan, Problem, Project
from tdvrp.model.edits import with_route
from tdvrp.replanning.past import deliveries_on_board, plan_of, route_of, state_of, van_of
from tdvrp.replanning.usual import with_usual_vehicles
from tdvrp.schedule import Evaluator, RouteSchedule
from tdvrp.schedule.objective import rank, route_value
from tdvrp.solver.progress import Outcome, Progress

DEFAULT_SECONDS = 1.5
_SECOND_SEARCH_SHARE = 0.2


def replan_rest(
    project: Project,
    *,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Outcome:
    """Searches with the project's settings, from where each van is. A change must be worth `Problem.loyalty`."""
    from tdvrp.solver.search import search

    problem, plan, settings = project.problem, plan_of(project), project.search
    if settings.time_limit is None and settings.generations is None:
        settings = replace(settings, time_limit=DEFAULT_SECONDS)
    day = with_usual_vehicles(_without_stranded_deliveries(problem), plan, overrule=True)
    outcome = search(day, settings, start=plan, on_progress=on_progress, should_stop=should_stop)
    evaluator = Evaluator(problem)
    if promised := _promises_broken(evaluator, plan, outcome.plan):
        # The search would as soon leave out a supplier who expects a van as one who does not.
        brief = replace(settings, time_limit=settings.time_limit and settings.time_limit * _SECOND_SEARCH_SHARE)
        loyal = search(_serving_first(day, promised), brief, start=plan, should_stop=should_stop)
        served, first_served = (rank(problem, evaluator.schedule(one.plan))[:-2] for one in (loyal, outcome))
        plan_found = loyal.plan if served <= first_served else outcome.plan
        outcome = replace(outcome, plan=plan_found, seconds=outcome.seconds + loyal.seconds)
    found = _in_order_of(plan, outcome.plan)
    return replace(outcome, plan=_without_idle_changes(evaluator, plan, found))


def _promises_broken(evaluator: Evaluator, before: Plan, found: Plan) -> set[str]:
    """All suppliers that had a van and were on time, if the new plan leaves out any of them; else none."""
    promised = {stop.id for route in evaluator.routes(before.routes) for stop in route.stops if stop.late <= TOLERANCE}
    return promised if promised.difference(*(route.stops for route in found.routes)) else set()


def _serving_first(problem: Problem, ids: set[str]) -> Problem:
    """Among suppliers of one priority, these come first."""
    suppliers = tuple(replace(one, priority=2 * one.priority + (one.id in ids)) for one in problem.suppliers)
    return replace(problem, suppliers=suppliers)


def _without_stranded_deliveries(problem: Problem) -> Problem:
    """No other van can deliver what lies on one that is out of service."""
    stranded = {one for log in state_of(problem).logs if log.out_of_service for one in deliveries_on_board(log)}
    suppliers = tuple(replace(one, skipped=True) if one.id in stranded else one for one in problem.suppliers)
    return replace(problem, suppliers=suppliers)


def _in_order_of(before: Plan, found: Plan) -> Plan:
    """Each van keeps its place in the plan, and so its colour, and its driver."""
    routes = {van_of(old): replace(route_of(found, van_of(old)), driver=old.driver) for old in before.routes}
    return Plan(routes=(*routes.values(), *(new for new in found.routes if new.stops and van_of(new) not in routes)))


def _without_idle_changes(evaluator: Evaluator, before: Plan, found: Plan) -> Plan:
    """A driver with the same stops keeps their order, unless another saves as much as a change of van must."""
    for index, (old, new) in enumerate(zip(before.routes, found.routes, strict=False)):
        if old != new and set(old.stops) == set(new.stops):
            kept, changed = evaluator.routes([old, new])
            if not kept.violations and not _is_worth_it(evaluator.problem, kept, changed):
                found = with_route(found, index, old)
    return found


def _is_worth_it(problem: Problem, kept: RouteSchedule, changed: RouteSchedule) -> bool:
    value = route_value(problem, kept)
    return value - route_value(problem, changed) > problem.loyalty * value / max(kept.duration, 1.0)
