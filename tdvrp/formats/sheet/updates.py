"""A sheet that changes a day which is already open. Its rows need no places, so ids and loads are enough."""

from __future__ import annotations

import datetime
import os
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.grids.grid import Grid
from tdvrp.formats.grids.reader import grids_from_bytes
from tdvrp.formats.rows.loads import count_columns, settle_units
from tdvrp.formats.rows.orders import merge_sites, split_visits
from tdvrp.formats.rows.suppliers import Rows, read_rows
from tdvrp.formats.sheet.reader import Reading
from tdvrp.formats.sheet.roles import assign_roles
from tdvrp.formats.table.matching import PLACE_COLUMNS
from tdvrp.formats.table.options import ReadOptions
from tdvrp.formats.table.table import Table
from tdvrp.formats.text import read_bytes
from tdvrp.model import Problem, Supplier
from tdvrp.model.splitting import loads_needed
from tdvrp.storage.project.file import looks_like_project

# Each field of a supplier, with the columns that can give it.
_SOURCES = {
    "id": "id",
    "name": "name",
    "position": "lat x position",
    "load": "load unit_weight",
    "volume": "volume",
    "deliver": "deliver",
    "deliver_volume": "deliver_volume",
    "windows": "open close hours open2 close2 hours2",
    "service": "service",
    "setup": "setup",
    "grace": "grace",
    "needs": "needs tail_lift chilled",
    "priority": "priority",
    "skipped": "skip active status",
    "address": "address street postcode city",
    "contact": "contact",
    "phone": "phone",
    "notes": "notes",
    "due_at_depot": "due_at_depot",
    "ready_at_depot": "ready_at_depot",
    "only_vehicles": "only_vehicle",
    "usual_vehicle": "usual_vehicle",
    "days": "days",
}
_NO_OPTIONS = ReadOptions()


class Updates(NamedTuple):
    """`fields` names the fields of `Supplier` that the sheet gives, with "volume" and "deliver_volume" apart.

    Without "id" there, the ids are made up. `blank` holds, by id, the fields whose cells are empty.
    """

    suppliers: tuple[Supplier, ...]
    fields: frozenset[str]
    notes: tuple[str, ...]
    date: datetime.date | None
    blank: Mapping[str, frozenset[str]]


def read_updates(path: str | os.PathLike[str], problem: Problem, options: ReadOptions = _NO_OPTIONS) -> Updates:
    """The file's suppliers, less its depots. Raises InputError with every fault and open question."""
    data = read_bytes(path)
    try:
        if looks_like_project(data):
            raise bad_input("This is a saved day, and not a sheet.", "Choose a spreadsheet of suppliers.")
        return updates_from(grids_from_bytes(data, options.encoding), problem, options)
    except InputError as error:
        raise InputError(error.faults, path) from None


def updates_from(grids: list[Grid], problem: Problem, options: ReadOptions = _NO_OPTIONS) -> Updates:
    reading = Reading()
    roles = assign_roles(grids, options_for(problem, options), reading.findings)
    table = roles.tables["suppliers"]
    reading.tables = {"suppliers": table}
    if not table.places.keys() & {"id", "name", *PLACE_COLUMNS}:
        raise bad_input("No column says which supplier a row is.", 'Head one "id" or "name".')
    settle_units(table, roles.tables.get("fleet"))
    rows = read_rows(table, taken_ids=problem.numbers, need_places=False, idle=roles.idle)
    calls = calls_of(table, rows, problem)
    table.finish()
    if reading.faults:
        raise InputError(reading.faults)
    suppliers = tuple(call for own in calls.values() for call in own)
    sources = _sources(table, suppliers)
    blank = {
        call.id: frozenset(
            field for field, names in sources.items() if not any(table.text(row, name) for name in names)
        )
        for row, own in calls.items()
        for call in own
    }
    return Updates(suppliers, frozenset(sources), reading.notes, rows.date, blank)


def options_for(problem: Problem, options: ReadOptions) -> ReadOptions:
    """The options, with what the open day settles."""
    return replace(
        options,
        usual_date=problem.date,
        coordinates=options.coordinates or (None if problem.geographic else "km"),
        time_unit=options.time_unit or (None if problem.real_units else "minutes"),
    )


def calls_of(table: Table, rows: Rows, problem: Problem) -> dict[int, tuple[Supplier, ...]]:
    """Each row's calls. Orders that the day has apart stay apart."""
    jobs = {row: one for row, one in rows.suppliers.items() if row not in rows.depots}
    merged = merge_sites(table, jobs, lambda call: any(loads_needed(call, van) <= 1 for van in problem.fleet))
    is_apart = any(one.id in problem.numbers for row, one in jobs.items() if row not in merged)
    return split_visits(table, jobs if is_apart else merged, rows.windows)


def _sources(table: Table, suppliers: tuple[Supplier, ...]) -> dict[str, list[str]]:
    sources = {field: [name for name in names.split() if name in table] for field, names in _SOURCES.items()}
    for name, _, is_delivered in count_columns(table):
        sources.setdefault("deliver_counts" if is_delivered else "counts", []).append(name)
    if any(supplier.delivers for supplier in suppliers) and not sources["deliver"]:
        # The type of a row can turn its load into a delivery.
        for field, collected in (("deliver", "load"), ("deliver_volume", "volume"), ("deliver_counts", "counts")):
            sources[field] = sources.get(field) or sources.get(collected, [])
    return {field: names for field, names in sources.items() if names}
