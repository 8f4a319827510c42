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
from tdvrp.formats.text import read_bytes
from tdvrp.importing.applying.orders import merge_sites, split_visits
from tdvrp.importing.applying.reading import Reading, outline
from tdvrp.importing.applying.stops import read_suppliers
from tdvrp.importing.applying.table import Table
from tdvrp.importing.columns import ADDRESS_COLUMNS, HOURS, PLACE_COLUMNS, count_unit
from tdvrp.importing.loading import applied
from tdvrp.importing.mapping import Mapping as SheetsMapping
from tdvrp.importing.mapping_file import read_mapping
from tdvrp.importing.options import ReadOptions
from tdvrp.importing.suggesting.suggest import suggest
from tdvrp.model import Problem, Supplier
from tdvrp.model.fields import fields_of
from tdvrp.model.splitting import loads_needed
from tdvrp.storage.project.file import looks_like_project

# The columns that can give a field of a supplier, where that is not only its own.
_SOURCES = {
    "position": ("lat", "x", "position"),
    "load": ("load", "unit_weight"),
    "windows": tuple(name for group in HOURS for name in group),
    "needs": ("needs", "tail_lift", "chilled"),
    "skipped": ("skip", "active", "status"),
    "address": ADDRESS_COLUMNS,
} | {name: (name,) for name in ("volume", "deliver", "deliver_volume")}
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


def read_updates(
    path: str | os.PathLike[str],
    problem: Problem,
    options: ReadOptions = _NO_OPTIONS,
    known: SheetsMapping | None = None,
) -> Updates:
    """The file's suppliers, less its depots. Raises InputError with every fault and open question."""
    data = read_bytes(path)
    try:
        if looks_like_project(data):
            raise bad_input("This is a saved day, and not a sheet.", "Choose a spreadsheet of suppliers.")
        known = read_mapping(options.mapping) if options.mapping else known or SheetsMapping()
        return updates_from(grids_from_bytes(data, options.encoding or known.encoding), problem, options, known)
    except InputError as error:
        raise InputError(error.faults, error.path or path) from None


def updates_from(grids: list[Grid], problem: Problem, options: ReadOptions, known: SheetsMapping) -> Updates:
    options = options_for(problem, options)
    mapping = suggest(grids, options, known, needs_places=False)
    if not any(
        column.field in ("id", "name", *PLACE_COLUMNS) for column in mapping.sheets[mapping.having("sites")[0]].columns
    ):
        raise bad_input("No column says which supplier a row is.", 'Head one "id" or "name".')
    reading = applied(mapping, lambda: read_rows(mapping, grids, problem, options))
    table, calls = reading.tables["sites"], calls_of(reading, problem)
    suppliers = tuple(call for own in calls.values() for call in own)
    sources = _sources(table, suppliers)
    blank = {
        call.id: frozenset(
            field for field, names in sources.items() if not any(table.text(row, name) for name in names)
        )
        for row, own in calls.items()
        for call in own
    }
    return Updates(suppliers, frozenset(sources), reading.notes, reading.stops.days.date, blank)


def options_for(problem: Problem, options: ReadOptions) -> ReadOptions:
    """The options, with what the open day settles."""
    return replace(
        options,
        usual_date=problem.date,
        coordinates=options.coordinates or (None if problem.geographic else "km"),
        time_unit=options.time_unit or (None if problem.real_units else "minutes"),
    )


def read_rows(mapping: SheetsMapping, grids: list[Grid], problem: Problem, options: ReadOptions) -> Reading:
    """Only the suppliers, with free ids for those that have none."""
    reading = outline(mapping, grids, options, problem.numbers)
    reading.tables = {"sites": reading.tables["sites"]}
    if not reading.asks("date"):
        read_suppliers(reading.tables["sites"], reading.stops, needs_places=False)
    return reading


def calls_of(reading: Reading, problem: Problem) -> dict[int, tuple[Supplier, ...]]:
    """Each row's calls. Orders that the day has apart stay apart."""
    table, rows = reading.tables["sites"], reading.stops
    jobs = {row: one for row, one in rows.suppliers.items() if row not in table.bare}
    merged = merge_sites(table, jobs, lambda call: any(loads_needed(call, van) <= 1 for van in problem.fleet))
    is_apart = any(one.id in problem.numbers for row, one in jobs.items() if row not in merged)
    return split_visits(table, jobs if is_apart else merged, rows.windows)


def _sources(table: Table, suppliers: tuple[Supplier, ...]) -> dict[str, list[str]]:
    declared = {key: (field.header,) for key, field in fields_of(Supplier).items() if field.header}
    sources = {field: [name for name in names if name in table] for field, names in (declared | _SOURCES).items()}
    for name in table.sources:
        if unit := count_unit(name):
            sources.setdefault("deliver_counts" if unit[1] else "counts", []).append(name)
    if any(supplier.delivers for supplier in suppliers) and not sources["deliver"]:
        # The type of a row can turn its load into a delivery.
        for field, collected in (("deliver", "load"), ("deliver_volume", "volume"), ("deliver_counts", "counts")):
            sources[field] = sources.get(field) or sources.get(collected, [])
    return {field: names for field, names in sources.items() if names}
