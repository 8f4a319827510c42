"""The rules that a scheduled route breaks, each with its cause and amount."""

from __future__ import annotations

from collections.abc import Iterator

from tdvrp.display.units import Units
from tdvrp.model import TOLERANCE, Problem
from tdvrp.schedule.results import RouteSchedule, Violation


def find_violations(problem: Problem, route: RouteSchedule, roadless: list[int]) -> tuple[Violation, ...]:
    """`roadless` lists the legs, counted from 0, that have no road."""
    units = Units.of(problem)
    return (*_at_stops(problem, route, roadless, units), *_of_load(route, units), *_of_driver(problem, route, units))


def _at_stops(problem: Problem, route: RouteSchedule, roadless: list[int], units: Units) -> Iterator[Violation]:
    for leg in roadless:
        stop = route.stops[min(leg, len(route.stops) - 1)]
        way = f"to {stop.supplier.label}" if leg < len(route.stops) else f"back from {stop.supplier.label}"
        message = f"No road is known {way}, so that drive is missing from the figures."
        yield Violation(rule="no road", amount=1, message=message, supplier_id=stop.id)
    for stop in route.stops:
        supplier = stop.supplier
        if stop.late:
            closes = units.time(problem.opening_hours(supplier)[-1].closes)
            event = (
                f"ends {units.time(stop.finish)}" if problem.finish_by_closing else f"starts {units.time(stop.start)}"
            )
            message = f"Late by {units.duration(stop.late)} at {supplier.label}: it closes {closes}, loading {event}."
            yield Violation(rule="late", amount=stop.late, message=message, supplier_id=stop.id)
        if missing := supplier.needs - route.vehicle.features:
            message = f"{supplier.label} needs {' and '.join(sorted(missing))}, which {route.route.label} lacks."
            yield Violation(rule="feature", amount=len(missing), message=message, supplier_id=stop.id)


def _of_load(route: RouteSchedule, units: Units) -> Iterator[Violation]:
    weight, volume = route.load
    vehicle, label = route.vehicle, route.route.label
    if (excess := weight - vehicle.max_weight) > TOLERANCE:
        message = f"{label} carries {units.weight(excess)} more than its {units.weight(vehicle.max_weight)}."
        yield Violation(rule="weight", amount=excess, message=message)
    if (excess := volume - vehicle.max_volume) > TOLERANCE:
        message = f"{label} carries {units.volume(excess)} more than its {units.volume(vehicle.max_volume)}."
        yield Violation(rule="volume", amount=excess, message=message)


def _of_driver(problem: Problem, route: RouteSchedule, units: Units) -> Iterator[Violation]:
    vehicle, label = route.vehicle, route.route.label
    opens, closes = problem.working_hours(vehicle)
    if (excess := opens - route.depart) > TOLERANCE:
        message = f"{label} leaves {units.duration(excess)} before its day starts at {units.time(opens)}."
        yield Violation(rule="shift", amount=excess, message=message)
    if (excess := route.back - closes) > TOLERANCE:
        message = f"{label} is back {units.duration(excess)} after its day ends at {units.time(closes)}."
        yield Violation(rule="shift", amount=excess, message=message)
    if vehicle.longest_shift and (excess := route.duration - vehicle.longest_shift) > TOLERANCE:
        longest = units.duration(vehicle.longest_shift)
        message = f"{label} is out {units.duration(excess)} more than its longest shift of {longest}."
        yield Violation(rule="longest shift", amount=excess, message=message)
    rest = problem.break_of(vehicle)
    if rest and route.rest and (excess := route.rest.start - rest.due) > TOLERANCE:
        message = f"The break of {label} ends {units.duration(excess)} after {units.time(rest.window.closes)}."
        yield Violation(rule="break", amount=excess, message=message)
