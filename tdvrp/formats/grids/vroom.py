"""A problem in VROOM's JSON, as the sheets Suppliers and Fleet."""

from __future__ import annotations

import datetime
from typing import Any

from tdvrp.errors import InputError, bad_input
from tdvrp.formats.grids.grid import Cell, Grid
from tdvrp.formats.grids.places import Record, as_cell, grid_of

_DAY = 86_400
# Later times than this count from 1970.
_LATEST_OFFSET = 4 * _DAY
_JOB_KEYS = "id description location setup service delivery pickup amount skills priority time_windows"
_VEHICLE_KEYS = "id description start end capacity skills time_window breaks speed_factor max_tasks max_distance costs"


def is_vroom(document: object) -> bool:
    return isinstance(document, dict) and "vehicles" in document and not {"jobs", "shipments"}.isdisjoint(document)


def read_vroom(document: dict[str, Any]) -> list[Grid]:
    if document.get("shipments"):
        cause = "The file has shipments, which go from one stop straight to another."
        raise bad_input(cause, "Write them as jobs, whose goods go to or from a depot.")
    try:
        return _grids(document["jobs"], document["vehicles"], document.keys() - {"jobs", "vehicles", "shipments"})
    except InputError:
        raise
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        cause = "A job or vehicle is not laid out as VROOM has it."
        raise bad_input(cause, 'Give each an "id", and each job a "location" as [longitude, latitude].') from None


def _grids(jobs: list[dict[str, Any]], vehicles: list[dict[str, Any]], unread: set[str]) -> list[Grid]:
    windows = [window for job in jobs for window in job.get("time_windows", ())]
    windows += [vehicle["time_window"] for vehicle in vehicles if "time_window" in vehicle]
    earliest = min((window[0] for window in windows), default=0)
    midnight = earliest // _DAY * _DAY if earliest > _LATEST_OFFSET else 0
    notes = ["The times count from 1970, and are shown as in UTC."] * bool(midnight)
    depots: dict[tuple[float, ...], str] = {}
    fleet = [_vehicle(vehicle, depots, midnight) for vehicle in vehicles]
    if not depots:
        raise bad_input(
            "No vehicle has a position to start or end at.", 'Give each a "start" as [longitude, latitude].'
        )
    date = (datetime.date(1970, 1, 1) + datetime.timedelta(seconds=midnight)).isoformat() if midnight else ""
    rows: list[Record] = [
        {"id": name, "type": "depot", "lon": as_cell(place[0]), "lat": as_cell(place[1])}
        for place, name in depots.items()
    ]
    rows += [_job(job, midnight) | ({"date": date} if date else {}) for job in jobs]
    unread |= {key for job in jobs for key in job.keys() - _JOB_KEYS.split()}
    unread |= {key for vehicle in vehicles for key in vehicle.keys() - _VEHICLE_KEYS.split()}
    unread |= {"further breaks" for vehicle in vehicles if len(vehicle.get("breaks", ())) > 1}
    notes += [f"Not read from the file: {', '.join(sorted(unread))}."] * bool(unread)
    notes += ["A vehicle with no start leaves from the first depot."] * any("start" not in one for one in vehicles)
    return [grid_of("Suppliers", rows, notes), grid_of("Fleet", fleet)]


def _job(job: dict[str, Any], midnight: float) -> Record:
    east, north = job["location"]
    hours = ", ".join(
        f"{_clock(opens - midnight)}-{_clock(closes - midnight)}" for opens, closes in job.get("time_windows", ())
    )
    record = {"id": job["id"], "name": job.get("description"), "lat": north, "lon": east, "hours": hours}
    record |= _amounts(job.get("pickup", ()), "load", "")
    record |= _amounts(job.get("delivery", job.get("amount", ())), "deliver", "deliver ")
    record |= {
        "service_minutes": job.get("service", 0) / 60,
        "needs": job.get("skills"),
        "priority": job.get("priority"),
    }
    record |= {"setup_minutes": job["setup"] / 60} if "setup" in job else {}
    return {header: as_cell(value) for header, value in record.items()}


def _vehicle(vehicle: dict[str, Any], depots: dict[tuple[float, ...], str], midnight: float) -> Record:
    def depot(place: list[float]) -> str:
        return depots.setdefault(tuple(place), f"depot {len(depots) + 1}" if depots else "depot")

    record = {"name": vehicle.get("description") or f"Vehicle {vehicle['id']}", "count": 1}
    record |= _amounts(vehicle.get("capacity", ()), "capacity", "max ")
    record["start"] = depot(vehicle["start"]) if "start" in vehicle else ""
    record["end"] = depot(vehicle["end"]) if "end" in vehicle else "last stop"
    if "time_window" in vehicle:
        record["shift_start"], record["shift_end"] = (_clock(time - midnight) for time in vehicle["time_window"])
    for rest in vehicle.get("breaks", ())[:1]:
        (first, last), *_ = rest.get("time_windows") or [vehicle.get("time_window", (midnight, midnight + _DAY))]
        # VROOM bounds the start of a break, and we bound all of it.
        record |= {
            "break_from": _clock(first - midnight),
            "break_until": _clock(last + rest.get("service", 0) - midnight),
        }
        record["break_minutes"] = rest.get("service", 0) / 60
    if costs := vehicle.get("costs"):
        record |= {"fixed_cost": costs.get("fixed", 0), "cost_per_km": costs.get("per_km", 0)}
        record["cost_per_hour"] = costs.get("per_hour", 3600)
    record |= {"max_km": vehicle["max_distance"] / 1000} if "max_distance" in vehicle else {}
    others = {"features": "skills", "speed_factor": "speed_factor", "max_stops": "max_tasks"}
    record |= {header: vehicle[key] for header, key in others.items() if key in vehicle}
    return {header: as_cell(value) for header, value in record.items()}


def _amounts(amounts: list[Cell], first: str, prefix: str) -> dict[str, Any]:
    """The first is taken as kg, and each further one as a unit of its own."""
    return {f"{prefix}measure {number}" if number > 1 else first: amount for number, amount in enumerate(amounts, 1)}


def _clock(seconds: float) -> str:
    minutes, rest = divmod(round(min(seconds, 2 * _DAY - 60)), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{rest:02}" if rest else "")
