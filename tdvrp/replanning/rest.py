"""Replans what is left of a day under way, with as few changes as serve."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

from tdvrp.model import TOLERANCE, Plan, Problem, Project, SearchSettings, Supplier
from tdvrp.model.edits import with_route
from tdvrp.replanning.late_calls import without_pins
from tdvrp.replanning.past import Van, deliveries_on_board, plan_of, routes_by_van, state_of, van_of
from tdvrp.replanning.usual import with_usual_vehicles
from tdvrp.schedule import Evaluator, RouteSchedule
from tdvrp.schedule.evaluator import evaluator_for
from tdvrp.schedule.objective import route_value
from tdvrp.schedule.spares import has_gone_home
from tdvrp.solver.parameters import Parameters
from tdvrp.solver.progress import Outcome, Progress

# For each thread: about a second and a half. A limit of time would give another answer on every run.
_DEFAULT_STEPS = 80_000
_SECOND_SEARCH_SHARE = 0.2


def replan_rest(
    project: Project,
    *,
    call_back: bool = False,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    evaluator: Evaluator | None = None,
) -> Outcome:
    """Searches with the project's settings, from where each van is. A change must be worth `Problem.loyalty`.

    Drivers who have gone home get more work only with `call_back`. `evaluator` is as for `advance`.
    """
    from tdvrp.solver.search import search

    problem, plan, settings = project.problem, plan_of(project), project.search
    if settings.time_limit is None and settings.generations is None:
        settings = replace(settings, generations=default_generations(problem))
    evaluator, told = evaluator_for(problem, evaluator), _given_a_time(problem, plan)
    day = with_usual_vehicles(_without_stranded_deliveries(problem), plan, overrule=True)
    day = _serving_first(day, lambda one: (one.id in told, one.priority))
    at_home = set() if call_back else _vans_at_home(problem, plan)
    start = _with_locks(without_pins(plan, _overdue_late_calls(evaluator, plan)), at_home, locked=True)
    outcome = search(day, settings, start=start, on_progress=on_progress, should_stop=should_stop)
    if expecting := _promises_broken(evaluator, plan, outcome.plan):
        # The search would as soon leave out a supplier whose van is on its way as one who has lost theirs.
        loyal_day = _serving_first(day, lambda one: (one.priority, one.id in expecting))
        loyal = search(loyal_day, _briefer(settings), start=start, should_stop=should_stop)
        best = min(loyal, outcome, key=lambda one: _failings(evaluator, one.plan, told))
        outcome = replace(outcome, plan=best.plan, seconds=outcome.seconds + loyal.seconds)
    locked = {van_of(route) for route in plan.routes if route.locked}
    found = _in_order_of(plan, _with_locks(outcome.plan, at_home - locked, locked=False))
    return replace(outcome, plan=_without_idle_changes(evaluator, plan, found))


def default_generations(problem: Problem) -> int:
    """As many as make the default number of steps, since a generation grows with the stops that are left."""
    parameters, served = Parameters(), sum(len(log.served) for log in state_of(problem).logs)
    left, (fewest, most) = sum(map(problem.is_active, problem.suppliers)) - served, parameters.generation_steps
    return round(_DEFAULT_STEPS / min(max(parameters.child_steps * left, fewest), most))


def _briefer(settings: SearchSettings) -> SearchSettings:
    return replace(
        settings,
        time_limit=settings.time_limit and settings.time_limit * _SECOND_SEARCH_SHARE,
        generations=settings.generations and math.ceil(settings.generations * _SECOND_SEARCH_SHARE),
    )


def _given_a_time(problem: Problem, plan: Plan) -> set[str]:
    """The suppliers who have a van, or had one in the morning or on a driver's sheet."""
    state = state_of(problem)
    return {stop for one in (plan, state.morning, state.issued) if one for route in one.routes for stop in route.stops}


def _promises_broken(evaluator: Evaluator, before: Plan, found: Plan) -> set[str]:
    """All suppliers that had a van and were on time, if the new plan leaves out any of them; else none."""
    promised = {stop.id for route in evaluator.routes(before.routes) for stop in route.stops if stop.late <= TOLERANCE}
    return promised if promised.difference(*(route.stops for route in found.routes)) else set()


def _serving_first(problem: Problem, claim: Callable[[Supplier], tuple[int, int]]) -> Problem:
    """The day with priorities in the order of these claims."""
    levels = {one: level for level, one in enumerate(sorted(set(map(claim, problem.suppliers))))}
    ranked = ((one, levels[claim(one)]) for one in problem.suppliers)
    suppliers = tuple(one if one.priority == level else replace(one, priority=level) for one, level in ranked)
    return replace(problem, suppliers=suppliers)


def _failings(evaluator: Evaluator, plan: Plan, told: set[str]) -> tuple[int, list[int]]:
    """Lower is better: routes that break a rule, then who of `told` is left out, from the highest priority down."""
    left_out = told.difference(*(route.stops for route in plan.routes))
    priorities = sorted((one.priority for one in evaluator.problem.suppliers if one.id in left_out), reverse=True)
    return sum(bool(route.violations) for route in evaluator.routes(plan.routes)), priorities


def _overdue_late_calls(evaluator: Evaluator, plan: Plan) -> set[str]:
    """Late calls that have become later than was agreed. Their pins would hold the whole route as it is."""
    stops = (stop for route in evaluator.routes(plan.routes) for stop in route.stops)
    return {stop.id for stop in stops if stop.late > TOLERANCE and stop.supplier.usual_grace is not None}


def _vans_at_home(problem: Problem, plan: Plan) -> set[Van]:
    routes = routes_by_van(plan)
    return {van for van in map(van_of, state_of(problem).logs) if has_gone_home(problem, routes(van))}


def _with_locks(plan: Plan, vans: set[Van], *, locked: bool) -> Plan:
    routes, old = {van_of(route): route for route in plan.routes}, routes_by_van(plan)
    routes |= {van: replace(old(van), locked=locked) for van in sorted(vans)}
    return Plan(routes=tuple(routes.values()))


def _without_stranded_deliveries(problem: Problem) -> Problem:
    """No other van can deliver what lies on one that is out of service."""
    stranded = {one for log in state_of(problem).logs if log.out_of_service for one in deliveries_on_board(log)}
    suppliers = tuple(replace(one, skipped=True) if one.id in stranded else one for one in problem.suppliers)
    return replace(problem, suppliers=suppliers)


def _in_order_of(before: Plan, found: Plan) -> Plan:
    """Each van keeps its place in the plan, and so its colour, and its driver."""
    replanned = routes_by_van(found)
    routes = {van_of(old): replace(replanned(van_of(old)), driver=old.driver) for old in before.routes}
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
