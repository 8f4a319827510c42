"""The public functions for a workspace. Each imports its machinery when called, so that `import tdvrp` stays quick."""

from __future__ import annotations

import datetime
import inspect
import os
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tdvrp.api import FilePath, evaluate, log_notes, read
from tdvrp.display.region import PLAIN, in_region
from tdvrp.errors import OutputError, bad_input
from tdvrp.formats.assumptions import ASSUMED_TRAFFIC
from tdvrp.model import Plan, Point, Problem, SearchSettings
from tdvrp.notes import kind_of
from tdvrp.planning.actuals import Actual
from tdvrp.register import Workspace as Kept

if TYPE_CHECKING:
    from tdvrp.planning.open_orders import OpenOrder


class Workspace:
    """A firm's suppliers, orders, vans, drivers and days. Get one from `read_workspace`. It never changes."""

    _kept: Kept
    # The fingerprint of each file as it was last read or written, shared by all that come of one reading.
    _seen: dict[str, str]

    def __init__(self) -> None:
        raise TypeError("Get a Workspace from tdvrp.read_workspace.")

    def __repr__(self) -> str:
        return repr(self._kept)


def _workspace(kept: Kept, seen: dict[str, str]) -> Workspace:
    workspace = object.__new__(Workspace)
    workspace._kept, workspace._seen = kept, seen
    return workspace


@in_region(PLAIN)
def read_workspace(path: FilePath, first: datetime.date | None = None, **options: Any) -> Workspace:
    """Reads a workspace, or makes one of a sheet or project that starts on `first`. The options are those of `read`."""
    from tdvrp.importing.loading import ReadOptions
    from tdvrp.importing.traffic_source import named_traffic
    from tdvrp.importing.workspaces import first_workspace, load_saved, load_week
    from tdvrp.planning.all_days import with_all_days
    from tdvrp.storage.open_file import fingerprint_of
    from tdvrp.storage.workspace import looks_like_workspace

    for name in options.keys() - (inspect.signature(read).parameters.keys() - {"date", "round"}):
        raise TypeError(f"read_workspace() got an unexpected keyword argument {name!r}")
    traffic, roads, columns = (options.pop(name, None) for name in ("traffic", "roads", "roads_columns"))
    if not isinstance(options.get("depot"), Point | None):
        raise bad_input("A bare pair could be either way round.", "Give depot=tdvrp.Point(x=longitude, y=latitude).")
    reading, seen = ReadOptions(**{name: value for name, value in options.items() if value is not None}), {}
    if looks_like_workspace(path):
        if first is not None:
            raise bad_input("A workspace has its own first day.", "Give the date to plan_week instead.", path=path)
        seen[os.path.realpath(path)] = fingerprint_of(path)
        found = load_saved(path, reading)
    else:
        found = first_workspace(path, load_week(path, reading), first)
    log_notes(note for note in found.notes if traffic is None or kind_of(note) != ASSUMED_TRAFFIC)

    def changed(problem: Problem) -> Problem:
        if traffic is not None:
            problem = replace(problem, traffic=named_traffic(traffic, problem))
        if roads is not None:
            from tdvrp.roads.attach import attach_roads

            problem, notes = attach_roads(problem, os.fspath(roads), columns=columns)
            log_notes(notes)
        return problem

    return _workspace(with_all_days(found.workspace, changed), seen)


@in_region(PLAIN)
def plan_week(
    workspace: Workspace,
    first: datetime.date | None = None,
    *,
    days: int = 7,
    time_limit: float | None = None,
    generations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Workspace:
    """Plans the working days among so many calendar days, by default from the first that is open.

    `time_limit` is for all of them. Days that are closed or under way stay as they are.
    """
    from tdvrp.planning import week

    kept = workspace._kept
    settings = SearchSettings(time_limit=time_limit, generations=generations, seed=seed, threads=threads)
    planned = week.plan_week(kept, first or kept.present_date, days, settings, should_stop=should_stop)
    log_notes(f"{date.isoformat()}: {note}" for date, note in planned.notes)
    return _workspace(planned.workspace, workspace._seen)


@in_region(PLAIN)
def day_of(workspace: Workspace, date: datetime.date | None = None) -> tuple[Problem, Plan | None]:
    """A date's problem, and its plan if it has one. By default the first day that is still to be closed."""
    from tdvrp.planning.deriving import day_on

    project = day_on(workspace._kept, date or workspace._kept.present_date).project
    return project.problem, project.plan


@in_region(PLAIN)
def with_day(workspace: Workspace, problem: Problem, plan: Plan | None) -> Workspace:
    """Puts back a day that `day_of` gave for this same workspace, with whatever was changed or recorded since."""
    from tdvrp.planning.absorbing import with_edit

    if problem.date is None:
        raise bad_input("The day has no date.", "Get it from day_of, and keep its date.")
    if plan is not None:
        evaluate(problem, plan)  # refuses a plan for another day's suppliers or vans
    kept = with_edit(
        workspace._kept, problem.date, lambda project: replace(project, problem=problem, plan=plan, plan_is_stale=False)
    )
    return _workspace(kept, workspace._seen)


@in_region(PLAIN)
def close_day(workspace: Workspace, date: datetime.date, actuals: Iterable[Actual] = ()) -> Workspace:
    """The day counts as driven to plan, except where its records or `actuals` differ. The rest stays open."""
    from tdvrp.planning import closing

    return _workspace(closing.close_day(workspace._kept, date, actuals), workspace._seen)


@in_region(PLAIN)
def open_orders(workspace: Workspace) -> list[OpenOrder]:
    """Dated orders that no closed day has collected, and whatever closed days have left."""
    from tdvrp.planning import open_orders as listing

    return listing.open_orders(workspace._kept)


@in_region(PLAIN)
def write_week(path: FilePath, workspace: Workspace, first: datetime.date | None = None, *, days: int = 7) -> None:
    """Writes the format that the extension names: these days, or for `.tdvrpw` the whole workspace."""
    from tdvrp.exports import week_writing
    from tdvrp.exports.week_report import WeekReport
    from tdvrp.exports.writing import extension_of
    from tdvrp.planning.week import week_of
    from tdvrp.storage.workspace import SUFFIX

    week_writing.check_week_output(path)
    kept = workspace._kept
    if extension_of(path) == SUFFIX:
        _save(path, workspace)
    else:
        week_writing.write_week(path, WeekReport(week_of(kept, first or kept.present_date, days)))


def _save(path: FilePath, workspace: Workspace) -> None:
    from tdvrp.display.holders import describe_holder
    from tdvrp.exports.week_writing import require_no_records_lost
    from tdvrp.storage.open_file import OpenFile
    from tdvrp.storage.workspace import save_workspace

    key = os.path.realpath(path)
    file = OpenFile(Path(path), workspace._seen.get(key, ""))
    if holder := file.lock.acquire():
        raise OutputError(f"{path} cannot be written. {describe_holder(holder)} Have it closed there.")
    try:
        if key in workspace._seen and file.has_changed():
            raise OutputError(f"{path} was not replaced, since it has changed. Read it again, or choose another name.")
        require_no_records_lost(path, workspace._kept)
        workspace._seen[key] = save_workspace(path, workspace._kept)
    finally:
        file.lock.release()
