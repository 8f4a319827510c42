"""Moves the day's "now" on, taking the plan as kept."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from tdvrp.display.units import Units
from tdvrp.errors import bad_input
from tdvrp.model import DAY, TOLERANCE, Done, Plan, Problem, Project, UnderWay, VehicleLog, clock
from tdvrp.model.basics import as_time
from tdvrp.replanning.past import conflict, log_of, plan_of, van_of, with_state
from tdvrp.schedule import Activity, Evaluator, RouteSchedule
from tdvrp.schedule.evaluator import evaluator_for


def time_of_day(problem: Problem, time: float) -> float:
    """The moment that a clock time means: on a night shift, 01:00 is the next morning."""
    return clock.moment_in(time, problem.horizon) if problem.real_units and _is_overnight(problem) else time


def _is_overnight(problem: Problem) -> bool:
    return problem.horizon.closes > DAY or problem.horizon.opens < 0


def advance(project: Project, now: float, evaluator: Evaluator | None = None) -> Project:
    """The day at `now`: whatever the plan has a van begin, or drive towards, before then has become the past.

    An `evaluator` of this or an earlier state of the day spares it the routes that have not changed since.
    """
    problem, plan, state = project.problem, plan_of(project), project.problem.under_way
    as_time(now, "Now")
    if state and now < state.now:
        units = Units.of(problem)
        cause = f"The day has already reached {units.time(state.now)}, and {units.time(now)} is before that."
        raise bad_input(cause, "Give a later time.")
    if reason := conflict(project):
        raise bad_input(reason)
    routes = evaluator_for(problem, evaluator).routes(plan.routes)
    state = state or UnderWay(now=now, morning=plan, issued=as_issued(routes))
    logs = {van_of(log): log for log in state.logs}
    for route in routes:
        log = _kept_until(problem, route, now)
        if log.done:
            logs[van_of(log)] = log
    state = replace(state, now=now, logs=tuple(logs.values()))
    return project if state == problem.under_way else with_state(project, state)


def as_issued(routes: Sequence[RouteSchedule]) -> Plan:
    """The plan as the drivers' sheets give it, with each van's departure."""
    return Plan(routes=tuple(replace(one.route, departure=one.depart) for one in routes if one.stops))


def _kept_until(problem: Problem, route: RouteSchedule, now: float) -> VehicleLog:
    log, activities = log_of(problem, van_of(route.route)), route.activities
    if log.out_of_service:
        return log
    done = list(log.done[: len(activities)])
    if done and done[-1].kind == "end" and not activities[-1].is_past:
        done.pop()  # The van had finished, and has been sent out again.
    for index, activity in enumerate(activities[len(done) :], len(done)):
        if not (
            activity.is_past or (_has_begun(activities, index, now) and (index or activity.leave < now - TOLERANCE))
        ):
            break
        done.append(_as_done(activity))
    for index, one in enumerate(done[:-1]):
        has_left = any(later.kind != "break" or later.id != one.id for later in done[index + 1 :])
        if one.kind in ("start", "unload") and one.deliveries is None and has_left:
            done[index] = replace(one, deliveries=_loaded(problem, activities[index + 1 :]))
    return log if tuple(done) == log.done else replace(log, done=tuple(done))


def _has_begun(activities: Sequence[Activity], index: int, now: float) -> bool:
    """Whether the van has set out for it. One that rests on arriving somewhere has set out for its work there too."""
    activity, before = activities[index], activities[max(index - 1, 0)]
    rests_first = before.kind == "break" and before.place == activity.place != activities[index - 2].place
    # A van that only waits where it is can still be sent elsewhere.
    begins = activity.arrive - activity.driving if activity.driving else activity.start
    return rests_first or begins < now - TOLERANCE


def _as_done(activity: Activity) -> Done:
    start = max(activity.arrive, activity.start)
    return Done(
        kind=activity.kind, id=activity.id, arrive=activity.arrive, start=start, leave=max(start, activity.leave)
    )


def _loaded(problem: Problem, following: Sequence[Activity]) -> tuple[str, ...]:
    """The deliveries of the trip with which these activities begin."""
    ids = []
    for activity in following:
        if activity.kind in ("unload", "end"):
            break
        if activity.kind == "stop" and problem.supplier(activity.id).delivers:
            ids.append(activity.id)
    return tuple(ids)
