"""A sheet of what really happened at the stops."""

from __future__ import annotations

import os

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import quoted
from tdvrp.formats.grids.reader import read_grids
from tdvrp.formats.lexicon import is_one_of
from tdvrp.importing.applying.fields import read_amounts
from tdvrp.importing.applying.hours import read_times
from tdvrp.importing.applying.table import Table
from tdvrp.importing.columns import COUNT_COLUMNS
from tdvrp.importing.findings import as_error
from tdvrp.importing.options import ReadOptions
from tdvrp.importing.suggesting.suggest import suggest_as
from tdvrp.planning.actuals import Actual, unusable_actuals
from tdvrp.register import Day


def read_actuals(path: str | os.PathLike[str], day: Day) -> list[Actual]:
    """Raises InputError with every fault, each by its row and column."""
    tables = (
        Table(suggest_as(grid, "actuals"), [grid], 0, ReadOptions()) for grid in read_grids(path) if not grid.hidden
    )
    table = next((table for table in tables if "id" in table and "status" in table), None)
    if table is None:
        remedy = 'Head one "id", and another "status" with done or failed in it.'
        raise bad_input("No columns say which stops were done.", remedy, path=path)
    statuses, loads = table.read("status", _parse_status), read_amounts(table, "load")
    counts = {unit: read_amounts(table, unit) for unit in COUNT_COLUMNS}
    arrivals, departures = (read_times(table, name) for name in ("arrive", "leave"))
    actuals = {}
    for row in table.rows:
        for name in (name for name in ("id", "status") if not table.text(row, name)):
            table.fault(row, name, f"The {name} is missing.", "Fill it in.")
        try:
            actuals[row] = Actual(
                id=" ".join(table.text(row, "id").split()),
                status="failed" if statuses.get(row) == "failed" else "done",
                reason=table.text(row, "reason"),
                load=loads.get(row),
                counts={unit: own[row] for unit, own in counts.items() if row in own},
                arrive=arrivals.get(row),
                leave=departures.get(row),
            )
        except InputError as error:
            table.refuse(row, "status", error)
    rows = [row for row in actuals if actuals[row].id]
    for index, fault in unusable_actuals(day, [actuals[row] for row in rows]).items():
        # Without its times, an actual can only be faulty in its id.
        untimed = [Actual(id=actuals[row].id) for row in rows[: index + 1]]
        table.fault(
            rows[index], "id" if index in unusable_actuals(day, untimed) else "leave", fault.cause, fault.remedy
        )
    if faults := sorted(table.findings.faults, key=lambda fault: fault.row or 0):
        raise as_error(faults, path)
    return list(actuals.values())


def _parse_status(text: str) -> str:
    if not is_one_of(text, "done", "failed"):
        raise bad_input(f"{quoted(text)} is no status.", "Write done or failed.")
    return "done" if is_one_of(text, "done") else "failed"
