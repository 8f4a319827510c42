"""A workbook's sheets as one day."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace

from tdvrp.display.units import plural
from tdvrp.errors import Fault, InputError, bad_input
from tdvrp.formats.assumptions import ASSUMED_DEPOT_HOURS, ASSUMED_FLEET, ASSUMED_TRAFFIC, SKIPPED_ROWS
from tdvrp.formats.cells import quoted
from tdvrp.formats.grids.grid import Grid
from tdvrp.formats.sheet.fleet import assumed_hours, assumed_van, read_fleet
from tdvrp.formats.sheet.guessing import has_places
from tdvrp.formats.sheet.suppliers import Rows, read_rows
from tdvrp.formats.sheet.traffic import SheetTraffic, is_traffic, traffic_from
from tdvrp.formats.table.amounts import KILOGRAMS, read_amounts
from tdvrp.formats.table.findings import CellFault, Findings, Question, listing, rows_named
from tdvrp.formats.table.headers import words_of
from tdvrp.formats.table.options import ReadOptions
from tdvrp.formats.table.table import Table
from tdvrp.formats.table.values import looks_like, parse_degrees
from tdvrp.formats.table.vocabulary import FLEET_COLUMNS, SHEET_NAMES, SUPPLIER_COLUMNS, TRAFFIC_COLUMNS
from tdvrp.model import Depot, Point, Problem, Roads, Supplier, Traffic, Window


@dataclass
class Reading:
    """All that came of reading a file. With faults, `problem` has the faulty suppliers as skipped, or is None."""

    tables: dict[str, Table] = field(default_factory=dict)  # by role: suppliers, depot, fleet, traffic
    rows: Rows = field(default_factory=Rows)
    problem: Problem | None = None
    findings: Findings = field(default_factory=Findings)

    @property
    def faults(self) -> list[Fault]:
        """Questions first, then cells in the order of the sheets."""
        tables = self.tables.values()
        faults = [fault for table in tables for fault in sorted(table.findings.faults, key=_reading_order)]
        return sorted(dict.fromkeys([*self.findings.faults, *faults]), key=lambda fault: isinstance(fault, CellFault))

    @property
    def notes(self) -> tuple[str, ...]:
        notes = [note for table in self.tables.values() for note in (*table.grid.notes, *table.findings.notes)]
        return tuple(dict.fromkeys([*notes, *self.findings.notes]))

    @property
    def lacks_depot(self) -> bool:
        return any(map(is_depot_question, self.findings.faults))


def is_depot_question(fault: Fault) -> bool:
    return isinstance(fault, Question) and fault.option == "depot"


def _reading_order(fault: Fault) -> tuple[int, int]:
    return fault.row or 0, fault.place if isinstance(fault, CellFault) else 0


def read_day(grids: list[Grid], options: ReadOptions, name: str = "") -> Reading:
    """Raises InputError only where no option or mended cell could help."""
    reading = Reading()
    assign_roles(grids, options, reading)
    table = reading.tables["suppliers"]
    reading.rows = rows = read_rows(table)
    if not rows.suppliers:
        if not table.findings.faults:
            raise _no_suppliers()
        return reading
    capacities = set(read_amounts(table, "capacity", KILOGRAMS, options.weight_unit).values())
    if len(capacities) != 1 or "fleet" in reading.tables:
        table.forget("capacity")
    shared_depot = _depot_in_every_row(table)
    table.finish()
    depot_rows = [options.depot_row - 1] if options.depot_row else rows.depots
    suppliers = tuple(one for row, one in rows.suppliers.items() if row not in depot_rows and row not in rows.depots)
    note = reading.findings.note
    if "fleet" in reading.tables:
        fleet = read_fleet(reading.tables["fleet"])
    else:
        van, assumption = assumed_van(suppliers, capacities.pop() if len(capacities) == 1 else None)
        fleet = (van,)
        note(assumption, ASSUMED_FLEET)
    depot, hours = _find_depot(reading, depot_rows, options, shared_depot)
    if hours is None:
        hours, assumption = assumed_hours(suppliers, fleet)
        note(assumption, ASSUMED_DEPOT_HOURS)
    geographic = rows.positions.geographic
    if "traffic" in reading.tables:
        traffic = traffic_from(reading.tables["traffic"], "From the sheet", geographic=geographic)
    else:
        traffic = SheetTraffic(Traffic())
        note("The file has no traffic periods.", ASSUMED_TRAFFIC)
    if skipped := sum(supplier.skipped for supplier in suppliers):
        note(f"Skipped for this day: {plural(skipped, 'supplier')}.", SKIPPED_ROWS)
    if not suppliers:
        raise _no_suppliers()
    reading.problem = Problem(
        name=name,
        date=rows.date,
        depot=replace(depot, hours=hours),
        suppliers=suppliers,
        fleet=fleet,
        traffic=traffic.traffic,
        roads=_roads(table, geographic, traffic.free_flow),
        geographic=geographic,
    )
    return reading


def _roads(table: Table, geographic: bool, free_flow: float | None) -> Roads:
    if free_flow:
        return Roads(speed=free_flow)
    if not geographic and "open" in table and "ready" in words_of(table.title("open")):
        table.note("The sheet is laid out like a benchmark, so roads are straight and a km takes a minute.")
        return Roads(detour=1, speed=60)
    return Roads()


def _no_suppliers() -> InputError:
    return bad_input("The file lists no suppliers.", "Add a row for each, under a row of headers.")


def _role_by_name(grid: Grid) -> str | None:
    words = set(words_of(grid.name))
    return next((role for role, names in SHEET_NAMES.items() if words.intersection(names.split())), None)


def assign_roles(grids: list[Grid], options: ReadOptions, reading: Reading) -> None:
    filled = [table for grid in grids if (table := Table(grid, SUPPLIER_COLUMNS, options)).cells]
    if not filled:
        raise bad_input("The file is empty.", "Add a row of headers, and a row for each supplier.")
    chosen = _choose_suppliers(filled, options, reading.findings)
    reading.tables["suppliers"] = chosen
    shared = ReadOptions(decimal=options.decimal, time_unit=options.time_unit, coordinates=options.coordinates)
    ignored = []
    for grid in (table.grid for table in filled if table is not chosen):
        role, table = _other_role(grid, shared)
        if role and role not in reading.tables and table.rows and not (grid.hidden or table.is_cut_short):
            reading.tables[role] = table
        elif not role or table.rows:
            ignored.append(quoted(grid.name))
    if ignored:
        reading.findings.note(
            f"Suppliers were read from sheet {quoted(chosen.grid.name)}. Other sheets were ignored: {listing(ignored)}."
        )


def _choose_suppliers(tables: list[Table], options: ReadOptions, findings: Findings) -> Table:
    names = [table.grid.name for table in tables]
    if options.sheet is not None and any(names):
        wanted = [table for table in tables if table.grid.name.strip().casefold() == options.sheet.strip().casefold()]
        if not wanted:
            remedy = f"With --sheet, name one of: {listing(list(map(quoted, names)), 20)}."
            raise bad_input(f"The workbook has no sheet {quoted(options.sheet)} with anything in it.", remedy)
        return wanted[0]
    for is_better in (
        lambda table: _role_by_name(table.grid) in (None, "suppliers"),
        has_places,
        lambda table: bool(table.rows),
        lambda table: not table.grid.hidden,
        lambda table: table.width > 1,
    ):
        tables = list(filter(is_better, tables)) or tables
    if len(named := [table for table in tables if table.grid.name.strip().casefold() == "suppliers"]) == 1:
        return named[0]
    if len(tables) > 1:
        cause = f"Sheets {listing([quoted(table.grid.name) for table in tables])} could each be the suppliers."
        findings.ask("sheet", cause, f"Choose one, as in --sheet {quoted(tables[0].grid.name)}.")
    return tables[0]


def _other_role(grid: Grid, options: ReadOptions) -> tuple[str | None, Table]:
    named = _role_by_name(grid)
    if named == "depot" and has_places(table := Table(grid, SUPPLIER_COLUMNS, options)):
        return "depot", table
    if is_traffic(table := Table(grid, TRAFFIC_COLUMNS, options)) and named in (None, "traffic"):
        return "traffic", table
    fleet = Table(grid, FLEET_COLUMNS, options)
    if (named == "fleet" and len(fleet.places) > 1) or (named is None and {"capacity", "count"} <= fleet.places.keys()):
        return "fleet", fleet
    return None, table


def _depot_in_every_row(table: Table) -> Point | None:
    columns = [set(table.texts(name).values()) for name in ("depot_lon", "depot_lat")]
    if all(len(texts) == 1 and looks_like("degrees", min(texts)) for texts in columns):
        return Point(*(parse_degrees(min(texts)) for texts in columns))
    table.forget("depot_lon", "depot_lat")
    return None


def _find_depot(
    reading: Reading, depot_rows: list[int], options: ReadOptions, in_every_row: Point | None
) -> tuple[Depot, Window | None]:
    """The depot, and its hours if the file gives them."""
    rows, findings = reading.rows, reading.findings
    if options.depot_row and depot_rows[0] not in rows.suppliers:
        raise bad_input(f"Row {options.depot_row} holds no place.", "Give --depot-row the depot's row number.")
    marked = [rows.suppliers[row] for row in depot_rows]
    if not marked and (table := reading.tables.get("depot")):
        own = read_rows(table)
        table.findings.notes.clear()
        marked = list(own.suppliers.values()) if own.positions.geographic == rows.positions.geographic else []
        if len(marked) > 1:
            findings.note(f"Sheet {quoted(table.grid.name)} lists {len(marked)} depots, and a day has one.")
            marked = []
    if len({(one.position, one.position or one.address) for one in marked}) > 1 and not options.depot:
        cause = f"{rows_named(depot_rows).capitalize()} are each marked as the depot, and a day has one."
        findings.ask("depot", cause, f"Choose one, as in --depot-row {depot_rows[0] + 1}.")
    elif others := [row for row in rows.depots if row not in depot_rows[:1]]:
        findings.note(f"Left out as further depots: {rows_named(others)}.")
    row = marked[0] if marked else Supplier(id="depot")
    position = row.position or in_every_row
    if given := options.depot_position(rows.positions.geographic):
        position = _given_depot(given, rows, findings)
        if row.position not in (None, position):
            findings.note("The depot's position in the file was replaced by the one given.")
    elif position is None and not row.address and not _has_faulty_position(reading, depot_rows):
        cause = "The depot has no position." if marked else "No row is marked as the depot."
        axes = "LAT,LON" if rows.positions.geographic else "X,Y"
        idle = [row + 1 for row, one in rows.suppliers.items() if not any(one.load) and not one.skipped]
        hint = f" Row {idle[0]} has no load, so it may be the one." if len(idle) == 1 and not marked else ""
        findings.ask(
            "depot", cause + hint, f'Give --depot {axes} or --depot-row N, or write "depot" in a column "type".'
        )
    if row.weight or row.service:
        findings.note("The load and loading time in the depot's row were ignored.")
    if len(row.windows) > 1:
        findings.note("The depot is taken as open from its first opening to its last closing.")
    hours = Window(row.windows[0].opens, max(window.closes for window in row.windows)) if row.windows else None
    return Depot(id=row.id, name=row.name or "Depot", position=position, address=row.address), hours


def _has_faulty_position(reading: Reading, depot_rows: list[int]) -> bool:
    faults = reading.tables["suppliers"].findings.faults
    return any(fault.row and fault.row - 1 in depot_rows for fault in faults)


def _given_depot(depot: Point, rows: Rows, findings: Findings) -> Point:
    if not rows.positions.geographic:
        return Point(depot.x * rows.positions.scale, depot.y * rows.positions.scale)
    if min((math.dist(depot, point) for point in rows.positions.points.values()), default=0) > 5:
        findings.note("Check the depot's position: it is hundreds of km from every supplier.")
    return depot
