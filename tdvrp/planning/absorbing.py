"""Takes the edits of a day into the register, so that every editor of a day serves the week too."""

from __future__ import annotations

import datetime
from collections.abc import Callable
from dataclasses import replace

from tdvrp.model import Project
from tdvrp.model.basics import changed_fields, require
from tdvrp.planning.deriving import day_on
from tdvrp.planning.fleet_edits import with_fleet_edits
from tdvrp.planning.overruling import require_taken
from tdvrp.planning.supplier_edits import with_supplier_edits
from tdvrp.register import Day, Register, Workspace
from tdvrp.register.building import base_of

CLOSED = "This day is closed, so it stays as it was driven."


def require_open(day: Day) -> None:
    require(day.record is None, CLOSED, "Go to a day that is still open.")


def with_project(workspace: Workspace, day: Day, project: Project) -> Workspace:
    """The workspace in which `day`, as `day_on` gave it, has become `project`.

    Hours, goods, skipping and the choice of driver change for that date alone. All else changes for every day that
    has not begun.
    """
    require_open(day)
    before, after = day.project.problem, project.problem
    require(after.date == before.date, "A day of a workspace keeps its date.", "Go to the other date instead.")
    register, edited = workspace.register, replace(day, project=project)
    if (after is not before) or (project.search, project.uncertainty) != (day.project.search, day.project.uncertainty):
        register = _with_base(register, day.project, project)
    register, edited = with_fleet_edits(register, day, edited)
    if after.suppliers is not before.suppliers:
        register, edited = with_supplier_edits(workspace.with_register(register), day, edited)
    workspace = workspace.with_register(register).with_day(edited)
    derived = day_on(workspace, day.date)
    require_taken(register, day, edited, derived)
    return workspace.with_day(derived)


def with_edit(workspace: Workspace, date: datetime.date, edit: Callable[[Project], Project]) -> Workspace:
    day = day_on(workspace, date)
    return with_project(workspace, day, edit(day.project))


def _with_base(register: Register, before: Project, after: Project) -> Register:
    """Only what was edited is taken over, since a day under way may be older than the rest of the register."""
    old, new, base = base_of(before), base_of(after), register.base
    if old == new:
        return register
    problem = replace(base.problem, **changed_fields(old.problem, new.problem))
    return replace(register, base=replace(replace(base, **changed_fields(old, new)), problem=problem))
