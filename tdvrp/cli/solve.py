"""`tdvrp solve`."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Annotated

import typer

from tdvrp.analysis.saving import describe_saving, saving_of
from tdvrp.analysis.series import decisions_in
from tdvrp.cli.advice import trips_advice
from tdvrp.cli.claims import Claims, claiming
from tdvrp.cli.day import DayFlags, FileArgument, ReadingFlags, SearchFlags, with_roads
from tdvrp.cli.opening import Opened, open_day
from tdvrp.cli.outputs import SOME_UNASSIGNED, check_day_output, distinct, protect_inputs, rescue, write_day
from tdvrp.cli.summary import describe_plan, totals
from tdvrp.cli.terminal import one_line, say, warn
from tdvrp.cli.watching import compile_kernels, watching
from tdvrp.display.units import Units, plural
from tdvrp.errors import InputError, OutputError
from tdvrp.exports.writing import EXTENSIONS
from tdvrp.importing.loading import load
from tdvrp.model import Plan, Problem, Project
from tdvrp.model.basics import require
from tdvrp.model.edits import fit_to
from tdvrp.replanning import usual
from tdvrp.schedule import Evaluator, evaluate
from tdvrp.solver.progress import Outcome, Progress
from tdvrp.storage.project.file import save_project

# The search waits while a plan is priced for the progress bar, so that gets only this share of the time.
_PRICING_SHARE = 0.01

Outputs = Annotated[
    list[str] | None,
    typer.Option(
        "--output",
        "-o",
        metavar="OUT",
        help=f"Write the plan as {' '.join(EXTENSIONS)}, or back into its workspace. May be repeated.",
    ),
]
Like = Annotated[
    str | None,
    typer.Option(
        metavar="PROJECT",
        help="Keep suppliers with the vehicle that they had on that day, where it costs little.",
        rich_help_panel="Day",
    ),
]


def solve(
    file: FileArgument,
    search: SearchFlags,
    day: DayFlags,
    reading: ReadingFlags,
    outputs: Outputs = None,
    like: Like = None,
) -> None:
    """Plan a day's pickups. Ctrl-C ends the search and keeps the best plan."""
    paths = distinct(outputs)
    with claiming(paths) as claims:
        opened = open_day(file, reading, day, search)
        opened.require_working_day()
        for path in paths:
            check_day_output(path, file, opened)
            protect_inputs(path, file, day.traffic, day.roads, like)
        project = _like(opened.project, like) if like is not None else opened.project
        if opened.is_closed:
            report(opened, project, Outcome(plan=project.plan or Plan()), paths, claims)
            return
        project = with_roads(project, day, file)
        outcome = _search(opened, project, project.plan if like is not None else _plan_to_keep(project))
        advice = trips_advice(project.problem, outcome.plan) if day.trips is None else ""
        report(opened, project, outcome, paths, claims, day.roads, advice=advice)


def report(
    opened: Opened,
    project: Project,
    outcome: Outcome,
    paths: list[str],
    claims: Claims,
    roads: str | None = None,
    *,
    advice: str = "",
) -> None:
    """Writes the outputs and prints the summary. It ends the command with status 3 if suppliers are left out."""
    project = replace(project, plan=outcome.plan, plan_is_stale=False)
    # Files come before the summary, so that they are written even if nobody is reading it.
    failures = write_day(paths, claims, opened, project, roads)
    schedule, units = evaluate(project.problem, outcome.plan), Units.of(project.problem)
    say(describe_plan(project.problem, schedule))
    for subject, remark in opened.remarks.listed(project.problem):
        say(one_line(f"{subject}: {remark}"))
    if saving := saving_of(project, schedule):
        say(describe_saving(saving, units))
    if stayed := usual.describe_stayed(project.problem, outcome.plan):
        say(stayed)
    if outcome.proven:
        say("This plan is proven optimal.")
    elif outcome.bound is not None:
        say(f"Not proven optimal. The lower bound is {units.cost(outcome.bound)}.")
    if advice:
        say(advice)
    if failures:
        raise OutputError("\n".join([*failures, *rescue(".tdvrp", lambda path: save_project(path, project))]))
    if schedule.unassigned:
        raise typer.Exit(SOME_UNASSIGNED)


def _like(project: Project, path: str) -> Project:
    require(not project.problem.under_way, "The day is under way, so --like cannot change it.", "Use tdvrp replan.")
    if decisions_in(project.problem, project.plan):
        warn("Note: --like replaces the saved plan, with its locks, pins and set departures.")
    try:
        return usual.like(project, load(path).project)
    except InputError as error:
        raise InputError(error.faults, error.path or path) from None


def _search(opened: Opened, project: Project, start: Plan | None) -> Outcome:
    from tdvrp.planning.day_search import search_day
    from tdvrp.solver.handover import keep_vehicles
    from tdvrp.solver.search import search

    problem, saved = project.problem, project.plan
    run = partial(search, problem)
    if opened.source and not problem.under_way:
        workspace, day = opened.source
        run = partial(search_day, workspace, replace(day, project=project))
    outcome = watched_search(problem, partial(run, project.search, start=start))
    if start is None and saved and any(route.driver for route in saved.routes):
        return replace(outcome, plan=keep_vehicles(problem, fit_to(saved, problem), outcome.plan))
    return outcome


def watched_search(problem: Problem, run: Callable[..., Outcome]) -> Outcome:
    """Calls `run(on_progress=, should_stop=)` behind a progress bar, and prints its notes."""
    evaluator = Evaluator(problem)
    with watching() as watcher:
        text, stale_at = "", 0.0

        def show(progress: Progress) -> None:
            nonlocal text, stale_at
            if (began := time.monotonic()) >= stale_at:
                text = totals(problem, evaluator.schedule(progress.plan))
                stale_at = began + (time.monotonic() - began) / _PRICING_SHARE
            watcher.show(text, progress.fraction)

        compile_kernels(watcher)
        outcome = run(on_progress=show, should_stop=watcher.should_stop)
        was_stopped = watcher.should_stop()
    effort = f"{outcome.seconds:.1f} s" + f" and {plural(outcome.generations, 'generation')}" * bool(
        outcome.generations
    )
    warn(f"Stopped after {effort}; the best plan so far is kept." if was_stopped else f"Searched for {effort}.")
    for note in outcome.notes:
        warn(f"Note: {note}")
    return outcome


def _plan_to_keep(project: Project) -> Plan | None:
    """The saved plan, if it holds a decision or a past that planning afresh would lose."""
    if not decisions_in(project.problem, project.plan):
        return None
    if project.problem.under_way:
        warn("Note: the day is under way, so only the rest of the saved plan is improved.")
    else:
        warn("Note: improving the saved plan, and keeping its locks, pins and set departures.")
    return project.plan
