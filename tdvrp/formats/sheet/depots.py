"""The day's depots and the drivers' homes."""

from __future__ import annotations

import contextlib
import math
from dataclasses import dataclass, field, replace

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.cells import plain
from tdvrp.formats.lexicon import mentions
from tdvrp.formats.rows.orders import free_id
from tdvrp.formats.rows.suppliers import Rows, read_rows
from tdvrp.formats.table.findings import CellFault, Findings, rows_named
from tdvrp.formats.table.table import Table
from tdvrp.formats.table.values import parse_degrees
from tdvrp.model import Depot, Point, Supplier, Window

# More positions than this in the columns for the depot are something else.
_MOST_IN_COLUMNS = 50


@dataclass
class Depots:
    """The first depot first. `timed` holds the ids of those whose hours the file gives."""

    places: list[Depot] = field(default_factory=list)
    timed: set[str] = field(default_factory=set)
    by_row: dict[int, str] = field(default_factory=dict)
    _by_name: dict[str, Depot] = field(default_factory=dict)

    def named(self, text: str) -> Depot | None:
        """By its id or its name."""
        return self._by_name.get(_loose(text))

    def add(self, row: Supplier, used: set[str], *, is_home: bool = False) -> Depot:
        """A place that is listed twice, as start and as end, is one depot."""
        key = row.position or row.address, is_home
        depot = next((one for one in self.places if (one.position or one.address, one.is_home) == key), None)
        if depot is None:
            is_taken = row.id in used and bool(self.places)
            own_id = free_id(row.id, used, " ") if is_taken else row.id
            name = row.name or (own_id.capitalize() if is_taken else own_id if self.places else "Depot")
            depot = Depot(id=own_id, name=name, position=row.position, address=row.address, is_home=is_home)
            if row.windows:
                depot = replace(depot, hours=Window(row.windows[0].opens, max(one.closes for one in row.windows)))
                self.timed.add(own_id)
            used.add(own_id)
            self.places.append(depot)
        self._by_name.setdefault(_loose(depot.name), depot)
        self._by_name |= {_loose(depot.id): depot}
        self._by_name.setdefault(_loose(row.id), depot)
        return depot


def _loose(text: str) -> str:
    return plain(text).lstrip("0") if text.isdecimal() else plain(text)


def positions_in_columns(table: Table) -> list[Point]:
    """From the columns `depot_lat` and `depot_lon`."""
    pairs = dict.fromkeys((table.text(row, "depot_lon"), table.text(row, "depot_lat")) for row in table.rows)
    filled = [pair for pair in pairs if any(pair)]
    with contextlib.suppress(InputError):
        points = [Point(*map(parse_degrees, pair)) for pair in filled[: _MOST_IN_COLUMNS + 1]]
        if 0 < len(points) <= _MOST_IN_COLUMNS and all(
            any(one) and abs(one.x) <= 180 and abs(one.y) <= 90 for one in points
        ):
            return points
    table.forget("depot_lon", "depot_lat")
    return []


def find_depots(
    tables: dict[str, Table], rows: Rows, in_columns: list[Point], findings: Findings, *, needs_position: bool
) -> Depots:
    table, options = tables["suppliers"], tables["suppliers"].options
    if options.depot_row and options.depot_row - 1 not in rows.suppliers:
        raise bad_input(f"Row {options.depot_row} holds no place.", "Give --depot-row the depot's row number.")
    own_rows = [row for row in rows.depots if row not in rows.homes]
    depot_rows = list(dict.fromkeys([options.depot_row - 1, *own_rows])) if options.depot_row else own_rows
    fleet = tables.get("fleet")
    if (options.depot or options.depot_row) and not (fleet and any(map(fleet.texts, ("start", "end", "unload_at")))):
        if depot_rows[1:]:
            findings.note(f"Left out as further depots: {rows_named(depot_rows[1:])}.")
        depot_rows, in_columns = depot_rows[:1], in_columns[:1]
    marked = [rows.suppliers[row] for row in depot_rows]
    homes = [rows.suppliers[row] for row in rows.homes if row not in depot_rows]
    if not marked and (own := tables.get("depot")):
        listed = read_rows(own)
        own.findings.notes.clear()
        if listed.positions.geographic == rows.positions.geographic:
            marked = [one for row, one in listed.suppliers.items() if row not in listed.homes]
            homes += [listed.suppliers[row] for row in listed.homes]
    first = marked[0] if marked else Supplier(id="depot")
    position = first.position or next(iter(in_columns), None)
    if given := options.depot_position(rows.positions.geographic):
        position = _given_depot(given, rows, findings)
        if first.position not in (None, position):
            findings.note("The depot's position in the file was replaced by the one given.")
    elif (
        position is None and not first.address and not _has_fault(table, depot_rows) and (needs_position or not marked)
    ):
        _ask_for_depot(rows, findings, is_marked=bool(marked))
    further = marked[1:] if marked else [Supplier(id="depot", position=point) for point in in_columns[1:]]
    depots, used = Depots(), {one.id for row, one in rows.suppliers.items() if row not in rows.depots}
    added = [depots.add(one, used) for one in (replace(first, position=position), *further)]
    depots.by_row = {row: depot.id for row, depot in zip(depot_rows, added, strict=False)}
    for home in homes:
        depots.add(home, used, is_home=True)
    for row in (*depot_rows[1:], *rows.homes) if needs_position else ():
        if not (rows.suppliers[row].position or rows.suppliers[row].address or _has_fault(table, [row])):
            table.fault(row, "type", "The row has neither a position nor an address.", "Fill one in.")
    if any(one.weight or one.service for one in marked):
        findings.note("The load and loading time in the depot's row were ignored.")
    if any(len(one.windows) > 1 for one in marked):
        findings.note("The depot is taken as open from its first opening to its last closing.")
    return depots


def _ask_for_depot(rows: Rows, findings: Findings, *, is_marked: bool) -> None:
    cause = "The depot has no position." if is_marked else "No row is marked as the depot."
    axes = "LAT,LON" if rows.positions.geographic else "X,Y"
    idle = [
        row + 1
        for row, one in rows.suppliers.items()
        if not (any(one.load) or one.counts or one.delivers or one.skipped)
    ]
    hint = f" Row {idle[0]} has no load, so it may be the one." if len(idle) == 1 and not is_marked else ""
    called = [row + 1 for row, one in rows.suppliers.items() if mentions(one.label, "depot")]
    if len(called) == 1 and not is_marked and not hint:
        hint = f" Row {called[0]} may be the one, going by its name."
    findings.ask("depot", cause + hint, f'Give --depot {axes} or --depot-row N, or write "depot" in a column "type".')


def _has_fault(table: Table, rows: list[int]) -> bool:
    return any(isinstance(fault, CellFault) and fault.line in rows for fault in table.findings.faults)


def _given_depot(depot: Point, rows: Rows, findings: Findings) -> Point:
    if not rows.positions.geographic:
        return Point(depot.x * rows.positions.scale, depot.y * rows.positions.scale)
    if min((math.dist(depot, point) for point in rows.positions.points.values()), default=0) > 5:
        findings.note("Check the depot's position: it is hundreds of km from every supplier.")
    return depot
