"""The day's depots and the drivers' homes."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from tdvrp.errors import bad_input
from tdvrp.formats.cells import quoted
from tdvrp.formats.lexicon import mentions
from tdvrp.importing.applying.fields import build, read_declared, squeezed
from tdvrp.importing.applying.hours import read_hours
from tdvrp.importing.applying.orders import free_id
from tdvrp.importing.applying.positions import read_addresses, read_positions
from tdvrp.importing.applying.stops import Stops
from tdvrp.importing.applying.table import Table
from tdvrp.importing.columns import HOURS, POSITION_COLUMNS, is_amount
from tdvrp.importing.findings import CellFault, Findings, listing
from tdvrp.importing.values import FAR, join_key, parse_degrees
from tdvrp.model import Depot, Point, Window

_OF_THE_PLACE = ("id", "name", "address")
_MOST_DEPOTS_IN_COLUMNS = 50


class _Listed(NamedTuple):
    depot: Depot
    windows: tuple[Window, ...] = ()


@dataclass
class Depots:
    """The first depot first. `timed` holds the ids of those whose hours the file gives."""

    places: list[Depot] = field(default_factory=list)
    timed: set[str] = field(default_factory=set)
    by_row: dict[int, str] = field(default_factory=dict)
    _by_name: dict[str, Depot] = field(default_factory=dict)

    def named(self, text: str) -> Depot | None:
        """By its id or its name."""
        return self._by_name.get(join_key(text))

    def add(self, listed: _Listed, used: set[str]) -> None:
        """A place that is listed twice, as start and as end, is one depot."""
        row, windows = listed
        key = row.position or row.address, row.is_home
        depot = next((one for one in self.places if (one.position or one.address, one.is_home) == key), None)
        if depot is None:
            is_taken = row.id in used and bool(self.places)
            own_id = free_id(row.id, used, " ") if is_taken else row.id
            depot = replace(
                row,
                id=own_id,
                name=row.name or (own_id.capitalize() if is_taken else own_id if self.places else "Depot"),
            )
            if windows:
                depot = replace(depot, hours=Window(min(windows).opens, max(one.closes for one in windows)))
                self.timed.add(own_id)
            used.add(own_id)
            self.places.append(depot)
        self._by_name.setdefault(join_key(depot.name), depot)
        self._by_name |= {join_key(depot.id): depot}
        self._by_name.setdefault(join_key(row.id), depot)


def find_depots(tables: dict[str, Table], stops: Stops, findings: Findings, *, needs_position: bool) -> Depots:
    table, options = tables["sites"], tables["sites"].options
    in_rows = _in_rows(table, stops)
    marked = [one for one in in_rows.values() if not one.depot.is_home]
    others = _listed_in(tables["depots"], table) if "depots" in tables else []
    if not others and not (marked and marked[0].depot.position):
        others = [_Listed(Depot(name="", position=point)) for point in _in_columns(table)]
        if marked and others:
            marked[0], others = (
                marked[0]._replace(depot=replace(marked[0].depot, position=others[0].depot.position)),
                [],
            )
    marked += [one for one in others if not one.depot.is_home]
    homes = [one for one in (*in_rows.values(), *others) if one.depot.is_home]
    is_named = "fleet" in tables and any(map(tables["fleet"].texts, ("start", "end", "unload_at")))
    if (options.depot or options.depot_row) and marked[1:] and not is_named:
        findings.note(f"Left out as further depots: {listing([quoted(one.depot.label) for one in marked[1:]])}.")
        marked = marked[:1]
    first = marked[0] if marked else _Listed(Depot(name=""))
    is_faulty = any(isinstance(fault, CellFault) and fault.line in table.bare for fault in table.findings.faults)
    if given := options.depot_position(stops.positions.geographic):
        position = _given_depot(given, stops, findings)
        if first.depot.position not in (None, position):
            findings.note("The depot's position in the file was replaced by the one given.")
        first = first._replace(depot=replace(first.depot, position=position))
    elif not (first.depot.position or first.depot.address or is_faulty) and (needs_position or not marked):
        _ask_for_depot(stops, findings, is_marked=bool(marked))
    depots, used = Depots(), {one.id for row, one in stops.suppliers.items() if row not in table.bare}
    for listed in (first, *marked[1:], *homes):
        depots.add(listed, used)
        if len(listed.windows) > 1:
            findings.note("The depot is taken as open from its first opening to its last closing.")
    for order, (row, (depot, _)) in enumerate(in_rows.items()):
        if (added := depots.named(depot.id)) and not depot.is_home:
            depots.by_row[row] = added.id
        if order and needs_position and not (depot.position or depot.address or is_faulty):
            table.fault(row, "type", "The row has neither a position nor an address.", "Fill one in.")
    return depots


def _in_rows(table: Table, stops: Stops) -> dict[int, _Listed]:
    """From the suppliers' sheet, with the row that the user has picked first."""
    picked = (table.options.depot_row or 0) - 1
    if picked >= 0 and picked not in stops.suppliers:
        raise bad_input(f"Row {picked + 1} holds no place.", "Give --depot-row the depot's row number.")
    rows = sorted(table.bare, key=lambda row: (row != picked, row))
    sources = (
        one for name, own in table.sources.items() if is_amount(name) or name == "service_minutes" for one in own
    )
    if any(text.strip("0.,:-") for one in sources if rows for row, text in table.raw(one).items() if row in table.bare):
        table.note("The load and loading time in the depot's row were ignored.")
    columns = read_declared(table, Depot, besides=_OF_THE_PLACE) if rows else {}
    columns |= {key: {row: getattr(stops.suppliers[row], key) for row in rows} for key in (*_OF_THE_PLACE, "position")}
    depots = {row: build(table, row, Depot, columns, is_home=stops.types[row] == "home") for row in rows}
    return {row: _Listed(depot, stops.suppliers[row].windows) for row, depot in depots.items()}


