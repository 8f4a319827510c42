"""Opens any file that the planner reads. The content decides the format, not the name."""

from __future__ import annotations

import datetime
import os
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Literal

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.assumptions import ACCOUNT
from tdvrp.formats.grids.grid import Grid
from tdvrp.formats.grids.reader import grids_from_bytes, read_grids
from tdvrp.formats.instances.reader import read_instance
from tdvrp.formats.text import read_bytes
from tdvrp.importing.applying.apply import apply
from tdvrp.importing.applying.reading import Reading
from tdvrp.importing.findings import CellFault, as_error
from tdvrp.importing.mapping import Mapping, word_key
from tdvrp.importing.mapping_file import read_mapping, save_mapping
from tdvrp.importing.options import ReadOptions, flag
from tdvrp.importing.suggesting.suggest import suggest
from tdvrp.importing.wording import describe_mapping
from tdvrp.model import Project
from tdvrp.notes import Note
from tdvrp.planning.deriving import day_on
from tdvrp.planning.pairing import fleet_on
from tdvrp.planning.starting import workspace_of
from tdvrp.register.building import Business, register_of
from tdvrp.storage.project.file import decode_project, looks_like_project
from tdvrp.storage.workspace import looks_like_workspace

__all__ = ["Loaded", "ReadOptions", "load", "load_unless_sheet", "loaded_from"]

_DEFAULT_OPTIONS = ReadOptions()


@dataclass(frozen=True)
class Loaded:
    """`notes` says what was assumed, ignored or converted.

    `has_fleet` and `has_traffic` say what the file itself gives. `needs_own_fleet` says that its rows name vehicles,
    depots or capacities, so that no other fleet may take the assumed one's place. `business` has the rows of every day,
    where a sheet says more than one day can hold.
    """

    project: Project
    notes: tuple[str, ...] = ()
    kind: Literal["sheet", "instance", "project"] = "sheet"
    has_fleet: bool = False
    has_traffic: bool = False
    needs_own_fleet: bool = False
    business: Business | None = None


def load(path: str | os.PathLike[str], options: ReadOptions = _DEFAULT_OPTIONS) -> Loaded:
    data = read_bytes(path)
    try:
        if loaded := load_unless_sheet(path, data, options):
            return loaded
        reading = _read_sheets(path, data, options)
        if options.save_mapping:
            save_mapping(options.save_mapping, with_depot_kept(reading))
        account = [Note(line, ACCOUNT) for line in (f"Read: {reading.account}.", *describe_mapping(reading.mapping))]
        loaded = replace(loaded_from(reading), notes=(*account, *reading.notes))
        return loaded if options.whole_week or options.for_window else _as_derived(loaded)
    except InputError as error:
        raise InputError(error.faults, error.path or path) from None


def _read_sheets(path: str | os.PathLike[str], data: bytes, options: ReadOptions) -> Reading:
    known = read_mapping(options.mapping) if options.mapping else Mapping()
    own = grids_from_bytes(data, options.encoding or known.encoding)
    beside = {other: named_grids(other, read_grids(other)) for other in options.fleet_files}
    grids = [*own, *(grid for sheets in beside.values() for grid in sheets)]
    mapping = suggest(grids, options, known, beside=len(grids) - len(own))
    used = {sheet.name for sheet in mapping.sheets if sheet.role != "nothing"}
    for other in (other for other, sheets in beside.items() if used.isdisjoint(grid.name for grid in sheets)):
        remedy = 'Give it a row for each, under "name" and "capacity", or "name" and "phone".'
        raise bad_input(
            "The file lists no vehicles or drivers, or none that another has not given.", remedy, path=other
        )
    return applied(mapping, lambda: apply(mapping, grids, options, Path(path).stem))


def named_grids(path: str | os.PathLike[str], grids: list[Grid]) -> list[Grid]:
    """For one file among several, whose sheets must be told from the others'."""
    return [replace(grid, name=f"{Path(path).name}: {grid.name}" if grid.name else Path(path).name) for grid in grids]


def applied(mapping: Mapping, read: Callable[[], Reading]) -> Reading:
    """Raises InputError with every doubt and fault. A doubtful guess may cause faults, so those wait."""
    try:
        reading = read()
    except InputError:
        if not mapping.doubts:
            raise
        raise as_error(mapping.doubts) from None
    is_unknown = any(doubt.option != "columns" for doubt in mapping.doubts)
    faults = [
        fault for fault in reading.faults if not (mapping.doubts and (is_unknown or isinstance(fault, CellFault)))
    ]
    if mapping.doubts or faults:
        raise as_error([*mapping.doubts, *faults])
    return reading


