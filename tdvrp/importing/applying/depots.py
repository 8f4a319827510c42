"""The day's depots and the drivers' homes."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace

from tdvrp.errors import bad_input
from tdvrp.formats.lexicon import mentions
from tdvrp.importing.applying.fields import build, read_declared, squeezed
from tdvrp.importing.applying.hours import read_hours
from tdvrp.importing.applying.orders import free_id
from tdvrp.importing.applying.positions import read_addresses, read_positions
from tdvrp.importing.applying.stops import Stops
from tdvrp.importing.applying.table import Table
from tdvrp.importing.columns import HOURS, is_amount
from tdvrp.importing.findings import CellFault, Findings
from tdvrp.importing.values import FAR, join_key, parse_degrees
from tdvrp.model import Depot, Point, Window

_ALWAYS = Depot().hours
_OF_THE_PLACE = ("id", "name", "address")
_MOST_DEPOTS_IN_COLUMNS = 50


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

    def add(self, row: Depot, used: set[str]) -> Depot:
        """A place that is listed twice, as start and as end, is one depot."""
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
            used.add(own_id)
            self.places.append(depot)
        self._by_name.setdefault(join_key(depot.name), depot)
        self._by_name |= {join_key(depot.id): depot}
        self._by_name.setdefault(join_key(row.id), depot)
        return depot


def find_depots(tables: dict[str, Table], stops: Stops, findings: Findings, *, needs_position: bool) -> Depots:
    table, options = tables["sites"], tables["sites"].options
    if options.depot_row and options.depot_row - 1 not in stops.suppliers:
        raise bad_input(f"Row {options.depot_row} holds no place.", "Give --depot-row the depot's row number.")
    own = read_declared(table, Depot, besides=_OF_THE_PLACE) if table.bare else {}
    rows = sorted(table.bare, key=lambda row: (row + 1 != options.depot_row, row))
    listed: dict[int, tuple[Depot, tuple[Window, ...]]] = {}
    for row in rows:
        one = stops.suppliers[row]
        values = {"id": one.id, "name": one.name, "position": one.position, "address": one.address}
        listed[row] = build(table, row, Depot, own, **values, is_home=stops.types[row] == "home"), one.windows
    others = _listed_in(tables["depots"], table) if "depots" in tables else []
    others = others or [
        (Depot(name="", position=point), ())
        for point in _in_columns(table) * (not listed or not listed[rows[0]][0].position)
    ]
    everything = [*listed.values(), *others]
    marked, homes = ([one for one in everything if one[0].is_home == is_home] for is_home in (False, True))
    if listed and marked and not (marked[0][0].position or marked[0][0].address) and others and "depots" not in tables:
        marked = [(replace(marked[0][0], position=others[0][0].position), marked[0][1])]
    fleet = tables.get("fleet")
    if (
        (options.depot or options.depot_row)
        and marked[1:]
        and not (fleet and any(map(fleet.texts, ("start", "end", "unload_at"))))
    ):
        findings.note(f"Left out as further depots: {len(marked) - 1}.")
        marked = marked[:1]
    first, hours = marked[0] if marked else (Depot(name=""), ())
    is_faulty = any(isinstance(fault, CellFault) and fault.line in table.bare for fault in table.findings.faults)
    if given := options.depot_position(stops.positions.geographic):
        position = _given_depot(given, stops, findings)
        if first.position not in (None, position):
            findings.note("The depot's position in the file was replaced by the one given.")
        first = replace(first, position=position)
    elif not (first.position or first.address or is_faulty) and (needs_position or not marked):
        _ask_for_depot(stops, findings, is_marked=bool(marked))
    depots, used = Depots(), {one.id for row, one in stops.suppliers.items() if row not in table.bare}
    for place, windows in ((first, hours), *marked[1:], *homes):
        span = Window(min(one.opens for one in windows), max(one.closes for one in windows)) if windows else _ALWAYS
        count = len(depots.places)
        added = depots.add(replace(place, hours=span), used)
        depots.timed.update([added.id] * (bool(windows) and len(depots.places) > count))
        if len(windows) > 1:
            findings.note("The depot is taken as open from its first opening to its last closing.")
    depots.by_row = {
        row: depot.id for row, (one, _) in listed.items() if not one.is_home and (depot := depots.named(one.id))
    }
    for row in rows[1:] if needs_position and not is_faulty else ():
        if not (listed[row][0].position or listed[row][0].address):
            table.fault(row, "type", "The row has neither a position nor an address.", "Fill one in.")
    goods = (
        table.raw(source)
        for name, sources in table.sources.items()
        for source in sources
        if table.bare and (is_amount(name) or name == "service_minutes")
    )
    if any(texts.get(row, "").strip("0.,:-") for texts in goods for row in rows):
        findings.note("The load and loading time in the depot's row were ignored.")
    return depots


def _listed_in(table: Table, sites: Table) -> list[tuple[Depot, tuple[Window, ...]]]:
    """From a sheet of depots."""
    positions = read_positions(
        table,
        sites.choices.get("coordinates", "degrees")
        if any(name in sites for name in table.sources if name in ("lat", "x", "position"))
        else "degrees",
    )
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
    return [
        (build(table, row, Depot, columns, name="", is_home=homes.get(row, False)), windows.get(row, ()))
        for row in table.rows
    ]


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
