"""A workspace from any file that can give one: its own, a saved day, or a sheet."""

from __future__ import annotations

import datetime
import os
from dataclasses import dataclass, replace

from tdvrp.display.names import question_position
from tdvrp.display.units import Units, plural
from tdvrp.errors import InputError
from tdvrp.importing.loading import Loaded, ReadOptions, load, with_options
from tdvrp.model import Problem, Project
from tdvrp.model.basics import require
from tdvrp.model.far_places import far_places
from tdvrp.planning.all_days import all_days_of, with_all_days
from tdvrp.planning.starting import workspace_of
from tdvrp.register import Calendar, Workspace
from tdvrp.register.calendar import ONE_DAY, require_date
from tdvrp.storage.workspace import read_workspace

FilePath = str | os.PathLike[str]


@dataclass(frozen=True)
class LoadedWorkspace:
    """`notes` says what was assumed, ignored or converted."""

    workspace: Workspace
    notes: tuple[str, ...]


def load_saved(path: FilePath, options: ReadOptions) -> LoadedWorkspace:
    """A `.tdvrpw` file. Of the options only the depot's position applies."""
    workspace = read_workspace(path)
    loaded = with_options(Loaded(Project(problem=all_days_of(workspace))), options)
    return LoadedWorkspace(with_all_days(workspace, lambda _: loaded.project.problem), loaded.notes)


def load_week(path: FilePath, options: ReadOptions) -> Loaded:
    """A saved day, or the rows of all days of a sheet."""
    require(options.date in (None, "all"), "--date chooses one day.", "Give the first of several with --from.")
    return load(path, replace(options, whole_week=True))


def first_workspace(path: FilePath, loaded: Loaded, first: datetime.date | None) -> LoadedWorkspace:
    """It starts on `first`, or else on the file's first date, or else on the next working day."""
    if first is not None:
        require_date(first)
    project, business, notes = loaded.project, loaded.business, loaded.notes
    own = (business and business.first_date) or project.problem.date
    start = first or own or _today() + ONE_DAY
    if business and first:
        entries = tuple(entry for entry in business.entries if not (entry.by_date and entry.by_date < first))
        if past := len(business.entries) - len(entries):
            notes += (f"Left out, since due before {first.isoformat()}: {plural(past, 'order')}.",)
        business = replace(business, entries=entries)
    if own and own < start and not project.problem.under_way:
        # A plan for an earlier date would wait for ever to be closed.
        project = replace(project, plan=None, baseline=None)
    # A day that stood alone makes its weekday a working day, so one without a date must not land on a weekend.
    date = start if business else own or next(Calendar().working_dates(start))
    try:
        workspace = workspace_of(project, date, business)
    except InputError as error:
        raise InputError(error.faults, error.path or path) from None
    workspace = replace(workspace, start=start)

    def with_pins(problem: Problem) -> Problem:
        from tdvrp.roads.addresses.pins import with_remembered_pins

        nonlocal notes
        problem, recalled = with_remembered_pins(problem)
        notes += recalled
        return problem

    workspace = with_all_days(workspace, with_pins) if loaded.kind == "sheet" else workspace
    problem = all_days_of(workspace)
    return LoadedWorkspace(
        workspace, (*notes, *(question_position(far, Units.of(problem)) for far in far_places(problem)))
    )


def _today() -> datetime.date:
    return datetime.date.today()
