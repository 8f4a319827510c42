"""Why a supplier is on no route, and what would help."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from tdvrp.display.units import Units
from tdvrp.model import TOLERANCE, Problem, Supplier
from tdvrp.schedule.results import RouteSchedule, Unassigned


def unlocated(supplier: Supplier) -> Unassigned:
    return _impossible(supplier, "It has no position.", "Give its coordinates, or look up its address.")


def faulty(supplier: Supplier) -> Unassigned:
    remedy = "Mend the row, or dismiss it."
    return Unassigned(supplier=supplier, impossible=True, reason=supplier.fault, remedy=remedy, kind="fault")


def explain(problem: Problem, supplier: Supplier, alone: Sequence[RouteSchedule], used: Counter[str]) -> Unassigned:
    """`alone` is a trip to this supplier only, for each vehicle type; `used` counts busy vehicles by type."""
    able = [trip.vehicle for trip in alone if not trip.violations]
    if not able:
        return _impossible(supplier, *_obstacle(problem, supplier, alone))
    if spare := [vehicle for vehicle in able if vehicle.count is None or used[vehicle.name] < vehicle.count]:
        reason = f"It is on no route yet, though a spare {spare[0].name} could serve it."
        remedy = "Insert it at its best place, or improve the plan."
    else:
        reason = "It did not fit: every vehicle that could serve it is in use."
        remedy = f"One more {able[0].name} would serve it. Or raise its priority, or widen its opening hours."
    return Unassigned(supplier=supplier, impossible=False, reason=reason, remedy=remedy)


def _impossible(supplier: Supplier, reason: str, remedy: str) -> Unassigned:
    return Unassigned(supplier=supplier, impossible=True, reason=reason, remedy=remedy)


def _obstacle(problem: Problem, supplier: Supplier, alone: Sequence[RouteSchedule]) -> tuple[str, str]:
    """Narrows the fleet rule by rule, and names the rule that leaves no vehicle."""
    units = Units.of(problem)
    if any(violation.rule == "no road" for violation in alone[0].violations):
        return "No road leads there and back.", "Check its position, or move its pin to a road that vans may use."
    trips = [trip for trip in alone if supplier.needs <= trip.vehicle.features]
    if not trips:
        needs = " and ".join(sorted(supplier.needs))
        return f"It needs {needs}, and no vehicle has that.", "Add the feature to a vehicle type, or remove the need."
    van = "van" if len(trips) == len(alone) else "suitable van"
    split = "Split the load over two rows, or add a larger vehicle."
    if supplier.weight > (most := max(trip.vehicle.max_weight for trip in trips)) + TOLERANCE:
        return f"{units.weight(supplier.weight)} is more than the largest {van}'s {units.weight(most)}.", split
    trips = [trip for trip in trips if supplier.weight <= trip.vehicle.max_weight + TOLERANCE]
    van = "van" if len(trips) == len(alone) else "suitable van"
    if supplier.volume > (most := max(trip.vehicle.max_volume for trip in trips)) + TOLERANCE:
        return f"{units.volume(supplier.volume)} is more than the largest {van}'s {units.volume(most)}.", split
    trips = [trip for trip in trips if supplier.volume <= trip.vehicle.max_volume + TOLERANCE]
    nearest = min(trips, key=lambda trip: (trip.stops[0].late, sum(broken.amount for broken in trip.violations)))
    return _time_obstacle(problem, supplier, nearest, units)


def _time_obstacle(problem: Problem, supplier: Supplier, trip: RouteSchedule, units: Units) -> tuple[str, str]:
    stop, rules = trip.stops[0], {violation.rule for violation in trip.violations}
    if "late" in rules:
        opens, closes = problem.opening_hours(supplier)[-1]
        loading = f"loading takes {units.duration(supplier.service)}"
        if problem.finish_by_closing and closes - opens < supplier.service:
            return f"It is open {units.duration(closes - opens)}, but {loading}.", "Ask for longer opening hours."
        traffic = "" if problem.traffic.is_free_flow else " in traffic"
        reason = f"It closes {units.time(closes)}; the earliest arrival{traffic} is {units.time(stop.arrive)}"
        if trip.rest and trip.rest.before_loading:
            reason += ", when the driver's break is due"
        reason += f", and {loading}." if problem.finish_by_closing else "."
        return reason, "Ask for a later closing time, or let a van start earlier."
    if "shift" in rules:
        ends = units.time(problem.working_hours(trip.vehicle).closes)
        reason = f"The earliest return from it is {units.time(trip.back)}, but the working day ends {ends}."
        return reason, "Ask for an earlier pickup, or extend the shift and the depot's hours."
    if "longest shift" in rules:
        longest = units.duration(trip.vehicle.longest_shift or 0)
        reason = f"There and back takes {units.duration(trip.duration)}, more than the longest shift of {longest}."
        return reason, "Allow a longer shift."
    return "No trip there and back leaves room for the driver's break.", "Widen the hours of the break."