def with_depot_kept(reading: Reading) -> Mapping:
    """The mapping, with a depot that only an answer gave, so that it is enough by itself."""
    table = reading.tables["sites"]
    sheet, options = table.sheet, table.options
    if options.depot_row and (
        name := table.text(options.depot_row - 1, "id") or table.text(options.depot_row - 1, "name")
    ):
        sheet = replace(sheet, depots=frozenset([word_key(name)]))
    elif options.depot and reading.stops.positions.geographic and not table.bare:
        sheet = replace(
            sheet, constants=sheet.constants | {"depot_lon": str(options.depot.x), "depot_lat": str(options.depot.y)}
        )
    return reading.mapping.with_sheet(table.index, sheet)


def load_unless_sheet(
    path: str | os.PathLike[str], data: bytes, options: ReadOptions = _DEFAULT_OPTIONS
) -> Loaded | None:
    """Projects and benchmark instances, which leave nothing to ask about."""
    if looks_like_workspace(path):
        raise bad_input("The file is a workspace, which holds many days.", "Read it as a workspace.", path=path)
    if looks_like_project(data) or os.fspath(path).lower().endswith(".tdvrp"):
        project = decode_project(data, path)
        return with_options(Loaded(project, kind="project", has_fleet=True, has_traffic=True), options)
    if (problem := read_instance(path, data)) is not None:
        has_traffic = not problem.traffic.is_free_flow
        return with_options(Loaded(Project(problem=problem), (), "instance", True, has_traffic), options)
    return None


def loaded_from(reading: Reading) -> Loaded:
    if reading.problem is None:
        raise InputError(reading.faults)
    roles = reading.tables
    project = Project(problem=reading.problem, plan=reading.plan, baseline=reading.plan)
    has_drivers = bool(reading.business and reading.business.drivers)
    needs_own_fleet = reading.needs_own_fleet or has_drivers
    return Loaded(
        project,
        reading.notes,
        "sheet",
        "fleet" in roles,
        "traffic" in roles,
        needs_own_fleet,
        reading.business,
    )


def _as_derived(loaded: Loaded) -> Loaded:
    """The day as the register makes it, where drivers, holidays, the vans' weekdays or spans of dates have a say."""
    business, project, problem = loaded.business, loaded.project, loaded.project.problem
    if business is None:
        return loaded
    has_spans = any(entry.from_date != entry.by_date for entry in business.entries)
    if not (has_spans or business.drivers or business.holidays or business.vehicle_days):
        return loaded
    if problem.date is None:
        drivers = tuple(replace(driver, days=frozenset(), away=frozenset()) for driver in business.drivers)
        register = register_of(project, Business(entries=(), drivers=drivers))
        project = replace(project, problem=replace(problem, fleet=fleet_on(register, datetime.date.max, {})))
        note = "No date was given, so every driver and van was taken as working. To plan a certain day, use --date."
        return replace(loaded, project=project, notes=(*loaded.notes, note))
    workspace = workspace_of(project, problem.date, business)
    day = day_on(workspace, problem.date).project
    notes = [f"{problem.date} is no working day, so nothing is due."] * (
        not workspace.register.calendar.works_on(problem.date)
    )
    day = replace(day, problem=replace(day.problem, name=problem.name))
    return replace(loaded, project=day, notes=(*loaded.notes, *notes))


def with_options(loaded: Loaded, options: ReadOptions) -> Loaded:
    project, problem = loaded.project, loaded.project.problem
    given = [
        field.name for field in fields(options) if getattr(options, field.name) != getattr(_DEFAULT_OPTIONS, field.name)
    ]
    unused = [
        flag(name)
        for name in given
        if name not in ("depot", "depot_is_typed", "van_capacity", "for_window", "whole_week", "usual_date")
    ]
    notes = [f"Ignored, since the file is not a sheet: {', '.join(unused)}."] * bool(unused)
    if position := options.depot_position(problem.geographic):
        if problem.roads.table and problem.roads.table.positions is None:
            raise bad_input("The file has its own distances, so its depot cannot be moved.", "Leave out --depot.")
        problem = replace(problem, depot=replace(problem.depot, position=position))
        project = replace(project, problem=problem, plan_is_stale=project.plan is not None)
        notes.append("The depot was moved to the position given.")
    return replace(loaded, project=project, notes=tuple(notes))
