"""The rule that keeps a vehicle from one supplier, and what would help."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from tdvrp.display.message import Message
from tdvrp.display.units import Units
from tdvrp.model import TOLERANCE, Problem, Route, Supplier, VehicleType
from tdvrp.schedule.results import Activity, Cause, RouteSchedule, Rule
from tdvrp.schedule.violations import load_rule, may_call

# No real leg is this many km or minutes long.
_STAND_IN = 9999


class Obstacle(NamedTuple):
    kind: Cause
    reason: Message | str
    remedy: Message


def suitable(problem: Problem, supplier: Supplier, vans: Sequence[Route]) -> list[Route] | Obstacle:
    """The vans that may call there and can carry its goods, or else the rule that leaves none."""
    units, everyone = Units.of(problem), len(vans)
    pairs = [(problem.vehicle_type(van.vehicle_type), van) for van in vans]
    if not pairs and problem.under_way:
        return Obstacle("fleet", Message("reason:none_in_service"), Message("remedy:none_in_service"))
    if not pairs:
        return Obstacle("fleet", Message("reason:none_available"), Message("remedy:none_available"))
    if not (pairs := [(vehicle, van) for vehicle, van in pairs if may_call(vehicle, van, supplier)]):
        reason = Message("reason:own_van_absent", vans=sorted(supplier.only_vehicles))
        return Obstacle("vehicle", reason, Message("remedy:own_van_absent"))
    if not (pairs := [(vehicle, van) for vehicle, van in pairs if supplier.needs <= vehicle.features]):
        code = "reason:feature_of_own_van" if supplier.only_vehicles else "reason:feature"
        return Obstacle("feature", Message(code, features=sorted(supplier.needs)), Message("remedy:feature"))
    amounts = zip(problem.collected(supplier), problem.delivered(supplier), strict=True)
    for unit, (collected, delivered) in enumerate(amounts):
        if not (amount := max(collected, delivered)):
            continue
        limits = [problem.capacity(vehicle)[unit] for vehicle, _ in pairs]
        if amount > max(limits) + TOLERANCE:
            code = "reason:largest_van" if len(pairs) == everyone else "reason:largest_suitable_van"
            largest = Message(code, units, limit=(unit, max(limits)))
            code = "reason:pickup_too_large" if collected >= delivered else "reason:delivery_too_large"
            reason = Message(code, units, goods=(unit, amount), largest=largest)
            return Obstacle(load_rule(unit), reason, Message("remedy:too_large"))
        pairs = [pair for pair, most in zip(pairs, limits, strict=True) if amount <= most + TOLERANCE]
    return [van for _, van in pairs]


def of_trip(problem: Problem, supplier: Supplier, trip: RouteSchedule, rule: Rule) -> Obstacle:
    """Explains `rule`, which `trip` to this supplier alone breaks."""
    units, vehicle = Units.of(problem), trip.vehicle
    ready, due = problem.trip_hours(supplier)
    if stand_in := _stand_in(problem, trip):
        return stand_in
    if rule == "no road":
        return Obstacle(rule, Message("reason:no_road"), Message("remedy:no_road"))
    if rule == "late":
        return _too_late(problem, supplier, trip, units)
    if rule == "release":
        reason = Message("reason:ready_too_late", units, ready=ready)
        if trip.stops[-1].late:
            closes = problem.opening_hours(supplier)[-1].closes
            reason = Message("reason:ready_after_closing", units, ready=ready, closes=closes)
        return Obstacle(rule, reason, Message("remedy:release"))
    if rule == "cut-off":
        back = next(one.start for one in _after_stop(trip) if one.kind in ("unload", "end"))
        return Obstacle(rule, Message("reason:cut_off", units, due=due, back=back), Message("remedy:cut_off"))
    if rule == "shift":
        reason = Message("reason:shift", units, back=trip.back, closes=problem.working_hours(vehicle).closes)
        return Obstacle(rule, reason, Message("remedy:shift"))
    if rule == "longest shift":
        code = "reason:day_too_long" if trip.activities[0].is_past else "reason:trip_too_long"
        reason = Message(code, units, work=trip.duration, limit=vehicle.longest_shift or 0)
        return Obstacle(rule, reason, Message("remedy:longest_shift"))
    if rule == "distance":
        code = "reason:day_too_far" if trip.activities[0].is_past else "reason:trip_too_far"
        reason = Message(code, units, distance=trip.distance, limit=vehicle.max_distance or 0)
        return Obstacle(rule, reason, Message("remedy:distance"))
    if rule == "break":
        return _no_time_to_rest(problem, vehicle, units)
    if rule == "depot hours":
        return Obstacle(rule, Message("reason:depot_hours"), Message("remedy:depot_hours"))
    if rule == "stops":
        return Obstacle(rule, Message("reason:stops", van=trip.label), Message("remedy:stops"))
    # What is left can only stand in the way of a van that is under way.
    code = {"delivery": "reason:delivery_left_behind", "trips": "reason:no_trip_left"}.get(
        rule, "reason:last_trip_full"
    )
    return Obstacle(rule, Message(code, van=trip.label), Message("remedy:another_trip"))


def _after_stop(trip: RouteSchedule) -> tuple[Activity, ...]:
    last = max(index for index, one in enumerate(trip.activities) if one.kind == "stop")
    return trip.activities[last + 1 :]


def _stand_in(problem: Problem, trip: RouteSchedule) -> Obstacle | None:
    if not problem.real_units or not problem.roads.table:
        return None
    distance, time = (max(getattr(one, name) for one in trip.activities) for name in ("distance", "driving"))
    if max(distance, time) < _STAND_IN:
        return None
    code = "reason:unreal_distance" if distance >= _STAND_IN else "reason:unreal_time"
    return Obstacle("no road", Message(code, km=distance, minutes=time), Message("remedy:unreal_leg"))


def _too_late(problem: Problem, supplier: Supplier, trip: RouteSchedule, units: Units) -> Obstacle:
    opens, closes = problem.opening_hours(supplier)[-1]
    if problem.finish_by_closing and closes + supplier.grace - opens < supplier.service:
        reason = Message("reason:open_too_briefly", units, hours=closes - opens, loading=supplier.service)
        return Obstacle("late", reason, Message("remedy:open_too_briefly"))
    reason = Message(
        "reason:late" if problem.traffic.is_free_flow else "reason:late_in_traffic",
        units,
        closes=closes,
        arrive=trip.stops[-1].arrive,
        grace=Message("reason:with_grace", units, length=supplier.grace) if supplier.grace else "",
        setup=Message("reason:and_setup", units, length=supplier.setup) if supplier.setup else "",
        loading=Message("reason:and_loading", units, length=supplier.service) if problem.finish_by_closing else "",
    )
    return Obstacle("late", reason, Message("remedy:late_under_way" if problem.under_way else "remedy:late"))


def _no_time_to_rest(problem: Problem, vehicle: VehicleType, units: Units) -> Obstacle:
    rest = problem.break_of(vehicle)
    assert rest
    code = "reason:break_within_hours" if rest.after is None else "reason:break_after_work"
    reason = Message(code, units, length=rest.length, hours=rest.window, work=rest.after)
    return Obstacle("break", reason, Message("remedy:break"))
