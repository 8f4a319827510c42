"""From grids and their mapping to a day, and to all that they say beyond it."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from tdvrp.display.units import plural
from tdvrp.errors import InputError, bad_input
from tdvrp.formats.assumptions import (
    ASSUMED_DEPOT_HOURS,
    ASSUMED_FLEET,
    ASSUMED_TRAFFIC,
    OVERSIZED_LOADS,
    SKIPPED_ROWS,
)
from tdvrp.formats.cells import quoted
from tdvrp.formats.grids.grid import Grid
from tdvrp.formats.lexicon import words_of
from tdvrp.formats.matrix.reader import attach_grids
from tdvrp.importing.applying.account import Account, account_of
from tdvrp.importing.applying.assumed import assumed_fleet, assumed_hours, working_day_note
from tdvrp.importing.applying.business import entries_of, outlasts_a_day, with_split_loads
from tdvrp.importing.applying.days import date_named
from tdvrp.importing.applying.depots import Depots, find_depots
from tdvrp.importing.applying.fields import squeezed
from tdvrp.importing.applying.fleet import read_drivers, read_fleet, read_holidays
from tdvrp.importing.applying.orders import merge_sites, split_visits
from tdvrp.importing.applying.reading import Reading, outline
from tdvrp.importing.applying.routes import check_ties, gives_routes, read_routes
from tdvrp.importing.applying.stops import read_suppliers, too_many_rows, with_faults
from tdvrp.importing.applying.traffic import SheetTraffic, traffic_from
from tdvrp.importing.columns import has_places
from tdvrp.importing.findings import CellFault, Findings, listing
from tdvrp.importing.mapping import Mapping
from tdvrp.importing.options import ReadOptions
from tdvrp.model import Problem, Roads, Supplier, Traffic, VehicleType
from tdvrp.model.problem import MOST_SUPPLIERS
from tdvrp.model.safety import RECOMMENDED_SAFETY
from tdvrp.model.splitting import loads_needed, oversized, split_loads
from tdvrp.register.building import Business

_NO_OPTIONS = ReadOptions()
# Of a longer sheet, the other days are read only where they are needed.
_MOST_ROWS_READ_TWICE = 20_000


def apply(
    mapping: Mapping,
    grids: Sequence[Grid],
    options: ReadOptions = _NO_OPTIONS,
    name: str = "",
    on_account: Callable[[Account], None] = lambda account: None,
) -> Reading:
    """Of `options`, only those count that are about the day, such as its date and depot.

    `on_account` is told the totals as soon as they are known. Raises InputError only where no answer could help.
    """
    reading = _read(mapping, grids, options, name, on_account)
    business = reading.business
    if options.whole_week or business is None or reading.problem is None:
        return reading
    reading.business, table = None, reading.tables["sites"]
    has_crew = bool(business.drivers or business.holidays or business.vehicle_days)
    is_needed = has_crew or options.for_window or "by_date" in table or "from_date" in table
    is_short = sum(len(grid.rows) for grid in grids) <= _MOST_ROWS_READ_TWICE
    if options.date != "all" and (has_crew or reading.stops.days.has_others) and (is_needed or is_short):
        try:
            whole = _read(mapping, grids, replace(options, whole_week=True), name, lambda account: None)
        except InputError as error:
            if is_needed:
                reading.findings.note(f"Only this day was kept. {error.faults[0].cause}")
            return reading
        if whole.business and whole.problem and (has_crew or outlasts_a_day(whole.business.entries)):
            _keep_other_days(reading, reading.problem, whole, whole.business)
    return reading


def _keep_other_days(reading: Reading, problem: Problem, whole: Reading, business: Business) -> None:
    options = reading.tables["sites"].options
    date = problem.date or date_named(options.date)
    # Orders for earlier days would count as overdue.
    entries = tuple(one for one in business.entries if not (date and one.by_date and one.by_date < date))
    if earlier := len(business.entries) - len(entries):
        reading.findings.note(f"Left out, since they were due before this day: {plural(earlier, 'order')}.")
    reading.business, reading.problem = replace(business, entries=entries), replace(problem, date=date)
    if options.for_window and whole.problem:
        shared = ("roads",) if reading.plan else ("roads", "depot", "other_depots", "fleet")
        reading.problem = replace(reading.problem, **{name: getattr(whole.problem, name) for name in shared})
        own = set(reading.faults)
        for fault in [fault for fault in whole.faults if fault not in own][:5]:
            reading.findings.note(f"For another day, check {fault}")


def _read(
    mapping: Mapping, grids: Sequence[Grid], options: ReadOptions, name: str, on_account: Callable[[Account], None]
) -> Reading:
    reading = outline(mapping, grids, options)
    tables, stops, table = reading.tables, reading.stops, reading.tables["sites"]
    reading.account = account_of(tables, stops)
    on_account(reading.account)
    legs = [grids[index] for index in mapping.having("legs")]
    needs_places = has_places(table.sources) or not legs or not ("id" in table or "name" in table)
    if needs_places and not has_places(table.sources):
        remedy = "Name them like --column lat=C --column lon=D, or --column address=B."
        table.findings.faults.clear()
        table.findings.ask("columns", "No columns give a latitude and longitude, or an address.", remedy)
        return reading
    if table.findings.asks("date"):
        # The faults of other days may not matter.
        table.findings.faults[:] = [fault for fault in table.findings.faults if not isinstance(fault, CellFault)]
        return reading
    read_suppliers(table, stops, needs_places=needs_places)
    jobs = [row for row in stops.suppliers if row not in table.bare]
    if not jobs:
        if reading.faults:
            return reading
        cause = f"The file lists no suppliers{f' for {options.date}' * stops.days.has_others * bool(options.date)}."
        raise bad_input(
            cause, "Choose another day." if stops.days.has_others else "Add a row for each, under a row of headers."
        )
    if len(jobs) > MOST_SUPPLIERS and not (options.whole_week and table.spans):
        raise too_many_rows()
    depots = find_depots(tables, stops, reading.findings, needs_position=needs_places)
    is_benchmark = not stops.positions.geographic and "ready" in words_of(table.title("open"))
    is_working_day = options.for_window and not is_benchmark
    fleet, vehicle_days = _fleet(reading, [stops.suppliers[row] for row in jobs], depots, is_working_day)
    drivers = read_drivers(tables["drivers"], fleet) if "drivers" in tables else ()
    holidays = read_holidays(tables["holidays"]) if "holidays" in tables else frozenset()
    check_ties(table, fleet, stops.suppliers, [driver.name for driver in drivers])
    suppliers, limits = with_faults(table, stops), _as_planned(fleet, options)
    merged = merge_sites(
        table, {row: suppliers[row] for row in jobs}, lambda call: any(loads_needed(call, one) <= 1 for one in limits)
    )
    calls = split_visits(table, merged, stops.windows)
    entries = tuple(entries_of(table, stops, calls)) if options.whole_week else ()
    everyone = [entry.supplier for entry in entries] or [job for own in calls.values() for job in own]
    problem = _with_legs(_problem(reading, name, everyone, fleet, depots, is_benchmark), legs, reading.findings)
    reading.business = Business(entries=entries, drivers=drivers, holidays=holidays, vehicle_days=vehicle_days)
    if options.whole_week and options.split_loads:
        reading.business = with_split_loads(reading.business, replace(problem, fleet=limits))
    if is_working_day:
        problem = replace(problem, safety=RECOMMENDED_SAFETY)
    reading.plan = None if options.whole_week else read_routes(table, problem, calls, depots.by_row)
    reading.problem = _with_large_loads(_with_trips_driven(problem, reading), options, reading.findings)
    return reading


def _fleet(
    reading: Reading, suppliers: list[Supplier], depots: Depots, is_working_day: bool
) -> tuple[tuple[VehicleType, ...], dict[str, frozenset[int]]]:
    table, days = reading.tables["sites"], dict[str, frozenset[int]]()
    if "fleet" in reading.tables:
        fleet, days = read_fleet(reading.tables["fleet"], depots, is_working_day)
    else:
        driven = reading.tables["drivers"].read("vehicle", squeezed) if "drivers" in reading.tables else {}
        fleet, assumption = assumed_fleet(table, suppliers, depots.places, is_working_day, list(driven.values()))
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
    note, geographic = reading.findings.note, reading.stops.positions.geographic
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
        date=reading.stops.days.date,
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
        findings.note(
            f"Too much for any one van: {names}.", OVERSIZED_LOADS, flag_advice="To send several, use --split-loads."
        )
        return problem
    findings.note(f"Split into loads that fit a van, each with the whole loading time: {names}.")
    return replace(split_loads(planned, [supplier.id for supplier in large]), fleet=problem.fleet)
