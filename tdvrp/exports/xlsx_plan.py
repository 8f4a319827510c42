"""The plan as an Excel workbook: a summary, all stops, and a sheet for each vehicle."""

from __future__ import annotations

from tdvrp.display.units import Units
from tdvrp.exports import wording
from tdvrp.exports.stop_list import Field, Record, distance_field, route_records, stop_fields, stop_records, with_unit
from tdvrp.exports.workbook import Workbook
from tdvrp.model import Problem
from tdvrp.roads.describe import describe_roads
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.schedule import RouteSchedule, Schedule

_NOT_FOR_DRIVERS = ("vehicle", "driver", "type", "id", "start", "distance", "x", "y")


def xlsx_bytes(problem: Problem, schedule: Schedule, scenery: MapGeometry | None = None) -> bytes:
    book = Workbook(problem)
    _add_summary(book, problem, schedule)
    records = stop_records(problem, schedule)
    fields = stop_fields(problem)
    book.add_sheet("All stops", fields).table(fields, records, main=True)
    for route in schedule.routes:
        if route.stops:
            _add_vehicle(book, problem, route)
    return book.to_bytes()


def _add_summary(book: Workbook, problem: Problem, schedule: Schedule) -> None:
    fields = [
        Field("vehicle", "Vehicle", width=20),
        Field("driver", "Driver", width=20),
        Field("stops", "Stops", "count"),
        Field("leave", "Leave", "time", 11),
        Field("back", "Back", "time", 11),
        Field("duration", "Working time", "duration", 12),
        distance_field(problem),
        Field("weight", with_unit(problem, "Weight", "kg"), "amount", 12),
        Field("volume", with_unit(problem, "Volume", "m³"), "amount", 11),
        Field("cost", "Cost", "money", 13),
    ]
    rows: list[Record] = [
        {
            "vehicle": route.route.label,
            "driver": route.route.driver,
            "stops": len(route.stops),
            "leave": route.depart,
            "back": route.back,
            "duration": route.duration,
            "distance": route.distance,
            "weight": route.load[0],
            "volume": route.load[1],
            "cost": route.cost,
        }
        for route in schedule.routes
        if route.stops
    ]
    total = {
        "vehicle": "Total",
        "stops": sum(len(route.stops) for route in schedule.routes),
        "duration": schedule.duration,
        "distance": schedule.distance,
        "weight": sum(route.load[0] for route in schedule.routes),
        "volume": sum(route.load[1] for route in schedule.routes),
        "cost": schedule.cost,
        "bold": True,
    }
    sheet = book.add_sheet("Summary", fields)
    sheet.line(wording.joined("Dispatch summary", problem.name, wording.long_date(problem)), bold=True, size=14)
    sheet.line(wording.verdict(schedule))
    sheet.skip()
    sheet.table(fields, [*rows, total], main=True)
    lists = {
        "Unassigned suppliers": [f"{one.supplier.label}: {one.reason} {one.remedy}" for one in schedule.unassigned],
        "Broken rules": [violation.message for violation in schedule.violations],
        "What the figures rest on": [describe_roads(problem), wording.meaning_of_hours(problem)],
    }
    for heading, lines in lists.items():
        if lines:
            sheet.skip()
            sheet.line(heading, bold=True)
            for line in lines:
                sheet.line(line)


def _add_vehicle(book: Workbook, problem: Problem, route: RouteSchedule) -> None:
    """Leaves out the columns that are empty for this vehicle, so that the rest print larger."""
    units, records = Units.of(problem), route_records(problem, route)
    fields = [
        field
        for field in stop_fields(problem)
        if field.key not in _NOT_FOR_DRIVERS and (field.kind == "time" or any(row.get(field.key) for row in records))
    ]
    fields.append(Field("signature", "Signature", width=16))
    sheet = book.add_sheet(route.route.label, fields)
    sheet.line(wording.joined(route.route.label, route.route.driver, wording.long_date(problem)), bold=True, size=14)
    times = f"Leave {units.time(route.depart)}", f"Back {units.time(route.back)}"
    sheet.line(wording.joined(*times, units.distance(route.distance), units.load(route.load)))
    sheet.table(fields, records, main=True)
