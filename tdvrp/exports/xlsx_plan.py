"""The plan as an Excel workbook: a summary, all stops, arrivals at the dock, and a sheet for each vehicle."""

from __future__ import annotations

from collections.abc import Sequence

from tdvrp.analysis.saving import Saving, describe_saving
from tdvrp.display.units import Units
from tdvrp.exports import wording
from tdvrp.exports.credit import map_credit
from tdvrp.exports.remarks import HEADING, NO_REMARKS, Remarks
from tdvrp.exports.setbacks import is_cut_short
from tdvrp.exports.stop_list import (
    Field,
    Record,
    distance_field,
    load_cells,
    load_fields,
    route_records,
    stop_fields,
    stop_records,
)
from tdvrp.exports.visits import collected_on, delivered_on, dock_arrivals, driven_routes, has_dock_work
from tdvrp.exports.workbook import Workbook
from tdvrp.model import Problem
from tdvrp.roads.describe import describe_roads
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.schedule import RouteSchedule, Schedule

_NOT_FOR_DRIVERS = ("vehicle", "driver", "id", "start", "distance", "x", "y", "call")
_FIRST_FOR_DRIVERS, _LAST_FOR_DRIVERS = ("trip", "status"), ("break", "notes", "warnings")


def xlsx_bytes(
    problem: Problem,
    schedule: Schedule,
    map_geometry: MapGeometry | None = None,
    *,
    saving: Saving | None = None,
    remarks: Remarks = NO_REMARKS,
) -> bytes:
    book = Workbook(problem)
    _add_summary(book, problem, schedule, saving, remarks)
    records = stop_records(problem, schedule)
    fields = stop_fields(problem, records)
    book.add_sheet("All stops", fields).table(fields, records, main=True)
    if has_dock_work(problem, schedule):
        _add_dock(book, problem, schedule)
    for route in driven_routes(schedule).values():
        _add_vehicle(book, problem, route, remarks)
    return book.to_bytes()


def _add_summary(book: Workbook, problem: Problem, schedule: Schedule, saving: Saving | None, remarks: Remarks) -> None:
    routes = list(driven_routes(schedule).values())
    rows = [
        {"vehicle": route.label, "driver": route.driver, "status": wording.vehicle_status(problem, route)}
        | {"leave": route.depart, "back": None if is_cut_short(problem, route) else route.back}
        | _totals(problem, [route])
        for route in routes
    ]
    weight, volume, *counts = load_fields(problem, "")
    fields = [
        Field("vehicle", "Vehicle", width=20),
        Field("driver", "Driver", width=20),
        Field("stops", "Stops", "count"),
        Field("leave", "Leave", "time", 11),
        Field("back", "Back", "time", 11),
        Field("duration", "Working time", "duration", 12),
        distance_field(problem),
        weight,
        volume,
        Field("cost", "Cost", "money", 13),
        *[Field("trips", "Trips", "count")] * any(route.trips > 1 for route in routes),
        *counts,
        *_filled(load_fields(problem, "delivered", "delivered"), rows),
        *_filled([Field("status", "Status", width=22)], rows),
    ]
    sheet = book.add_sheet("Summary", fields)
    sheet.line(wording.joined("Dispatch summary", problem.name, *_dates(problem)), bold=True, size=14)
    sheet.line(f"{wording.verdict(problem, schedule)} {schedule.shortfall}".strip())
    sheet.skip()
    sheet.table(fields, [*rows, {"vehicle": "Total", "bold": True} | _totals(problem, routes)], main=True)
    lists = {
        "Unassigned suppliers": [f"{one.supplier.label}: {one.reason} {one.remedy}" for one in schedule.unassigned],
        "Broken rules": [violation.message for violation in schedule.violations],
        "Warnings": [warning for route in routes for warning in wording.warnings_of(problem, route)],
        HEADING: [f"{subject}: {remark}" for subject, remark in remarks.listed(problem)],
        "Not in the plan": wording.left_aside(problem),
        "Saving": [describe_saving(saving, Units.of(problem))] if saving else [],
        "What the figures rest on": [describe_roads(problem), map_credit(problem), wording.meaning_of_hours(problem)],
    }
    for heading, lines in lists.items():
        if lines:
            sheet.skip()
            sheet.line(heading, bold=True)
            for line in lines:
                sheet.line(line)


def _dates(problem: Problem) -> tuple[str, str]:
    return wording.long_date(problem), wording.revision(problem)


def _totals(problem: Problem, routes: Sequence[RouteSchedule]) -> Record:
    figures = ("duration", "distance", "cost", "trips")
    return {
        "stops": sum(len(route.stops) for route in routes),
        **{figure: sum(getattr(route, figure) for route in routes) for figure in figures},
        **load_cells(problem, "", collected_on(problem, routes)),
        **load_cells(problem, "delivered", delivered_on(problem, routes)),
    }


def _filled(fields: Sequence[Field], records: Sequence[Record]) -> list[Field]:
    return [field for field in fields if any(record.get(field.key) for record in records)]


def _add_dock(book: Workbook, problem: Problem, schedule: Schedule) -> None:
    records: list[Record] = [
        {
            "arrive": visit.arrive,
            "leave": visit.leave if visit.activity.kind == "unload" else None,
            "depot": visit.place.label,
            "vehicle": route.label,
            "driver": route.driver,
            "trip": visit.trip,
            "status": wording.status_of(visit),
            **load_cells(problem, "unloaded", visit.activity.put_down),
            **load_cells(problem, "loaded", visit.activity.taken_on),
        }
        for route, visit in dock_arrivals(problem, schedule)
    ]
    optional = [
        Field("driver", "Driver", width=20),
        Field("trip", "Trip", "count", 7),
        *load_fields(problem, "unloaded", "unloaded"),
        *load_fields(problem, "loaded", "loaded"),
        Field("leave", "Leave", "time"),
        Field("status", "Status"),
    ]
    fields = [
        Field("arrive", "Arrive", "time"),
        Field("depot", "Depot", width=24),
        Field("vehicle", "Vehicle", width=20),
    ]
    fields += _filled(optional, records)
    book.add_sheet("Dock", fields).table(fields, records, main=True)


def _add_vehicle(book: Workbook, problem: Problem, route: RouteSchedule, remarks: Remarks) -> None:
    """Adds a driver's sheet, without the columns that are empty on it, so that the rest print larger."""
    units, records = Units.of(problem), route_records(problem, route)
    # Numbered as on the printed sheet.
    records = [{**record, "stop": record.get("call")} for record in records]
    hidden = (*_NOT_FOR_DRIVERS, *["type"] * all(one.kind != "unload" for one in route.activities))
    fields = _filled([field for field in stop_fields(problem, records) if field.key not in hidden], records)
    fields.sort(key=lambda field: (field.key in _LAST_FOR_DRIVERS) - (field.key in _FIRST_FOR_DRIVERS))
    fields.append(Field("signature", "Signature", width=16))
    sheet = book.add_sheet(route.label, fields)
    sheet.line(wording.joined(wording.vehicle_and_driver(route), *_dates(problem)), bold=True, size=14)
    back = "" if is_cut_short(problem, route) else f"Back {units.time(route.back)}"
    figures = f"Leave {units.time(route.depart)}", back, units.distance(route.distance)
    sheet.line(wording.joined(*figures, *wording.goods_of(problem, [route]), wording.vehicle_status(problem, route)))
    sheet.line(remarks.vans.get(route.vehicle.name, ""), bold=True)
    sheet.table(fields, records, main=True)