def _listed_in(table: Table, sites: Table) -> list[_Listed]:
    """From a sheet of depots. Its positions are of the suppliers' kind, where both have the same columns."""
    is_alike = any(name in sites and name in table for name in POSITION_COLUMNS)
    positions = read_positions(table, sites.choices.get("coordinates", "degrees") if is_alike else "degrees")
    columns = read_declared(table, Depot)
    columns["position"], columns["address"] = positions.points, read_addresses(table)
    columns["id"] = {row: squeezed(text) for row, text in table.texts("id").items()}
    homes = {
        row: source.column.words.get(text.casefold()) == "home"
        for source, texts in table.parts("type")
        for row, text in texts.items()
    }
    windows = read_hours(table, *HOURS[0])
    for row in (row for row in table.rows if row not in positions.points and row not in columns["address"]):
        table.fault(
            row,
            next(iter(positions.columns), "address"),
            "The row has neither a position nor an address.",
            "Fill one in.",
        )
    depots = {row: build(table, row, Depot, columns, name="", is_home=homes.get(row, False)) for row in table.rows}
    return [_Listed(depot, windows.get(row, ())) for row, depot in depots.items()]


def _in_columns(table: Table) -> list[Point]:
    """From the columns `depot_lat` and `depot_lon`."""
    east, north = (table.read(name, parse_degrees) for name in ("depot_lon", "depot_lat"))
    points = list(dict.fromkeys(Point(x, north[row]) for row, x in east.items() if row in north))
    if len(points) > _MOST_DEPOTS_IN_COLUMNS or not all(
        any(one) and abs(one.x) <= 180 and abs(one.y) <= 90 for one in points
    ):
        table.note("The columns for the depot's position do not hold a few places on the Earth, and were not used.")
        return []
    return points


def _ask_for_depot(stops: Stops, findings: Findings, *, is_marked: bool) -> None:
    cause = "The depot has no position." if is_marked else "No row is marked as the depot."
    axes, rows = "LAT,LON" if stops.positions.geographic else "X,Y", stops.suppliers.items()
    idle = [row + 1 for row, one in rows if not (any(one.load) or one.counts or one.delivers or one.skipped)]
    called = [row + 1 for row, one in rows if len(idle) != 1 and len(rows) < 2000 and mentions(one.label, "depot")]
    if not is_marked and len(idle) == 1:
        cause += f" Row {idle[0]} has no load, so it may be the one."
    elif not is_marked and len(called) == 1:
        cause += f" Row {called[0]} may be the one, going by its name."
    findings.ask("depot", cause, f'Give --depot {axes} or --depot-row N, or write "depot" in a column "type".')


def _given_depot(depot: Point, stops: Stops, findings: Findings) -> Point:
    if not stops.positions.geographic:
        return Point(depot.x * stops.positions.scale, depot.y * stops.positions.scale)
    if min((math.dist(depot, point) for point in stops.positions.points.values()), default=0) > FAR:
        findings.note("Check the depot's position: it is hundreds of km from every supplier.")
    return depot
