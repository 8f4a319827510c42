"""When each supplier should expect the vehicle: an Excel list with a message ready to send."""

from __future__ import annotations

from tdvrp.display.units import Units
from tdvrp.exports.messages import arrival_message, no_time_message
from tdvrp.exports.setbacks import called_off
from tdvrp.exports.stop_list import Field, Record
from tdvrp.exports.visits import visits_of
from tdvrp.exports.wording import joined, remarks_at, status_of
from tdvrp.exports.workbook import Workbook
from tdvrp.model import Problem, Supplier
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.schedule import Schedule

_FIELDS = (
    Field("id", "ID"),
    Field("name", "Supplier", width=32),
    Field("contact", "Contact", width=17),
    Field("phone", "Phone", width=17),
    Field("date", "Date", "date", 13),
    Field("arrive", "Arrive", "time"),
    Field("start", "Start loading", "time"),
    Field("vehicle", "Vehicle", width=12),
    Field("message", "Message", width=64),
)
_OPTIONAL_FIELDS = (Field("driver", "Driver", width=14), Field("remark", "For the dispatcher", width=40))


def arrivals_bytes(problem: Problem, schedule: Schedule, map_geometry: MapGeometry | None = None) -> bytes:
    """The list, in the day's own order. Suppliers who get no van are in it too, since they also need telling."""
    units = Units.of(problem)
    visits = {
        visit.place.id: (route, visit)
        for route in schedule.routes
        for visit in visits_of(problem, route)
        if visit.is_served
    }
    left_out = {entry.id: entry for entry in schedule.unassigned}
    setbacks = {one.id: kind.capitalize() for kind in ("failed", "cancelled") for one in called_off(problem, kind)}
    records = []
    for supplier in problem.suppliers:
        if supplier.id in visits:
            route, visit = visits[supplier.id]
            times = {"arrive": visit.arrive, "start": visit.activity.start}
            remark = joined(status_of(visit), *remarks_at(route, visit, units))
            about = {"vehicle": route.label, "driver": route.driver, "remark": remark}
            records.append({**_who(problem, supplier), **times, **about, "message": arrival_message(problem, visit)})
        elif entry := left_out.get(supplier.id):
            about = {"vehicle": "Unassigned", "message": no_time_message(problem, supplier), "remark": entry.reason}
            records.append({**_who(problem, supplier), **about})
        elif setback := setbacks.get(supplier.id):
            records.append(
                {**_who(problem, supplier), "message": no_time_message(problem, supplier), "remark": setback}
            )
    fields = [*_FIELDS, *(field for field in _OPTIONAL_FIELDS if any(record.get(field.key) for record in records))]
    book = Workbook(problem)
    book.add_sheet("Arrival times", fields).table(fields, records, main=True)
    return book.to_bytes()


def _who(problem: Problem, supplier: Supplier) -> Record:
    reach = {"contact": supplier.contact, "phone": supplier.phone}
    return {"id": supplier.id, "name": supplier.label, **reach, "date": problem.date}
