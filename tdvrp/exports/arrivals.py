"""When each supplier should expect the vehicle: an Excel list with a message ready to send."""

from __future__ import annotations

from tdvrp.display.units import Units
from tdvrp.exports.stop_list import Field, Record
from tdvrp.exports.wording import long_date
from tdvrp.exports.workbook import Workbook
from tdvrp.model import Problem, Supplier
from tdvrp.roads.drawing.geometry import MapGeometry
from tdvrp.schedule import Schedule, Stop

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


def arrivals_bytes(problem: Problem, schedule: Schedule, scenery: MapGeometry | None = None) -> bytes:
    """In the order of the day's own list. Unassigned suppliers are in it too, since they also need telling."""
    visits = {stop.id: (route, stop) for route in schedule.routes for stop in route.stops}
    on_day = f" on {long_date(problem)}" if problem.date else ""
    records = []
    for supplier in problem.suppliers:
        if supplier.id in visits:
            route, stop = visits[supplier.id]
            visit = {"arrive": stop.arrive, "start": stop.start, "vehicle": route.route.label}
            records.append({**_who(problem, supplier), **visit, "message": _message(problem, stop, on_day)})
        elif not supplier.skipped:
            message = f"We have no time yet for your pickup{on_day}."
            records.append({**_who(problem, supplier), "vehicle": "Unassigned", "message": message})
    book = Workbook(problem)
    book.add_sheet("Arrival times", _FIELDS).table(_FIELDS, records, main=True)
    return book.to_bytes()


def _who(problem: Problem, supplier: Supplier) -> Record:
    reach = {"contact": supplier.contact, "phone": supplier.phone}
    return {"id": supplier.id, "name": supplier.label, **reach, "date": problem.date}


def _message(problem: Problem, stop: Stop, on_day: str) -> str:
    """Gives the start of loading: a supplier has no use for when a vehicle begins to wait outside."""
    units = Units.of(problem)
    goods = units.load(stop.supplier.load) if any(stop.supplier.load) else "your goods"
    time = units.time(stop.start).replace(" +1", " the next day")
    return f"For your pickup{on_day}, we expect to collect {goods} at about {time}."
