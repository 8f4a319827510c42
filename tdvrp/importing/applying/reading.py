"""What came of applying a mapping, and its quick first stage."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from tdvrp.errors import Fault, bad_input
from tdvrp.formats.assumptions import (
    LEFT_OUT,
)
from tdvrp.formats.cells import quoted
from tdvrp.formats.grids.grid import Grid, column_letter
from tdvrp.importing.applying.account import Account
from tdvrp.importing.applying.joining import join_orders
from tdvrp.importing.applying.stops import Stops, read_outline
from tdvrp.importing.applying.table import Table
from tdvrp.importing.findings import CellFault, Findings, listing
from tdvrp.importing.mapping import Mapping
from tdvrp.importing.options import ReadOptions
from tdvrp.model import Plan, Problem
from tdvrp.register.building import Business

_SINGLE_ROLES = ("sites", "depots", "fleet", "drivers", "holidays", "traffic")


@dataclass
class Reading:
    """All that came of reading a file. With faults, `problem` has the faulty suppliers as skipped, or is None."""

    mapping: Mapping
    tables: dict[str, Table] = field(default_factory=dict)  # by role
    stops: Stops = field(default_factory=Stops)
    account: Account = field(default_factory=Account)
    problem: Problem | None = None
    findings: Findings = field(default_factory=Findings)
    plan: Plan | None = None  # the routes as they are driven today
    needs_own_fleet: bool = False
    business: Business | None = None

    @property
    def faults(self) -> list[Fault]:
        """Questions first, then cells in the order of the sheets."""
        faults = dict.fromkeys(fault for findings in self._all_findings for fault in findings.faults)
        return sorted(
            faults, key=lambda one: (one.index, one.row or 0, one.place) if isinstance(one, CellFault) else ()
        )

    @property
    def notes(self) -> tuple[str, ...]:
        notes = [note for table in self.tables.values() for note in table.findings.notes]
        return tuple(dict.fromkeys([*notes, *self.findings.notes]))

    def asks(self, option: str) -> bool:
        return any(findings.asks(option) for findings in self._all_findings)

    @property
    def _all_findings(self) -> list[Findings]:
        return [self.findings, *(table.findings for table in self.tables.values())]


def outline(mapping: Mapping, grids: Sequence[Grid], options: ReadOptions, taken_ids: Collection[str] = ()) -> Reading:
    """The tables, and the quick part of the suppliers."""
    reading = Reading(mapping)
    for role in _SINGLE_ROLES:
        for index in mapping.having(role)[:1]:
            reading.tables[role] = Table(mapping, grids, index, options)
        if len(sheets := mapping.having(role)) > 1:
            cause = f"Sheets {listing([quoted(grids[index].name) for index in sheets])} are all said to be {role}."
            reading.findings.ask(
                "roles", cause, f"Keep one, as in --role {quoted(grids[sheets[-1]].name + '=nothing')}."
            )
    if "sites" not in reading.tables:
        raise bad_input("No sheet is said to hold the suppliers.", "Choose one.")
    table = reading.tables["sites"]
    reading.stops = read_outline(table, join_orders(table, mapping), taken_ids)
    _note_left_out(reading, grids)
    return reading


def _note_left_out(reading: Reading, grids: Sequence[Grid]) -> None:
    for sheet, grid in zip(reading.mapping.sheets, grids, strict=True):
        spare = [
            quoted(one.header) if one.header else column_letter(at)
            for at, one in enumerate(sheet.columns)
            if one.field == ""
        ]
        if spare:
            reading.findings.note(
                f"Columns ignored{f' in sheet {quoted(grid.name)}' * bool(grid.name)}: {listing(spare, 30)}.", LEFT_OUT
            )
    if ignored := [quoted(one.name) for one in reading.mapping.sheets if one.role == "nothing" and one.columns]:
        reading.findings.note(f"Sheets ignored: {listing(ignored)}.", LEFT_OUT)
