"""A plan as rows of typed cells, for spreadsheets."""

from __future__ import annotations

from typing import Literal, NamedTuple

from tdvrp.display.region import region
from tdvrp.display.units import Units
from tdvrp.exports import wording
from tdvrp.model import Depot, Problem, Supplier
from tdvrp.schedule import RouteSchedule, Schedule

Kind = Literal["text", "count", "time", "duration", "distance", "amount", "money", "coordinate", "date"]
Record = dict[str, object]


class Field(NamedTuple):
    """`key` finds the value in a record, where it may be missing. `width` is in characters."""

    key: str
    title: str
    kind: Kind = "text"
    width: int = 10


def with_unit(problem: Problem, title: str, unit: str) -> str:
    return f"{title} ({unit})" if problem.real_units else title


def distance_field(problem: Problem) -> Field:
    """Records hold km; whoever writes a "distance" converts it to the unit in this title."""
    return Field("distance", with_unit(problem, "Distance", region().distance_unit), "distance", 12)


def stop_fields(problem: Problem) -> list[Field]:
    north, east = ("Latitude", "Longitude") if problem.geographic else ("Y", "X")
    position = [Field("y", north, "coordinate", 12), Field("x", east, "coordinate", 12)]
    return [
        Field("vehicle", "Vehicle", width=12),
        Field("driver", "Driver", width=14),
        Field("stop", "Stop", "count", 7),
        Field("type", "Type", width=12),
        Field("id", "ID"),
        Field("name", "Name", width=32),
        Field("address", "Address", width=28),
        Field("contact", "Contact", width=17),
        Field("phone", "Phone", width=17),
        Field("hours", "Opening hours", width=13),
        Field("arrive", "Arrive", "time"),
        Field("start", "Start loading", "time"),
        Field("leave", "Leave", "time"),
        distance_field(problem),
        Field("weight", with_unit(problem, "Weight", "kg"), "amount"),
        Field("weight_on_board", with_unit(problem, "Weight on board", "kg"), "amount", 12),
        Field("volume", with_unit(problem, "Volume", "m³"), "amount"),
        Field("volume_on_board", with_unit(problem, "Volume on board", "m³"), "amount", 12),
        Field("break", "Break", width=14),
        Field("notes", "Notes", width=28),
        Field("warnings", "Warnings", width=34),
        *(position if problem.geographic else position[::-1]),
    ]


def stop_records(problem: Problem, schedule: Schedule) -> list[Record]:
    """Every route from depot to depot, then the unassigned suppliers, so that no one goes missing."""
    records = [record for route in schedule.routes for record in route_records(problem, route)]
    return records + unassigned_records(problem, schedule)


def route_records(problem: Problem, route: RouteSchedule) -> list[Record]:
    """A record's distance is from the place before."""
    if not route.stops:
        return []
    units, vehicle = Units.of(problem), {"vehicle": route.route.label, "driver": route.route.driver}
    depot = {**vehicle, **_place(problem.depot)}
    records = [{**depot, "type": "Departure", "leave": route.depart}]
    records[0]["warnings"] = " ".join(wording.broken_by_vehicle(route))
    for index, stop in enumerate(route.stops):
        visit = {
            "type": "Pickup",
            "stop": index + 1,
            "arrive": stop.arrive,
            "start": stop.start,
            "leave": stop.leave,
            "distance": stop.distance,
            "weight_on_board": stop.load[0],
            "volume_on_board": stop.load[1],
            "break": wording.break_at(route, index, units),
            "warnings": " ".join(wording.broken_at(route, stop)),
        }
        records.append({**vehicle, **_supplier(stop.supplier, units), **visit})
    way_back = max(route.distance - sum(stop.distance for stop in route.stops), 0.0)
    return [*records, {**depot, "type": "Return", "arrive": route.back, "distance": way_back}]


def unassigned_records(problem: Problem, schedule: Schedule) -> list[Record]:
    units = Units.of(problem)
    return [
        {**_supplier(entry.supplier, units), "type": "Unassigned", "warnings": f"{entry.reason} {entry.remedy}"}
        for entry in schedule.unassigned
    ]


def _place(place: Depot | Supplier) -> Record:
    position = place.position._asdict() if place.position else {}
    return {"id": place.id, "name": place.name or place.id, "address": place.address, **position}


def _supplier(supplier: Supplier, units: Units) -> Record:
    return {
        **_place(supplier),
        "contact": supplier.contact,
        "phone": supplier.phone,
        "hours": units.windows(supplier.windows),
        "weight": supplier.weight,
        "volume": supplier.volume,
        "notes": supplier.notes,
    }
