"""Suppliers pasted into a day that is already open."""

from __future__ import annotations

from dataclasses import replace

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import quoted
from tdvrp.formats.grids.delimited import grid_from_text
from tdvrp.formats.rows.loads import settle_units
from tdvrp.formats.rows.orders import free_id
from tdvrp.formats.rows.routes import ROUTE_COLUMNS
from tdvrp.formats.rows.suppliers import read_rows
from tdvrp.formats.sheet.updates import calls_of, options_for
from tdvrp.formats.table.findings import listing, rows_named
from tdvrp.formats.table.options import ReadOptions
from tdvrp.formats.table.table import Table
from tdvrp.formats.table.vocabulary import SUPPLIER_COLUMNS
from tdvrp.model import Problem, Supplier


def has_header(text: str) -> bool:
    """Whether a pasted block names its own columns."""
    try:
        return _names_columns(Table(grid_from_text(text[:20_000]), SUPPLIER_COLUMNS, ReadOptions()))
    except InputError:
        return False


def _names_columns(table: Table) -> bool:
    return len(table.places) > 1 and bool(table.rows)


def read_pasted_suppliers(text: str, problem: Problem) -> tuple[tuple[Supplier, ...], tuple[str, ...]]:
    """The new suppliers in a block with a header row, each with an id that the day does not have, and notes."""
    # The window has no way to ask here, and the user sees at once what was taken.
    options = options_for(problem, ReadOptions(ignore_rest=True, for_window=True))
    table = Table(grid_from_text(text), SUPPLIER_COLUMNS, options)
    if not _names_columns(table):
        raise bad_input("The pasted rows have no headers.", "Copy them again with the header row.")
    if "days" in table and "date" not in table:
        table.options = replace(options, date="all")  # each row keeps its weekdays
    settle_units(table)
    rows = read_rows(table, taken_ids=problem.numbers, need_places=False)
    table.forget(*ROUTE_COLUMNS, "sequence")
    table.finish()
    if faults := table.findings.faults:
        remedy = "Save the rows as a file and open that, to settle it."
        raise InputError(fault if fault.row else replace(fault, remedy=remedy) for fault in faults)
    if rows.positions.points and problem.geographic and not rows.positions.geographic:
        raise bad_input("The pasted positions are not latitudes and longitudes.", "Paste positions in degrees.")
    if rows.positions.points and not problem.geographic and "lat" in table:
        raise bad_input("The pasted positions are in degrees, but this day is on a flat grid.", "Paste x and y.")
    if rows.depots:
        table.note(f"The day keeps its own depot. Left out: {rows_named(rows.depots)}.")
    pasted = [call for own in calls_of(table, rows, problem).values() for call in own]
    used = {place.id for place in (*problem.places, *pasted)}
    taken = {place.id for place in problem.places[1:]}
    clashes = [quoted(supplier.id) for supplier in pasted if supplier.id in taken]
    if clashes:
        table.note(f"The day has {listing(clashes)} already, so a number was added to the new ids.")
    suppliers = [replace(one, id=free_id(one.id, used)) if one.id in taken else one for one in pasted]
    return tuple(suppliers), tuple(table.findings.notes)
