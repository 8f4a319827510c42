"""A plan, and a day as it was read, in JSON for other programs. Keys are public: add to them, never rename."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from tdvrp.display.region import WEEKDAYS
from tdvrp.exports.credit import map_credit
from tdvrp.exports.setbacks import called_off, is_out_of_service, late_back, stranded_on
from tdvrp.exports.visits import Visit, driven_routes, visits_of
from tdvrp.exports.wording import not_due
from tdvrp.model import Depot, Load, Plan, Point, Problem, Route, Supplier, VehicleType
from tdvrp.model.fields import fields_of
from tdvrp.model.loads import MEASURED_UNITS
from tdvrp.schedule import RouteSchedule, Schedule
from tdvrp.schedule.results import Activity, Violation
from tdvrp.storage.json_text import json_bytes

Json = dict[str, Any]
_UNITS_WITH_COLUMNS = ("pallets", "parcels")

_TRAVELLING = [
    field for field in fields_of(Supplier).values() if field.travels and field.header and field.kind == "text"
]


def plan_json_bytes(problem: Problem, schedule: Schedule) -> bytes:
    return json_bytes(plan_json(problem, schedule))


def plan_json(problem: Problem, schedule: Schedule) -> Json:
    return {
        "name": problem.name,
        "units": _units(problem),
        "objective": problem.objective,
        "value": schedule.value,
        "vehicles": schedule.vehicles,
        "distance": schedule.distance,
        "duration": schedule.duration,
        "cost": schedule.cost,
        "routes": [_route(problem, route) for route in driven_routes(schedule).values()],
        "unassigned": [
            {
                "id": entry.id,
                "name": entry.supplier.name,
                "reason": entry.reason,
                "remedy": entry.remedy,
                "impossible": entry.impossible,
                "kind": entry.kind,
            }
            for entry in schedule.unassigned
        ],
        "skipped": [supplier.id for supplier in problem.suppliers if supplier.skipped],
        "failed": [supplier.id for supplier in called_off(problem, "failed")],
        "cancelled": [supplier.id for supplier in called_off(problem, "cancelled")],
        "not_due": [supplier.id for supplier in not_due(problem)],
        "shortfall": schedule.shortfall,
        "attribution": map_credit(problem),
    }


def describe_day(problem: Problem, plan: Plan | None = None) -> Json:
    """The day as it was read, under the names of the sheet's columns. `plan` has the routes that came with it."""
    depot, traffic = problem.depot, problem.traffic
    return {
        "name": problem.name,
        "units": _units(problem),
        "objective": problem.objective,
        "depot": _position(problem, depot.position),
        "depot_name": depot.name,
        "depot_hours": depot.hours,
        "date": problem.date.isoformat() if problem.date else None,
        "depots": [_depot(problem, one) for one in problem.depots],
        "routes": [_given_route(problem, route) for route in (plan.routes if plan else ()) if route.stops],
        "suppliers": [_supplier(problem, supplier) for supplier in problem.suppliers],
        "fleet": [_vehicle(vehicle) for vehicle in problem.fleet],
        "traffic": {
            "name": traffic.name,
            "curves": [{"changes": curve.changes, "factors": curve.factors} for curve in traffic.curves],
            "zones": [zone.name for zone in traffic.zones],
        },
    }


def _units(problem: Problem) -> str:
    return "km, minutes, kg" if problem.real_units else "instance"


def _position(problem: Problem, position: Point | None) -> Json:
    x, y = position or (None, None)
    return {"lat": y, "lon": x} if problem.geographic else {"x": x, "y": y}


def _supplier(problem: Problem, supplier: Supplier) -> Json:
    return {
        "id": supplier.id,
        "name": supplier.name,
        **_position(problem, supplier.position),
        "load": supplier.load,
        "windows": supplier.windows,
        "service_minutes": supplier.service,
        "needs": sorted(supplier.needs),
        "priority": supplier.priority,
        "skipped": supplier.skipped,
        **{field.header: getattr(supplier, field.key) for field in _TRAVELLING},
        "counts": dict(supplier.counts),
        "deliver": supplier.deliver,
        "deliver_volume": problem.delivered(supplier)[1],
        "deliver_counts": dict(supplier.deliver_counts),
        **_count_columns(supplier.counts),
        **_count_columns(supplier.deliver_counts, "deliver_"),
        "due_at_depot": supplier.due_at_depot,
        "ready_at_depot": supplier.ready_at_depot,
        "setup_minutes": supplier.setup,
        "grace_minutes": supplier.grace,
        "only_vehicle": sorted(supplier.only_vehicles),
        "usual_vehicle": supplier.usual_vehicle,
        "days": [WEEKDAYS[day] for day in sorted(supplier.days)],
        "fault": supplier.fault,
    }


