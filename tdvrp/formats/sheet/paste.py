"""Suppliers pasted into a day that is already open."""

from __future__ import annotations

from dataclasses import replace

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import quoted
from tdvrp.formats.grids.delimited import grid_from_text
from tdvrp.formats.sheet.suppliers import read_rows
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
    options = ReadOptions(
        coordinates=None if problem.geographic else "km", time_unit=None if problem.real_units else "minutes"
    )
    table = Table(grid_from_text(text), SUPPLIER_COLUMNS, options)
    if not _names_columns(table):
        raise bad_input("The pasted rows have no headers.", "Copy them again with the header row.")
    rows = read_rows(table, taken_ids=problem.numbers, need_places=False)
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
    pasted = [supplier for row, supplier in rows.suppliers.items() if row not in rows.depots]
    used = {*problem.numbers, *(supplier.id for supplier in pasted)}
    clashes = [quoted(supplier.id) for supplier in pasted if supplier.id in problem.numbers]
    if clashes:
        table.note(f"The day has {listing(clashes)} already, so a number was added to the new ids.")
    suppliers = [replace(one, id=_free_id(one.id, used)) if one.id in problem.numbers else one for one in pasted]
    return tuple(suppliers), tuple(table.findings.notes)


def _free_id(wanted: str, used: set[str]) -> str:
    number = 2
    while f"{wanted}-{number}" in used:
        number += 1
    used.add(f"{wanted}-{number}")
    return f"{wanted}-{number}"
