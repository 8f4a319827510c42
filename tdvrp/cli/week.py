"""`tdvrp week`."""

from __future__ import annotations

import datetime
import time
from dataclasses import replace
from functools import partial
from typing import Annotated

import typer

from tdvrp.cli.claims import claiming
from tdvrp.cli.dates import parse_date, with_weekday
from tdvrp.cli.day import DayFlags, ReadingFlags, SearchChanges, SearchFlags, changed_search
from tdvrp.cli.opening import open_workspace
from tdvrp.cli.outputs import SOME_UNASSIGNED, check_workspace_output, distinct, protect_inputs, rescue, write_all
from tdvrp.cli.terminal import say, warn
from tdvrp.cli.watching import compile_kernels, watching
from tdvrp.cli.week_summary import describe_passed, describe_week
from tdvrp.errors import OutputError
from tdvrp.exports.week_report import WeekReport
from tdvrp.exports.week_writing import WEEK_EXTENSIONS, check_week_output, write_week
from tdvrp.exports.writing import extension_of
from tdvrp.model import SearchSettings
from tdvrp.planning.closing import passed_over
from tdvrp.planning.week import Week, plan_week, working_dates
from tdvrp.register import Workspace
from tdvrp.solver.progress import Progress
from tdvrp.storage.workspace import SUFFIX, save_workspace

WeekArgument = Annotated[str, typer.Argument(metavar="FILE", help="A sheet, a .tdvrp project or a .tdvrpw workspace.")]
First = Annotated[
    str | None,
    typer.Option("--from", metavar="YYYY-MM-DD", help="Default: the file's first open day, or the next working day."),
]
Days = Annotated[int, typer.Option(metavar="N", help="Calendar days, weekends and holidays included.")]
Outputs = Annotated[
    list[str] | None,
    typer.Option("--output", "-o", metavar="OUT", help=f"Write as {' '.join(WEEK_EXTENSIONS)}. May be repeated."),
]


def week(
    file: WeekArgument,
    search: SearchFlags,
    day: DayFlags,
    reading: ReadingFlags,
    first: First = None,
    days: Days = 7,
    outputs: Outputs = None,
) -> None:
    """Plan several days. --time-limit is for all of them. Ctrl-C keeps the days planned so far."""
    paths, start = distinct(outputs), None if first is None else parse_date(first, "--from")
    for path in paths:
        check_week_output(path)
        protect_inputs(path, file, day.traffic, day.roads)
    with claiming(paths) as claims:
        workspace = open_workspace(file, reading, day, start)
        start = start or workspace.present_date
        for path in (path for path in paths if extension_of(path) == SUFFIX):
            check_workspace_output(path, file, workspace)
        settings = _settings(workspace, search, len(working_dates(workspace, start, days)))
        report = WeekReport(_watched_week(workspace, start, days, settings))
        if passed := passed_over(workspace, report.week.workspace):
            warn(f"Note: {describe_passed(passed)}")
        # Files come before the summary, so that they are written even if nobody is reading it.
        failures = write_all(paths, claims, partial(write_week, report=report, server=day.roads))
        say(describe_week(report))
        if failures:
            kept = rescue(SUFFIX, partial(save_workspace, workspace=report.week.workspace))
            raise OutputError("\n".join([*failures, *kept]))
        if any(one.schedule.unassigned and not one.day.record for one in report.days):
            raise typer.Exit(SOME_UNASSIGNED)


def _settings(workspace: Workspace, search: SearchChanges, days: int) -> SearchSettings:
    """A time limit that was saved is for one day."""
    saved = workspace.register.base.search
    return changed_search(replace(saved, time_limit=saved.time_limit and days * saved.time_limit), search)


def _watched_week(workspace: Workspace, first: datetime.date, days: int, settings: SearchSettings) -> Week:
    dates = working_dates(workspace, first, days)
    with watching() as watcher:

        def show(date: datetime.date, progress: Progress) -> None:
            watcher.show(f"Planning {with_weekday(date)}", (dates.index(date) + progress.fraction) / len(dates))

        compile_kernels(watcher)
        began = time.monotonic()
        found = plan_week(workspace, first, days, settings, on_progress=show, should_stop=watcher.should_stop)
        was_stopped = watcher.should_stop()
    effort = f"{time.monotonic() - began:.1f} s"
    warn(f"Stopped after {effort}; the plans made so far are kept." if was_stopped else f"Searched for {effort}.")
    for date, note in found.notes:
        warn(f"Note: {with_weekday(date)}: {note}")
    return found
