"""Days and plans in a few lines of text."""

from __future__ import annotations

import math

from tdvrp.cli.terminal import one_line, table
from tdvrp.display.units import Units, format_number, plural
from tdvrp.exports.wording import warnings_of
from tdvrp.model import Break, Depot, Place, Problem, VehicleType
from tdvrp.model.presets import PRESET_TITLES
from tdvrp.roads.describe import describe_roads
from tdvrp.schedule import Schedule, Unassigned


def totals(problem: Problem, schedule: Schedule) -> str:
    units = Units.of(problem)
    distance, duration = units.distance(schedule.distance), units.duration(schedule.duration)
    parts = [plural(schedule.vehicles, "vehicle")]
    trips = sum(route.trips for route in schedule.routes)
    parts += [plural(trips, "trip")] * (trips > schedule.vehicles)
    parts += [distance, duration] if problem.real_units else [f"distance {distance}", f"duration {duration}"]
    parts += [f"cost {units.cost(schedule.cost)}"] * problem.real_units
    parts += [f"{len(schedule.unassigned):,} unassigned"] * bool(schedule.unassigned)
    return " · ".join(parts)


def describe_plan(problem: Problem, schedule: Schedule) -> str:
    served = sum(len(route.stops) for route in schedule.routes)
    faulty = [entry for entry in schedule.unassigned if entry.kind == "fault"]
    left_out = [entry for entry in schedule.unassigned if entry.kind != "fault"]
    blocks = [
        _route_table(schedule, Units.of(problem)),
        _list("Skipped for a fault in the row", [why_unassigned(entry) for entry in faulty]),
        _list("Unassigned", _reasons(left_out, schedule.shortfall), len(left_out)),
        _list("Broken rules", [violation.message for violation in schedule.violations]),
        _list("Warnings", [text for route in schedule.routes for text in warnings_of(problem, route)]),
    ]
    closing = [
        totals(problem, schedule),
        f"{served:,} of {plural(served + len(schedule.unassigned), 'supplier')} served. Traffic: {_traffic(problem)}.",
        describe_roads(problem),
    ]
    return "\n\n".join(filter(None, [*blocks, "\n".join(map(one_line, closing))]))


def _route_table(schedule: Schedule, units: Units) -> str:
    """A column for a rule appears only if the plan uses it."""
    routes = [route for route in schedule.routes if route.is_used]
    has_trips = any(route.trips > 1 for route in routes)
    columns = {
        "Vehicle": [route.label for route in routes],
        "Driver": [route.driver for route in routes],
        "Trips": [str(route.trips) * has_trips for route in routes],
        "Stops": [str(len(route.stops)) for route in routes],
        "Leaves": [units.time(route.depart) for route in routes],
        "Back": [units.time(route.back) for route in routes],
        "Time": [units.duration(route.duration) for route in routes],
        "Distance": [units.distance(route.distance) for route in routes],
        "Fullest" if has_trips else "Load": [units.load(route.peak_load) for route in routes],
        "Grace": [units.duration(route.grace) if route.grace else "" for route in routes],
    }
    return _used_columns(columns, "Vehicle", "Driver") if routes else ""


def _used_columns(columns: dict[str, list[str]], *text_columns: str) -> str:
    used = {title: cells for title, cells in columns.items() if any(cells)}
    return table([tuple(used), *zip(*used.values(), strict=True)], text_columns=len(used.keys() & text_columns))


def _reasons(entries: list[Unassigned], shortfall: str) -> list[str]:
    """Where the day as a whole is the cause, that is said once, and those whom it leaves out are only named."""

    def is_crowded_out(entry: Unassigned) -> bool:
        return bool(shortfall) and not (entry.impossible or entry.kind == "fleet" or entry.offer)

    crowded_out = list(filter(is_crowded_out, entries))
    lines = (
        [shortfall, f"Left out: {', '.join(map(_name, crowded_out))}."]
        if crowded_out
        else [shortfall] * bool(shortfall)
    )
    return [*lines, *(why_unassigned(entry) for entry in entries if not is_crowded_out(entry))]


