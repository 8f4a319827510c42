"""The search for one day of a workspace, which must leave the drivers hours for the rest of their week."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from tdvrp.model import Plan, Problem, SearchSettings
from tdvrp.planning.hours import minutes_in_week
from tdvrp.planning.pairing import minutes_left
from tdvrp.register import Day, Workspace
from tdvrp.register.calendar import ONE_DAY, dates_between, monday_of
from tdvrp.schedule import Evaluator
from tdvrp.solver.budget import DEFAULT_SECONDS
from tdvrp.solver.parameters import Parameters
from tdvrp.solver.progress import Outcome, Progress


def search_day(
    workspace: Workspace,
    day: Day,
    settings: SearchSettings,
    *,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    parameters: Parameters | None = None,
) -> Outcome:
    """Drivers get an even share of their week, and more only if that serves more or `start` gives it to them."""
    from tdvrp.solver.search import search

    problem, even = day.project.problem, _with_even_hours(workspace, day)
    if even == problem or (start and _broken_rules(even, start) > _broken_rules(problem, start)):
        return search(
            problem, settings, start=start, on_progress=on_progress, should_stop=should_stop, parameters=parameters
        )
    limit = DEFAULT_SECONDS if settings.time_limit is None and settings.generations is None else settings.time_limit
    halved = replace(settings, time_limit=None if limit is None else limit / 2)

    def search_half(rules: Problem, before: Outcome | None) -> Outcome:
        seconds, generations, done = (before.seconds, before.generations, 0.5) if before else (0.0, 0, 0.0)

        def report(progress: Progress) -> None:
            if on_progress:
                whole = replace(progress, seconds=seconds + progress.seconds, fraction=done + progress.fraction / 2)
                on_progress(replace(whole, generation=generations + progress.generation))

        plan = before.plan if before else start
        outcome = search(rules, halved, start=plan, on_progress=report, should_stop=should_stop, parameters=parameters)
        # What the first half said still holds if the second has found nothing better.
        notes = before.notes if before and outcome.plan == before.plan else outcome.notes
        return replace(
            outcome, seconds=seconds + outcome.seconds, generations=generations + outcome.generations, notes=notes
        )

    first = search_half(even, None)
    if should_stop and should_stop():
        return first
    unserved = Evaluator(problem).schedule(first.plan).unassigned
    return search_half(even if all(left.impossible for left in unserved) else problem, first)


def _broken_rules(problem: Problem, plan: Plan) -> int:
    return sum(len(route.violations) for route in Evaluator(problem).routes(plan.routes))


def _with_even_hours(workspace: Workspace, day: Day) -> Problem:
    problem, register = day.project.problem, workspace.register
    if not any(driver.week_hours for driver in register.drivers):
        return problem
    worked = minutes_in_week(workspace, day.date, only_before=True)
    ahead = list(filter(register.calendar.works_on, dates_between(day.date, monday_of(day.date) + 6 * ONE_DAY)))
    fleet = []
    for row in problem.fleet:
        driver = register.driver(day.drivers.get(row.driver, ""))
        if driver and driver.week_hours:
            share = minutes_left(driver, worked) / sum(map(driver.works_on, ahead))
            row = replace(row, longest_shift=min(share, row.longest_shift or share))
        fleet.append(row)
    return replace(problem, fleet=tuple(fleet))
