"""Suppliers pasted into a day that is already open."""

from __future__ import annotations

from dataclasses import replace

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import quoted
from tdvrp.formats.grids.delimited import grid_from_text
from tdvrp.formats.grids.grid import Grid
from tdvrp.importing.applying.orders import free_id
from tdvrp.importing.findings import as_error, listing
from tdvrp.importing.mapping import Mapping
from tdvrp.importing.options import ReadOptions
from tdvrp.importing.suggesting.suggest import suggest
from tdvrp.importing.updates import calls_of, options_for, read_rows
from tdvrp.model import Problem, Supplier

# The window has no way to ask here, and the user sees at once what was taken.
_OPTIONS = ReadOptions(ignore_rest=True, for_window=True)


def has_header(text: str) -> bool:
    """Whether a pasted block names its own columns."""
    try:
        return _names_columns(grid := grid_from_text(text[:20_000]), suggest([grid], _OPTIONS, needs_places=False))
    except InputError:
        return False


def _names_columns(grid: Grid, mapping: Mapping) -> bool:
    (sheet,) = mapping.sheets
    has_rows = sheet.header_rows and grid.filled[-1] >= sheet.header_rows.stop
    return bool(has_rows) and sum(bool(column.field) for column in sheet.columns) > 1


def read_pasted_suppliers(text: str, problem: Problem) -> tuple[tuple[Supplier, ...], tuple[str, ...]]:
    """The new suppliers in a block with a header row, each with an id that the day does not have, and notes."""
    grid, options = grid_from_text(text), options_for(problem, _OPTIONS)
    mapping = suggest([grid], options, needs_places=False)
    if not _names_columns(grid, mapping):
        raise bad_input("The pasted rows have no headers.", "Copy them again with the header row.")
    names = {column.field for column in mapping.sheets[0].columns}
    if "days" in names and "date" not in names:
        options = replace(options, date="all")  # each row keeps its weekdays
    reading = read_rows(mapping, [grid], problem, options)
    table, rows = reading.tables["sites"], reading.stops
    if faults := [*mapping.doubts, *reading.faults]:
        remedy = "Save the rows as a file and open that, to settle it."
        raise as_error(fault if fault.row else replace(fault, remedy=remedy) for fault in faults)
    if rows.positions.points and problem.geographic and not rows.positions.geographic:
        raise bad_input("The pasted positions are not latitudes and longitudes.", "Paste positions in degrees.")
    if rows.positions.points and not problem.geographic and "lat" in table:
        raise bad_input("The pasted positions are in degrees, but this day is on a flat grid.", "Paste x and y.")
    if table.bare:
        table.note(f"The day keeps its own depot. Left out: {table.rows_named(table.bare)}.")
    pasted = [call for own in calls_of(reading, problem).values() for call in own]
    used = {place.id for place in (*problem.places, *pasted)}
    taken = {place.id for place in problem.places[1:]}
    clashes = [quoted(supplier.id) for supplier in pasted if supplier.id in taken]
    if clashes:
        table.note(f"The day has {listing(clashes)} already, so a number was added to the new ids.")
    suppliers = [replace(one, id=free_id(one.id, used)) if one.id in taken else one for one in pasted]
    return tuple(suppliers), reading.notes
