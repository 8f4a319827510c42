"""Opens what a command works on, with the flags applied: one day of any file, or a whole workspace."""

from __future__ import annotations

import datetime
from dataclasses import dataclass, replace

from tdvrp.cli.dates import parse_date, with_weekday
from tdvrp.cli.day import DayChanges, SearchChanges, announce, changed_day, changed_search, load_file, with_roads
from tdvrp.exports.remarks import NO_REMARKS, Remarks, remarks_of
from tdvrp.importing.loading import Loaded, ReadOptions
from tdvrp.importing.workspaces import LoadedWorkspace, first_workspace, load_saved, load_week
from tdvrp.model import Project
from tdvrp.model.basics import require, require_amount
from tdvrp.planning.all_days import all_days_of, with_all_days
from tdvrp.planning.deriving import day_on
from tdvrp.register import Day, Workspace
from tdvrp.register.crew import row_of
from tdvrp.storage.workspace import looks_like_workspace


@dataclass(frozen=True)
class Opened:
    """A day as it was read. If it is part of a workspace, `source` has that, and the day as it is there."""

    loaded: Loaded
    source: tuple[Workspace, Day] | None = None

    @property
    def project(self) -> Project:
        return self.loaded.project

    @property
    def remarks(self) -> Remarks:
        return remarks_of(self.source[1]) if self.source else NO_REMARKS

    @property
    def is_closed(self) -> bool:
        return bool(self.source and self.source[1].record)

    def require_working_day(self) -> None:
        if self.source:
            workspace, day = self.source
            is_worked = day.has_begun or workspace.register.calendar.works_on(day.date)
            require(is_worked, f"{with_weekday(day.date)} is no working day.", "Give another with --date.")


def open_file(file: str, reading: ReadOptions) -> Opened:
    """Of a workspace, the day that `--date` names, or else its present date."""
    if not looks_like_workspace(file):
        return Opened(load_file(file, reading))
    saved = load_saved(file, replace(reading, date=None))
    workspace = saved.workspace
    day = day_on(workspace, workspace.present_date if reading.date is None else parse_date(reading.date, "--date"))
    note = f"The day is {with_weekday(day.date)}, which is {'not planned' if day.state == 'open' else day.state}."
    return Opened(Loaded(day.project, (note, *saved.notes), "project"), (workspace, day))


def open_day(file: str, reading: ReadOptions, day: DayChanges, search: SearchChanges) -> Opened:
    """With all flags applied but the roads, which can take long. Notes go to standard error."""
    opened = open_file(file, _with_capacity(reading, day))
    if opened.source:
        _require_plain_fleet(opened.source[0], day)
    if opened.is_closed:
        cause = "The day is closed, so it stays as it was driven."
        require(day == DayChanges(), cause, "Leave out the flags that change it.")
    project = opened.project
    project = replace(project, problem=changed_day(project.problem, day), search=changed_search(project.search, search))
    announce(opened.loaded.notes, project.problem, day)
    return replace(opened, loaded=replace(opened.loaded, project=project))


def load_day(file: str, reading: ReadOptions, day: DayChanges, search: SearchChanges) -> Project:
    """The file's day with all flags applied, ready to search."""
    return with_roads(open_day(file, reading, day, search).project, day, file)


def open_workspace(file: str, reading: ReadOptions, day: DayChanges, first: datetime.date | None) -> Workspace:
    """Of any file, with the flags applied to all its days. Notes go to standard error."""
    reading = _with_capacity(reading, day)
    if looks_like_workspace(file):
        require(reading.date is None, "--date chooses one day.", "Give the first of several with --from.")
        saved = load_saved(file, reading)
        _require_plain_fleet(saved.workspace, day)
        found = LoadedWorkspace(with_all_days(saved.workspace, lambda problem: changed_day(problem, day)), saved.notes)
    else:
        loaded = load_week(file, reading)
        project = replace(loaded.project, problem=changed_day(loaded.project.problem, day))
        found = first_workspace(file, replace(loaded, project=project), first)
    announce(found.notes, all_days_of(found.workspace), day)
    return with_all_days(found.workspace, lambda problem: with_roads(Project(problem=problem), day, file).problem)


def _with_capacity(reading: ReadOptions, day: DayChanges) -> ReadOptions:
    if day.capacity is not None:
        require_amount(day.capacity, "--capacity", positive=True)
    return replace(reading, van_capacity=day.capacity)


def _require_plain_fleet(workspace: Workspace, day: DayChanges) -> None:
    register = workspace.register
    has_own_days = any(van.id != row_of(van.id) or van.days or van.away for van in register.vehicles)
    cause = "--vehicles cannot resize this workspace's fleet, whose vans have drivers or days of their own."
    require(day.vehicles is None or not (register.drivers or has_own_days), cause, "Change the fleet in the window.")