def describe_problem(problem: Problem) -> str:
    units, suppliers = Units.of(problem), problem.suppliers
    active = [supplier for supplier in suppliers if problem.is_active(supplier)]
    load, delivered = (
        units.load([sum(amounts) for amounts in zip(*map(goods, active), strict=True)])
        for goods in (problem.collected, problem.delivered)
    )
    count = f"{len(active):,}, with a load of {load}"
    count += f" and {delivered} to deliver" * any(supplier.delivers for supplier in active)
    count += f"; {len(suppliers) - len(active):,} skipped" * (len(active) < len(suppliers))
    facts = [
        ("Day", problem.name),
        ("Suppliers", count),
        *(("Home" if depot.is_home else "Depot", _describe_depot(problem, depot)) for depot in problem.depots),
        *(("Fleet", describe_vehicle(vehicle, units)) for vehicle in problem.fleet),
        ("Traffic", _traffic(problem)),
        ("Roads", describe_roads(problem)),
        ("Objective", problem.objective),
    ]
    position = "Lat, lon" if problem.geographic else "x, y"
    columns = {
        "Id": [one.id for one in suppliers],
        "Name": [_shortened(one.name) + " (skipped)" * (not problem.is_active(one)) for one in suppliers],
        position: [_position(problem, one) for one in suppliers],
        "Opening hours": [units.windows(one.windows) for one in suppliers],
        "Load": [units.load(problem.collected(one)) for one in suppliers],
        "Deliver": [", ".join(units.load_parts(problem.delivered(one))) for one in suppliers],
        "Loading": [units.duration(one.service) for one in suppliers],
        "Ready at depot": ["" if one.ready_at_depot is None else units.time(one.ready_at_depot) for one in suppliers],
        "Due at depot": ["" if one.due_at_depot is None else units.time(one.due_at_depot) for one in suppliers],
        "Only": [_shortened(", ".join(sorted(one.only_vehicles))) for one in suppliers],
    }
    listing = _used_columns(columns, "Id", "Name", position, "Opening hours") if suppliers else ""
    return "\n\n".join(filter(None, [listing, table(facts, text_columns=2)]))


def _describe_depot(problem: Problem, depot: Depot) -> str:
    hours = "" if depot.is_home else f", open {Units.of(problem).window(depot.hours)}"
    return f"{depot.label}, at {_position(problem, depot)}{hours}"


def why_unassigned(entry: Unassigned) -> str:
    return one_line(f"{_name(entry)}: {entry.reason} {entry.remedy}")


def _name(entry: Unassigned) -> str:
    return f"{entry.id} {entry.supplier.name}".strip() if entry.supplier.name != entry.id else entry.id


def _list(title: str, lines: list[str], count: int | None = None) -> str:
    return "\n  ".join([f"{title} ({count or len(lines):,})", *map(one_line, lines)]) if lines else ""


def _shortened(name: str) -> str:
    return name if len(name) <= 40 else f"{name[:39]}…"


def _position(problem: Problem, place: Place) -> str:
    at = place.position
    if at is None:
        return "no position"
    return f"{at.y:.5f}, {at.x:.5f}" if problem.geographic else f"{at.x:.10g}, {at.y:.10g}"


def _traffic(problem: Problem) -> str:
    traffic = problem.traffic
    if traffic.is_free_flow:
        return "none"
    name = "the instance's own" if traffic.name == "instance" else PRESET_TITLES.get(traffic.name, traffic.name)
    return name + f", with {plural(len(traffic.zones), 'zone')}" * bool(traffic.zones)


def describe_vehicle(vehicle: VehicleType, units: Units) -> str:
    trips = "any number of trips" if vehicle.trips is None else f"up to {vehicle.trips} trips"
    parts = [
        f"{vehicle.name}: {'as many as needed' if vehicle.count is None else vehicle.count}",
        "not available today" * (not vehicle.available),
        f"driver {vehicle.driver}" * bool(vehicle.driver),
        f"capacity {units.weight(vehicle.max_weight)}" * (vehicle.max_weight < math.inf),
        units.volume(vehicle.max_volume) * (vehicle.max_volume < math.inf),
        *(f"{format_number(most)} {unit}" for unit, most in vehicle.max_counts.items()),
        f"{trips} with {units.duration(vehicle.unload_time)} to unload" * (vehicle.trips != 1),
        f"from {vehicle.start}" * bool(vehicle.start),
        f"to {vehicle.end}" * bool(vehicle.end),
        f"shift {units.window(vehicle.shift)}" if vehicle.shift else "",
        f"at most {units.duration(vehicle.longest_shift)}" if vehicle.longest_shift else "",
        f"at most {plural(vehicle.max_stops, 'stop')}" if vehicle.max_stops else "",
        f"at most {units.distance(vehicle.max_distance)}" if vehicle.max_distance else "",
        _describe_break(vehicle.driver_break, units) if vehicle.driver_break else "",
        *sorted(vehicle.features),
    ]
    return ", ".join(filter(None, parts))


def _describe_break(rest: Break, units: Units) -> str:
    when = f"in {units.window(rest.window)}" if rest.after is None else f"within {units.duration(rest.after)}"
    return f"{units.duration(rest.length)} break {when}"