def _count_columns(counts: Mapping[str, float], prefix: str = "") -> Json:
    return {prefix + unit: counts[unit] for unit in _UNITS_WITH_COLUMNS if unit in counts}


def _depot(problem: Problem, depot: Depot) -> Json:
    return {
        "id": depot.id,
        "name": depot.name,
        "type": "home" if depot.is_home else "depot",
        **_position(problem, depot.position),
        "hours": depot.hours,
        "address": depot.address,
    }


def _given_route(problem: Problem, route: Route) -> Json:
    vehicle = problem.vehicle_type(route.vehicle_type)
    return {"vehicle": vehicle.label(route.number), "driver": route.driver or vehicle.driver, "stops": route.stops}


def _vehicle(vehicle: VehicleType) -> Json:
    rest = vehicle.driver_break
    return {
        "name": vehicle.name,
        "count": vehicle.count,
        "capacity": [None if amount == math.inf else amount for amount in vehicle.capacity],
        "shift": vehicle.shift,
        "longest_shift": vehicle.longest_shift,
        "break": {"length": rest.length, "window": rest.window} if rest else None,
        "fixed_cost": vehicle.fixed_cost,
        "distance_cost": vehicle.distance_cost,
        "hourly_cost": vehicle.hourly_cost,
        "speed_factor": vehicle.speed_factor,
        "features": sorted(vehicle.features),
        "counts": dict(vehicle.max_counts),
        **_count_columns(vehicle.max_counts),
        "driver": vehicle.driver,
        "available": vehicle.available,
        "trips": vehicle.trips or "any",
        "unload_minutes": vehicle.unload_time,
        "start": vehicle.start,
        "end": vehicle.end,
        "unload_at": sorted(vehicle.unload_at),
        "break_after_hours": rest.after / 60 if rest and rest.after else None,
        "max_stops": vehicle.max_stops,
        "max_km": vehicle.max_distance,
    }


def _route(problem: Problem, route: RouteSchedule) -> Json:
    rest = next((activity for activity in route.activities if activity.kind == "break"), None)
    return {
        "vehicle": route.label,
        "vehicle_type": route.vehicle.name,
        "driver": route.driver,
        "depart": route.depart,
        "back": route.back,
        "distance": route.distance,
        "duration": route.duration,
        "driving": route.driving,
        "waiting": route.waiting,
        "cost": route.cost,
        "load": route.load,
        "trips": route.trips,
        "out_of_service": is_out_of_service(problem, route),
        "stranded": [supplier.id for supplier in stranded_on(problem, route)],
        "late_back": late_back(problem, route),
        "break": {"at": rest.id, "start": rest.start, "end": rest.leave - rest.held} if rest else None,
        "stops": [_stop(problem, visit) for visit in visits_of(problem, route) if visit.is_served],
        "activities": [_activity(problem, activity) for activity in route.activities],
        "violations": [_violation(broken) for broken in route.violations],
        "warnings": [_violation(warning) for warning in route.warnings],
    }


def _stop(problem: Problem, visit: Visit) -> Json:
    activity = visit.activity
    return {
        "id": activity.id,
        "name": activity.place.name,
        "number": visit.number,
        "arrive": visit.arrive,
        "start": activity.start,
        "leave": visit.leave,
        "late": activity.late,
        "distance": visit.distance,
        **_load(problem, activity.load),
        "grace": activity.grace,
        "trip": visit.trip,
    }


def _activity(problem: Problem, activity: Activity) -> Json:
    return {
        "kind": activity.kind,
        "id": activity.id,
        "arrive": activity.arrive,
        "start": activity.start,
        "leave": activity.leave,
        **_load(problem, activity.load),
        "distance": activity.distance,
        "trip": activity.trip,
        "late": activity.late,
        "grace": activity.grace,
        "past": activity.is_past,
        "failed": activity.failed,
    }


def _load(problem: Problem, load: Load) -> Json:
    named = len(MEASURED_UNITS)
    return {"load": load[:named], "counts": dict(zip(problem.units[named:], load[named:], strict=True))}


def _violation(violation: Violation) -> Json:
    return {
        "rule": violation.rule,
        "amount": violation.amount,
        "id": violation.supplier_id,
        "message": violation.message,
    }
