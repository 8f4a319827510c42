"""A sheet that changes a day which is already open. Its rows need no places, so ids and loads are enough."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import NamedTuple

from tdvrp.errors import InputError
from tdvrp.formats.grids.grid import Grid
from tdvrp.formats.grids.reader import read_grids
from tdvrp.formats.sheet.reader import Reading, assign_roles
from tdvrp.formats.sheet.suppliers import read_rows
from tdvrp.formats.table.options import ReadOptions
from tdvrp.formats.table.table import Table
from tdvrp.model import Problem, Supplier

# Each field of a supplier, with the columns that can give it.
_SOURCES = {
    "id": "id",
    "name": "name",
    "position": "lat x position",
    "load": "load volume",
    "deliver": "deliver deliver_volume",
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
    """`fields` names the fields of `Supplier` that the sheet gives. Without "id" there, the ids are made up."""

    suppliers: tuple[Supplier, ...]
    fields: frozenset[str]
    notes: tuple[str, ...]


def read_updates(path: str | os.PathLike[str], problem: Problem, options: ReadOptions = _NO_OPTIONS) -> Updates:
    """The file's suppliers, less its depots. Raises InputError with every fault and open question."""
    grids = read_grids(path, options.encoding)
    try:
        return updates_from(grids, problem, options)
    except InputError as error:
        raise InputError(error.faults, path) from None


def updates_from(grids: list[Grid], problem: Problem, options: ReadOptions = _NO_OPTIONS) -> Updates:
    options = replace(
        options,
        coordinates=options.coordinates or (None if problem.geographic else "km"),
        time_unit=options.time_unit or (None if problem.real_units else "minutes"),
    )
    reading = Reading()
    assign_roles(grids, options, reading)
    table = reading.tables["suppliers"]
    rows = read_rows(table, taken_ids=problem.numbers, need_places=False)
    table.finish()
    if reading.faults:
        raise InputError(reading.faults)
    suppliers = tuple(supplier for row, supplier in rows.suppliers.items() if row not in rows.depots)
    return Updates(suppliers, given_fields(table, suppliers), reading.notes)


def given_fields(table: Table, suppliers: tuple[Supplier, ...]) -> frozenset[str]:
    fields = {field for field, columns in _SOURCES.items() if any(name in table for name in columns.split())}
    # The type of a row can turn its load into a delivery.
    amounts = ("deliver", "counts", "deliver_counts")
    return frozenset(fields.union(field for field in amounts if any(getattr(one, field) for one in suppliers)))
