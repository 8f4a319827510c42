"""A plan as rows of typed cells, for spreadsheets."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from tdvrp.display.region import region
from tdvrp.display.units import Units
from tdvrp.exports import wording
from tdvrp.exports.visits import Visit, driven_routes, has_goods, visits_of
from tdvrp.model import Load, Place, Problem, Supplier
from tdvrp.model.loads import MEASURED_UNITS
from tdvrp.schedule import RouteSchedule, Schedule

Kind = Literal["text", "count", "time", "duration", "distance", "amount", "money", "coordinate", "date"]
Record = dict[str, object]
_TYPES = {"start": "Departure", "unload": "Unloading", "end": "Return"}
ROUTE_ENDS = _TYPES["start"], _TYPES["end"]


class Field(NamedTuple):
    """A column. `key` finds the value in a record, where it may be missing. `width` is in characters."""

    key: str
    title: str
    kind: Kind = "text"
    width: int = 10


def with_unit(problem: Problem, title: str, unit: str) -> str:
    return f"{title} ({unit})" if problem.real_units else title


def distance_field(problem: Problem) -> Field:
    """The column of distances. Records hold km, and whoever writes them converts to the unit in its title."""
    return Field("distance", with_unit(problem, "Distance", region().distance_unit), "distance", 12)


def load_fields(problem: Problem, key: str, title: str = "") -> list[Field]:
    """A field for each part of a load, as `load_cells` fills them. `title` follows the unit's name."""
    units = Units.of(problem)
    titles = [units.title(part).partition(" (") for part in range(len(problem.units))]
    return [
        Field(name, f"{unit} {title}".strip() + bracket + symbol, "amount", 12)
        for name, (unit, bracket, symbol) in zip(_load_keys(problem, key), titles, strict=True)
    ]


def load_cells(problem: Problem, key: str, load: Load) -> Record:
    return dict(zip(_load_keys(problem, key), load, strict=True))


def _load_keys(problem: Problem, key: str) -> list[str]:
    # The prefix keeps a unit's own name apart from every other key.
    names = (unit if unit in MEASURED_UNITS else f"count_{unit}" for unit in problem.units)
    return [f"{name}_{key}" if key else name for name in names]


def stop_fields(problem: Problem, records: Sequence[Record]) -> list[Field]:
    """The columns that every day has, in their fixed order, then those of the rules that these records use."""
    named = len(MEASURED_UNITS)
    pairs = zip(load_fields(problem, "")[named:], load_fields(problem, "on_board", "on board")[named:], strict=True)
    optional = [
        *load_fields(problem, "delivered", "delivered"),
        Field("due_at_depot", "Due at depot", "time"),
        Field("grace", with_unit(problem, "Grace used", "min"), "amount"),
        Field("status", "Status"),
    ]
    return [
        *_fixed_fields(problem),
        *[Field("trip", "Trip", "count", 7)] * any(record.get("trip", 1) != 1 for record in records),
        *[Field("call", "Call", "count", 7)] * any(record.get("call") != record.get("stop") for record in records),
        *(field for pair in pairs for field in pair),
        *(field for field in optional if any(record.get(field.key) for record in records)),
    ]


def _fixed_fields(problem: Problem) -> list[Field]:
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
    """Every route from start to end, then the unassigned suppliers, so that no one goes missing."""
    records = [record for route in driven_routes(schedule).values() for record in route_records(problem, route)]
    return records + unassigned_records(problem, schedule)


def route_records(problem: Problem, route: RouteSchedule) -> list[Record]:
    """A record for each visit, with the distance from the place before.

    The first has the route's own warnings, and the last says if the van is back late.
    """
    records = [_visit(problem, route, visit) for visit in visits_of(problem, route)]
    own = [*wording.broken_by_vehicle(route), wording.breakdown(problem, route), *wording.cautions(route)]
    records[0]["warnings"] = " ".join(filter(None, own))
    if late := wording.late_return(problem, route):
        records[-1]["warnings"] = f"{records[-1].get('warnings', '')} {late}".strip()
    return records


def unassigned_records(problem: Problem, schedule: Schedule) -> list[Record]:
    """A record for each supplier left out. The first also says why the day as a whole falls short, if it does."""
    records: list[Record] = []
    for entry in schedule.unassigned:
        supplier = entry.supplier
        goods = _goods(problem, problem.collected(supplier), problem.delivered(supplier))
        why = " ".join(filter(None, ["" if records else schedule.shortfall, entry.reason, entry.remedy]))
        records.append({**_supplier(problem, supplier), **goods, "type": "Unassigned", "warnings": why})
    return records


def _visit(problem: Problem, route: RouteSchedule, visit: Visit) -> Record:
    units, activity = Units.of(problem), visit.activity
    record: Record = {"vehicle": route.label, "driver": route.driver, "trip": visit.trip}
    if supplier := visit.supplier:
        warnings = " ".join(wording.remarks_at(route, visit, units))
        record |= _supplier(problem, supplier) | _goods(problem, activity.taken_on, activity.put_down)
        record |= {"stop": visit.sequence, "call": visit.number, "warnings": warnings}
        record["type"] = wording.status_of(visit) if activity.failed else wording.job_of(supplier).capitalize()
    else:
        # Amounts at a depot are words, so that a column's sum stays what the suppliers hand over.
        record |= _place(visit.place) | {"notes": ". ".join(wording.handling(visit, units))}
        record["type"] = "Loading" if visit.only_loads else _TYPES[activity.kind]
    if activity.kind != "start":
        record |= {"arrive": visit.arrive, "distance": visit.distance}
    if activity.kind != "end":
        record["leave"] = visit.leave
    if activity.kind in ("stop", "unload"):
        record["start"] = activity.start
    if activity.kind in ("stop", "unload") or has_goods(activity.load):
        record |= load_cells(problem, "on_board", activity.load)
    used = {"grace": activity.grace, "status": wording.status_of(visit)}
    return {**record, "break": wording.break_at(visit, units), **{key: value for key, value in used.items() if value}}


def _goods(problem: Problem, collected: Load, delivered: Load) -> Record:
    return load_cells(problem, "", collected) | (
        load_cells(problem, "delivered", delivered) if has_goods(delivered) else {}
    )


def _place(place: Place) -> Record:
    position = place.position._asdict() if place.position else {}
    return {"id": place.id, "name": place.label, "address": place.address, **position}


def _supplier(problem: Problem, supplier: Supplier) -> Record:
    return {
        **_place(supplier),
        "contact": supplier.contact,
        "phone": supplier.phone,
        "hours": Units.of(problem).windows(supplier.windows),
        "notes": supplier.notes,
        **({} if supplier.due_at_depot is None else {"due_at_depot": problem.trip_hours(supplier).closes}),
    }
