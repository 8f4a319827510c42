"""A plan, and a day as it was read, in JSON for other programs. Keys are public: add to them, never rename."""

from __future__ import annotations

import math
from typing import Any

from tdvrp.formats.json_text import json_bytes
from tdvrp.model import Point, Problem, Supplier, VehicleType
from tdvrp.schedule import RouteSchedule, Schedule

Json = dict[str, Any]


def plan_json_bytes(problem: Problem, schedule: Schedule) -> bytes:
    return json_bytes(
        {
            "name": problem.name,
            "units": _units(problem),
            "objective": problem.objective,
            "value": schedule.value,
            "vehicles": schedule.vehicles,
            "distance": schedule.distance,
            "duration": schedule.duration,
            "cost": schedule.cost,
            "routes": [_route(route) for route in schedule.routes if route.stops],
            "unassigned": [
                {
                    "id": entry.id,
                    "name": entry.supplier.name,
                    "reason": entry.reason,
                    "remedy": entry.remedy,
                    "impossible": entry.impossible,
                }
                for entry in schedule.unassigned
            ],
            "skipped": [supplier.id for supplier in problem.suppliers if supplier.skipped],
        }
    )


def describe_day(problem: Problem) -> Json:
    depot, traffic = problem.depot, problem.traffic
    return {
        "name": problem.name,
        "units": _units(problem),
        "objective": problem.objective,
        "depot": _position(problem, depot.position),
        "depot_name": depot.name,
        "depot_hours": depot.hours,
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
        "address": supplier.address,
        "contact": supplier.contact,
        "phone": supplier.phone,
        "notes": supplier.notes,
    }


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
    }


def _route(route: RouteSchedule) -> Json:
    rest = route.rest
    return {
        "vehicle": route.route.label,
        "vehicle_type": route.vehicle.name,
        "driver": route.route.driver,
        "depart": route.depart,
        "back": route.back,
        "distance": route.distance,
        "duration": route.duration,
        "driving": route.driving,
        "waiting": route.waiting,
        "cost": route.cost,
        "load": route.load,
        "break": {"at": route.stops[rest.stop_index].id, "start": rest.start, "end": rest.end} if rest else None,
        "stops": [
            {
                "id": stop.id,
                "name": stop.supplier.name,
                "arrive": stop.arrive,
                "start": stop.start,
                "leave": stop.leave,
                "late": stop.late,
                "distance": stop.distance,
                "load": stop.load,
            }
            for stop in route.stops
        ],
        "violations": [
            {"rule": broken.rule, "amount": broken.amount, "id": broken.supplier_id, "message": broken.message}
            for broken in route.violations
        ],
    }
