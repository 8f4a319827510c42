"""Between the model and the file's records. Fields of one name and plain type are copied; the rest are spelt out."""

from __future__ import annotations

import math
from typing import Any, TypeVar

from msgspec.structs import asdict

from tdvrp import model
from tdvrp.formats.project import records
from tdvrp.formats.project.table import pack_table, unpack_table

_Record = TypeVar("_Record", bound=records.Record)
_Value = TypeVar("_Value")


def project_record(project: model.Project) -> records.ProjectRecord:
    problem, plan, table = project.problem, project.plan, project.problem.roads.table
    return _record(
        records.ProjectRecord,
        project,
        format=records.FORMAT,
        version=records.VERSION,
        search=_record(records.SearchRecord, project.search, paper=_record(records.PaperRecord, project.search.paper)),
        uncertainty=_record(records.UncertaintyRecord, project.uncertainty),
        plan=plan and records.PlanRecord(routes=[_route_record(route) for route in plan.routes]),
        problem=_record(
            records.ProblemRecord,
            problem,
            depot=_record(records.DepotRecord, problem.depot),
            fleet=[_vehicle_record(vehicle) for vehicle in problem.fleet],
            traffic=traffic_record(problem.traffic),
            suppliers=[
                _record(records.SupplierRecord, one, needs=tuple(sorted(one.needs))) for one in problem.suppliers
            ],
            roads=_record(records.RoadsRecord, problem.roads, table=table and pack_table(table)),
        ),
    )


def project_from(record: records.ProjectRecord) -> model.Project:
    problem, plan, table = record.problem, record.plan, record.problem.roads.table
    return model.Project(
        search=_value(model.SearchSettings, record.search, paper=_value(model.PaperSettings, record.search.paper)),
        uncertainty=_value(model.Uncertainty, record.uncertainty),
        plan=model.Plan(routes=tuple(_value(model.Route, route) for route in plan.routes)) if plan else None,
        plan_is_stale=record.plan_is_stale,
        problem=_value(
            model.Problem,
            problem,
            depot=_value(model.Depot, problem.depot),
            fleet=[_vehicle_from(vehicle) for vehicle in problem.fleet],
            traffic=traffic_from(problem.traffic),
            suppliers=[_value(model.Supplier, supplier) for supplier in problem.suppliers],
            roads=_value(model.Roads, problem.roads, table=table and unpack_table(table)),
        ),
    )


def traffic_record(traffic: model.Traffic) -> records.TrafficRecord:
    return records.TrafficRecord(
        name=traffic.name,
        curves=[_record(records.CurveRecord, curve) for curve in traffic.curves],
        zones=[
            _record(records.ZoneRecord, one, curve=_record(records.CurveRecord, one.curve)) for one in traffic.zones
        ],
    )


def traffic_from(record: records.TrafficRecord) -> model.Traffic:
    return model.Traffic(
        name=record.name,
        curves=tuple(_value(model.SpeedCurve, curve) for curve in record.curves),
        zones=tuple(_value(model.Zone, zone, curve=_value(model.SpeedCurve, zone.curve)) for zone in record.zones),
    )


def _route_record(route: model.Route) -> records.RouteRecord:
    return _record(records.RouteRecord, route, pinned=tuple(sorted(route.pinned)))


def _vehicle_record(vehicle: model.VehicleType) -> records.VehicleRecord:
    return _record(
        records.VehicleRecord,
        vehicle,
        capacity=tuple(None if amount == math.inf else amount for amount in vehicle.capacity),
        driver_break=vehicle.driver_break and _record(records.BreakRecord, vehicle.driver_break),
        features=tuple(sorted(vehicle.features)),
    )


def _vehicle_from(record: records.VehicleRecord) -> model.VehicleType:
    return _value(
        model.VehicleType,
        record,
        capacity=tuple(math.inf if amount is None else amount for amount in record.capacity),
        driver_break=record.driver_break and _value(model.Break, record.driver_break),
    )


def _record(kind: type[_Record], value: object, **converted: Any) -> _Record:
    return kind(**{name: getattr(value, name) for name in kind.__struct_fields__ if name not in converted}, **converted)


def _value(kind: type[_Value], record: records.Record, **converted: Any) -> _Value:
    return kind(**(asdict(record) | converted))
