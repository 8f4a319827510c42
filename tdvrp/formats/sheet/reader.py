"""A workbook's sheets as one day."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from tdvrp.display.units import plural
from tdvrp.errors import Fault, InputError, bad_input
from tdvrp.formats.assumptions import ASSUMED_DEPOT_HOURS, ASSUMED_FLEET, ASSUMED_TRAFFIC, OVERSIZED_LOADS, SKIPPED_ROWS
from tdvrp.formats.cells import quoted
from tdvrp.formats.grids.grid import Grid
from tdvrp.formats.lexicon import words_of
from tdvrp.formats.matrix.reader import attach_grids
from tdvrp.formats.rows.days import date_named, too_many_rows
from tdvrp.formats.rows.guessing import has_places
from tdvrp.formats.rows.loads import settle_units
from tdvrp.formats.rows.orders import merge_sites, split_visits
from tdvrp.formats.rows.routes import check_ties, gives_routes, read_routes
from tdvrp.formats.rows.suppliers import Rows, read_rows, with_faults
from tdvrp.formats.sheet.assumed import assumed_fleet, assumed_hours, working_day_note
from tdvrp.formats.sheet.business import entries_of, outlasts_a_day, with_split_loads
from tdvrp.formats.sheet.crew import read_drivers, read_holidays
from tdvrp.formats.sheet.depots import Depots, find_depots, positions_in_columns
from tdvrp.formats.sheet.fleet import read_fleet, settle_ends
from tdvrp.formats.sheet.roles import assign_roles
from tdvrp.formats.sheet.traffic import SheetTraffic, traffic_from
from tdvrp.formats.table.findings import CellFault, Findings, Question, listing
from tdvrp.formats.table.options import ReadOptions
from tdvrp.formats.table.table import Table
from tdvrp.model import Plan, Problem, Roads, Supplier, Traffic, VehicleType
from tdvrp.model.problem import MOST_SUPPLIERS
from tdvrp.model.safety import RECOMMENDED_SAFETY
from tdvrp.model.splitting import loads_needed, oversized, split_loads
from tdvrp.register.building import Business

STEPS = ("Opening the file", "Finding the columns", "Reading the rows", "Making the day")
# Told the index of each of `STEPS` as it begins. It may raise CancelledError.
Report = Callable[[int], None]


@dataclass
class Reading:
    """All that came of reading a file. With faults, `problem` has the faulty suppliers as skipped, or is None."""

    tables: dict[str, Table] = field(default_factory=dict)  # by role: suppliers, depot, fleet, traffic
    rows: Rows = field(default_factory=Rows)
    problem: Problem | None = None
    findings: Findings = field(default_factory=Findings)
    plan: Plan | None = None  # the routes as they are driven today
    needs_own_fleet: bool = False
    business: Business | None = None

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
        return self.findings.asks("depot")


def is_depot_question(fault: Fault) -> bool:
    return isinstance(fault, Question) and fault.option == "depot"


def _reading_order(fault: Fault) -> tuple[int, int]:
    return fault.row or 0, fault.place if isinstance(fault, CellFault) else 0


def read_day(grids: list[Grid], options: ReadOptions, name: str = "", report: Report = lambda step: None) -> Reading:
    """Raises InputError only where no option or mended cell could help."""
    if options.whole_week:
        return _read(grids, replace(options, date="all"), name, report)
    reading = _read(grids, options, name, report)
    business, reading.business = reading.business, None
    if business is None or reading.problem is None or options.date == "all":
        return reading
    has_crew = bool(business.drivers or business.holidays or business.vehicle_days)
    if has_crew or reading.rows.has_other_days:
        try:
            whole = _read(grids, replace(options, date="all", whole_week=True), name, lambda step: None)
        except InputError:
            return reading
        if whole.business and whole.problem and (has_crew or outlasts_a_day(whole.business.entries)):
            _keep_other_days(reading, reading.problem, whole, whole.business)
    return reading


def _keep_other_days(reading: Reading, problem: Problem, whole: Reading, business: Business) -> None:
    options = reading.tables["suppliers"].options
    date = problem.date or date_named(options.date)
    # Orders for earlier days would count as overdue.
    entries = tuple(one for one in business.entries if not (date and one.by_date and one.by_date < date))
    reading.business, reading.problem = replace(business, entries=entries), replace(problem, date=date)
    if options.for_window and whole.problem:
        shared = ("roads",) if reading.plan else ("roads", "depot", "other_depots", "fleet")
        reading.problem = replace(reading.problem, **{name: getattr(whole.problem, name) for name in shared})
        for fault in [fault for fault in whole.faults if fault not in reading.faults][:5]:
            reading.findings.note(f"For another day, check {fault}")


def _read(grids: list[Grid], options: ReadOptions, name: str, report: Report) -> Reading:
    reading = Reading()
    report(1)
    roles = assign_roles(grids, options, reading.findings)
    reading.tables = tables = roles.tables
    table = tables["suppliers"]
    settle_units(table, tables.get("fleet"))
    report(2)
    needs_places = has_places(table) or not roles.legs or not ("id" in table or "name" in table)
    reading.rows = rows = read_rows(table, need_places=needs_places, idle=roles.idle)
    if not rows.suppliers:
        if not table.findings.faults:
            raise _no_suppliers(table)
        return reading
    report(3)
    if "fleet" in tables:
        settle_ends(tables["fleet"], [one.id for row, one in rows.suppliers.items() if row in rows.depots])
    depots = find_depots(tables, rows, positions_in_columns(table), reading.findings, needs_position=needs_places)
    jobs = [row for row in rows.suppliers if row not in rows.depots and row + 1 != options.depot_row]
    if not jobs:
        if reading.faults and not reading.lacks_depot:
            return reading
        raise _no_suppliers(table)
    if len(jobs) > MOST_SUPPLIERS and not table.spans:
        raise too_many_rows()
    is_benchmark = not rows.positions.geographic and "open" in table and "ready" in words_of(table.title("open"))
    is_working_day = options.for_window and not is_benchmark
    fleet, vehicle_days = _fleet(reading, [rows.suppliers[row] for row in jobs], depots, is_working_day)
    drivers = read_drivers(tables["drivers"], fleet) if "drivers" in tables else ()
    holidays = read_holidays(tables["holidays"]) if "holidays" in tables else frozenset()
    check_ties(table, fleet, rows.suppliers, [driver.name for driver in drivers])
    suppliers = with_faults(table, rows)
    limits = _as_planned(fleet, options)
    merged = merge_sites(
        table, {row: suppliers[row] for row in jobs}, lambda call: any(loads_needed(call, one) <= 1 for one in limits)
    )
    calls = split_visits(table, merged, rows.windows)
    entries = tuple(entries_of(table, rows, calls, roles.idle)) if options.whole_week else ()
    stops = [entry.supplier for entry in entries] or [job for own in calls.values() for job in own]
    problem = _problem(reading, name, stops, fleet, depots, is_benchmark)
    problem = _with_legs(problem, roles.legs, reading.findings)
    reading.business = Business(entries=entries, drivers=drivers, holidays=holidays, vehicle_days=vehicle_days)
    if options.whole_week and options.split_loads:
        reading.business = with_split_loads(reading.business, replace(problem, fleet=limits))
    if is_working_day:
        problem = replace(problem, safety=RECOMMENDED_SAFETY)
    reading.plan = None if options.whole_week else read_routes(table, problem, calls, depots.by_row)
    reading.problem = _with_large_loads(_with_trips_driven(problem, reading), options, reading.findings)
    table.finish()
    return reading


def _fleet(
    reading: Reading, suppliers: list[Supplier], depots: Depots, is_working_day: bool
) -> tuple[tuple[VehicleType, ...], dict[str, frozenset[int]]]:
    table, days = reading.tables["suppliers"], dict[str, frozenset[int]]()
    if "fleet" in reading.tables:
        table.forget("capacity", "vehicle_count")
        fleet, days = read_fleet(reading.tables["fleet"], depots, is_working_day)
    else:
        fleet, assumption = assumed_fleet(table, suppliers, depots.places, is_working_day)
        reading.findings.note(assumption, ASSUMED_FLEET)
        is_named = gives_routes(table) or any(one.only_vehicles or one.usual_vehicle for one in suppliers)
        reading.needs_own_fleet = is_named or len(fleet) > 1 or "capacity" in table or "vehicle_count" in table
    if is_working_day:
        reading.findings.note(working_day_note(), "" if "fleet" in reading.tables else ASSUMED_FLEET)
    counted = {unit for one in suppliers for unit in (*one.counts, *one.deliver_counts)}
    if unlimited := sorted(counted.difference(*(vehicle.max_counts for vehicle in fleet))):
        reading.findings.note(
            f"No van has a limit in {listing(unlimited)}. Give one in the fleet, if they fill a van.",
            "" if "fleet" in reading.tables else ASSUMED_FLEET,
        )
    return fleet, days


def _problem(
    reading: Reading,
    name: str,
    suppliers: list[Supplier],
    fleet: tuple[VehicleType, ...],
    depots: Depots,
    is_benchmark: bool,
) -> Problem:
    note, geographic = reading.findings.note, reading.rows.positions.geographic
    places = depots.places
    if untimed := [one.id for one in places if one.id not in depots.timed and not one.is_home]:
        hours, assumption = assumed_hours(
            suppliers, fleet, [one.label for one in places if one.id in untimed] * bool(depots.timed)
        )
        note(assumption, ASSUMED_DEPOT_HOURS)
        places = [replace(one, hours=hours) if one.id in untimed else one for one in places]
    if "traffic" in reading.tables:
        traffic = traffic_from(reading.tables["traffic"], "From the sheet", geographic=geographic)
    else:
        traffic = SheetTraffic(Traffic())
        note("The file has no traffic periods.", ASSUMED_TRAFFIC)
    if skipped := sum(supplier.skipped for supplier in suppliers):
        note(f"Skipped for this day: {plural(skipped, 'supplier')}.", SKIPPED_ROWS)
    roads = Roads(speed=traffic.free_flow) if traffic.free_flow else Roads()
    if is_benchmark and not traffic.free_flow:
        note("The sheet is laid out like a benchmark, so roads are straight and a km takes a minute.")
        roads = Roads(detour=1, speed=60)
    return Problem(
        name=name,
        date=reading.rows.date,
        depot=places[0],
        other_depots=tuple(places[1:]),
        suppliers=tuple({one.id: one for one in suppliers}.values()),
        fleet=fleet,
        traffic=traffic.traffic,
        roads=roads,
        geographic=geographic,
    )


def _with_legs(problem: Problem, grids: list[Grid], findings: Findings) -> Problem:
    """A sheet of legs that cannot be used is no reason to refuse suppliers that have positions."""
    if not grids:
        return problem
    names = listing([quoted(grid.name) for grid in grids])
    try:
        problem, notes = attach_grids(problem, grids, grids[0].name)
    except InputError as error:
        if not any(place.position or place.address for place in problem.places):
            raise
        findings.note(f"Sheet {names} looks like distances or times, but was not used: {error.faults[0]}")
        return problem
    for note in (f"The legs between places were read from sheet {names}.", *notes):
        findings.note(note)
    return problem


def _with_trips_driven(problem: Problem, reading: Reading) -> Problem:
    """An assumed van may make as many trips as the sheet shows one making."""
    most = max((len(route.unloads) + 1 for route in reading.plan.routes), default=1) if reading.plan else 1
    if most == 1 or "fleet" in reading.tables:
        return problem
    return replace(problem, fleet=tuple(replace(one, trips=one.trips and most) for one in problem.fleet))


def _as_planned(fleet: tuple[VehicleType, ...], options: ReadOptions) -> tuple[VehicleType, ...]:
    if not options.van_capacity or not 0 < options.van_capacity < math.inf:
        return fleet
    return tuple(replace(one, capacity=(options.van_capacity, *one.capacity[1:])) for one in fleet)


def _with_large_loads(problem: Problem, options: ReadOptions, findings: Findings) -> Problem:
    planned = replace(problem, fleet=_as_planned(problem.fleet, options))
    if not (large := oversized(planned)):
        return problem
    names = listing([quoted(supplier.label) for supplier in large])
    if not options.split_loads:
        findings.note(f"Too much for any one van: {names}. To send several, use --split-loads.", OVERSIZED_LOADS)
        return problem
    findings.note(f"Split into loads that fit a van, each with the whole loading time: {names}.")
    return replace(split_loads(planned, [supplier.id for supplier in large]), fleet=problem.fleet)


def _no_suppliers(table: Table) -> InputError:
    if table.options.date and len(table.rows) < len(table.cells) - 1:
        return bad_input(f"The file lists no suppliers for {table.options.date}.", "Choose another day.")
    return bad_input("The file lists no suppliers.", "Add a row for each, under a row of headers.")
