"""Which sheet of a workbook holds the suppliers, the depots, the fleet, the traffic and the legs."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from tdvrp.errors import bad_input
from tdvrp.formats.cells import quoted
from tdvrp.formats.grids.grid import Grid
from tdvrp.formats.lexicon import mentions
from tdvrp.formats.matrix.layouts import says_it_has_legs
from tdvrp.formats.rows.guessing import has_places
from tdvrp.formats.sheet.joining import join_sheets
from tdvrp.formats.sheet.traffic import is_traffic
from tdvrp.formats.table.findings import Findings, listing
from tdvrp.formats.table.options import ReadOptions
from tdvrp.formats.table.table import Table
from tdvrp.formats.table.vocabulary import (
    DRIVER_COLUMNS,
    FLEET_COLUMNS,
    HOLIDAY_COLUMNS,
    SUPPLIER_COLUMNS,
    TRAFFIC_COLUMNS,
)


@dataclass
class Roles:
    """`tables` is by role: suppliers, depot, fleet, traffic, drivers, holidays. `idle` is as in `Joined`."""

    tables: dict[str, Table] = field(default_factory=dict)
    legs: list[Grid] = field(default_factory=list)
    idle: frozenset[int] = frozenset()


def assign_roles(grids: list[Grid], options: ReadOptions, findings: Findings) -> Roles:
    filled = [table for grid in grids if (table := Table(grid, SUPPLIER_COLUMNS, options)).cells]
    if not filled:
        raise bad_input("The file is empty.", "Add a row of headers, and a row for each supplier.")
    chosen = _choose_suppliers(filled, options, findings)
    shared = ReadOptions(
        decimal=options.decimal,
        time_unit=options.time_unit,
        coordinates=options.coordinates,
        for_window=options.for_window,
    )
    roles, rest = Roles({"suppliers": chosen}), []
    for grid in (table.grid for table in filled if table is not chosen):
        role, table = _other_role(grid, shared)
        if role and role not in roles.tables and table.rows and not (grid.hidden or table.unread):
            roles.tables[role] = table
        elif not role and not grid.hidden and not has_places(table) and says_it_has_legs(grid):
            roles.legs.append(grid)
        elif not role or table.rows:
            rest.append((role, table))
    others = [_with_named_columns(table, options) for role, table in rest if not role]
    roles.tables["suppliers"], joined, roles.idle = join_sheets(chosen, others, findings)
    if ignored := [quoted(table.grid.name) for _, table in rest if all(one.grid is not table.grid for one in joined)]:
        findings.note(
            f"Suppliers were read from sheet {quoted(chosen.grid.name)}. Other sheets were ignored: {listing(ignored)}."
        )
    return roles


def _with_named_columns(table: Table, options: ReadOptions) -> Table:
    """A sheet to join, with those of the user's columns that are its own headers."""
    titles = {title.casefold() for title in table.titles if len(title) > 2}
    own = {name: header for name, header in options.columns.items() if header.casefold() in titles}
    return Table(table.grid, SUPPLIER_COLUMNS, replace(table.options, columns=own)) if own else table


def _role_by_name(grid: Grid) -> str | None:
    lists = {"suppliers": "suppliers_sheet", "depot": "depot_sheet", "fleet": "fleet_sheet", "traffic": "traffic_sheet"}
    lists |= {"drivers": "drivers_sheet", "holidays": "holidays_sheet"}
    return next((role for role, names in lists.items() if mentions(grid.name, names)), None)


def _choose_suppliers(tables: list[Table], options: ReadOptions, findings: Findings) -> Table:
    names = [table.grid.name for table in tables]
    if options.sheet is not None and any(names):
        wanted = [table for table in tables if table.grid.name.strip().casefold() == options.sheet.strip().casefold()]
        if not wanted:
            remedy = f"With --sheet, name one of: {listing(list(map(quoted, names)), 20)}."
            raise bad_input(f"The workbook has no sheet {quoted(options.sheet)} with anything in it.", remedy)
        # A sheet of loads alone is meant together with the one that says where they are.
        placed = (one for one in tables if has_places(one) and _role_by_name(one.grid) != "depot")
        joining = (one for one in placed if join_sheets(one, wanted, Findings()).sheets)
        return wanted[0] if has_places(wanted[0]) else next(joining, wanted[0])
    for is_better in (
        lambda table: _role_by_name(table.grid) in (None, "suppliers"),
        has_places,
        lambda table: bool(table.rows),
        lambda table: not table.grid.hidden,
        lambda table: table.width > 1,
        lambda table: not says_it_has_legs(table.grid),
    ):
        tables = list(filter(is_better, tables)) or tables
    if len(named := [table for table in tables if table.grid.name.strip().casefold() == "suppliers"]) == 1:
        return named[0]
    if len(tables) > 1 and len(join_sheets(tables[0], tables[1:], Findings()).sheets) < len(tables) - 1:
        cause = f"Sheets {listing([quoted(table.grid.name) for table in tables])} could each be the suppliers."
        findings.ask("sheet", cause, f"Choose one, as in --sheet {quoted(tables[0].grid.name)}.")
    return tables[0]


def _other_role(grid: Grid, options: ReadOptions) -> tuple[str | None, Table]:
    named = _role_by_name(grid)
    places = Table(grid, SUPPLIER_COLUMNS, options)
    if named == "depot" and has_places(places):
        return "depot", places
    if named == "drivers" and "name" in (table := Table(grid, DRIVER_COLUMNS, options)):
        if "capacity" not in Table(grid, FLEET_COLUMNS, options):
            return named, table
        named = None
    if named == "holidays" and "date" in (table := Table(grid, HOLIDAY_COLUMNS, options)):
        return named, table
    if is_traffic(table := Table(grid, TRAFFIC_COLUMNS, options)) and named in (None, "traffic"):
        return "traffic", table
    fleet = Table(grid, FLEET_COLUMNS, options)
    # Orders have a weight and a quantity too, but nobody calls those a capacity.
    has_capacity = "capacity" in fleet and mentions(fleet.title("capacity"), "most")
    has_vehicles = "name" in fleet and mentions(fleet.title("name"), "vehicle")
    is_fleet = {"capacity", "count"} <= fleet.places.keys() and (has_capacity or has_vehicles or "id" not in places)
    if (named == "fleet" and len(fleet.places) > 1) or (named is None and is_fleet):
        return "fleet", fleet
    return None, places
