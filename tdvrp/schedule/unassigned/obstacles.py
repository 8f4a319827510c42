"""In plain words, the rule that keeps a vehicle from one supplier, and what would help."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from tdvrp.display.units import Units, format_number
from tdvrp.model import TOLERANCE, Problem, Route, Supplier, VehicleType
from tdvrp.schedule.results import Activity, Cause, RouteSchedule, Rule
from tdvrp.schedule.violations import load_rule, may_call

# No real leg is this many km or minutes long.
_STAND_IN = 9999


class Obstacle(NamedTuple):
    kind: Cause
    reason: str
    remedy: str


def suitable(problem: Problem, supplier: Supplier, vans: Sequence[Route]) -> list[Route] | Obstacle:
    """The vans that may call there and can carry its goods, or else the rule that leaves none."""
    units, everyone = Units.of(problem), len(vans)
    pairs = [(problem.vehicle_type(van.vehicle_type), van) for van in vans]
    if not pairs and problem.under_way:
        return Obstacle("fleet", "No vehicle is in service.", "Add a vehicle to the fleet.")
    if not pairs:
        return Obstacle("fleet", "No vehicle is available today.", "Tick a vehicle in, or add one to the fleet.")
    if not (pairs := [(vehicle, van) for vehicle, van in pairs if may_call(vehicle, van, supplier)]):
        reason = f"Only {' or '.join(sorted(supplier.only_vehicles))} may call there, but is not in today's fleet."
        return Obstacle("vehicle", reason, "Check the name against the fleet, or let any vehicle call.")
    those = "no vehicle that may call there" if supplier.only_vehicles else "no vehicle"
    if not (pairs := [(vehicle, van) for vehicle, van in pairs if supplier.needs <= vehicle.features]):
        reason = f"It needs {' and '.join(sorted(supplier.needs))}, and {those} has that."
        return Obstacle("feature", reason, "Add the feature to a vehicle type, or remove the need.")
    amounts = zip(problem.collected(supplier), problem.delivered(supplier), strict=True)
    for unit, (collected, delivered) in enumerate(amounts):
        if not (amount := max(collected, delivered)):
            continue
        limits = [problem.capacity(vehicle)[unit] for vehicle, _ in pairs]
        if amount > max(limits) + TOLERANCE:
            goods = (
                units.amount(unit, amount)
                if collected >= delivered
                else f"Its delivery of {units.amount(unit, amount)}"
            )
            largest = "van" if len(pairs) == everyone else "suitable van"
            reason = f"{goods} is more than the largest {largest}'s {units.amount(unit, max(limits))}."
            return Obstacle(load_rule(unit), reason, "Split the load over two rows, or add a larger vehicle.")
        pairs = [pair for pair, most in zip(pairs, limits, strict=True) if amount <= most + TOLERANCE]
    return [van for _, van in pairs]


def of_trip(problem: Problem, supplier: Supplier, trip: RouteSchedule, rule: Rule) -> Obstacle:
    """Words `rule`, which `trip` to this supplier alone breaks."""
    units, vehicle = Units.of(problem), trip.vehicle
    ready, due = problem.trip_hours(supplier)
    if stand_in := _stand_in(problem, trip):
        return stand_in
    if rule == "no road":
        remedy = "Check its position, or move its pin to a road that vans may use."
        return Obstacle(rule, "No road leads there and back.", remedy)
    if rule == "late":
        return _too_late(problem, supplier, trip, units)
    if rule == "release":
        reason = f"Its goods are ready at {units.time(ready)}, which leaves no time to take them there."
        if trip.stops[-1].late:
            closes = units.time(problem.opening_hours(supplier)[-1].closes)
            reason = f"Its goods are ready at {units.time(ready)}, too late to be there before it closes {closes}."
        return Obstacle(rule, reason, "Have the goods ready earlier, or allow more time after that.")
    if rule == "cut-off":
        back = next(one.start for one in _after_stop(trip) if one.kind in ("unload", "end"))
        reason = f"Its goods are due at the depot by {units.time(due)}, but the earliest return is {units.time(back)}."
        return Obstacle(rule, reason, "Ask for an earlier pickup, or a later cut-off.")
    if rule == "shift":
        ends = units.time(problem.working_hours(vehicle).closes)
        reason = f"The earliest return from it is {units.time(trip.back)}, but the working day ends {ends}."
        return Obstacle(rule, reason, "Ask for an earlier pickup, or extend the shift and the depot's hours.")
    if rule == "longest shift":
        takes = "With it the day lasts" if trip.activities[0].is_past else "There and back takes"
        longest = units.duration(vehicle.longest_shift or 0)
        reason = f"{takes} {units.duration(trip.duration)}, more than the longest shift of {longest}."
        return Obstacle(rule, reason, "Allow a longer shift.")
    if rule == "distance":
        takes = "With it the day comes to" if trip.activities[0].is_past else "There and back is"
        limit = units.distance(vehicle.max_distance or 0)
        reason = f"{takes} {units.distance(trip.distance)}, more than the limit of {limit}."
        return Obstacle(rule, reason, "Allow a longer distance.")
    if rule == "break":
        return _no_time_to_rest(problem, vehicle, units)
    if rule == "depot hours":
        reason = "The depot is closed by the time that the van would load or unload there."
        return Obstacle(rule, reason, "Extend the depot's hours, or ask for an earlier time.")
    if rule == "stops":
        return Obstacle(rule, f"{trip.label} has made all the stops that it may.", "Allow more stops, or add a van.")
    # What is left can only stand in the way of a van that is under way.
    remedy = "Allow another trip, or add a van."
    if rule == "delivery":
        return Obstacle(rule, f"{trip.label} left without its delivery, and cannot go back for it.", remedy)
    if rule == "trips":
        return Obstacle(rule, f"It would take another trip, and {trip.label} has none left.", remedy)
    return Obstacle(rule, f"{trip.label} has no room for it on this trip, and cannot make another.", remedy)


def _after_stop(trip: RouteSchedule) -> tuple[Activity, ...]:
    last = max(index for index, one in enumerate(trip.activities) if one.kind == "stop")
    return trip.activities[last + 1 :]


def _stand_in(problem: Problem, trip: RouteSchedule) -> Obstacle | None:
    if not problem.real_units or not problem.roads.table:
        return None
    distance, time = (max(getattr(one, name) for one in trip.activities) for name in ("distance", "driving"))
    if max(distance, time) < _STAND_IN:
        return None
    figure = f"{format_number(distance, 0)} km" if distance >= _STAND_IN else f"{format_number(time, 0)} minutes"
    reason = f'The road table gives {figure} for the way there or back, which looks like "no road".'
    return Obstacle("no road", reason, "Give the real figure, or leave the cell empty if there is no road.")


def _too_late(problem: Problem, supplier: Supplier, trip: RouteSchedule, units: Units) -> Obstacle:
    opens, closes = problem.opening_hours(supplier)[-1]
    loading = f"loading takes {units.duration(supplier.service)}"
    if problem.finish_by_closing and closes + supplier.grace - opens < supplier.service:
        reason = f"It is open {units.duration(closes - opens)}, but {loading}."
        return Obstacle("late", reason, "Ask for longer opening hours.")
    grace = f" with {units.duration(supplier.grace)} of grace" if supplier.grace else ""
    traffic = "" if problem.traffic.is_free_flow else " in traffic"
    reason = (
        f"It closes {units.time(closes)}{grace}; the earliest arrival{traffic} is {units.time(trip.stops[-1].arrive)}"
    )
    reason += f", and set-up takes {units.duration(supplier.setup)}" if supplier.setup else ""
    reason += f", and {loading}." if problem.finish_by_closing else "."
    remedy = "Ask for a later closing time" + ("." if problem.under_way else ", or let a van start earlier.")
    return Obstacle("late", reason, remedy)


def _no_time_to_rest(problem: Problem, vehicle: VehicleType, units: Units) -> Obstacle:
    rest = problem.break_of(vehicle)
    assert rest
    when = f"within {units.window(rest.window)}"
    if rest.after is not None:
        when = f"due after {units.duration(rest.after)} of work"
    reason = (
        f"The driver's break ({units.duration(rest.length)}, {when}) does not fit a trip there and back, "
        "since it is taken at a stop and not on the road."
    )
    return Obstacle("break", reason, "Widen the hours of the break, or shorten it.")
