"""Days and plans in a few lines of text."""

from __future__ import annotations

import math

from tdvrp.cli.terminal import one_line, table
from tdvrp.display.units import Units, plural
from tdvrp.model import Problem, VehicleType
from tdvrp.model.presets import PRESET_TITLES
from tdvrp.roads.describe import describe_roads
from tdvrp.schedule import Schedule, Unassigned


def totals(problem: Problem, schedule: Schedule) -> str:
    units = Units.of(problem)
    distance, duration = units.distance(schedule.distance), units.duration(schedule.duration)
    parts = [plural(schedule.vehicles, "vehicle")]
    parts += [distance, duration] if problem.real_units else [f"distance {distance}", f"duration {duration}"]
    parts += [f"cost {units.cost(schedule.cost)}"] * problem.real_units
    parts += [f"{len(schedule.unassigned):,} unassigned"] * bool(schedule.unassigned)
    return " · ".join(parts)


def describe_plan(problem: Problem, schedule: Schedule) -> str:
    units, served = Units.of(problem), sum(len(route.stops) for route in schedule.routes)
    rows = [
        (
            route.route.label,
            str(len(route.stops)),
            units.time(route.depart),
            units.time(route.back),
            units.duration(route.duration),
            units.distance(route.distance),
            units.weight(route.load[0]),
        )
        for route in schedule.routes
        if route.stops
    ]
    blocks = [table([("Vehicle", "Stops", "Leaves", "Back", "Time", "Distance", "Load"), *rows])] if rows else []
    blocks.append(_list("Unassigned", [why_unassigned(entry) for entry in schedule.unassigned]))
    blocks.append(_list("Broken rules", [violation.message for violation in schedule.violations]))
    closing = [
        totals(problem, schedule),
        f"{served:,} of {plural(served + len(schedule.unassigned), 'supplier')} served. Traffic: {_traffic(problem)}.",
        describe_roads(problem),
    ]
    return "\n\n".join(filter(None, [*blocks, "\n".join(map(one_line, closing))]))


def describe_problem(problem: Problem) -> str:
    units, depot = Units.of(problem), problem.depot
    active = [supplier for supplier in problem.suppliers if not supplier.skipped]
    load = sum(supplier.weight for supplier in active), sum(supplier.volume for supplier in active)
    skipped = len(problem.suppliers) - len(active)
    facts = [
        ("Day", problem.name),
        ("Suppliers", f"{len(active):,}, with a load of {units.load(load)}" + f"; {skipped:,} skipped" * bool(skipped)),
        ("Depot", f"{depot.name}, at {_place(problem, 0)}, open {units.window(depot.hours)}"),
        *(("Fleet", describe_vehicle(vehicle, units)) for vehicle in problem.fleet),
        ("Traffic", _traffic(problem)),
        ("Roads", describe_roads(problem)),
        ("Objective", problem.objective),
    ]
    rows = [
        (
            supplier.id,
            _shortened(supplier.name) + " (skipped)" * supplier.skipped,
            _place(problem, number),
            units.windows(supplier.windows),
            units.load(supplier.load),
            units.duration(supplier.service),
        )
        for number, supplier in enumerate(problem.suppliers, 1)
    ]
    heading = ("Id", "Name", "Lat, lon" if problem.geographic else "x, y", "Opening hours", "Load", "Loading")
    return f"{table([heading, *rows], text_columns=4)}\n\n{table(facts, text_columns=2)}"


def why_unassigned(entry: Unassigned) -> str:
    name = f"{entry.id} {entry.supplier.name}".strip()
    return one_line(f"{name}: {entry.reason} {entry.remedy}")


def _list(title: str, lines: list[str]) -> str:
    return "\n  ".join([f"{title} ({len(lines):,})", *map(one_line, lines)]) if lines else ""


def _shortened(name: str) -> str:
    return name if len(name) <= 40 else f"{name[:39]}…"


def _place(problem: Problem, number: int) -> str:
    at = problem.suppliers[number - 1].position if number else problem.depot.position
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
    rest = vehicle.driver_break
    parts = [
        f"{vehicle.name}: {'as many as needed' if vehicle.count is None else vehicle.count}",
        f"capacity {units.weight(vehicle.max_weight)}" * (vehicle.max_weight < math.inf),
        units.volume(vehicle.max_volume) * (vehicle.max_volume < math.inf),
        f"shift {units.window(vehicle.shift)}" if vehicle.shift else "",
        f"at most {units.duration(vehicle.longest_shift)}" if vehicle.longest_shift else "",
        f"{units.duration(rest.length)} break in {units.window(rest.window)}" if rest else "",
        *sorted(vehicle.features),
    ]
    return ", ".join(filter(None, parts))
